#include "gui/panels/stats-panel.h"

#include "gui/model/records/cells.h"
#include "gui/panels/latency-plot.h"
#include "gui/widgets/widgets.h"

/* A long daisy chain has thousands of settings, which nobody reads in a side panel. */
#define ROWS_MAX 200

struct _RsStatsPanel {
  GtkBox parent;
  GtkLabel *totals;
  GtkGrid *latency, *displays, *findings, *commands;
  RsLatencyPlot *plot;

  RsDocument *document;
};

G_DEFINE_FINAL_TYPE (RsStatsPanel, rs_stats_panel, GTK_TYPE_BOX)

static void
put_name (GtkGrid *grid, int row, const char *text, const char *css_class)
{
  g_object_set (rs_grid_label (grid, 0, row, text, css_class), "hexpand", TRUE, "ellipsize",
                PANGO_ELLIPSIZE_END, NULL);
}

static void
put_value (GtkGrid *grid, int column, int row, const char *text, const char *css_class)
{
  gtk_label_set_xalign (rs_grid_label (grid, column, row, text, css_class), 1);
}

static void
put_count (GtkGrid *grid, int column, int row, guint64 count, const char *css_class)
{
  char buffer[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  rs_add_count (&text, count, NULL);
  put_value (grid, column, row, buffer, count ? css_class : "dim-label");
}

static void
show_totals (RsStatsPanel *self, const RsStats *stats)
{
  char buffer[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  rs_add_count (&text, stats->kinds[RS_KIND_REQUEST], "request");
  rs_text_add (&text, " and ");
  rs_add_count (&text, stats->kinds[RS_KIND_REPLY], NULL);
  rs_text_add (&text, stats->kinds[RS_KIND_REPLY] == 1 ? " reply" : " replies");
  if (stats->duration_s > 0) {
    rs_text_add (&text, " in ");
    rs_add_elapsed (&text, (gint64) (stats->duration_s * RS_NS_PER_S), stats->duration_s < 60);
  }
  for (RsDir dir = RS_DIR_TX; dir <= RS_DIR_RX; dir++) {
    rs_text_add (&text, dir == RS_DIR_TX ? "\nTX: " : "\nRX: ");
    rs_add_count (&text, stats->bytes[dir], "byte");
    if (stats->load[dir] >= 0 && stats->duration_s > 0)
      rs_text_printf (&text, ", busy %.1f%% of the time", 100 * stats->load[dir]);
  }
  rs_label_show (self->totals, buffer);
}

static void
show_latency (RsStatsPanel *self, const RsStats *stats)
{
  static const char *const names[] = { "minimum", "median", "95% within", "maximum" };
  const double values_ms[] = { stats->min_ms, stats->median_ms, stats->p95_ms, stats->max_ms };

  for (int i = 0; i < (int) G_N_ELEMENTS (names); i++) {
    char buffer[RS_CELL_MAX];
    RsText text = RS_TEXT_ON (buffer);

    rs_add_duration (&text, (gint64) (values_ms[i] * RS_NS_PER_MS));
    rs_grid_label (self->latency, i, 0, names[i], "subtitle");
    rs_grid_label (self->latency, i, 1, stats->latencies ? buffer : "none", NULL);
  }
  rs_latency_plot_set_bins (self->plot, stats->histogram);
}

static int
put_display (GtkGrid *grid, int row, const RsDisplayStats *display)
{
  g_autofree char *title =
      display->address == RS_NO_ADDRESS ? g_strdup_printf ("Display (%s)", display->protocol->name)
      : display->address == display->protocol->address.broadcast
          ? g_strdup_printf ("Broadcast (%s)", display->protocol->name)
          : g_strdup_printf ("Display %d (%s)", display->address, display->protocol->name);
  char buffer[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  rs_add_count (&text, display->counts.replies, NULL);
  rs_text_add (&text, " of ");
  rs_add_count (&text, display->counts.requests, NULL);
  rs_text_add (&text, " answered");
  put_name (grid, row, title, "section");
  put_value (grid, 1, row++, buffer, "section-note");
  for (guint i = 0; i < display->state->len; i++, row++) {
    const RsSetting *setting = &g_array_index (display->state, RsSetting, i);
    g_autofree char *value = g_strconcat (setting->text, setting->reported ? "" : " (as set)", NULL);
    GtkButton *link = rs_grid_cell (grid, 1, row, GTK_TYPE_BUTTON);

    put_name (grid, row, setting->name, NULL);
    rs_button_set_link (link, value, "view.go-to", g_variant_new_uint32 (setting->n));
    gtk_label_set_ellipsize (GTK_LABEL (gtk_button_get_child (link)), PANGO_ELLIPSIZE_END);
    gtk_widget_set_halign (GTK_WIDGET (link), GTK_ALIGN_END);
  }
  return row;
}

static void
show_displays (RsStatsPanel *self, const GArray *displays)
{
  int rows = 0;
  guint shown = 0;

  for (; shown < displays->len && rows < ROWS_MAX; shown++)
    rows = put_display (self->displays, rows, &g_array_index (displays, RsDisplayStats, shown));
  if (shown < displays->len) {
    put_name (self->displays, rows, "\"rsdump stats\" lists the rest", "section");
    put_count (self->displays, 1, rows++, displays->len - shown, "section-note");
  }
  rs_grid_trim (self->displays, rows);
}

static void
show_findings (RsStatsPanel *self, const RsStats *stats)
{
  int rows = 1;

  put_name (self->findings, 0, "Findings", "section");
  for (RsFindingCode code = 0; code < RS_N_FINDINGS; code++) {
    if (!stats->findings[code])
      continue;

    GtkButton *link = rs_grid_cell (self->findings, 0, rows, GTK_TYPE_BUTTON);

    rs_button_set_link (link, rs_finding_name (code), "view.filter",
                        g_variant_new_printf ("finding == %s", rs_finding_name (code)));
    gtk_widget_set_halign (GTK_WIDGET (link), GTK_ALIGN_START);
    put_count (self->findings, 1, rows++, stats->findings[code],
               rs_severity_class (rs_finding_severity (code)));
  }
  rs_grid_trim (self->findings, rows > 1 ? rows : 0);
}

static void
show_commands (RsStatsPanel *self, const GArray *commands)
{
  int count = MIN (commands->len, ROWS_MAX);

  put_name (self->commands, 0, "Commands", "section");
  put_value (self->commands, 1, 0, "sent", "section-note");
  put_value (self->commands, 2, 0, "refused", "section-note");
  put_value (self->commands, 3, 0, "no reply", "section-note");
  for (int i = 0; i < count; i++) {
    const RsCommandCounts *command = &g_array_index (commands, RsCommandCounts, i);

    put_name (self->commands, i + 1, command->name, NULL);
    put_count (self->commands, 1, i + 1, command->counts.requests, NULL);
    put_count (self->commands, 2, i + 1, command->counts.refused, "sev-error");
    put_count (self->commands, 3, i + 1, command->counts.unanswered, "sev-error");
  }
  rs_grid_trim (self->commands, count ? count + 1 : 0);
}

static void
refresh (RsStatsPanel *self)
{
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  const RsConclusions *conclusions = rs_document_conclusions (self->document);

  gtk_widget_set_visible (gtk_widget_get_parent (GTK_WIDGET (self->totals)), conclusions != NULL);
  if (!conclusions)
    return;
  show_totals (self, conclusions->stats);
  show_latency (self, conclusions->stats);
  show_displays (self, conclusions->stats->displays);
  show_findings (self, conclusions->stats);
  show_commands (self, conclusions->stats->commands);
}

void
rs_stats_panel_bind (RsStatsPanel *self, RsDocument *document)
{
  self->document = document;
  RS_WATCH (document, "concluded", refresh, self);
}

static void
rs_stats_panel_class_init (RsStatsPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_type_ensure (RS_TYPE_LATENCY_PLOT);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("panels/stats-panel"));
  gtk_widget_class_bind_template_child (widget_class, RsStatsPanel, totals);
  gtk_widget_class_bind_template_child (widget_class, RsStatsPanel, latency);
  gtk_widget_class_bind_template_child (widget_class, RsStatsPanel, plot);
  gtk_widget_class_bind_template_child (widget_class, RsStatsPanel, displays);
  gtk_widget_class_bind_template_child (widget_class, RsStatsPanel, findings);
  gtk_widget_class_bind_template_child (widget_class, RsStatsPanel, commands);
  gtk_widget_class_bind_template_callback (widget_class, refresh);
}

static void
rs_stats_panel_init (RsStatsPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
