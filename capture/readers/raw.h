/* Bytes as they came off the line, with no times and no direction. */
#pragma once

#include "capture/readers/file-reader.h"

RsFileReader *rs_raw_open (RsInput *input);
