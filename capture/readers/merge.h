/* Two files, one for each line, as one capture. */
#pragma once

#include "capture/readers/file-reader.h"

/* Both arrays are indexed by RsDir and borrowed; a line without a file is NULL in both, and an empty file has
 * no reader. */
RsFileReader *rs_merge_new (RsInput *const inputs[2], RsFileReader *const readers[2]);
