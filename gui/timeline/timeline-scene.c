#include "gui/timeline/timeline-scene.h"

#include "gui/model/records/cells.h"
#include "gui/widgets/palette.h"

#include <math.h>

#define RULER_HEIGHT 18
#define BAR_HEIGHT 16
#define BAR_MIN_WIDTH 3
#define SLIVER 3      /* pixels that are summed into one column */
#define PIXELS_EACH 3 /* with less for each record, they are summed */
#define PICK_REACH 12
#define LABEL_MIN_WIDTH 44
#define LATENCY_WIDTH 64
#define TICK_SPACING 100
#define NEIGHBOURS 4 /* records beyond the edges, whose bars or links may reach in */
#define HIDDEN_ALPHA 0.25

typedef struct {
  const RsScene *scene;
  RsStore *store;
  guint first, end;
  cairo_t *cr;
  PangoLayout *layout;
  RsPalette palette;
} Painter;

typedef struct {
  double left, right, y;
} Bar;

static double
ns_per_pixel (const RsScene *scene)
{
  return scene->span_ns / MAX (scene->width - RS_SCENE_GUTTER, 1);
}

double
rs_scene_time_at (const RsScene *scene, double x)
{
  return scene->start_ns + (x - RS_SCENE_GUTTER) * ns_per_pixel (scene);
}

static double
x_of (const RsScene *scene, double place_ns)
{
  double x = RS_SCENE_GUTTER + (place_ns - scene->start_ns) / ns_per_pixel (scene);

  /* Cairo's coordinates are fixed-point. */
  return CLAMP (x, -G_MAXINT16, G_MAXINT16);
}

static guint
record_at (const RsScene *scene, double x)
{
  return rs_store_find_place (rs_rows_store (scene->rows), rs_rows_total (scene->rows),
                              (gint64) fmin (rs_scene_time_at (scene, x), 2.0 * RS_TIME_MAX));
}

static double
lane_y (const RsScene *scene, RsDir dir)
{
  static const double shares[] = { 0.19, 0.81, 0.5 };

  return round ((scene->height - RULER_HEIGHT) * shares[dir]);
}

/* A read returns after its last byte, so the bar ends at the record's last time and reaches back from there.
 */
static Bar
bar_of (const RsScene *scene, const RsRecord *record)
{
  double place_ns = (double) rs_store_place_ns (rs_rows_store (scene->rows), record->n);
  double end_ns = place_ns + (double) MAX (record->end_ns - record->time_ns, 0);
  double wire_ns = (double) rs_settings_char_ns (record->settings) * (double) record->frame.bytes.len;
  double right = x_of (scene, end_ns), left = x_of (scene, MIN (place_ns, end_ns - wire_ns));
  gboolean is_timeout = record->kind == RS_KIND_EVENT && record->request;

  return (Bar){ MIN (left, right - BAR_MIN_WIDTH), right,
                lane_y (scene, is_timeout ? RS_DIR_RX : record->dir) };
}

guint
rs_scene_pick (const RsScene *scene, double x, double y)
{
  guint near = record_at (scene, x), best = 0;
  double best_distance = G_MAXDOUBLE;
  RsStored stored;

  for (guint n = MAX (near, NEIGHBOURS + 1) - NEIGHBOURS;
       n <= MIN (near + NEIGHBOURS, rs_rows_total (scene->rows)); n++) {
    Bar bar = bar_of (scene, rs_store_get (rs_rows_store (scene->rows), n, &stored));
    double aside = fmax (0, fmax (bar.left - x, x - bar.right)), distance = aside + fabs (y - bar.y);

    if (aside <= PICK_REACH && distance < best_distance) {
      best = n;
      best_distance = distance;
    }
  }
  return best;
}

static void
draw_line (cairo_t *cr, double x1, double y1, double x2, double y2)
{
  cairo_move_to (cr, x1, y1);
  cairo_line_to (cr, x2, y2);
  cairo_stroke (cr);
}

static void
fill_box (cairo_t *cr, double x, double y, double width, double height)
{
  cairo_rectangle (cr, x, y, width, height);
  cairo_fill (cr);
}

static void
draw_lanes (const Painter *painter)
{
  for (RsDir dir = RS_DIR_TX; dir <= RS_DIR_RX; dir++) {
    double y = lane_y (painter->scene, dir);

    rs_use_color (painter->cr, &painter->palette.dirs[dir], 0.08);
    fill_box (painter->cr, 0, y - BAR_HEIGHT / 2.0 - 3, painter->scene->width, BAR_HEIGHT + 6);
    rs_use_color (painter->cr, &painter->palette.dirs[dir], 1);
    rs_draw_text (painter->cr, painter->layout, dir == RS_DIR_TX ? "TX" : "RX", 8, y, 0, RS_SCENE_GUTTER);
  }
}

/* The next round time, which from ten seconds up is round on a clock. */
static double
round_step_ns (double least_ns)
{
  static const double seconds[] = { 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200 };
  double unit_ns = 1;

  if (least_ns > 10 * RS_NS_PER_S) {
    for (gsize i = 0; i < G_N_ELEMENTS (seconds); i++)
      if (seconds[i] * RS_NS_PER_S >= least_ns)
        return seconds[i] * RS_NS_PER_S;
    unit_ns = 24.0 * 3600 * RS_NS_PER_S;
  }

  double power_ns = unit_ns * pow (10, floor (log10 (least_ns / unit_ns)));

  return power_ns * (least_ns > 5 * power_ns ? 10 : least_ns > 2 * power_ns ? 5 : 2);
}

static void
draw_ruler (const Painter *painter)
{
  const RsScene *scene = painter->scene;
  double step_ns = round_step_ns (TICK_SPACING * ns_per_pixel (scene)), top = scene->height - RULER_HEIGHT;
  guint decimals = (guint) CLAMP (ceil (log10 (RS_NS_PER_S / step_ns) - 1e-6), 0, 6);
  double first_ns = ceil (MAX (scene->start_ns, 0) / step_ns) * step_ns;

  for (int i = 0; i <= scene->width / TICK_SPACING; i++) {
    double tick_ns = first_ns + i * step_ns, x = round (x_of (scene, tick_ns)) + 0.5;
    char buffer[RS_CELL_MAX];
    RsText text = RS_TEXT_ON (buffer);

    if (x > scene->width)
      return;
    rs_add_elapsed (&text, (gint64) tick_ns, decimals);
    rs_use_color (painter->cr, &painter->palette.text, 0.12);
    draw_line (painter->cr, x, 0, x, scene->height);
    rs_use_color (painter->cr, &painter->palette.text, 0.65);
    if (x + TICK_SPACING < scene->width)
      rs_draw_text (painter->cr, painter->layout, buffer, x + 4, top + RULER_HEIGHT / 2.0, 0, TICK_SPACING);
  }
}

/* Where the next thing starts: in the lane at `y` or, with `links`, between the lanes. */
static double
next_left (const Painter *painter, guint n, double y, gboolean links)
{
  RsStored stored;

  for (guint next = n + 1; next < MIN (painter->end, n + 2 * NEIGHBOURS); next++) {
    const RsRecord *record = rs_store_get (painter->store, next, &stored);
    Bar bar = bar_of (painter->scene, record);

    if (links || bar.y == y)
      return MIN (bar.left, painter->scene->width);
  }
  return n + 2 * NEIGHBOURS < painter->end ? 0 : painter->scene->width;
}

static void
draw_link (const Painter *painter, const RsRecord *record, Bar bar, double alpha)
{
  RsStored stored;
  Bar request = bar_of (painter->scene, rs_store_get (painter->store, record->request, &stored));
  gboolean is_timeout = record->kind == RS_KIND_EVENT;
  double reach = request.y < bar.y ? BAR_HEIGHT / 2.0 : -BAR_HEIGHT / 2.0;
  double middle = MAX ((request.right + bar.left) / 2, request.right) + 6;
  char buffer[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  rs_use_color (painter->cr, &painter->palette.severities[is_timeout ? RS_SEVERITY_ERROR : RS_SEVERITY_NONE],
                0.7 * alpha);
  cairo_set_dash (painter->cr, (const double[]){ 3 }, is_timeout, 0);
  draw_line (painter->cr, request.right, request.y + reach, bar.left, bar.y - reach);
  cairo_set_dash (painter->cr, NULL, 0, 0);
  if (record->latency_ns == RS_NO_TIME || next_left (painter, record->n, 0, TRUE) - middle < LATENCY_WIDTH)
    return;
  rs_add_duration (&text, record->latency_ns);
  rs_draw_text (painter->cr, painter->layout, buffer, middle, lane_y (painter->scene, RS_DIR_UNKNOWN) - 3, 0,
                LATENCY_WIDTH);
}

/* A triangle above or below the bar, so that a finding does not show by colour alone. */
static void
draw_flag (const Painter *painter, Bar bar)
{
  double way = bar.y > lane_y (painter->scene, RS_DIR_UNKNOWN) ? 1 : -1;
  double tip = bar.y + way * (BAR_HEIGHT / 2.0 + 1);

  cairo_move_to (painter->cr, (bar.left + bar.right) / 2, tip);
  cairo_rel_line_to (painter->cr, -5, way * 7);
  cairo_rel_line_to (painter->cr, 10, 0);
  cairo_fill (painter->cr);
}

static void
draw_label (const Painter *painter, const RsRecord *record, Bar bar)
{
  double room = next_left (painter, record->n, bar.y, FALSE) - bar.right - 10;
  char buffer[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  if (room < LABEL_MIN_WIDTH || bar.right < RS_SCENE_GUTTER)
    return;
  if (rs_record_has (record, RS_FOUND (TOO_SOON) | RS_FOUND (POLL_INTERVAL) | RS_FOUND (POLL_CYCLE))) {
    rs_cell_add_text (record, RS_COLUMN_FINDINGS, RS_NO_TIME, &text);
    rs_text_add (&text, ": ");
  }
  rs_cell_add_text (record, RS_COLUMN_COMMAND, RS_NO_TIME, &text);
  rs_draw_text (painter->cr, painter->layout, buffer, bar.right + 6, bar.y, 0, room);
}

static void
draw_record (const Painter *painter, const RsRecord *record)
{
  cairo_t *cr = painter->cr;
  Bar bar = bar_of (painter->scene, record);
  RsSeverity severity = rs_findings_severity (record->findings->mask);
  double alpha = rs_rows_find (painter->scene->rows, record->n, NULL) ? 1 : HIDDEN_ALPHA;
  const RsPalette *palette = &painter->palette;

  if (record->request)
    draw_link (painter, record, bar, alpha);
  rs_use_color (
      cr, severity >= RS_SEVERITY_WARNING ? &palette->severities[severity] : &palette->dirs[record->dir],
      alpha);
  draw_label (painter, record, bar);
  if (record->kind == RS_KIND_EVENT) {
    cairo_set_line_width (cr, 2);
    draw_line (cr, bar.right - 6, bar.y - 5, bar.right + 3, bar.y + 5);
    draw_line (cr, bar.right - 6, bar.y + 5, bar.right + 3, bar.y - 5);
    cairo_set_line_width (cr, 1);
    return;
  }
  fill_box (cr, round (bar.left), bar.y - BAR_HEIGHT / 2.0, round (bar.right - bar.left), BAR_HEIGHT);
  rs_use_color (cr, &palette->severities[severity], alpha);
  if (severity)
    draw_flag (painter, bar);
}

static void
draw_sliver (const Painter *painter, const RsStoreSum *sum, double x, guint most)
{
  RsSeverity worst = RS_SEVERITY_ERROR;

  for (RsDir dir = RS_DIR_TX; dir <= RS_DIR_UNKNOWN; dir++) {
    double height = ceil ((double) BAR_HEIGHT * sum->frames[dir] / most);

    rs_use_color (painter->cr, &painter->palette.dirs[dir], 0.8);
    fill_box (painter->cr, x, lane_y (painter->scene, dir) + BAR_HEIGHT / 2.0 - height, SLIVER, height);
  }
  while (worst && !sum->severities[worst])
    worst--;
  rs_use_color (painter->cr, &painter->palette.severities[worst], 1);
  if (worst)
    fill_box (painter->cr, x, lane_y (painter->scene, RS_DIR_UNKNOWN) - 2.0 * worst, SLIVER - 1, 4.0 * worst);
}

static void
draw_sums (const Painter *painter)
{
  const RsScene *scene = painter->scene;
  guint count = MAX (scene->width - RS_SCENE_GUTTER, 0) / SLIVER + 1, most = 1;
  g_autofree RsStoreSum *sums = g_new0 (RsStoreSum, count);

  for (guint i = 0; i < count; i++) {
    double x = RS_SCENE_GUTTER + i * SLIVER;

    rs_store_sum (painter->store, record_at (scene, x), record_at (scene, x + SLIVER), &sums[i]);
    for (RsDir dir = RS_DIR_TX; dir <= RS_DIR_UNKNOWN; dir++)
      most = MAX (most, sums[i].frames[dir]);
  }
  for (guint i = 0; i < count; i++)
    draw_sliver (painter, &sums[i], RS_SCENE_GUTTER + i * SLIVER, most);
}

static void
draw_selection (const Painter *painter)
{
  RsStored stored;
  Bar bar = bar_of (painter->scene, rs_store_get (painter->store, painter->scene->selected, &stored));
  double left = round (bar.left) - 4, width = round (bar.right - bar.left) + 8;

  rs_use_color (painter->cr, &painter->palette.text, 0.1);
  fill_box (painter->cr, left, 0, width, painter->scene->height - RULER_HEIGHT);
  rs_use_color (painter->cr, &painter->palette.text, 1);
  cairo_rectangle (painter->cr, left + 0.5, bar.y - BAR_HEIGHT / 2.0 - 2.5, width - 1, BAR_HEIGHT + 5);
  cairo_stroke (painter->cr);
}

void
rs_scene_draw (const RsScene *scene, GtkWidget *widget, cairo_t *cr)
{
  g_autoptr (PangoLayout) layout = rs_small_layout_new (widget);
  Painter painter = {
    .scene = scene,
    .store = rs_rows_store (scene->rows),
    .first = MAX (record_at (scene, RS_SCENE_GUTTER), NEIGHBOURS + 1) - NEIGHBOURS,
    .end = MIN (record_at (scene, scene->width) + NEIGHBOURS, rs_rows_total (scene->rows) + 1),
    .cr = cr,
    .layout = layout,
    .palette = rs_palette_of (widget),
  };
  RsStored stored;

  cairo_set_line_width (cr, 1);
  draw_lanes (&painter);
  cairo_rectangle (cr, RS_SCENE_GUTTER, 0, scene->width, scene->height);
  cairo_clip (cr);
  if (!rs_rows_total (scene->rows) ||
      rs_store_get (painter.store, 1, &stored)->settings->times != RS_TIMES_NONE) {
    draw_ruler (&painter);
  } else {
    rs_use_color (cr, &painter.palette.text, 0.65);
    rs_draw_text (cr, layout, "This capture has no times, so its frames are spaced evenly.", RS_SCENE_GUTTER,
                  scene->height - RULER_HEIGHT / 2.0, 0, scene->width);
  }
  if ((painter.end - painter.first) * PIXELS_EACH > (guint) scene->width)
    draw_sums (&painter);
  else
    for (guint n = painter.first; n < painter.end; n++)
      draw_record (&painter, rs_store_get (painter.store, n, &stored));
  if (scene->selected)
    draw_selection (&painter);
}
