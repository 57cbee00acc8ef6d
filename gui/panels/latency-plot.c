#include "gui/panels/latency-plot.h"

#include "gui/model/records/cells.h"
#include "gui/widgets/palette.h"

#include <math.h>

#define LABEL_HEIGHT 16

struct _RsLatencyPlot {
  GtkDrawingArea parent;
  GArray *bins;
};

G_DEFINE_FINAL_TYPE (RsLatencyPlot, rs_latency_plot, GTK_TYPE_DRAWING_AREA)

static void
draw_edge (cairo_t *cr, PangoLayout *layout, double ms, int width, int height, double share)
{
  char buffer[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  rs_add_duration (&text, (gint64) (ms * RS_NS_PER_MS));
  rs_draw_text (cr, layout, buffer, share * width, height - LABEL_HEIGHT / 2.0, share, width);
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer user_data)
{
  const GArray *array = RS_LATENCY_PLOT (area)->bins;

  if (!array || !array->len)
    return;

  const RsLatencyBin *bins = &g_array_index (array, RsLatencyBin, 0);
  RsPalette palette = rs_palette_of (GTK_WIDGET (area));
  g_autoptr (PangoLayout) layout = rs_small_layout_new (GTK_WIDGET (area));
  double step = (double) width / array->len, base = height - LABEL_HEIGHT - 1;
  double from_ms = bins[0].from_ms, to_ms = bins[array->len - 1].to_ms;
  guint64 most = 1;

  for (guint i = 0; i < array->len; i++)
    most = MAX (most, bins[i].count);
  for (guint i = 0; i < array->len; i++) {
    double tall = ceil ((base - LABEL_HEIGHT) * (double) bins[i].count / (double) most);
    char buffer[RS_CELL_MAX];
    RsText text = RS_TEXT_ON (buffer);

    rs_use_color (cr, &palette.dirs[RS_DIR_RX], 1);
    cairo_rectangle (cr, round (i * step) + 1, base - tall, MAX (floor (step) - 2, 1), tall);
    cairo_fill (cr);
    rs_add_count (&text, bins[i].count, NULL);
    rs_use_color (cr, &palette.text, 0.7);
    if (bins[i].count && (double) rs_text_len (&text) * LABEL_HEIGHT / 2 <= step)
      rs_draw_text (cr, layout, buffer, (i + 0.5) * step, base - tall - LABEL_HEIGHT / 2.0, 0.5, step);
  }
  cairo_rectangle (cr, 0, base, width, 1);
  cairo_fill (cr);
  for (int half = 0; half <= 2; half++)
    draw_edge (cr, layout, from_ms + (to_ms - from_ms) * half / 2, width, height, half / 2.0);
}

void
rs_latency_plot_set_bins (RsLatencyPlot *self, GArray *bins)
{
  g_clear_pointer (&self->bins, g_array_unref);
  self->bins = bins ? g_array_ref (bins) : NULL;
  gtk_widget_set_visible (GTK_WIDGET (self), bins && bins->len);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
rs_latency_plot_finalize (GObject *object)
{
  g_clear_pointer (&RS_LATENCY_PLOT (object)->bins, g_array_unref);
  G_OBJECT_CLASS (rs_latency_plot_parent_class)->finalize (object);
}

static void
rs_latency_plot_class_init (RsLatencyPlotClass *class)
{
  G_OBJECT_CLASS (class)->finalize = rs_latency_plot_finalize;
  gtk_widget_class_set_accessible_role (GTK_WIDGET_CLASS (class), GTK_ACCESSIBLE_ROLE_IMG);
}

static void
rs_latency_plot_init (RsLatencyPlot *self)
{
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self), draw, NULL, NULL);
}
