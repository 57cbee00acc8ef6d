/* wrong-line-format, where the bytes come through and the port finds fault with them. */
#include "analysis/diagnose/detector.h"
#include "analysis/diagnose/line/uart.h"

/* Noise spoils the bytes too, so sound frames with this many errors are not its work. */
#define ERRORS_MIN 4
/* Errors that do not follow parity must mark at least one byte in so many. */
#define ERRORS_ONE_IN 4

/* A slower sender also causes errors that follow parity, but each of its bits fills several of the tap's. So
 * many different bytes with a bit unlike both its neighbours rule it out. */
#define DIFFERENT_MIN 4

typedef struct {
  RsEvidence frames;
  guint64 bytes[2], errors[2]; /* by the parity of the byte */
  gboolean seen[256];
  guint different; /* bytes with a lone bit */
} State;

static void
on_record (gpointer data, const RsRecord *record, const RsFacts *facts)
{
  State *state = data;
  RsBytes bytes = record->frame.bytes;

  if (!rs_record_has (record, RS_FOUND (LINE_ERROR)) || !record->byte_errors ||
      !(rs_record_is_frame (record) ? record->frame.state == RS_STATE_INTACT : rs_record_is_unknown (record)))
    return;
  rs_evidence_add_record (&state->frames, record, RS_FOUND (LINE_ERROR));
  for (gsize i = 0; i < bytes.len; i++) {
    state->different += !state->seen[bytes.data[i]] && rs_has_run_below (bytes.data[i], 2);
    state->seen[bytes.data[i]] = TRUE;
    state->bytes[__builtin_parity (bytes.data[i])]++;
    state->errors[__builtin_parity (bytes.data[i])] +=
        (record->byte_errors[i] & (RS_LINE_FRAMING | RS_LINE_PARITY)) != 0;
  }
}

static void
conclude (gpointer data, RsInquiry *inquiry)
{
  const State *state = data;
  guint64 errors = state->errors[0] + state->errors[1], bytes = state->bytes[0] + state->bytes[1];
  int odd = state->errors[1] > state->errors[0];
  /* A parity bit of 0 stands where a port with no parity wants its stop bit. */
  gboolean follows_parity =
      !state->errors[!odd] && state->errors[odd] == state->bytes[odd] && state->bytes[!odd] >= ERRORS_MIN;

  if (errors < ERRORS_MIN || (!follows_parity && ERRORS_ONE_IN * errors < bytes) ||
      (inquiry->is_foreign && (!follows_parity || state->different < DIFFERENT_MIN)) ||
      2 * state->frames.count < inquiry->facts->utterances)
    return;

  RsCause *cause = rs_inquiry_add (inquiry, RS_CAUSE_WRONG_LINE_FORMAT,
                                   follows_parity ? rs_confidence_of (&state->frames) : RS_CONFIDENCE_LIKELY,
                                   &state->frames, "The bytes are right, but %s.",
                                   !follows_parity ? "their parity or stop bits are not those of this port"
                                   : odd           ? "they are sent with odd parity, 8O1"
                                                   : "they are sent with even parity, 8E1");
  const RsProtocol *protocol = inquiry->diagnosis->protocol;

  rs_cause_basis (cause, "line errors at %" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT " bytes", errors,
                  bytes);
  rs_cause_detail_first (cause, NULL);
  cause->remedy.kind =
      inquiry->facts->answered || inquiry->facts->unknown_replies ? RS_REMEDY_PORTS : RS_REMEDY_NONE;
  if (cause->remedy.kind)
    rs_cause_fix (cause, "The display answers, so only the tap is wrong: capture again with --line %s.",
                  !follows_parity ? "8N1, 8E1 or 8O1"
                  : odd           ? "8O1"
                                  : "8E1");
  else
    rs_cause_fix (cause, "Set the controller's port to the display's format, which is %s as a rule.",
                  protocol ? protocol->line_format : "8N1");
}

const RsDetector rs_detect_line_format = { sizeof (State), .record = on_record, .conclude = conclude };
