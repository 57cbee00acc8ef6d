/* Decides what a piece is, without changing the conversation. */
#include "analysis/engine/conversation.h"

static RsRole
role_of_line (const RsConversation *conversation, RsDir dir)
{
  return (dir == RS_DIR_TX) != conversation->swapped ? RS_ROLE_REQUEST : RS_ROLE_REPLY;
}

RsGuess
rs_conversation_guess (const RsConversation *conversation, RsDir dir)
{
  RsGuess guess = { conversation->protocols, conversation->expected, conversation->current,
                    .role_is_fixed = conversation->roles_fixed, .unended = conversation->settings->unended };

  if (conversation->settings->medium == RS_MEDIUM_SERIAL)
    guess.baud = conversation->settings->baud;

  if (!rs_conversation_knows_protocol (conversation))
    guess.company = conversation->unknown.is_dialogue ? RS_COMPANY_DIALOGUE
                    : conversation->unknown.credit    ? RS_COMPANY_UNKNOWN
                                                      : RS_COMPANY_NONE;

  guess.role_is_guess = dir == RS_DIR_UNKNOWN;
  guess.role_is_fixed |= guess.company == RS_COMPANY_DIALOGUE && !guess.role_is_guess;
  if (!guess.role_is_guess)
    guess.role = role_of_line (conversation, dir);
  else if (conversation->last_role == RS_ROLE_REQUEST && rs_pending_last_due (&conversation->pending))
    guess.role = RS_ROLE_REPLY;
  return guess;
}

/* A request that has gone unanswered for this long is more likely lost than slow. */
static gint64
patience_ns (const RsConversation *conversation)
{
  return conversation->last_latency_ns ? 2 * conversation->last_latency_ns + conversation->tolerance_ns
                                       : conversation->timeout_ns - conversation->tolerance_ns;
}

static void
read_as_reply (const RsConversation *conversation, const RsFrame *frame, RsReading *reading)
{
  RsFrame reply = *frame;
  RsVerb verb;

  reply.role = reading->role = RS_ROLE_REPLY;

  int address = rs_recall_reply_source (conversation->memo, &reply, &verb);

  reading->is_aside = verb == RS_VERB_INTERIM || verb == RS_VERB_NOTICE;
  reading->request = rs_pending_match (&conversation->pending, conversation->memo, &reply, address,
                                       patience_ns (conversation), &reading->relation);
  /* A notice belongs to no request, but to one that asks for just those bytes. */
  if (verb == RS_VERB_NOTICE && (reading->relation != RS_RELATION_ANSWER || !reading->request->intact))
    *reading = (RsReading){ RS_ROLE_REPLY, .is_aside = TRUE };
  else if (verb == RS_VERB_NOTICE)
    reading->is_aside = FALSE;
}

static gboolean
fits_both_roles (const RsFrame *frame)
{
  RsRole other = rs_role_opposite (frame->role);

  return rs_framer_fits (frame->protocol, other, frame->bytes) &&
         (frame->state != RS_STATE_INTACT || rs_is_intact (frame->protocol, other, frame->bytes));
}

/* On a line that carries both directions, what could be either is a reply if a request is waiting for it.
 * A display's echo cannot be told from a retry there, and is taken for one. */
static void
read_shared_line (const RsConversation *conversation, const RsFrame *frame, RsReading *reading)
{
  gboolean either = fits_both_roles (frame);

  if (either || frame->role == RS_ROLE_REPLY)
    read_as_reply (conversation, frame, reading);
  if (either && (reading->relation != RS_RELATION_ANSWER || reading->is_aside))
    *reading = (RsReading){ RS_ROLE_REQUEST };
}

static void
read_controller_line (const RsConversation *conversation, const RsPiece *piece, RsReading *reading)
{
  const RsFrame *frame = &piece->frame;

  if (frame->role == RS_ROLE_REPLY) {
    read_as_reply (conversation, frame, reading);
    /* A get with data too many looks like its report. */
    if ((reading->relation == RS_RELATION_ANSWER && !reading->is_aside) ||
        !rs_framer_knows (frame->protocol, RS_ROLE_REQUEST, frame->bytes))
      return;
    *reading = (RsReading){ RS_ROLE_REQUEST };
  }

  const RsRequest *due = rs_pending_last_due (&conversation->pending);
  gint64 quickest_ns = conversation->last_latency_ns
                           ? MIN (conversation->last_latency_ns, conversation->tolerance_ns)
                           : conversation->tolerance_ns;

  /* It may have heard an answer that the other adapter has yet to deliver, if one was to be expected by now.
   */
  if (due && frame->protocol->timing.wait_for_answer && piece->time_ns - due->end_ns >= quickest_ns &&
      piece->time_ns - due->end_ns <= patience_ns (conversation))
    reading->doubt = RS_DOUBT_ORDER;
}

static void
read_display_line (const RsConversation *conversation, const RsPiece *piece, RsReading *reading)
{
  const RsFrame *frame = &piece->frame;
  RsRequest *original = rs_pending_find_original (&conversation->pending, frame->bytes, piece->dir);

  if (frame->role == RS_ROLE_REPLY)
    read_as_reply (conversation, frame, reading);

  if (reading->is_aside && (reading->relation == RS_RELATION_ANSWER || !original)) {
    reading->doubt = reading->relation == RS_RELATION_ANSWER ? RS_DOUBT_NONE : RS_DOUBT_ORDER;
    return;
  }

  /* The true reply to some requests is a copy of them. Whether this line echoes then decides. */
  gboolean answers = reading->relation == RS_RELATION_ANSWER && frame->state == RS_STATE_INTACT;

  if (original && (!answers || conversation->echoing == RS_ECHOING_YES))
    *reading = (RsReading){ RS_ROLE_REQUEST, TRUE, original };
  else if (original && conversation->echoing == RS_ECHOING_UNKNOWN && frame->protocol->baud)
    reading->doubt = RS_DOUBT_ECHO;
  else if (reading->relation != RS_RELATION_ANSWER)
    reading->doubt = RS_DOUBT_ORDER;
}

RsReading
rs_conversation_read (const RsConversation *conversation, const RsPiece *piece)
{
  RsReading reading = { piece->frame.role };

  if (!piece->frame.protocol)
    return (RsReading){ piece->dir == RS_DIR_UNKNOWN ? RS_ROLE_REQUEST
                                                     : role_of_line (conversation, piece->dir) };
  if (conversation->roles_fixed) {
    if (reading.role == RS_ROLE_REPLY)
      read_as_reply (conversation, &piece->frame, &reading);
  } else if (piece->dir == RS_DIR_UNKNOWN) {
    read_shared_line (conversation, &piece->frame, &reading);
  } else if (role_of_line (conversation, piece->dir) == RS_ROLE_REQUEST) {
    read_controller_line (conversation, piece, &reading);
  } else {
    read_display_line (conversation, piece, &reading);
  }
  if (!rs_conversation_is_timed (conversation))
    reading.doubt = RS_DOUBT_NONE;
  return reading;
}

gboolean
rs_conversation_precedes (const RsConversation *conversation, const RsPiece *other, const RsPiece *piece)
{
  const RsFrame *first = &other->frame, *second = &piece->frame;

  if (!first->protocol)
    return FALSE;
  if (role_of_line (conversation, piece->dir) == RS_ROLE_REQUEST) {
    RsReading reading = rs_conversation_read (conversation, other);

    return reading.role == RS_ROLE_REPLY && reading.relation == RS_RELATION_ANSWER;
  }
  if (first->role != RS_ROLE_REQUEST || first->protocol != second->protocol)
    return FALSE;
  return rs_bytes_equal (first->bytes, second->bytes) ||
         (second->role == RS_ROLE_REPLY && rs_answers (first->protocol, first->bytes, second->bytes));
}
