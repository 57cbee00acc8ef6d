/* A capture is summed up in a fixed number of slices, each of which doubles in length as the capture grows.
 */
#include "analysis/write/plots.h"

#include "analysis/stats.h"
#include "analysis/write/prose.h"

#include <math.h>

#define N_SLICES 800
#define WIDTH 900
#define LEFT 44
#define RIGHT 16
#define PLOT_WIDTH (WIDTH - LEFT - RIGHT)
#define LANE_HEIGHT 22
#define TX_TOP 14
#define RX_TOP 58
#define LATENCY_HEIGHT 130
#define MARK_WIDTH 3.0
/* The most steps on each axis. */
#define TIME_STEPS 10
#define LATENCY_STEPS 5

/* Where there are no times, each record takes this long. */
#define UNTIMED_STEP_NS RS_NS_PER_S
/* A start within a year of 1970 is no date. */
#define UNDATED_NS (RS_NS_PER_S * 3600 * 24 * 365)

typedef struct {
  gboolean busy[2]; /* by lane */
  RsSeverity worst[2];
  gboolean has_timeout;
  guint64 latencies;
  gint64 min_ns, max_ns;
} Slice;

struct RsPlots {
  gboolean started, timed;
  gint64 start_ns, slice_ns, span_ns;
  Slice slices[N_SLICES];
};

RsPlots *
rs_plots_new (void)
{
  RsPlots *plots = g_new0 (RsPlots, 1);

  plots->slice_ns = RS_NS_PER_MS / 8;
  return plots;
}

void
rs_plots_free (RsPlots *plots)
{
  g_free (plots);
}

static void
merge (Slice *slice, const Slice *other)
{
  for (int lane = 0; lane < 2; lane++) {
    slice->busy[lane] |= other->busy[lane];
    slice->worst[lane] = MAX (slice->worst[lane], other->worst[lane]);
  }
  slice->has_timeout |= other->has_timeout;
  if (other->latencies) {
    slice->min_ns = slice->latencies ? MIN (slice->min_ns, other->min_ns) : other->min_ns;
    slice->max_ns = MAX (slice->max_ns, other->max_ns);
    slice->latencies += other->latencies;
  }
}

static void
double_slices (RsPlots *plots)
{
  for (int i = 0; i < N_SLICES; i++) {
    Slice slice = plots->slices[i];

    plots->slices[i] = (Slice){ 0 };
    merge (&plots->slices[i / 2], &slice);
  }
  plots->slice_ns *= 2;
}

void
rs_plots_add (RsPlots *plots, const RsRecord *record)
{
  Slice one = { .has_timeout = rs_record_has (record, RS_FOUND (NO_REPLY)) };
  int lane = record->dir == RS_DIR_RX;

  if (!plots->started) {
    plots->started = TRUE;
    plots->timed = record->settings->times == RS_TIMES_FINE;
    plots->start_ns = plots->timed ? record->time_ns : 0;
  }

  gint64 at_ns =
      plots->timed ? MAX (0, record->time_ns - plots->start_ns) : (gint64) record->n * UNTIMED_STEP_NS;

  while (at_ns / plots->slice_ns >= N_SLICES)
    double_slices (plots);
  plots->span_ns = MAX (plots->span_ns, at_ns);
  if (record->kind != RS_KIND_EVENT) {
    one.busy[lane] = TRUE;
    one.worst[lane] = rs_findings_severity (record->findings->mask);
  }
  if (record->latency_ns != RS_NO_TIME) {
    one.latencies = 1;
    one.min_ns = one.max_ns = MAX (0, record->latency_ns);
  }
  merge (&plots->slices[at_ns / plots->slice_ns], &one);
}

/* Whole numbers keep the page small, and free of the locale's decimal comma. */
static int
x_of (const RsPlots *plots, double at_ns)
{
  return LEFT +
         (int) lround (at_ns / (double) MAX (plots->span_ns, RS_NS_PER_MS) * (PLOT_WIDTH - MARK_WIDTH));
}

static int
x_of_slice (const RsPlots *plots, int slice)
{
  return x_of (plots, (double) slice * (double) plots->slice_ns);
}

static void
append_time_axis (GString *out, const RsPlots *plots, int y)
{
  double span_s = (double) MAX (plots->span_ns, RS_NS_PER_MS) / RS_NS_PER_S;
  double unit_s = !plots->timed || span_s < 600 ? 1 : span_s < 36000 ? 60 : 3600;
  double step = MAX (rs_round_step (span_s / unit_s / TIME_STEPS), plots->timed ? 0 : 1);

  g_string_append_printf (out, "<path class=\"axis\" d=\"M%d %dh%d\"/>", LEFT, y, PLOT_WIDTH);
  for (int i = 0; i * step * unit_s <= span_s; i++) {
    int x = x_of (plots, i * step * unit_s * RS_NS_PER_S);

    g_string_append_printf (
        out, "<path class=\"axis\" d=\"M%d %dv4\"/><text x=\"%d\" y=\"%d\" text-anchor=\"middle\">%s", x, y,
        x, y + 17, plots->timed ? "" : "#");
    rs_prose_append_number (out, i * step, 4);
    g_string_append_printf (out, "%s</text>",
                            !plots->timed  ? ""
                            : unit_s == 1  ? " s"
                            : unit_s == 60 ? " min"
                                           : " h");
  }
}

static void
append_lane (GString *out, const RsPlots *plots, int lane, RsSeverity severity)
{
  const char *class = severity == RS_SEVERITY_ERROR     ? "error"
                      : severity == RS_SEVERITY_WARNING ? "warning"
                      : lane                            ? "rx"
                                                        : "tx";
  int lift = severity > RS_SEVERITY_NOTE ? 4 : 0; /* so that faults show in black and white too */

  g_string_append_printf (out, "<path class=\"%s\" d=\"", class);
  for (int i = 0; i < N_SLICES; i++)
    if (plots->slices[i].busy[lane] && MAX (plots->slices[i].worst[lane], RS_SEVERITY_NOTE) == severity)
      g_string_append_printf (out, "M%d %dv%d", x_of_slice (plots, i), (lane ? RX_TOP : TX_TOP) - lift,
                              LANE_HEIGHT + 2 * lift);
  g_string_append (out, "\"/>");
}

gboolean
rs_plots_append_timeline (GString *out, const RsPlots *plots)
{
  int bottom = RX_TOP + LANE_HEIGHT + 10;

  if (!plots->started)
    return FALSE;
  g_string_append_printf (
      out, "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"Timeline of both directions\">", WIDTH,
      bottom + 24);
  for (int lane = 0; lane < 2; lane++) {
    int top = lane ? RX_TOP : TX_TOP;

    g_string_append_printf (
        out,
        "<rect class=\"lane\" x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\"/><text x=\"8\" y=\"%d\">%s</text>",
        LEFT - 4, top, PLOT_WIDTH + 6, LANE_HEIGHT, top + 15, lane ? "RX" : "TX");
    for (RsSeverity severity = RS_SEVERITY_NOTE; severity <= RS_SEVERITY_ERROR; severity++)
      append_lane (out, plots, lane, severity);
  }
  g_string_append (out, "<path class=\"timeout\" d=\"");
  for (int i = 0; i < N_SLICES; i++)
    if (plots->slices[i].has_timeout)
      g_string_append_printf (out, "M%d %dl8 8m0-8l-8 8", x_of_slice (plots, i) - 4,
                              RX_TOP + LANE_HEIGHT / 2 - 4);
  g_string_append (out, "\"/>");
  append_time_axis (out, plots, bottom);
  g_string_append (out, "</svg>\n");
  return TRUE;
}

gboolean
rs_plots_append_latency (GString *out, const RsPlots *plots)
{
  const int top = 22, bottom = top + LATENCY_HEIGHT;
  gint64 max_ns = -1;

  for (int i = 0; i < N_SLICES; i++)
    if (plots->slices[i].latencies)
      max_ns = MAX (max_ns, plots->slices[i].max_ns);
  if (max_ns < 0)
    return FALSE;

  double max_ms = (double) MAX (max_ns, RS_NS_PER_MS) / RS_NS_PER_MS,
         step = rs_round_step (max_ms / LATENCY_STEPS);
  int steps = (int) ceil (max_ms / step);
  double per_ns = LATENCY_HEIGHT / (steps * step * RS_NS_PER_MS);

  g_string_append_printf (out,
                          "<svg viewBox=\"0 0 %d %d\" role=\"img\" aria-label=\"Latency of the "
                          "replies\"><text x=\"%d\" y=\"10\" text-anchor=\"end\">ms</text>",
                          WIDTH, bottom + 24, LEFT - 8);
  for (int i = 0; i <= steps; i++) {
    int y = bottom - i * LATENCY_HEIGHT / steps;

    g_string_append_printf (
        out, "<path class=\"grid\" d=\"M%d %dh%d\"/><text x=\"%d\" y=\"%d\" text-anchor=\"end\">", LEFT, y,
        PLOT_WIDTH, LEFT - 8, y + 4);
    rs_prose_append_number (out, i * step, 1);
    g_string_append (out, "</text>");
  }
  g_string_append (out, "<path class=\"latency\" d=\"");
  for (int i = 0; i < N_SLICES; i++)
    if (plots->slices[i].latencies)
      g_string_append_printf (out, "M%d %ldV%ld", x_of_slice (plots, i),
                              bottom - lround ((double) plots->slices[i].min_ns * per_ns),
                              bottom - lround ((double) plots->slices[i].max_ns * per_ns));
  g_string_append (out, "\"/>");
  append_time_axis (out, plots, bottom);
  g_string_append (out, "</svg>\n");
  return TRUE;
}

GDateTime *
rs_plots_start (const RsPlots *plots)
{
  /* A logic analyser counts from zero, and a log with no dates from the first day of 1970. */
  return plots->start_ns > UNDATED_NS ? g_date_time_new_from_unix_local (plots->start_ns / RS_NS_PER_S)
                                      : NULL;
}
