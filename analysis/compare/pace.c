/* How the timing of two captures differs. */
#include "analysis/compare/notes.h"

/* A display that needs longer than this between commands is not being hurried, but is starting up. */
#define HASTE_MAX_NS RS_NS_PER_S

gboolean
rs_compare_note_slow_bytes (RsComparing *comparing)
{
  const RsSettings *settings = &comparing->bad->settings;
  guint before = comparing->result->differences->len;

  RS_FOR_EACH_PAIR (pair, comparing) {
    if (!pair->good || !pair->bad.sent.wire.len || settings->times != RS_TIMES_FINE ||
        pair->likeness.kind != RS_LIKENESS_SAME)
      continue;

    gint64 took_ns = pair->bad.end_ns - pair->bad.sent.time_ns;
    gint64 needs_ns = MAX (pair->good->end_ns - pair->good->sent.time_ns,
                           (gint64) pair->bad.sent.wire.len * rs_settings_char_ns (settings));
    gboolean is_slow =
        rs_settings_show_wire (settings) && took_ns > needs_ns + RS_FRAME_DELAYS * rs_tolerance_ns (settings);

    if (pair->was_in_pieces || is_slow)
      rs_compare_note_pair (
          comparing, RS_CAUSE_BYTE_GAPS, pair,
          g_strdup_printf ("The bad capture pauses inside a command, which takes it %" G_GINT64_FORMAT " ms.",
                           took_ns / RS_NS_PER_MS),
          g_strdup (
              "Hand each command to the port in one write, and set any delay between characters to 0."));
  }
  return comparing->result->differences->len > before;
}

static gint64
pause_before (const GArray *commands, guint at)
{
  return g_array_index (commands, RsSent, at).sent.time_ns - g_array_index (commands, RsSent, at - 1).end_ns;
}

/* Pace is no reason where the very first command fails as well. */
void
rs_compare_note_haste (RsComparing *comparing)
{
  const GArray *good = comparing->good->commands, *bad = comparing->bad->commands;
  const RsSettings *settings = &comparing->bad->settings;
  guint quickest = 0;

  for (guint at = 1; at < good->len; at++)
    quickest = quickest && pause_before (good, quickest) <= pause_before (good, at) ? quickest : at;
  if (!quickest || !bad->len || comparing->good->settings.times != RS_TIMES_FINE ||
      settings->times != RS_TIMES_FINE ||
      (g_array_index (good, RsSent, 0).is_answered && settings->sides == RS_SIDES_BOTH &&
       !g_array_index (bad, RsSent, 0).is_answered))
    return;

  gint64 least_ns = pause_before (good, quickest);

  for (guint at = 1; at < bad->len; at++) {
    const RsSent *command = &g_array_index (bad, RsSent, at);
    gint64 pause_ns = pause_before (bad, at);

    if (!command->is_answered && pause_ns < HASTE_MAX_NS &&
        2 * pause_ns + rs_tolerance_ns (settings) < least_ns)
      rs_compare_note (
          comparing, RS_CAUSE_TOO_FAST, NULL, command,
          g_strdup_printf ("The bad capture leaves %" G_GINT64_FORMAT
                           " ms between commands, and the good one at least %" G_GINT64_FORMAT " ms.",
                           MAX (0, pause_ns) / RS_NS_PER_MS, least_ns / RS_NS_PER_MS),
          g_strdup_printf ("Wait for each answer, and leave %" G_GINT64_FORMAT " ms between commands.",
                           MIN (least_ns, HASTE_MAX_NS) / RS_NS_PER_MS));
  }
}
