#include "dissectors/recall.h"

#include "dissectors/ops.h"

#define SHORT_SUMMARY_MAX 96

/* Each answer is worked out when it is first asked for. */
typedef struct {
  guint8 has_shape, has_source, has_answers, has_meaning;
  guint8 shape_flags; /* that it was measured with */
  guint8 answers;
  guint8 verb;
  guint8 summary_len;
  RsShape shape;
  int source;
  RsMeaning meaning; /* only of a frame with no findings */
  char summary[SHORT_SUMMARY_MAX];
} Note;

G_STATIC_ASSERT (offsetof (Note, shape_flags) <= RS_MEMO_CLEARED);

RsMemo *
rs_recall_new (void)
{
  return rs_memo_new (sizeof (Note));
}

RsShape
rs_recall_measure (RsMemo *memo, const RsProtocol *protocol, RsBytes bytes, RsRole role, guint flags)
{
  Note *note = rs_memo_note (memo, &(RsFrame){ protocol, role, RS_STATE_INTACT, bytes });

  if (!note)
    return protocol->ops->measure (protocol, bytes, role, flags);
  if (!note->has_shape || note->shape_flags != flags) {
    note->shape = protocol->ops->measure (protocol, bytes, role, flags);
    note->shape_flags = flags;
    note->has_shape = TRUE;
  }
  return note->shape;
}

int
rs_recall_reply_source (RsMemo *memo, const RsFrame *reply, RsVerb *verb)
{
  Note *note = rs_memo_note (memo, reply);

  if (!note)
    return rs_reply_source (reply, verb);
  if (!note->has_source) {
    note->source = rs_reply_source (reply, verb);
    note->verb = *verb;
    note->has_source = TRUE;
  }
  *verb = note->verb;
  return note->source;
}

gboolean
rs_recall_answers (RsMemo *memo, const RsProtocol *protocol, RsBytes request, RsBytes reply)
{
  Note *note = rs_memo_note (memo, &(RsFrame){ protocol, RS_ROLE_REPLY, RS_STATE_INTACT, reply, request });

  if (!note)
    return rs_answers (protocol, request, reply);
  if (!note->has_answers) {
    note->answers = rs_answers (protocol, request, reply);
    note->has_answers = TRUE;
  }
  return note->answers;
}

gsize
rs_recall_decode (RsMemo *memo, const RsFrame *frame, RsMeaning *meaning, char summary[RS_SUMMARY_MAX],
                  RsFindings *findings)
{
  Note *note = rs_memo_note (memo, frame);

  if (G_LIKELY (note && note->has_meaning)) {
    *meaning = note->meaning;
    memcpy (summary, note->summary, sizeof note->summary);
    return note->summary_len;
  }

  RsText text = rs_text_on (summary, RS_SUMMARY_MAX);

  rs_decode (frame, meaning, &text, findings, NULL);
  if (note && !findings->count && rs_text_len (&text) < sizeof note->summary) {
    note->meaning = *meaning;
    memcpy (note->summary, summary, sizeof note->summary);
    note->summary_len = rs_text_len (&text);
    note->has_meaning = TRUE;
  }
  return rs_text_len (&text);
}
