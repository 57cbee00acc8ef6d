/* Replies that are not sound: stray-bytes, out-of-step, flow-control, inverted-signal and the like. Each such
 * reply gets one explanation, which must leave a sound answer to the request that was sent. */
#include "analysis/diagnose/line/harm.h"
#include "analysis/diagnose/line/uart.h"
#include "analysis/diagnose/sender/checksums.h"
#include "analysis/diagnose/sender/explain.h"
#include "analysis/diagnose/sender/unwrap.h"
#include "dissectors/encode.h"
#include "dissectors/framer.h"

#define STRAYS_MAX 6
#define SHIFT_MAX 3
/* Replies that nothing explains are searched only so often. */
#define PATIENCE 200
/* One byte may fit by chance, so about two must fit to prove an inversion. */
#define INVERTED_BITS 13
/* Inversion leaves many replies past recognition, so one known for so many unknown is enough. */
#define INVERTED_ONE_IN 4

typedef enum {
  STRAY,
  XON_XOFF,
  OUT_OF_STEP,
  LOST_XON_XOFF,
  UTF8,
  PARITY,
  REPLACED,
  CHECKSUM,
  HEADLESS,
  INVERTED,
  N_KINDS
} Kind;

/* clang-format off */
static const struct {
  RsCauseCode code;
  const char *summary, *fix;
} kinds[N_KINDS] = {
  [STRAY] = { RS_CAUSE_STRAY_BYTES, "Stray bytes, such as 00 or FF, stand around sound replies.",
    "They come as a line driver turns on or off. On RS-485, add bias resistors, connect the grounds, and check the termination. Or make the controller skip them." },
  [XON_XOFF] = { RS_CAUSE_FLOW_CONTROL, "XON and XOFF (11 and 13) come with the replies.",
    "Set flow control to none in the display, and in any serial server or extender." },
  [OUT_OF_STEP] = { RS_CAUSE_OUT_OF_STEP, "The replies are sound, but the controller reads them out of step, with a byte of another.",
    "A byte was once left in its buffer. Make it empty the buffer before each request, and wait long enough for the whole reply." },
  [LOST_XON_XOFF] = { RS_CAUSE_FLOW_CONTROL, "The bytes 11 and 13 vanish from the replies: a port takes them for XON and XOFF.",
    "Set flow control to none in the controller, and in any serial server or extender (Linux: stty -F DEVICE -ixon -ixoff)." },
  [UTF8] = { RS_CAUSE_TEXT_ENCODING, "The replies are read as text, so each byte from 80 up becomes several.",
    "Read a byte array, not a string." },
  [PARITY] = { RS_CAUSE_WRONG_LINE_FORMAT, "The display sends 7 data bits and a parity bit, which an 8-bit port takes for the top bit.",
    "Set the controller's port to the display's format, 7E1 or 7O1, or set the display to 8N1." },
  [REPLACED] = { RS_CAUSE_TEXT_ENCODING, "The replies are read as text, so each byte from 80 up becomes 3F or FD.",
    "Read a byte array, not a string." },
  [CHECKSUM] = { RS_CAUSE_WRONG_CHECKSUM, "The device works out the checksum of its replies by another rule, or in the other byte order.",
    "Correct the device's firmware, or look for a setting of the byte order." },
  [HEADLESS] = { RS_CAUSE_UNEXPLAINED, "The replies are sound, but for their first byte, which is missing.",
    "On RS-485, let the controller stop driving the line sooner, or give the device a delay before it answers. See that nothing empties the buffer after the request." },
  [INVERTED] = { RS_CAUSE_INVERTED_SIGNAL, "The display's replies arrive upside down.",
    "On RS-485, exchange A and B of the receiving pair, and add bias resistors. Otherwise put a level converter such as a MAX3232 between the TTL pins and the RS-232 port." },
};
/* clang-format on */

typedef struct {
  RsEvidence evidence;
  RsWire meant; /* for the first exhibit, if that is known */
} Finds;

typedef struct {
  Finds finds[N_KINDS];
  RsEvidence unexplained;
  RsHarm harm;
  guint64 cut_by_strays;
} State;

static gboolean
is_xon_xoff (guint byte)
{
  return byte == RS_XON || byte == RS_XOFF;
}

static gboolean
are_all (RsBytes bytes, gboolean (*is_one) (guint))
{
  for (gsize i = 0; i < bytes.len; i++)
    if (!is_one (bytes.data[i]))
      return FALSE;
  return bytes.len && bytes.len <= STRAYS_MAX;
}

/* Whether the bytes are sound replies from first to last, and one of them answers the turn's request. */
static gboolean
is_answer (const RsTurn *turn, RsBytes bytes)
{
  gboolean answers = FALSE;

  for (gsize len; bytes.len; bytes = rs_bytes_from (bytes, len)) {
    len = rs_framer_length (turn->protocol, RS_ROLE_REPLY, bytes);
    if (!len)
      return FALSE;
    answers |= rs_answers (turn->protocol, rs_utterance_bytes (&turn->sent), rs_bytes_slice (bytes, 0, len));
  }
  return answers;
}

/* Whether the bytes are an answer that lacks its last few, which follow from the rest or do not matter. */
static gboolean
begins_answer (const RsTurn *turn, RsBytes bytes, gsize missing)
{
  RsWire whole;

  rs_wire_set (&whole, bytes);
  rs_wire_add (&whole, missing, 0);
  return turn->protocol->envelopes[RS_ROLE_REPLY]->checksum &&
         rs_seal (turn->protocol, RS_ROLE_REPLY, &whole) &&
         rs_bytes_have_prefix (rs_wire_bytes (&whole), bytes, FALSE) &&
         is_answer (turn, rs_wire_bytes (&whole));
}

static gboolean
is_rotated (const RsTurn *turn, RsBytes back, gsize by, RsWire *meant)
{
  rs_wire_set (meant, rs_bytes_from (back, by));
  rs_wire_append (meant, rs_bytes_slice (back, 0, by));
  return is_answer (turn, rs_wire_bytes (meant));
}

/* A reader that takes just as many bytes as it expects loses at one end what it gains at the other. */
static Kind
explain_shift (const RsTurn *turn, RsBytes back, RsWire *meant)
{
  for (gsize by = 1; by <= SHIFT_MAX && 2 * by < back.len; by++) {
    if (is_rotated (turn, back, by, meant) || is_rotated (turn, back, back.len - by, meant))
      return OUT_OF_STEP;
    meant->len = 0;
    if (begins_answer (turn, rs_bytes_from (back, by), by))
      return are_all (rs_bytes_slice (back, 0, by), rs_byte_is_glitch) ? STRAY : OUT_OF_STEP;
  }
  return N_KINDS;
}

/* The values in the reply are not known, so what counts is how well its beginning fits. */
static gboolean
is_inverted (const RsTurn *turn, RsBytes back)
{
  RsFrame request = rs_exhibit_frame (&turn->sent.first);
  RsReception seen = rs_reception_of (back);
  int inverted = 0, upright = 0;
  RsWire reply;

  for (RsOutcome outcome = RS_OUTCOME_DONE; outcome <= RS_OUTCOME_UNAVAILABLE;
       outcome += RS_OUTCOME_UNAVAILABLE) {
    if (!rs_respond (&request, outcome, NULL, &reply))
      continue;

    RsReception model = rs_reception_of (rs_wire_bytes (&reply));

    upright = MAX (upright, rs_reception_head_saving (&seen, &model));
    for (guint i = 0; i < model.len; i++)
      model.bytes[i] ^= 0xFF;
    inverted = MAX (inverted, rs_reception_head_saving (&seen, &model));
    for (guint habit = 0; habit < RS_UART_HABITS; habit++) {
      RsUart uart = rs_uart_with_habit (1, TRUE, habit);

      model = rs_uart_receive (&uart, rs_wire_bytes (&reply));
      inverted = MAX (inverted, rs_reception_head_saving (&seen, &model) - (habit ? RS_QUIRK_COST : 0));
    }
  }
  return inverted >= INVERTED_BITS + upright;
}

static gboolean
is_restored (const RsTurn *turn, RsBug bug, RsWire *meant)
{
  RsMeant restored;

  if (!rs_restore (turn->protocol, RS_ROLE_REPLY, bug, rs_utterance_bytes (&turn->back), &restored) ||
      !is_answer (turn, rs_wire_bytes (&restored.wire)))
    return FALSE;
  *meant = restored.wire;
  meant->len *= !restored.is_guess;
  return TRUE;
}

/* Only for checksums of two bytes: a single byte fits some rule too often by chance. */
static gboolean
is_missummed (const RsTurn *turn, RsWire *meant)
{
  RsFrame reply = { turn->protocol, RS_ROLE_REPLY, RS_STATE_DAMAGED, rs_utterance_bytes (&turn->back) };
  RsLayout layout;

  rs_wire_set (meant, reply.bytes);
  return rs_seal (turn->protocol, RS_ROLE_REPLY, meant) && is_answer (turn, rs_wire_bytes (meant)) &&
         rs_frame_layout (&reply, &layout) == RS_MATCH_YES && layout.checksum.size == 2 &&
         rs_checksum_has_rule (&layout, reply.bytes);
}

/* The first byte of a reply is a marker, or the address that was asked. */
static gboolean
is_headless (const RsTurn *turn, RsWire *meant)
{
  RsFrame request = rs_exhibit_frame (&turn->sent.first);

  if (!turn->protocol->envelopes[RS_ROLE_REPLY]->checksum ||
      !rs_respond (&request, RS_OUTCOME_DONE, NULL, meant))
    return FALSE;
  meant->len = 1;
  rs_wire_append (meant, rs_utterance_bytes (&turn->back));
  return is_answer (turn, rs_wire_bytes (meant));
}

static Kind
explain (const RsTurn *turn, RsWire *meant)
{
  RsBytes back = rs_utterance_bytes (&turn->back);
  RsUnwrapped unwrapped;
  Kind kind;

  for (kind = UTF8; kind <= PARITY; kind++) {
    if (rs_unwrap (kind == UTF8 ? RS_BUG_UTF8 : RS_BUG_PARITY, back, &unwrapped) &&
        (rs_turn_asks (turn) ? is_answer (turn, rs_wire_bytes (&unwrapped.inner))
                             : kind == PARITY && unwrapped.bits >= RS_LIKELY_BITS + RS_POSSIBLE_BITS)) {
      *meant = unwrapped.inner;
      return kind;
    }
  }
  if (!rs_turn_asks (turn))
    return N_KINDS;
  if ((kind = explain_shift (turn, back, meant)) != N_KINDS)
    return kind;
  if (is_restored (turn, RS_BUG_XON_XOFF, meant))
    return LOST_XON_XOFF;
  if (is_restored (turn, RS_BUG_QUESTION_MARK, meant) || is_restored (turn, RS_BUG_FD, meant))
    return REPLACED;
  if (is_missummed (turn, meant))
    return CHECKSUM;
  if (is_headless (turn, meant))
    return HEADLESS;
  meant->len = 0;
  return is_inverted (turn, back) ? INVERTED : N_KINDS;
}

static Kind
sort (State *state, const RsTurn *turn, const RsFacts *facts, RsWire *meant)
{
  RsBytes leftovers = rs_wire_bytes (&turn->leftovers);
  gboolean has_answer = turn->response > RS_RESPONSE_BYTES;

  meant->len = 0;
  if ((has_answer || (facts->accepted && !turn->timed_out)) && are_all (leftovers, rs_byte_is_glitch))
    return STRAY;
  if ((has_answer || rs_turn_asks (turn)) && are_all (leftovers, is_xon_xoff))
    return XON_XOFF;
  if (turn->back.too_long || state->unexplained.count > PATIENCE)
    return N_KINDS;

  Kind kind = explain (turn, meant);

  state->cut_by_strays += kind == STRAY;
  return kind;
}

static void
on_turn (gpointer data, const RsTurn *turn, const RsFacts *facts)
{
  State *state = data;
  RsWire meant;
  Kind kind = turn->leftovers.len ? sort (state, turn, facts, &meant) : N_KINDS;

  rs_harm_watch (&state->harm, turn, kind == STRAY);
  if (kind != N_KINDS && !state->finds[kind].evidence.count)
    state->finds[kind].meant = meant;
  if (turn->leftovers.len)
    rs_evidence_add_exhibit (kind == N_KINDS ? &state->unexplained : &state->finds[kind].evidence,
                             &turn->back.first);
}

static void
name (const State *state, RsInquiry *inquiry, Kind kind)
{
  const Finds *finds = &state->finds[kind];
  const RsFacts *facts = inquiry->facts;
  RsCause *cause =
      rs_inquiry_add (inquiry, kinds[kind].code,
                      kind == HEADLESS ? RS_CONFIDENCE_POSSIBLE : rs_confidence_of (&finds->evidence),
                      &finds->evidence, "%s", kinds[kind].summary);

  cause->sent = finds->evidence.exhibits[0].wire;
  cause->meant = finds->meant;
  cause->is_of_reply = TRUE;
  rs_cause_detail_bytes (cause, "It read", rs_wire_bytes (&cause->sent));
  if (cause->meant.len)
    rs_cause_detail_bytes (cause, "That was", rs_wire_bytes (&cause->meant));
  rs_cause_fix (cause, "%s", kinds[kind].fix);
  if (kind != STRAY || state->cut_by_strays)
    return;
  /* A controller that polls asks again anyway, so one repeat among many clean replies shows nothing. */
  cause->is_harmless = rs_harm_is_ruled_out (&state->harm) || (state->harm.asked_again < RS_CERTAIN_FROM &&
                                                               2 * finds->evidence.count < facts->answered);
  cause->confidence = RS_CONFIDENCE_LIKELY;
}

static void
conclude (gpointer data, RsInquiry *inquiry)
{
  const State *state = data;
  guint64 damage = state->unexplained.count + (inquiry->is_foreign ? 0 : inquiry->unclaimed.count);

  inquiry->unclaimed_replies = state->unexplained;
  /* Noise mimics each kind now and then, so only one that outnumbers the other damage is named. */
  for (Kind kind = 0; kind < N_KINDS; kind++) {
    const RsEvidence *evidence = &state->finds[kind].evidence;
    gboolean is_all_garbled =
        kind == INVERTED && !inquiry->facts->accepted && INVERTED_ONE_IN * evidence->count >= damage;

    if (evidence->count && (evidence->count > damage || is_all_garbled))
      name (state, inquiry, kind);
    else
      rs_evidence_merge (&inquiry->unclaimed_replies, evidence);
  }
}

const RsDetector rs_detect_replies = { sizeof (State), .turn = on_turn, .conclude = conclude };
