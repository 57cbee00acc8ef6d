/* Finds the command in a frame's code and data, and reads its fields. Private to dissectors/. */
#pragma once

#include "dissectors/envelope.h"

/* One message under one code. */
typedef struct {
  const RsCommand *command; /* NULL ends a list */
  const RsMessage *message;
  RsVerb verb;
  RsBytes code;
  gint64 code_value; /* of a field that completes the code */
  guint16 min_data, max_data;
  guint8 bits; /* of evidence, in the fixed start of its data */
} RsEntry;

/* The lists of one protocol, end to end, and where each starts: by role, and by the last byte of the code,
 * which is all that some replies repeat. */
struct RsIndex {
  const RsEntry *entries;
  guint16 starts[2][256];
  guint8 first_bytes[2][256 / 8]; /* of the frames that can prove themselves */
};

static inline gboolean
rs_index_may_start (const RsIndex *index, RsRole role, guint byte)
{
  return index->first_bytes[role][byte / 8] >> byte % 8 & 1;
}

/* Free `entries` with g_free(). */
void rs_index_build (const RsProtocol *protocol, RsIndex *index);

/* Of evidence, in fixed bytes. */
guint rs_literal_bits (RsBytes literal, gboolean is_text);

/* A frame's code, without what its envelope adds to it. */
typedef struct {
  guint8 data[RS_CODE_MAX];
  gsize len;
  gboolean is_partial; /* it may be only the end of a command's code */
  gboolean ignore_case;
} RsCode;

void rs_code_of (const RsLayout *layout, RsBytes frame, RsCode *code);
gboolean rs_code_is (const RsCode *code, RsBytes wanted);

/* The entry after `previous` that has this code and that the envelope can carry; the first for NULL. */
const RsEntry *rs_index_next (const RsProtocol *protocol, const RsEnvelope *envelope, const RsCode *code,
                              const RsEntry *previous);

gboolean rs_index_has_request (const RsProtocol *protocol, const RsCode *code);

/* Narrows the size of the data to what the frame's code allows, if that is known. */
void rs_index_bound_data (const RsProtocol *protocol, const RsLayout *layout, RsBytes frame, gsize *min,
                          gsize *max);

/* One field as it stands in a frame. */
typedef struct {
  RsSlot slot;
  gint64 number;
} RsSpan;

typedef struct {
  guint count; /* of the fields, from the first, that are there */
  RsSpan spans[RS_MESSAGE_FIELDS_MAX];
  RsSlot rest;         /* data that no field has taken */
  gboolean is_whole;   /* nothing is missing, and nothing is left over */
  gboolean is_valid;   /* every value is allowed */
  gboolean is_variant; /* rsdump would have padded it otherwise */
} RsContent;

/* A frame's data, without the padding that text may have. */
RsSlot rs_message_data (const RsProtocol *protocol, const RsLayout *layout, RsBytes frame);

/* Reads the fields from `data`, which starts after the message's prefix. */
void rs_content_read (const RsMessage *message, RsBytes frame, RsSlot data, gboolean ignore_case,
                      RsContent *content);

/* What a frame is. */
typedef struct {
  RsLayout layout;
  RsMatch match;
  RsVerb verb;
  RsCode code;
  const RsEntry *known; /* the first with the frame's code, or NULL */
  const RsEntry *entry; /* the one that its data are for, or NULL */
  RsContent content;
  gboolean answers;   /* a reply is of the kind that its request asks for */
  gboolean tentative; /* and yet it may not be the last */
} RsIdentity;

#define RS_SECRETS_MAX (RS_ENVELOPE_FIELDS_MAX + RS_MESSAGE_FIELDS_MAX)

/* Finds the fields that the description marks secret, and returns how many there are. */
guint rs_identity_secrets (const RsIdentity *identity, RsSlot slots[RS_SECRETS_MAX]);

/* For a reply of no known command that is an acknowledgement in all but the named bytes behind its fixed
 * code: that part. Otherwise NULL. */
const RsPart *rs_odd_status (const RsProtocol *protocol, const RsIdentity *reply);

/* Fills in `code`, `known`, `entry` and `content` from the layout. `asked` is the command whose request it
 * answers, or NULL. */
void rs_message_find (const RsProtocol *protocol, RsBytes frame, const RsCommand *asked,
                      RsIdentity *identity);
