/* JSON that is built as a Jansson tree: everything but the listing, which has no time to allocate. */
#pragma once

#include "analysis/evidence.h"

#include <jansson.h>

/* Null for NULL. What is not UTF-8 becomes U+FFFD, where Jansson would refuse the string. */
json_t *rs_json_string (const char *string);

/* Null unless it is `present`. */
json_t *rs_json_optional (gboolean present, gint64 number);

json_t *rs_json_strings (const GPtrArray *strings);

/* The numbers of the exhibits. */
json_t *rs_json_records (const RsEvidence *evidence);

/* Appends the tree as one line, with every control character escaped, and frees it. */
void rs_json_append_line (GString *out, json_t *tree);
