#include "gui/workspace/status-bar.h"

#include "gui/model/records/cells.h"
#include "gui/widgets/widgets.h"

struct _RsStatusBar {
  GtkBox parent;
  GtkWidget *recording;
  GtkLabel *state, *counts;
  GtkProgressBar *progress;

  RsDocument *document;
  RsStoreSum sum;
  guint summed;
};

G_DEFINE_FINAL_TYPE (RsStatusBar, rs_status_bar, GTK_TYPE_BOX)

static void
add_part (RsText *text, const char *part)
{
  rs_text_printf (text, "%s%s", rs_text_len (text) ? "  ·  " : "", part);
}

static void
add_settings (RsText *text, const RsConclusions *conclusions)
{
  const RsSettings *settings = &conclusions->settings;
  const RsProtocol *protocol = conclusions->diagnosis->protocol;

  if (protocol)
    add_part (text, protocol->title);
  /* The simulator's port has a rate even where its protocol has none. */
  if (settings->baud && (!protocol || protocol->baud || settings->medium == RS_MEDIUM_SERIAL)) {
    add_part (text, "");
    rs_text_printf (text, "%u baud", settings->baud);
    if (settings->line.data_bits)
      rs_text_printf (text, " %s", rs_line_name (settings->line).text);
  }
  if (settings->sides == RS_SIDES_TX || settings->sides == RS_SIDES_RX)
    add_part (text, settings->sides == RS_SIDES_TX ? "TX only" : "RX only");
}

static void
show_state (RsStatusBar *self)
{
  static const char *const states[] = { [RS_DOCUMENT_LOADING] = "Loading…",
                                        [RS_DOCUMENT_CONNECTING] = "Connecting…",
                                        [RS_DOCUMENT_RUNNING] = "Capturing",
                                        [RS_DOCUMENT_READY] = NULL };
  RsDocumentState state = rs_document_state (self->document);
  char buffer[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  if (states[state])
    add_part (&text, states[state]);
  else if (rs_document_is_unsaved (self->document))
    add_part (&text, "Stopped, and not saved");
  if (rs_document_is_writing (self->document))
    add_part (&text, "Writing…");
  if (rs_document_conclusions (self->document))
    add_settings (&text, rs_document_conclusions (self->document));
  gtk_label_set_text (self->state, buffer);
  gtk_widget_set_visible (self->recording, state == RS_DOCUMENT_RUNNING);
  gtk_widget_set_visible (GTK_WIDGET (self->progress), state == RS_DOCUMENT_LOADING);
  gtk_progress_bar_set_fraction (self->progress, rs_document_progress (self->document));
}

static void
show_counts (RsStatusBar *self, RsRows *rows)
{
  char buffer[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  rs_store_sum (rs_rows_store (rows), self->summed + 1, rs_rows_total (rows) + 1, &self->sum);
  self->summed = rs_rows_total (rows);
  if (*rs_rows_filter (rows) && rs_rows_is_busy (rows) && !rs_document_is_live (self->document)) {
    rs_text_add (&text, "Filtering ");
  } else if (*rs_rows_filter (rows)) {
    rs_add_count (&text, rs_rows_count (rows), NULL);
    rs_text_add (&text, " shown of ");
  }
  rs_add_count (&text, rs_rows_total (rows), "row");
  for (RsSeverity severity = RS_SEVERITY_ERROR; severity >= RS_SEVERITY_WARNING; severity--) {
    add_part (&text, "");
    rs_add_count (&text, self->sum.severities[severity], rs_severity_name (severity));
  }
  gtk_label_set_text (self->counts, buffer);
}

static void
forget_counts (RsStatusBar *self)
{
  self->sum = (RsStoreSum){ 0 };
  self->summed = 0;
}

void
rs_status_bar_bind (RsStatusBar *self, RsDocument *document)
{
  self->document = document;
  RS_WATCH (document, "changed", show_state, self);
  RS_WATCH (document, "concluded", show_state, self);
  RS_WATCH (rs_document_rows (document), "replaced", forget_counts, self);
  RS_WATCH (rs_document_rows (document), "changed", show_counts, self);
}

static void
rs_status_bar_class_init (RsStatusBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("workspace/status-bar"));
  gtk_widget_class_bind_template_child (widget_class, RsStatusBar, recording);
  gtk_widget_class_bind_template_child (widget_class, RsStatusBar, state);
  gtk_widget_class_bind_template_child (widget_class, RsStatusBar, progress);
  gtk_widget_class_bind_template_child (widget_class, RsStatusBar, counts);
}

static void
rs_status_bar_init (RsStatusBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
