/* byte-gaps: the controller pauses inside its frames. A short pause leaves the frame whole, with a finding. A
 * long one leaves pieces, which make a sound frame again when they are joined. */
#include "analysis/diagnose/detector.h"
#include "dissectors/framer.h"
#include "dissectors/parts/login.h"

/* Pieces further apart than this are separate attempts. */
#define GAP_MAX_NS (2 * RS_NS_PER_S)
#define PIECES_MAX 16
/* After so many joins in a row that make no frame, no more are tried. */
#define PATIENCE 500

typedef struct {
  RsEvidence frames;
  RsEvidence slow; /* also frames that the engine excuses by an adapter's delay */
  guint64 accepted, tries;
  gint64 longest_ns;

  /* The latest utterances that were no frame, and got no answer. */
  RsWire joined;
  guint count;
  struct {
    gsize at;
    guint64 n;
    gint64 time_ns;
  } pieces[PIECES_MAX];
} State;

static void
add_piece (State *state, const RsExhibit *sent)
{
  if (state->count == PIECES_MAX || state->joined.len + sent->wire.len > RS_FRAME_MAX ||
      (state->count && sent->time_ns - state->pieces[state->count - 1].time_ns > GAP_MAX_NS))
    state->count = 0;
  state->joined.len *= state->count > 0;
  state->pieces[state->count].at = state->joined.len;
  state->pieces[state->count].n = sent->n;
  state->pieces[state->count++].time_ns = sent->time_ns;
  rs_wire_append (&state->joined, rs_wire_bytes (&sent->wire));
}

static gboolean
join_from (State *state, guint first, const RsTurn *turn, const RsFacts *facts)
{
  RsGuess guess = { facts->protocols, turn->is_sure ? turn->protocol : NULL, .role = RS_ROLE_REQUEST,
                    .role_is_fixed = TRUE };
  RsBytes bytes = rs_bytes_from (rs_wire_bytes (&state->joined), state->pieces[first].at);
  RsFrame frame;

  if (rs_framer_sound (&guess, bytes, &RS_EDGES_ALONE, &frame) != RS_FRAMER_FRAME ||
      frame.bytes.len != bytes.len ||
      rs_framer_evidence (frame.protocol, RS_ROLE_REQUEST, bytes) <
          RS_CERTAIN_BITS - (turn->is_sure ? RS_POSSIBLE_BITS : 0))
    return FALSE;

  RsExhibit whole = { state->pieces[first].n, state->pieces[first].time_ns, RS_KIND_REQUEST,
                      turn->sent.first.dir, frame.protocol };

  rs_mask_secrets (&frame, &whole.wire);
  rs_evidence_add_exhibit (&state->frames, &whole);
  state->longest_ns = MAX (state->longest_ns, turn->sent.first.time_ns - whole.time_ns);
  return TRUE;
}

static void
on_turn (gpointer data, const RsTurn *turn, const RsFacts *facts)
{
  State *state = data;
  gboolean is_found = (turn->sent.findings & RS_FOUND (BYTE_GAPS)) && rs_turn_asks (turn);

  if (is_found)
    rs_evidence_add_exhibit (&state->frames, &turn->sent.first);
  if (rs_utterance_is_faulty (&turn->sent) && facts->settings.times == RS_TIMES_FINE &&
      state->tries++ < PATIENCE) {
    add_piece (state, &turn->sent.first);
    for (guint first = 0; first + 1 < state->count && !is_found; first++)
      is_found = join_from (state, first, turn, facts);
  }
  if (is_found)
    state->tries = 0;
  if (is_found || turn->back.first.wire.len || !rs_utterance_is_faulty (&turn->sent))
    state->count = 0;
  state->accepted += is_found && turn->back.frames &&
                     !(turn->back.findings & (RS_DAMAGE | RS_FOUND (REFUSED) | RS_FOUND (ECHO)));
}

/* The engine checks for gaps only where rs_settings_show_wire() holds, and so does this. */
static void
on_record (gpointer data, const RsRecord *record, const RsFacts *facts)
{
  State *state = data;
  gint64 took_ns = record->end_ns - record->time_ns;

  if (record->kind != RS_KIND_REQUEST || !(record->meaning.checked & RS_FOUND (BYTE_GAPS)) ||
      took_ns <= (gint64) record->frame.bytes.len * rs_settings_char_ns (record->settings) +
                     rs_tolerance_ns (record->settings))
    return;
  state->longest_ns = MAX (state->longest_ns, took_ns);
  rs_evidence_add_record (&state->slow, record, 0);
}

static void
conclude (gpointer data, RsInquiry *inquiry)
{
  const State *state = data;
  /* An adapter's delay can excuse one slow frame, but not every frame. */
  gboolean are_all_slow = state->slow.count >= RS_CERTAIN_FROM &&
                          state->slow.count == inquiry->facts->requests && !inquiry->facts->answered;
  const RsEvidence *evidence = state->frames.count || !are_all_slow ? &state->frames : &state->slow;

  if (!evidence->count)
    return;

  const RsProtocol *protocol = evidence->exhibits[0].protocol;
  /* Where the protocol sets no limit, a display may well wait. And a network or a logger may add pauses. */
  gboolean is_proved = protocol->timing.no_gaps && rs_settings_show_wire (inquiry->settings);
  RsCause *cause = rs_inquiry_add (inquiry, RS_CAUSE_BYTE_GAPS,
                                   is_proved ? rs_confidence_of (&state->frames) : RS_CONFIDENCE_LIKELY,
                                   evidence, "The controller pauses inside its commands.");

  cause->is_harmless =
      state->accepted == evidence->count ||
      (!protocol->timing.no_gaps && (protocol->is_text || inquiry->settings->sides != RS_SIDES_BOTH));
  if (!inquiry->diagnosis->protocol)
    inquiry->diagnosis->protocol = protocol;
  rs_cause_basis (cause, "%" G_GUINT64_FORMAT " command%s, spread over up to %" G_GINT64_FORMAT " ms",
                  evidence->count, evidence->count == 1 ? "" : "s", state->longest_ns / RS_NS_PER_MS);
  rs_cause_detail_first (cause, NULL);
  rs_cause_fix (cause,
                "Hand each command to the port in one write, and set any delay between characters to 0.%s",
                protocol->timing.no_gaps ? " A pause of 1.5 characters breaks the frame." : "");
}

const RsDetector rs_detect_gaps = { sizeof (State), .record = on_record, .turn = on_turn,
                                    .conclude = conclude };
