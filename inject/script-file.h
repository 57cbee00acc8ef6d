/* Reads a script from a file, in any encoding that a log may have. */
#pragma once

#include "inject/script.h"

#define RS_SCRIPT_LINE_MAX 16384

/* Gets each mistake as "NAME:LINE: what". A step that only lacks force has RS_WORDS_ERROR_FORBIDDEN. */
typedef void (*RsComplaintFunc) (const GError *mistake, gpointer user_data);

/* "-" is standard input, and `name` is what messages call the file. After any mistake it fails. */
gboolean rs_script_read (RsScript *script, const char *path, const char *name, RsComplaintFunc complain,
                         gpointer user_data, GError **error);
