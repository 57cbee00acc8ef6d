#include "analysis/diagnose/turns.h"

#include "dissectors/parts/login.h"

/* A pause this long ends an utterance. Adapters deliver a frame's pieces up to 33 ms apart. */
#define UTTERANCE_PAUSE_NS (50 * RS_NS_PER_MS)

#define NAK 0x15

static gboolean
is_open (const RsTurn *turn)
{
  return turn->sent.first.wire.len || turn->back.first.wire.len;
}

/* A secret may straddle the records that were joined, so they are masked as one. */
static void
mask_secrets (RsUtterance *utterance)
{
  if (!utterance->findings)
    return;

  RsExhibit bare = utterance->first;
  RsFrame frame = rs_exhibit_frame (&bare);

  rs_mask_secrets (&frame, &utterance->first.wire);
}

static void
finish (RsTurn *turn)
{
  mask_secrets (&turn->sent);
  mask_secrets (&turn->back);
}

static void
clear_utterance (RsUtterance *utterance)
{
  utterance->first.wire.len = utterance->findings = utterance->frames = 0;
  utterance->too_long = FALSE;
}

static void
end_turn (RsTurns *turns)
{
  RsTurn *turn = &turns->open;

  if (is_open (turn)) {
    finish (turn);
    turns->func (turn, turns->user_data);
  }
  clear_utterance (&turn->sent);
  clear_utterance (&turn->back);
  turn->response = RS_RESPONSE_NONE;
  turn->leftovers.len = 0;
  turn->timed_out = FALSE;
}

static void
extend (RsUtterance *utterance, const RsRecord *record, gsize from, gsize to)
{
  RsWire *wire = &utterance->first.wire;
  gboolean is_whole_frame = rs_record_is_frame (record) && !wire->len;

  if (!wire->len) {
    rs_exhibit_set (&utterance->first, record, RS_SUSPECT);
    utterance->first.time_ns = record->byte_times ? record->byte_times[from] : record->time_ns;
    wire->len = is_whole_frame ? wire->len : 0;
  } else {
    /* Together they are no frame. */
    utterance->first.kind = RS_KIND_GARBAGE;
    utterance->first.protocol = NULL;
  }
  utterance->findings |= record->findings->mask | (rs_record_is_unknown (record) ? RS_FOUND (GARBAGE) : 0);
  utterance->frames += rs_record_is_frame (record);
  if (is_whole_frame)
    return;
  utterance->too_long |= wire->len + to - from > RS_FRAME_MAX;
  rs_wire_append (wire, rs_bytes_slice (record->frame.bytes, from, to - from));
}

static void
extend_sent (RsTurn *turn, const RsRecord *record, gsize from, gsize to)
{
  if (!turn->sent.first.wire.len)
    turn->protocol = record->spoken;
  if (rs_record_is_frame (record))
    turn->protocol = record->frame.protocol;
  extend (&turn->sent, record, from, to);
}

void
rs_turns_add_sent (RsTurns *turns, const RsRecord *record)
{
  RsTurn *turn = &turns->open;
  gboolean is_frame = rs_record_is_frame (record);
  gboolean timed = record->settings->times == RS_TIMES_FINE;
  gsize from = 0;

  if ((is_frame && turn->sent.frames) || record->after_pause || turns->ends_with_message ||
      turn->back.first.wire.len || (timed && record->time_ns - turn->sent_end_ns > UTTERANCE_PAUSE_NS))
    end_turn (turns);
  for (gsize at = 1; record->kind == RS_KIND_GARBAGE && record->byte_times && at < record->frame.bytes.len;
       at++) {
    if (record->byte_times[at] - record->byte_times[at - 1] > UTTERANCE_PAUSE_NS) {
      extend_sent (turn, record, from, at);
      turn->sent_end_ns = record->byte_times[at - 1];
      end_turn (turns);
      from = at;
    }
  }
  extend_sent (turn, record, from, record->frame.bytes.len);
  turn->sent_end_ns = record->end_ns;
  turns->ends_with_message = rs_record_is_unknown (record);
}

static RsResponse
response_in (const RsRecord *record)
{
  if (!rs_record_is_frame (record) || record->kind != RS_KIND_REPLY || !record->request ||
      rs_record_is_aside (record) ||
      rs_record_has (record, RS_DAMAGE | RS_FOUND (BAD_SYNTAX) | RS_FOUND (WRONG_REPLY)))
    return RS_RESPONSE_BYTES;
  return record->meaning.verb == RS_VERB_REFUSAL ? RS_RESPONSE_REFUSAL : RS_RESPONSE_ACCEPTANCE;
}

void
rs_turns_add_back (RsTurns *turns, const RsRecord *record)
{
  RsTurn *turn = &turns->open;

  if (record->kind == RS_KIND_EVENT) {
    turn->timed_out |= record->request && record->request >= turn->sent.first.n;
    return;
  }
  /* What a display sends by itself is a turn of its own. */
  if (turn->back.first.wire.len && record->after_pause && !record->request &&
      (!turn->sent.first.wire.len || (turn->response > RS_RESPONSE_BYTES && rs_record_is_frame (record))))
    end_turn (turns);
  if (!turn->back.first.wire.len)
    turn->latency_ns = record->settings->times == RS_TIMES_FINE && turn->sent.first.wire.len
                           ? record->time_ns - turn->sent_end_ns
                           : RS_NO_TIME;
  if (!rs_record_is_frame (record) || rs_record_has (record, RS_DAMAGE))
    rs_wire_append (&turn->leftovers, record->frame.bytes);
  turn->response = MAX (turn->response, response_in (record));
  extend (&turn->back, record, 0, record->frame.bytes.len);
}

gboolean
rs_turns_peek (const RsTurns *turns, RsTurn *turn)
{
  *turn = turns->open;
  finish (turn);
  return is_open (turn);
}

static gboolean
has_word (const RsUtterance *utterance, const char *word)
{
  for (RsBytes rest = rs_utterance_bytes (utterance); rest.len; rest = rs_bytes_from (rest, 1))
    if (rs_bytes_have_prefix (rest, rs_bytes_of_string (word), TRUE))
      return TRUE;
  return FALSE;
}

gboolean
rs_turn_seems_refused (const RsTurn *turn)
{
  static const char *const words[] = { "ERR", "NAK", "NACK", "FAIL", "INVALID", "ILLEGAL", "UNKNOWN" };
  RsBytes back = rs_utterance_bytes (&turn->back);

  if (turn->back.findings & RS_FOUND (REFUSED) || (back.len == 1 && back.data[0] == NAK))
    return TRUE;
  /* A query about errors gets the word back. */
  for (gsize i = 0; i < G_N_ELEMENTS (words) && rs_bytes_are_text (back); i++)
    if (has_word (&turn->back, words[i]) && !has_word (&turn->sent, words[i]))
      return TRUE;
  return FALSE;
}
