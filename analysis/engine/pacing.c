#include "analysis/engine/pacing.h"

#define SECONDS_FROM_MS 10000

#define GAP_HALF_CHARS 3

static void
add_duration (RsText *text, gint64 ns)
{
  gint64 ms = (ns + RS_NS_PER_MS / 2) / RS_NS_PER_MS;

  if (ms < SECONDS_FROM_MS)
    rs_text_add_int (text, ms);
  else if (ms % 1000)
    rs_text_add_fixed (text, ms, 3);
  else
    rs_text_add_int (text, ms / 1000);
  rs_text_add (text, ms < SECONDS_FROM_MS ? " ms" : " s");
}

void
rs_pacing_add_since (RsText *text, gint64 elapsed_ns, guint64 n)
{
  add_duration (text, elapsed_ns);
  rs_text_add (text, " after #");
  rs_text_add_padded (text, n, 0, 0);
}

typedef struct {
  const RsRecord *request;
  gint64 tolerance_ns;
  RsFindings *findings;
} Judge;

static void
report (const Judge *judge, RsFindingCode code, RsMoment since, const char *rule, guint limit_ms)
{
  RsText text = rs_findings_open (judge->findings, code);

  rs_pacing_add_since (&text, judge->request->time_ns - since.time_ns, since.n);
  rs_text_add (&text, rule);
  add_duration (&text, limit_ms * RS_NS_PER_MS);
}

/* How much later than `ms` after the moment the request came. */
static gint64
excess (const Judge *judge, RsMoment since, guint ms)
{
  return judge->request->time_ns - since.time_ns - ms * RS_NS_PER_MS;
}

static gboolean
is_on_time (const Judge *judge, RsMoment since, guint ms)
{
  return ABS (excess (judge, since, ms)) <= judge->tolerance_ns;
}

static guint32
judge_pause (const Judge *judge, RsMoment since, guint pause_ms, const char *rule)
{
  if (!pause_ms || !since.n)
    return 0;
  if (excess (judge, since, pause_ms) < -judge->tolerance_ns)
    report (judge, RS_FINDING_TOO_SOON, since, rule, pause_ms);
  return RS_FOUND (TOO_SOON);
}

static guint32
judge_poll (RsPacing *pacing, const Judge *judge, const RsTiming *timing)
{
  RsMoment now = { judge->request->n, judge->request->time_ns };
  RsBytes bytes = judge->request->frame.bytes;
  guint32 checked = 0;

  if (!pacing->cycle.n) {
    rs_wire_set (&pacing->first_poll, bytes);
    pacing->cycle = now;
  } else if (timing->poll_cycle_ms && rs_bytes_equal (bytes, rs_wire_bytes (&pacing->first_poll))) {
    checked = RS_FOUND (POLL_CYCLE);
    if (!is_on_time (judge, pacing->cycle, timing->poll_cycle_ms))
      report (judge, RS_FINDING_POLL_CYCLE, pacing->cycle, "; T2: a polling cycle should last ",
              timing->poll_cycle_ms);
    pacing->cycle = now;
  } else if (timing->poll_interval_ms && pacing->poll.n > pacing->command.n) {
    checked = RS_FOUND (POLL_INTERVAL);
    if (!is_on_time (judge, pacing->poll, timing->poll_interval_ms) &&
        !is_on_time (judge, pacing->first_try, timing->poll_interval_ms))
      report (judge, RS_FINDING_POLL_INTERVAL, pacing->poll, "; T1: polls should follow each other at ",
              timing->poll_interval_ms);
  }
  pacing->first_try = now;
  return checked;
}

guint32
rs_pacing_judge (RsPacing *pacing, const RsRecord *request, gboolean is_retry, gint64 tolerance_ns,
                 RsFindings *findings)
{
  const RsTiming *timing = &request->frame.protocol->timing;
  Judge judge = { request, tolerance_ns, findings };
  RsMoment now = { request->n, request->time_ns };
  guint32 checked = judge_pause (&judge, pacing->command, timing->after_command_ms,
                                 "; T4: the pause after a command should be at least ");

  if (request->meaning.verb == RS_VERB_SET) {
    checked |= judge_pause (&judge, pacing->poll, timing->command_after_poll_ms,
                            "; T3: a command should follow a poll by at least ");
    pacing->command = now;
  } else if (request->meaning.verb == RS_VERB_GET) {
    if (!is_retry && request->frame.state == RS_STATE_INTACT &&
        (timing->poll_cycle_ms || timing->poll_interval_ms))
      checked |= judge_poll (pacing, &judge, timing);
    pacing->poll = now;
  }
  return checked;
}

/* An adapter may hold any byte back, but only for so long. So what counts is how far the frame has fallen
 * behind its rate since the first piece, and not each single gap. */
void
rs_pacing_judge_gaps (RsRecord *record, gint64 tolerance_ns, RsFindings *findings)
{
  const RsSettings *settings = record->settings;
  gint64 char_ns = rs_settings_char_ns (settings);
  gsize len = record->frame.bytes.len;

  if (!char_ns || !rs_settings_show_wire (settings))
    return;
  record->meaning.checked |= RS_FOUND (BYTE_GAPS);

  gint64 took_ns = record->end_ns - record->time_ns, needs_ns = (gint64) len * char_ns;

  if (took_ns <= needs_ns + GAP_HALF_CHARS * char_ns / 2 + RS_FRAME_DELAYS * tolerance_ns)
    return;

  RsText text = rs_findings_open (findings, RS_FINDING_BYTE_GAPS);

  rs_text_printf (&text, "its %zu bytes took ", len);
  add_duration (&text, took_ns);
  rs_text_add (&text, "; expected ");
  add_duration (&text, needs_ns);
  rs_text_add (&text, ", with no pause above 1.5 characters");
}
