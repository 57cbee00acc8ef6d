/* A compiled filter, and the names that it may use. Private to the filter. */
#pragma once

#include "analysis/filter/filter.h"

typedef enum {
  RS_SUBJECT_N,
  RS_SUBJECT_DIR,
  RS_SUBJECT_KIND,
  RS_SUBJECT_PROTOCOL,
  RS_SUBJECT_ADDRESS,
  RS_SUBJECT_COMMAND,
  RS_SUBJECT_BYTES,
  RS_SUBJECT_LEN,
  RS_SUBJECT_LATENCY,
  RS_SUBJECT_GAP,
  RS_SUBJECT_FINDING,
  RS_SUBJECT_SEVERITY,
  RS_SUBJECT_REQUEST,
  RS_SUBJECT_FIELD,
} RsSubject;

typedef enum {
  RS_TYPE_NUMBER,
  RS_TYPE_WORD, /* one of rs_filter_words() */
  RS_TYPE_RANK, /* likewise, and they are in order */
  RS_TYPE_TEXT,
  RS_TYPE_BYTES,
  RS_TYPE_FIELD, /* a number that may have a word, or text */
} RsType;

typedef enum {
  RS_OP_ALL,
  RS_OP_ANY,
  RS_OP_NOT,
  RS_OP_PRESENT,
  RS_OP_EQUAL,
  RS_OP_UNEQUAL,
  RS_OP_LESS,
  RS_OP_AT_MOST,
  RS_OP_MORE,
  RS_OP_AT_LEAST,
  RS_OP_BETWEEN,
  RS_OP_CONTAINS,
  RS_OP_MATCHES,
} RsOp;

typedef struct {
  RsOp op;
  GPtrArray *children; /* of the first three operators */
  RsSubject subject;
  char *field;
  char *text; /* the operand as written; the proper name for a known word */
  gboolean is_number;
  double number, up_to;
  GByteArray *bytes;
  GRegex *regex;
} RsNode;

static inline gboolean
rs_node_searches (const RsNode *node)
{
  return node->op == RS_OP_CONTAINS || node->op == RS_OP_MATCHES;
}

static inline gboolean
rs_node_orders (const RsNode *node)
{
  return node->op >= RS_OP_LESS && node->op <= RS_OP_BETWEEN;
}

void rs_node_free (RsNode *node);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsNode, rs_node_free)

RsNode *rs_node_parse (const RsProtocols *protocols, const char *text, GError **error);

/* `name` is one of rs_filter_names(). */
RsSubject rs_subject_of (const char *name);
RsType rs_subject_type (RsSubject subject);

/* Whether the field holds, in some protocol, something other than a whole number or one of its words. */
gboolean rs_field_takes_any_text (const RsProtocols *protocols, const char *name);
