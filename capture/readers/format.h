/* Tells what a file is, and opens the reader for it. */
#pragma once

#include "capture/readers/file-reader.h"

/* As rs_reader_format_name(). */
const char *rs_format_name (guint index);

/* Recognises the input by its content, unless the options name a format. */
RsFileReader *rs_format_open (RsInput *input, GError **error);

/* Whether the input, which is UTF-8, reads as a log or was plainly meant as one. */
gboolean rs_format_holds_bytes (RsInput *input);
