/* loopback: what comes back is what was sent, whole, cut or distorted. */
#include "analysis/diagnose/line/harm.h"
#include "analysis/diagnose/line/uart.h"

#define PART_MIN_LEN 3
/* A distorted echo differs by no more than it takes to describe a byte or two. */
#define DISTORTION_MAX_BITS 16

typedef struct {
  RsEvidence copies, before_reply;
  guint64 inexact, instant;
  guint64 true_replies, copied_replies;
  guint64 cut_replies; /* behind an echo */
  RsHarm harm;
} State;

static gboolean
is_part (RsBytes part, RsBytes whole)
{
  return part.len >= PART_MIN_LEN && part.len < whole.len && 2 * part.len >= whole.len &&
         (!memcmp (part.data, whole.data, part.len) ||
          !memcmp (part.data, whole.data + whole.len - part.len, part.len));
}

static gboolean
is_distorted (RsBytes back, RsBytes sent)
{
  RsReception seen = rs_reception_of (back), model = rs_reception_of (sent);

  return back.len >= PART_MIN_LEN && ABS ((gssize) back.len - (gssize) sent.len) <= 2 &&
         rs_reception_distance (&seen, &model) <= MIN (DISTORTION_MAX_BITS, 2 * sent.len);
}

/* A true reply is often much like its request. So a near copy counts as an echo only if the protocol has no
 * such reply, or if it came too soon to be one. */
static gboolean
is_inexact_copy (const RsTurn *turn, gboolean is_instant)
{
  RsBytes sent = rs_utterance_bytes (&turn->sent), back = rs_utterance_bytes (&turn->back);
  gboolean is_no_reply =
      rs_turn_asks (turn) && turn->response == RS_RESPONSE_BYTES && !rs_answers (turn->protocol, sent, sent);

  if (is_part (back, sent))
    return is_instant || is_no_reply || (!rs_turn_asks (turn) && back.len > PART_MIN_LEN);
  return (is_instant || is_no_reply) && is_distorted (back, sent);
}

static void
on_turn (gpointer data, const RsTurn *turn, const RsFacts *facts)
{
  State *state = data;
  gint64 turnaround_ns = turn->back.first.wire.len && turn->latency_ns != RS_NO_TIME
                             ? rs_settings_turnaround_ns (&facts->settings)
                             : 0;
  RsBytes sent = rs_utterance_bytes (&turn->sent), back = rs_utterance_bytes (&turn->back);
  gboolean is_flagged = (turn->back.findings & RS_FOUND (ECHO)) != 0;
  gboolean is_instant = turnaround_ns && turn->latency_ns < turnaround_ns;
  gboolean has_reply_behind = is_flagged && back.len > sent.len;

  rs_harm_watch (&state->harm, turn, has_reply_behind);
  if (!sent.len || !back.len)
    return;
  if (has_reply_behind) {
    rs_evidence_add_exhibit (&state->before_reply, &turn->back.first);
    state->cut_replies += turn->response == RS_RESPONSE_BYTES && turn->leftovers.len >= PART_MIN_LEN;
  }

  gboolean is_exact = rs_bytes_equal (sent, back);

  /* The true reply to some requests is a copy of them. */
  if (is_exact && !is_flagged && !is_instant &&
      (turn->response == RS_RESPONSE_ACCEPTANCE ||
       (turnaround_ns && turn->latency_ns > rs_tolerance_ns (&facts->settings)))) {
    state->copied_replies++;
  } else if (is_exact ||
             ((is_instant || turn->response == RS_RESPONSE_BYTES) && is_inexact_copy (turn, is_instant))) {
    rs_evidence_add_exhibit (&state->copies, &turn->back.first);
    state->inexact += !is_exact;
    state->instant += is_instant;
  } else {
    state->true_replies += turn->response > RS_RESPONSE_BYTES || !rs_turn_asks (turn);
  }
}

static void
name_loopback (const State *state, RsInquiry *inquiry)
{
  gboolean is_proved = !inquiry->is_foreign || state->instant >= RS_CERTAIN_FROM;
  /* Many devices echo text, and add nothing where they have not understood it. */
  gboolean is_misunderstood =
      inquiry->is_foreign && !state->instant && 2 * inquiry->unclaimed.count < state->copies.count;
  RsCause *cause = rs_inquiry_add (inquiry, RS_CAUSE_LOOPBACK,
                                   is_proved          ? rs_confidence_of (&state->copies)
                                   : is_misunderstood ? RS_CONFIDENCE_POSSIBLE
                                                      : RS_CONFIDENCE_LIKELY,
                                   &state->copies, "RX only repeats TX%s; nothing comes from the display.",
                                   2 * state->inexact > state->copies.count ? ", cut or distorted" : "");

  rs_cause_detail_bytes (cause, "Came back", rs_wire_bytes (&state->copies.exhibits[0].wire));
  rs_cause_fix (
      cause,
      "Look for pins 2 and 3 shorted, a loopback plug, both tap leads on one wire, or a long open cable. "
      "Switch off local echo in the adapter or the serial server, or tell the controller to skip its echo.");
}

/* A tap hears the echo of every two-wire line. Only the controller's own log shows that it reads it too. */
static void
name_echo (const State *state, RsInquiry *inquiry)
{
  RsCause *cause = rs_inquiry_add (inquiry, RS_CAUSE_LOOPBACK, RS_CONFIDENCE_LIKELY, &state->before_reply,
                                   "The line echoes each request before its reply, as RS-485 adapters do.");

  cause->is_harmless = !inquiry->settings->messages || (rs_harm_is_ruled_out (&state->harm) &&
                                                        2 * state->cut_replies < state->before_reply.count);
  rs_cause_detail_bytes (cause, "Came back", rs_wire_bytes (&state->before_reply.exhibits[0].wire));
  rs_cause_fix (cause,
                "Switch off the echo in the adapter, or tell the controller to skip its own bytes; Modbus "
                "libraries call that local echo.");
}

static void
conclude (gpointer data, RsInquiry *inquiry)
{
  const State *state = data;

  /* A few echoes may be too distorted to be known. */
  if (state->copies.count > 2 * state->true_replies &&
      !(state->true_replies && inquiry->facts->accepted > state->copies.count) &&
      state->copies.count >= state->copied_replies && !state->before_reply.count)
    name_loopback (state, inquiry);
  else if (state->before_reply.count)
    name_echo (state, inquiry);
}

const RsDetector rs_detect_loopback = { sizeof (State), .turn = on_turn, .conclude = conclude };
