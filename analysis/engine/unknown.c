#include "analysis/engine/unknown.h"

#include "analysis/engine/pairing.h"

/* A line has a known protocol while its credit is above 0. So one frame that was met by chance is outweighed
 * by three messages, and a line that has long been sound only by dozens. */
#define FRAME_CREDIT 3
#define CREDIT_MAX 48
#define CREDIT_MIN (-6)

/* Longer text would not fit a summary once it is escaped. */
#define TEXT_MAX (RS_SUMMARY_MAX / 4 - 1)

gboolean
rs_unknown_is_message (const RsConversation *conversation, const RsPiece *piece)
{
  return !piece->frame.protocol && piece->stands_alone && !rs_conversation_knows_protocol (conversation);
}

void
rs_unknown_weigh (RsConversation *conversation, const RsPiece *piece, const RsRecord *record)
{
  RsUnknown *unknown = &conversation->unknown;
  /* Makers use the same words, so in a dialogue it takes the answer to show whose command it was. */
  int credit = !unknown->is_dialogue ? FRAME_CREDIT : record->request ? 2 * FRAME_CREDIT : 0;

  if (piece->frame.protocol && piece->frame.state == RS_STATE_INTACT &&
      !rs_record_has (record, RS_FOUND (BAD_LENGTH)))
    unknown->credit = MIN (unknown->credit + credit, CREDIT_MAX);
  /* A single byte is as likely to come from a plug or a line driver. */
  else if (!piece->frame.protocol && piece->stands_alone && piece->frame.bytes.len > 1)
    unknown->credit = MAX (unknown->credit - 1, CREDIT_MIN);
  if (unknown->credit > 0)
    unknown->is_dialogue = FALSE;
}

static guint32 *
answered_slot (RsUnknown *unknown, guint32 hash)
{
  return &unknown->answered[hash % G_N_ELEMENTS (unknown->answered)];
}

/* Many protocols answer only some commands, so a reply is due only where the same request has had one. */
static void
add_request (RsConversation *conversation, RsRecord *record)
{
  RsPending *pending = &conversation->pending;
  guint32 hash = rs_bytes_hash (record->frame.bytes);

  /* Only requests that were sent in one go wait side by side. */
  for (guint i = pending->count; i-- > 0;) {
    RsRequest *earlier = pending->order[i];

    earlier->is_followed_at_once =
        !record->after_pause && record->time_ns - earlier->end_ns <= conversation->tolerance_ns;
    if (!earlier->protocol && !rs_request_is_due (earlier) &&
        (earlier->was_answered || !earlier->is_followed_at_once))
      rs_pending_remove (pending, earlier);
  }
  record->meaning.need =
      *answered_slot (&conversation->unknown, hash) == hash ? RS_NEED_REPLY : RS_NEED_OPTIONAL;
  rs_pairing_await (conversation, record);
}

/* The first request of the last burst that has no reply yet; otherwise the last, whose reply goes on. */
static RsRequest *
find_request (const RsConversation *conversation)
{
  const RsPending *pending = &conversation->pending;
  RsRequest *found = pending->count ? pending->order[pending->count - 1] : NULL;

  for (guint i = pending->count; i-- > 1;) {
    RsRequest *earlier = pending->order[i - 1];

    if (earlier->was_answered || earlier->expired || !earlier->is_followed_at_once)
      break;
    found = earlier;
  }
  return found;
}

static void
add_reply (RsConversation *conversation, RsRecord *record)
{
  RsRequest *request = find_request (conversation);

  conversation->heard_reply = TRUE;
  conversation->sent_ns = 0;
  if (!request)
    return;

  RsBytes asked = rs_wire_bytes (&request->wire);

  record->request = request->n;
  if (rs_conversation_is_timed (conversation))
    record->latency_ns = record->time_ns - request->end_ns;
  if (!request->protocol && !rs_bytes_equal (asked, record->frame.bytes) && record->frame.bytes.len > 1)
    conversation->unknown.is_dialogue = TRUE;
  *answered_slot (&conversation->unknown, rs_bytes_hash (asked)) = rs_bytes_hash (asked);
  request->was_answered = TRUE;
  request->meaning.need = RS_NEED_OPTIONAL;
}

void
rs_unknown_add (RsConversation *conversation, RsRecord *record)
{
  RsBytes bytes = record->frame.bytes;

  conversation->current = NULL;
  record->frame.role = record->kind == RS_KIND_REPLY ? RS_ROLE_REPLY : RS_ROLE_REQUEST;
  if (bytes.len <= TEXT_MAX && rs_bytes_are_text (bytes)) {
    RsText summary = RS_TEXT_ON (conversation->summary);

    rs_text_add_quoted (&summary, bytes);
    record->command = conversation->summary;
    record->command_len = rs_text_len (&summary);
  }
  /* On a line that carries both directions, nothing tells a request from its reply. */
  if (record->dir == RS_DIR_UNKNOWN)
    record->meaning.need = RS_NEED_OPTIONAL;
  else if (record->kind == RS_KIND_REQUEST)
    add_request (conversation, record);
  else
    add_reply (conversation, record);
}
