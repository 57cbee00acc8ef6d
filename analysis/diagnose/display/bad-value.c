/* bad-value: a well-formed command with a value that the specification forbids, or the display. */
#include "analysis/diagnose/detector.h"

typedef struct {
  RsEvidence requests, refused;
  guint64 failed, accepted;
} State;

static gboolean
has_bad_value (guint32 findings)
{
  return (findings & (RS_FOUND (BAD_VALUE) | RS_DAMAGE | RS_FOUND (ECHO) | RS_FOUND (WRONG_PROTOCOL))) ==
         RS_FOUND (BAD_VALUE);
}

static void
on_record (gpointer data, const RsRecord *record, const RsFacts *facts)
{
  if (record->kind == RS_KIND_REQUEST && has_bad_value (record->findings->mask))
    rs_evidence_add_record (&((State *) data)->requests, record, RS_FOUND (BAD_VALUE));
}

static void
on_exchange (gpointer data, const RsExchange *exchange)
{
  State *state = data;

  state->failed += has_bad_value (exchange->findings) && rs_exchange_failed (exchange);
  state->accepted += has_bad_value (exchange->findings) && exchange->fate == RS_FATE_ANSWERED &&
                     exchange->outcome->meaning.verb == RS_VERB_ACK;
  /* A model may take less than its protocol allows. */
  if (!exchange->spoiled && exchange->meaning.verb == RS_VERB_SET &&
      rs_exchange_refused_as (exchange, RS_OUTCOME_BAD_VALUE))
    rs_evidence_add_exchange (&state->refused, exchange);
}

/* A sender that takes 50 for 0x50 is right up to 9, and out of range from 65 on. */
static void
show_decimal_as_hex (RsCause *cause)
{
  RsFrame frame = rs_exhibit_frame (&cause->evidence.exhibits[0]);
  g_autofree RsValues *values = g_new (RsValues, 1);

  rs_decode_numbers (&frame, values);
  for (const RsValue *value = values->items; value < values->items + values->count; value++) {
    int tens = (int) (value->number >> 4 & 0xFFFF), units = (int) (value->number & 0xF);

    if (value->faulty && value->field->flags & RS_FIELD_RANGED && value->field->coding.base != 10 &&
        value->number <= 0xFF && value->number > value->field->max && tens <= 9 && units <= 9 &&
        10 * tens + units <= value->field->max) {
      rs_cause_detail (cause, "Perhaps", "%d was typed as hex 0x%02X; in hex it is 0x%02X", 10 * tens + units,
                       (guint) value->number, 10 * tens + units);
      return;
    }
  }
}

static void
conclude (gpointer data, RsInquiry *inquiry)
{
  const State *state = data;
  const RsEvidence *evidence = state->requests.count ? &state->requests : &state->refused;

  if (!evidence->count)
    return;

  /* With no checksum, noise changes a value as easily as a sender does. */
  gboolean is_amid_noise = inquiry->unclaimed.count + inquiry->unclaimed_replies.count > evidence->count;
  RsConfidence confidence = is_amid_noise                          ? RS_CONFIDENCE_POSSIBLE
                            : state->failed && evidence->count > 1 ? RS_CONFIDENCE_CERTAIN
                                                                   : RS_CONFIDENCE_LIKELY;
  RsCause *cause = rs_inquiry_add (inquiry, RS_CAUSE_BAD_VALUE, confidence, evidence,
                                   "The controller sends a value that %s does not take.",
                                   state->requests.count ? "the protocol" : "this display");

  cause->is_harmless = state->accepted == evidence->count;
  rs_cause_detail_first (cause, state->requests.count ? "Wrong" : "It got");
  show_decimal_as_hex (cause);
  rs_cause_fix (
      cause,
      "Keep to the range, and scale a slider to it. \"rsdump commands -p %s\" lists what each command takes.",
      evidence->exhibits[0].protocol->name);
}

const RsDetector rs_detect_bad_value = { sizeof (State), TRUE, .record = on_record, .exchange = on_exchange,
                                         .conclude = conclude };
