#include "dissectors/recall.h"

#define SHORT_SUMMARY_MAX 104
/* Most are shorter still, and copying a fixed size is quicker than copying the right one. */
#define USUAL_SUMMARY_MAX 32

/* What the framer said, and all that it went by besides the bytes and the line's protocol and role. */
typedef struct {
  const RsProtocol *expected;
  guint baud;
  guint16 context;
  guint8 result, role, len;
  const RsProtocol *protocol;
} Framing;

/* Each answer is worked out when it is first asked for. */
typedef struct {
  guint8 has_framing[2], has_source, has_answers, has_meaning;
  guint8 answers;
  guint8 verb;
  guint8 summary_len;
  int source;
  Framing framing[2]; /* while more bytes may come, and when none will */
  RsMeaning meaning;  /* only of a frame with no findings */
  char summary[SHORT_SUMMARY_MAX];
} Note;

G_STATIC_ASSERT (offsetof (Note, answers) <= RS_MEMO_CLEARED);

RsMemo *
rs_recall_new (gsize kib)
{
  return rs_memo_new (sizeof (Note), kib);
}

static gboolean
has_inner_pause (RsBytes bytes, const RsEdges *edges)
{
  for (gsize i = 0; edges->pauses && i + 1 < bytes.len; i++)
    if (edges->pauses[i])
      return TRUE;
  return FALSE;
}

static guint16
context_of (const RsGuess *guess, RsBytes bytes, const RsEdges *edges)
{
  gboolean ends_in_pause = edges->before_silence || (edges->pauses && edges->pauses[bytes.len - 1]);

  return guess->company << 8 | !guess->role_is_guess << 5 | !guess->role_is_fixed << 4 |
         !guess->unended << 3 | !edges->after_silence << 2 | !edges->after_text << 1 | ends_in_pause;
}

RsFramerResult
rs_recall_sound (RsMemo *memo, const RsGuess *guess, RsBytes bytes, const RsEdges *edges, RsFrame *frame)
{
  /* Garbage would only push the frames out of the memo. */
  Note *note = edges->after_frame && !edges->missed && guess->current
                   ? rs_memo_note (memo, &(RsFrame){ guess->current, guess->role, RS_STATE_INTACT, bytes })
                   : NULL;

  if (!note || has_inner_pause (bytes, edges))
    return rs_framer_sound (guess, bytes, edges, frame);

  gboolean closed = edges->closed != FALSE;
  guint16 context = context_of (guess, bytes, edges);
  Framing *known = &note->framing[closed];

  if (G_UNLIKELY (!note->has_framing[closed] || known->context != context ||
                  known->expected != guess->expected || known->baud != guess->baud)) {
    RsFrame found = { NULL };
    RsFramerResult result = rs_framer_sound (guess, bytes, edges, &found);

    *known = (Framing){ guess->expected, guess->baud,     context,       result,
                        found.role,      found.bytes.len, found.protocol };
    note->has_framing[closed] = TRUE;
  }
  if (known->result == RS_FRAMER_FRAME)
    *frame = (RsFrame){ known->protocol, known->role, RS_STATE_INTACT, { bytes.data, known->len } };
  return known->result;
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
    memcpy (summary, note->summary, USUAL_SUMMARY_MAX);
    if (note->summary_len >= USUAL_SUMMARY_MAX)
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
