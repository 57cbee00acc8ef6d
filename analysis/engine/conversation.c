#include "analysis/engine/emit.h"
#include "analysis/engine/pairing.h"
#include "analysis/engine/unknown.h"

static void
add_frame (RsConversation *conversation, RsRecord *record, const RsReading *reading)
{
  RsFrame *frame = &record->frame;
  const RsRequest *request = reading->request;

  frame->role = reading->role;
  if (request && request->protocol == frame->protocol && request->intact &&
      (reading->relation == RS_RELATION_ANSWER || reading->relation == RS_RELATION_LATE))
    frame->request = rs_wire_bytes (&request->wire);
  record->command = conversation->summary;
  record->command_len = rs_recall_decode (conversation->memo, frame, &record->meaning, conversation->summary,
                                          &conversation->findings);
  record->meaning.checked |= RS_FOUND (TRUNCATED);

  if (frame->state == RS_STATE_INTACT && conversation->expected) {
    record->meaning.checked |= RS_FOUND (WRONG_PROTOCOL);
    if (frame->protocol != conversation->expected)
      rs_findings_add (&conversation->findings, RS_FINDING_WRONG_PROTOCOL, "this is %s; expected %s",
                       frame->protocol->name, conversation->expected->name);
  }
  if (frame->state == RS_STATE_INTACT && record->meaning.verb != RS_VERB_UNKNOWN)
    conversation->current = frame->protocol;
  if (conversation->unknown.is_dialogue)
    record->meaning.need = MAX (record->meaning.need, RS_NEED_OPTIONAL);

  if (record->dir == RS_DIR_UNKNOWN)
    record->dir = frame->role == RS_ROLE_REQUEST ? RS_DIR_TX : RS_DIR_RX;
  else if (frame->role == RS_ROLE_REQUEST && !reading->is_echo && frame->state == RS_STATE_INTACT)
    conversation->swapped = record->dir == RS_DIR_RX;

  if (reading->is_echo && reading->request)
    rs_pairing_add_echo (conversation, reading->request);
  else if (frame->role == RS_ROLE_REQUEST)
    rs_pairing_add_request (conversation, record);
  else
    rs_pairing_add_reply (conversation, record, reading);
  conversation->last_role = frame->role;
}

static void
add_garbage (RsConversation *conversation, const RsRecord *record)
{
  const RsProtocol *spoken = conversation->expected ? conversation->expected : conversation->current;
  RsText text = rs_findings_open (&conversation->findings, RS_FINDING_GARBAGE);

  rs_text_add_padded (&text, record->frame.bytes.len, 0, 0);
  rs_text_add (&text, record->frame.bytes.len == 1 ? " byte" : " bytes");
  rs_text_add (&text, spoken ? " in no frame; expected " : " in no frame of a known protocol");
  rs_text_add (&text, spoken ? spoken->name : "");
}

static void
judge_line (RsConversation *conversation, const RsRecord *record)
{
  guint errors = 0;

  for (gsize i = 0; i < record->frame.bytes.len; i++)
    errors |= record->byte_errors[i];
  if (errors & (RS_LINE_FRAMING | RS_LINE_PARITY | RS_LINE_BREAK))
    rs_findings_add (&conversation->findings, RS_FINDING_LINE_ERROR,
                     "the port saw a %s; expected the tap's baud and line format to be the sender's",
                     errors & RS_LINE_FRAMING  ? "framing error"
                     : errors & RS_LINE_PARITY ? "parity error"
                                               : "break");
  if (errors & (RS_LINE_OVERRUN | RS_LINE_LOST))
    rs_findings_add (&conversation->findings, RS_FINDING_DATA_LOST,
                     "bytes before these are missing from the capture%s",
                     errors & RS_LINE_OVERRUN ? ": the port's buffer overflowed" : "");
}

void
rs_conversation_add (RsConversation *conversation, const RsPiece *piece, const RsReading *reading)
{
  gboolean is_message = rs_unknown_is_message (conversation, piece);
  RsKind kind = !piece->frame.protocol && !is_message ? RS_KIND_GARBAGE
                : reading->role == RS_ROLE_REQUEST    ? RS_KIND_REQUEST
                                                      : RS_KIND_REPLY;
  RsRecord record;

  if (kind == RS_KIND_REQUEST && !reading->is_echo && conversation->pending.count)
    rs_pairing_make_room (conversation, piece->time_ns);
  if (piece->dir != RS_DIR_TX)
    conversation->deaf = FALSE;

  rs_conversation_open_record (conversation, kind, piece->time_ns, &record);
  record.dir = piece->dir;
  record.end_ns = piece->end_ns;
  record.frame = piece->frame;
  record.after_pause = piece->after_pause;
  record.cut_by_end = piece->cut_by_end;
  record.byte_times = piece->byte_times;
  record.byte_errors = piece->byte_errors;
  if (rs_conversation_is_timed (conversation) && conversation->last_end_ns != RS_NO_TIME)
    record.gap_ns = piece->time_ns - conversation->last_end_ns;
  conversation->last_end_ns = piece->end_ns;

  if (kind == RS_KIND_GARBAGE)
    add_garbage (conversation, &record);
  else if (is_message)
    rs_unknown_add (conversation, &record);
  else
    add_frame (conversation, &record, reading);
  rs_unknown_weigh (conversation, piece, &record);
  if (piece->frame.protocol && piece->frame.protocol->timing.no_gaps)
    rs_pacing_judge_gaps (&record, conversation->tolerance_ns, &conversation->findings);
  if (record.byte_errors)
    judge_line (conversation, &record);
  record.meaning.checked |= RS_FOUND (GARBAGE) | RS_FOUND (LINE_ERROR);
  rs_conversation_emit (conversation, &record);
  if (kind == RS_KIND_REPLY && reading->request && !rs_record_is_aside (&record))
    rs_pairing_close_request (conversation, &record, reading->request);
}

void
rs_conversation_lose (RsConversation *conversation, const RsChunk *lost)
{
  RsRecord record;

  /* Where a port takes requests again, it is back. Those that were open went with it. */
  if (lost->dir != RS_DIR_TX && conversation->settings->tx_stamps == RS_STAMPS_WRITTEN)
    rs_conversation_forget (conversation);
  else
    conversation->deaf |= lost->dir != RS_DIR_TX;
  rs_conversation_open_record (conversation, RS_KIND_EVENT, lost->time_ns, &record);
  record.dir = lost->dir;

  RsText text = rs_findings_open (&conversation->findings, RS_FINDING_DATA_LOST);

  rs_text_add_shown (&text, (RsBytes){ lost->data, lost->len });
  if (!lost->len)
    rs_text_add (&text, "bytes are missing from the capture");
  rs_conversation_emit (conversation, &record);
}
