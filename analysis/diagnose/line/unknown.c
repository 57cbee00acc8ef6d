/* What can be said of a protocol that has no description: a checksum that breaks the rule of the others, and
 * a display that is silent. */
#include "analysis/diagnose/detector.h"

/* So many unanswered messages are kept until there is a rule to hold them to. */
#define KEPT_MAX 128

/* A rule that more than one message in so many breaks may be only part of the true one. */
#define BREACH_ONE_IN 3

typedef struct {
  RsCorpus *corpus;
  guint64 count, with_line_errors, with_frames;
  guint64 n_kept;
  RsExhibit kept[KEPT_MAX];
  RsFraming framing; /* from the first messages, for those that are not kept */
  RsEvidence breaches;
  RsEvidence unanswered, stopped; /* since the last byte from the display; of those, the timeouts */
  gint64 span_ns;
} State;

static void
init (gpointer data)
{
  ((State *) data)->corpus = rs_corpus_new ();
}

static void
clear (gpointer data)
{
  rs_corpus_free (((State *) data)->corpus);
}

static void
check (const RsFraming *framing, const RsExhibit *sent, RsEvidence *breaches)
{
  RsWire right;

  if (framing->checksum &&
      rs_framing_check (framing, rs_wire_bytes (&sent->wire), &right) == RS_BREAKS_CHECKSUM)
    rs_evidence_add_exhibit (breaches, sent);
}

static void
keep (State *state, const RsExhibit *sent)
{
  if (state->n_kept == KEPT_MAX)
    rs_framing_infer (state->corpus, &state->framing);
  if (state->n_kept < KEPT_MAX)
    state->kept[state->n_kept] = *sent;
  else
    check (&state->framing, sent, &state->breaches);
  state->n_kept++;
}

static void
on_turn (gpointer data, const RsTurn *turn, const RsFacts *facts)
{
  State *state = data;
  gboolean is_answered = turn->back.first.wire.len > 0;

  if (is_answered) {
    rs_evidence_clear (&state->unanswered);
    rs_evidence_clear (&state->stopped);
  }
  if (!turn->sent.first.wire.len || (turn->is_sure && rs_turn_asks (turn)))
    return;

  const RsExhibit *sent = &turn->sent.first;

  if (!turn->sent.too_long)
    rs_corpus_add (state->corpus, rs_utterance_bytes (&turn->sent), 1);
  state->with_line_errors += (turn->sent.findings & RS_FOUND (LINE_ERROR)) != 0;
  state->with_frames += turn->sent.frames > 0;
  state->count++;
  /* What the display answers was not garbled. */
  if (!is_answered || rs_turn_seems_refused (turn))
    keep (state, sent);
  if (is_answered)
    return;
  rs_evidence_add_exhibit (&state->unanswered, sent);
  state->span_ns = sent->time_ns - state->unanswered.exhibits[0].time_ns;
  if (turn->timed_out)
    rs_evidence_add_exhibit (&state->stopped, sent);
}

static void
conclude_checksum (const State *state, RsInquiry *inquiry)
{
  const RsFraming *framing = &inquiry->framing;
  RsEvidence breaches = { 0 };

  for (guint64 i = 0; i < MIN (state->n_kept, KEPT_MAX); i++)
    check (framing, &state->kept[i], &breaches);
  rs_evidence_merge (&breaches, &state->breaches);
  if (!breaches.count || BREACH_ONE_IN * breaches.count > state->count)
    return;

  /* Noise does not do the same thing twice. */
  gboolean repeats = rs_evidence_count_repeats (&breaches) > 0;
  gboolean is_scattered = !repeats && breaches.count >= RS_CERTAIN_FROM;
  RsConfidence confidence = !repeats ? RS_CONFIDENCE_POSSIBLE : rs_confidence_of (&breaches);
  RsCause *cause = rs_inquiry_add (inquiry, RS_CAUSE_WRONG_CHECKSUM, confidence, &breaches,
                                   "The checksum of %s breaks the rule that all the others keep.",
                                   is_scattered ? "some commands" : "a command");
  char rule[160];
  RsText text = RS_TEXT_ON (rule);

  cause->sent = breaches.exhibits[0].wire;
  rs_framing_add_checksum_rule (framing, &text);
  rs_cause_detail_bytes (cause, "It sent", rs_wire_bytes (&cause->sent));
  rs_framing_check (framing, rs_wire_bytes (&cause->sent), &cause->meant);
  rs_cause_detail_bytes (cause, is_scattered ? "Perhaps" : "It meant", rs_wire_bytes (&cause->meant));
  rs_cause_detail (cause, "The rule", "%s", rule);
  rs_cause_fix (
      cause, "Work the checksum out by that rule.%s",
      repeats ? "" : " If the controller's own bytes are right, noise has changed them: check the cable.");
  cause->meant.len *= !is_scattered;
}

static void
conclude_silence (const State *state, RsInquiry *inquiry)
{
  const RsSettings *settings = inquiry->settings;
  const RsEvidence *unanswered = &state->unanswered;
  gboolean has_waited = state->stopped.count ||
                        (settings->times == RS_TIMES_FINE ? state->span_ns > rs_timeout_ns (settings, NULL)
                                                          : unanswered->count > 1);

  if (inquiry->facts->display_bytes && state->stopped.count >= RS_CERTAIN_FROM)
    rs_name_silent_display (inquiry, &state->stopped, RS_CONFIDENCE_LIKELY, TRUE);
  if (inquiry->facts->display_bytes || settings->sides != RS_SIDES_BOTH || !has_waited ||
      unanswered->exhibits[0].dir == RS_DIR_UNKNOWN || state->with_line_errors)
    return;

  /* Silence is likelier the display's fault where the commands keep a framing of their own. Otherwise they
   * may be spoilt in a way that was not found. */
  gboolean has_shape =
      inquiry->framing.checksum || (inquiry->framing.is_text && inquiry->framing.bits >= RS_CERTAIN_BITS);

  rs_name_silent_display (inquiry, unanswered,
                          has_shape && !state->with_frames ? RS_CONFIDENCE_LIKELY : RS_CONFIDENCE_POSSIBLE,
                          FALSE);
}

static void
conclude (gpointer data, RsInquiry *inquiry)
{
  const State *state = data;

  if (state->count)
    rs_framing_infer (state->corpus, &inquiry->framing);
  if (!inquiry->is_foreign || 2 * inquiry->unclaimed.count <= inquiry->facts->faulty_utterances)
    return;
  conclude_checksum (state, inquiry);
  conclude_silence (state, inquiry);
}

const RsDetector rs_detect_unknown = { sizeof (State), .init = init, .turn = on_turn, .conclude = conclude,
                                       .clear = clear };
