/* From the frames of both directions to their templates: where the address, the code and the data stand. */
#pragma once

#include "analysis/learn/split.h"

typedef struct {
  RsDirection sides[2]; /* by RsRole, as are the templates */
  gboolean is_text;
  gboolean knows_requests; /* otherwise the commands are those of the replies */

  /* All strings are YAML, or ready to stand between its double quotes. */
  GString *templates[2]; /* empty for a side with no framing */
  GString *query;        /* for text, where "VOL?" lacks the separator that "VOL 5" has */
  GString *bare_reply;   /* for text replies that name no command, where there are some */
  GString *fields;       /* the lines under "fields" */
  GString *doubts;       /* comment lines */
  RsVotes addresses;
} RsOutline;

/* Each fills in the templates, and marks and divides the pieces that these read. */
void rs_outline_binary (RsOutline *outline);
void rs_outline_text (RsOutline *outline);

/* Adds one sentence, unless it is there already. Wire bytes may stand in it only as numbers. */
void rs_outline_doubt (RsOutline *outline, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* Fixed bytes of a template, a message or an example. Hex starts with a space unless `yaml` is empty or ends
 * in a quote. */
void rs_outline_add_bytes (const RsOutline *outline, RsBytes bytes, GString *yaml);

/* The checksum's slot and the end marker. `first` names the slot at which the checksum starts, or is NULL. */
void rs_outline_add_tail (RsOutline *outline, RsRole role, const char *first, GString *yaml);

/* A field of the frame itself, for bytes of no known meaning. */
void rs_outline_add_field (RsOutline *outline, const char *name, const char *format, guint usual,
                           GString *yaml);

/* What a sound frame has before its checksum and its end marker. */
static inline RsBytes
rs_body_of (const RsDirection *side, const RsFragment *piece)
{
  return rs_bytes_slice (piece->bytes, 0,
                         piece->bytes.len - rs_checksum_width (&side->framing) - side->framing.end.len);
}

static inline const char *
rs_direction_name (RsRole role)
{
  return role == RS_ROLE_REQUEST ? "requests" : "replies";
}
