/* swapped-lines, second-controller and silent-controller: who is on which wire. */
#include "analysis/diagnose/detector.h"
#include "dissectors/framer.h"

/* The findings of bytes that were mistaken for a request. */
#define MISREAD (RS_FOUND (BAD_SYNTAX) | RS_FOUND (BAD_VALUE) | RS_FOUND (BAD_LENGTH))

typedef struct {
  RsEvidence backwards; /* requests on RX */
  RsEvidence strangers; /* those that can be no reply, and replies to requests that are not here */
  guint64 tx_bytes, forwards, strange_requests, replies_on_tx;
  RsExhibit unasked;                      /* the last reply that nobody asked for */
  guint8 asked[(RS_ADDRESS_MAX + 1) / 8]; /* a bit for each address on TX */
  gboolean asked_all;
} State;

/* A display's own address shows whom it answers. Without that, its protocol must forbid it to speak unasked.
 */
static gboolean
answers_another (const State *state, const RsRecord *reply)
{
  int address = reply->meaning.address;

  if (!state->forwards || state->asked_all || address == RS_NO_ADDRESS ||
      rs_record_has (reply, RS_DAMAGE | RS_FOUND (UNKNOWN_COMMAND) | RS_FOUND (WRONG_PROTOCOL) |
                                RS_FOUND (REFUSED)) ||
      !rs_record_has (reply, RS_FOUND (UNSOLICITED) | RS_FOUND (WRONG_REPLY)))
    return FALSE;
  return !(state->asked[address / 8] >> address % 8 & 1);
}

static void
add_request (State *state, const RsRecord *record)
{
  int address = record->meaning.address;

  if (rs_record_has (record, MISREAD) && record->dir == RS_DIR_RX)
    return;
  if (record->dir == RS_DIR_RX) {
    rs_evidence_add_record (&state->backwards, record, 0);
    if (record->frame.protocol == record->spoken &&
        record->frame.protocol->envelopes[RS_ROLE_REQUEST]->checksum &&
        !rs_framer_fits (record->frame.protocol, RS_ROLE_REPLY, record->frame.bytes)) {
      rs_evidence_add_record (&state->strangers, record, 0);
      state->strange_requests++;
    }
  } else if (!rs_record_has (record, MISREAD)) {
    state->forwards++;
    state->asked_all |=
        address == RS_NO_ADDRESS || (record->meaning.to_many && record->meaning.need != RS_NEED_NONE);
    if (address != RS_NO_ADDRESS)
      state->asked[address / 8] |= 1U << address % 8;
  }
}

static void
on_record (gpointer data, const RsRecord *record, const RsFacts *facts)
{
  State *state = data;

  state->tx_bytes += record->dir == RS_DIR_RX ? 0 : record->frame.bytes.len;
  /* Where a reply or an echo is a copy of the request, only their order shows that the lines are exchanged.
   */
  if (state->unasked.n + 1 == record->n && record->dir == RS_DIR_TX && state->unasked.dir == RS_DIR_RX &&
      (record->kind != RS_KIND_REQUEST || rs_record_has (record, MISREAD) ||
       rs_bytes_equal (record->frame.bytes, rs_wire_bytes (&state->unasked.wire))) &&
      rs_framer_fits (state->unasked.protocol, RS_ROLE_REQUEST, rs_wire_bytes (&state->unasked.wire))) {
    state->unasked.kind = RS_KIND_REQUEST;
    rs_evidence_add_exhibit (&state->backwards, &state->unasked);
    return;
  }
  if (!rs_record_is_frame (record) || record->frame.state != RS_STATE_INTACT ||
      rs_record_has (record, RS_FOUND (ECHO)))
    return;
  if (record->kind == RS_KIND_REQUEST) {
    add_request (state, record);
    return;
  }
  if (!record->request)
    rs_exhibit_set (&state->unasked, record, 0);
  if (rs_record_is_aside (record))
    return;
  state->replies_on_tx += record->dir == RS_DIR_TX;
  if (record->dir == RS_DIR_RX && answers_another (state, record))
    rs_evidence_add_record (&state->strangers, record, 0);
}

static void
name_swap (const State *state, RsInquiry *inquiry)
{
  RsCause *cause =
      rs_inquiry_add (inquiry, RS_CAUSE_SWAPPED_LINES,
                      state->forwards ? RS_CONFIDENCE_LIKELY : rs_confidence_of (&state->backwards),
                      &state->backwards, "The requests are on RX%s: the two lines are swapped.",
                      inquiry->facts->replies ? " and the replies on TX" : "");
  RsFrame frame = rs_exhibit_frame (&state->backwards.exhibits[0]);

  rs_cause_detail_frame (cause, "On RX", &frame);
  cause->remedy.kind = RS_REMEDY_SWAP;
  if (inquiry->facts->replies)
    rs_cause_fix (cause, "The display answers, so only the tap is crossed: exchange --tx and --rx, or read "
                         "this capture with --swap.");
  else
    rs_cause_fix (cause,
                  "If the tap is right, pins 2 and 3 are crossed and the controller talks into the display's "
                  "output: use %s. "
                  "If it is the tap that is crossed, read this capture with --swap.",
                  frame.protocol->cable);
}

/* One reply may be a late one to a request from before the capture. */
static void
name_second_controller (const State *state, RsInquiry *inquiry)
{
  const RsEvidence *strangers = &state->strangers;
  RsConfidence confidence = state->strange_requests ? rs_confidence_of (strangers)
                            : strangers->count > 1  ? RS_CONFIDENCE_LIKELY
                                                    : RS_CONFIDENCE_POSSIBLE;
  RsCause *cause = rs_inquiry_add (inquiry, RS_CAUSE_SECOND_CONTROLLER, confidence, strangers,
                                   "Another controller is on the line: RX has %s that this one did not send.",
                                   state->strange_requests ? "requests" : "replies to requests");
  RsFrame frame = rs_exhibit_frame (&strangers->exhibits[0]);

  rs_cause_basis (cause, "%" G_GUINT64_FORMAT " frame%s", strangers->count, strangers->count == 1 ? "" : "s");
  rs_cause_detail_frame (cause, "On RX", &frame);
  rs_cause_fix (
      cause,
      "A serial line has room for one controller. Unplug the other, which may be a logger, a dongle or "
      "another client of the serial server; or let both go through one gateway that takes turns.");
}

static void
name_silence (RsInquiry *inquiry)
{
  RsEvidence none = { 0 };
  RsCause *cause = rs_inquiry_add (
      inquiry, RS_CAUSE_SILENT_CONTROLLER, RS_CONFIDENCE_LIKELY, &none, "Nothing came from the controller%s.",
      inquiry->facts->replies ? ", though the display is answering something" : "");

  rs_cause_basis (cause, "not one byte on TX");
  if (inquiry->facts->replies) {
    rs_cause_fix (
        cause,
        "The tap's TX lead is loose or on the wrong pin: it belongs on the controller's transmit wire.");
    return;
  }
  rs_cause_fix (cause, "The wire cannot tell why. Try these in order.");
  rs_cause_step (cause,
                 "Make the controller send while the capture runs: press its button, or start its program.");
  rs_cause_remedy (cause, (RsRemedy){ RS_REMEDY_PORTS },
                   "See that the tap has the right adapter, and its lead is on the controller's "
                   "transmit pin (3 on a PC) and ground (5):\nrsdump ports");
  rs_cause_step (cause, "See that the controller uses this port, and that its flow control is none: with "
                        "RTS/CTS it waits for ever.");
  rs_cause_remedy (cause, (RsRemedy){ RS_REMEDY_SIMULATE, inquiry->diagnosis->protocol },
                   "Plug the controller straight into an adapter, and let rsdump be the display:\nrsdump "
                   "simulate -i /dev/ttyUSB0 -p %s",
                   inquiry->diagnosis->protocol ? inquiry->diagnosis->protocol->name
                                                : inquiry->facts->protocols->items[0]->name);
}

static void
conclude (gpointer data, RsInquiry *inquiry)
{
  const State *state = data;
  const RsFacts *facts = inquiry->facts;
  RsSides sides = inquiry->settings->sides;
  gboolean talks_on_tx = state->forwards > state->replies_on_tx;

  guint64 damage = facts->faulty_utterances + facts->display_damage;

  if (!inquiry->is_foreign && state->backwards.count > state->forwards &&
      !(talks_on_tx && state->strange_requests) && !inquiry->settings->guessed_dirs)
    name_swap (state, inquiry);
  /* With no checksum, noise may change an address unseen. */
  else if (!inquiry->is_foreign && talks_on_tx && 2 * state->strangers.count > damage)
    name_second_controller (state, inquiry);

  if ((sides == RS_SIDES_RX || (inquiry->settings->messages && facts->display_bytes)) &&
      !facts->controller_bytes)
    rs_inquiry_remark (
        inquiry, "Only the display's side is in this capture, so nothing can be said about the controller.");
  else if (!facts->controller_bytes && !state->tx_bytes)
    name_silence (inquiry);
  else if (sides != RS_SIDES_BOTH && !facts->display_bytes)
    rs_inquiry_suggest (
        inquiry, RS_REMEDY_NO_REPLY,
        "Only the controller's side is in this capture, so nothing can be said about the display's answers. "
        "If it gave none, say so: rsdump diagnose --no-reply FILE");
}

const RsDetector rs_detect_wiring = { sizeof (State), .record = on_record, .conclude = conclude };
