#include "gui/send/send-history.h"

#include "gui/widgets/widgets.h"

#define LINES_MAX 100

struct _RsSendHistory {
  GtkBox parent;
  GtkScrolledWindow *scroller;
  GtkListBox *list;

  guint count;
};

G_DEFINE_FINAL_TYPE (RsSendHistory, rs_send_history, GTK_TYPE_BOX)

guint
rs_send_history_add (RsSendHistory *self, const char *title, RsOutgoing *outgoing)
{
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8));
  GtkWidget *texts = rs_two_lines_new (NULL, "waiting…");
  GObject *row =
      g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", line, "activatable", outgoing != NULL, "tooltip-text",
                    outgoing ? "Click to put this command in the form again" : NULL, NULL);
  GtkListBoxRow *oldest = gtk_list_box_get_row_at_index (self->list, LINES_MAX - 1);

  gtk_widget_set_hexpand (texts, TRUE);
  gtk_box_append (line, g_object_new (GTK_TYPE_IMAGE, "icon-name", "content-loading-symbolic", "valign",
                                      GTK_ALIGN_START, NULL));
  gtk_box_append (line, texts);
  rs_label_say_unlinked (GTK_LABEL (gtk_widget_get_first_child (texts)), title);
  if (outgoing)
    g_object_set_data_full (row, "outgoing", rs_outgoing_ref (outgoing), (GDestroyNotify) rs_outgoing_unref);
  if (oldest)
    gtk_list_box_remove (self->list, GTK_WIDGET (oldest));
  gtk_list_box_prepend (self->list, GTK_WIDGET (row));
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
  return ++self->count;
}

void
rs_send_history_answer (RsSendHistory *self, guint number, const char *text, gboolean well, gboolean links)
{
  GtkListBoxRow *row = gtk_list_box_get_row_at_index (self->list, (int) (self->count - number));

  if (!row)
    return;

  GtkWidget *line = gtk_list_box_row_get_child (row);
  GtkWidget *answer = gtk_widget_get_last_child (gtk_widget_get_last_child (line));

  rs_image_show_severity (GTK_IMAGE (gtk_widget_get_first_child (line)),
                          well ? RS_SEVERITY_NONE : RS_SEVERITY_ERROR);
  (links ? rs_label_say : rs_label_say_unlinked) (GTK_LABEL (answer), text);
  gtk_widget_set_css_classes (answer, (const char *[]){ well ? "rx" : "sev-error", NULL });
}

void
rs_send_history_clear (RsSendHistory *self)
{
  rs_list_box_clear (self->list);
}

static void
on_row_activated (RsSendHistory *self, GtkListBoxRow *row)
{
  g_signal_emit_by_name (self, "picked", g_object_get_data (G_OBJECT (row), "outgoing"));
}

static void
rs_send_history_class_init (RsSendHistoryClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_signal_new ("picked", RS_TYPE_SEND_HISTORY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_POINTER);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("send/send-history"));
  gtk_widget_class_bind_template_child (widget_class, RsSendHistory, scroller);
  gtk_widget_class_bind_template_child (widget_class, RsSendHistory, list);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
}

static void
rs_send_history_init (RsSendHistory *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
