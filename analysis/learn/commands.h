/* Groups the frames that an outline reads into commands and fixed replies, and writes these as YAML. */
#pragma once

#include "analysis/learn/outline.h"

#define RS_DRAFT_EXAMPLES 4

/* One command, or the examples of one. */
typedef struct {
  GString *yaml;                                 /* its lines */
  const RsFragment *examples[RS_DRAFT_EXAMPLES]; /* a get, its reply, a set, its reply; any may be NULL */
  gboolean is_in;                                /* it has passed the check */
} RsDraftEntry;

/* Appends a line under "frames" for each reply that is always the same, such as 06 or "OK". The pieces that
 * they stand for no longer count as read. */
void rs_draft_fixed_replies (RsOutline *outline, GString *yaml);

/* Appends an RsDraftEntry for each, in the order of their codes. The caller frees its `yaml`. */
void rs_draft_commands (RsOutline *outline, GArray *commands);
