#include "gui/dialogs/reading-dialog.h"

#include "gui/widgets/choices.h"
#include "gui/widgets/widgets.h"

#define GUESS "Guess"

static const char *const date_orders[] = { NULL, "dmy", "mdy" };

struct _RsReadingDialog {
  GtkWindow parent;
  GtkDropDown *format, *dates;
  GtkEditable *conversation;
  GtkSpinButton *baud;
  GtkCheckButton *no_reply;
  GtkLabel *problem;

  RsSource source;
  RsReadFunc func;
};

G_DEFINE_FINAL_TYPE (RsReadingDialog, rs_reading_dialog, GTK_TYPE_WINDOW)

static void
on_go (RsReadingDialog *self)
{
  const char *conversation = gtk_editable_get_text (self->conversation);
  g_auto (RsSource) source = {
    g_strdup (self->source.path),
    gtk_drop_down_get_selected (self->format) ? g_strdup (rs_choice_text (self->format)) : NULL,
    *conversation ? g_strdup (conversation) : NULL,
    g_strdup (date_orders[gtk_drop_down_get_selected (self->dates)]),
    self->source.engine,
  };
  GtkWindow *parent = gtk_window_get_transient_for (GTK_WINDOW (self));
  RsReadFunc func = self->func;
  g_autoptr (GError) error = NULL;
  double baud;

  if (!rs_spin_read (self->baud, &baud) || !rs_source_check (&source, &error)) {
    rs_label_say (self->problem, error ? error->message : "Enter a baud rate, or leave it empty.");
    return;
  }
  source.engine.baud = (guint) baud;
  source.engine.no_reply = gtk_check_button_get_active (self->no_reply);
  gtk_window_destroy (GTK_WINDOW (self));
  func (parent, &source);
}

static void
rs_reading_dialog_finalize (GObject *object)
{
  rs_source_clear (&RS_READING_DIALOG (object)->source);
  G_OBJECT_CLASS (rs_reading_dialog_parent_class)->finalize (object);
}

static void
rs_reading_dialog_class_init (RsReadingDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = rs_reading_dialog_finalize;
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("dialogs/reading-dialog"));
  gtk_widget_class_bind_template_child (widget_class, RsReadingDialog, format);
  gtk_widget_class_bind_template_child (widget_class, RsReadingDialog, conversation);
  gtk_widget_class_bind_template_child (widget_class, RsReadingDialog, dates);
  gtk_widget_class_bind_template_child (widget_class, RsReadingDialog, baud);
  gtk_widget_class_bind_template_child (widget_class, RsReadingDialog, no_reply);
  gtk_widget_class_bind_template_child (widget_class, RsReadingDialog, problem);
  gtk_widget_class_bind_template_callback (widget_class, on_go);
}

static void
rs_reading_dialog_init (RsReadingDialog *self)
{
  g_autoptr (GtkStringList) formats = gtk_string_list_new ((const char *const[]){ GUESS, NULL });
  g_autoptr (GtkStringList) dates =
      gtk_string_list_new ((const char *const[]){ GUESS, "Day first", "Month first", NULL });

  gtk_widget_init_template (GTK_WIDGET (self));
  for (guint i = 0; rs_reader_format_name (i); i++)
    gtk_string_list_append (formats, rs_reader_format_name (i));
  gtk_drop_down_set_model (self->format, G_LIST_MODEL (formats));
  gtk_drop_down_set_model (self->dates, G_LIST_MODEL (dates));
  gtk_spin_button_set_range (self->baud, 0, RS_BAUD_MAX);
  rs_spin_keep_text (self->baud, 0, "as the file says");
}

void
rs_reading_dialog_ask (GtkWindow *parent, const RsSource *source, RsReadFunc func)
{
  RsReadingDialog *self = g_object_new (RS_TYPE_READING_DIALOG, "transient-for", parent, NULL);

  self->source = rs_source_copy (source);
  self->func = func;
  rs_choice_select (self->format, source->format ? source->format : GUESS);
  gtk_editable_set_text (self->conversation, source->conversation ? source->conversation : "");
  for (guint i = 0; i < G_N_ELEMENTS (date_orders); i++)
    if (g_strcmp0 (source->date_order, date_orders[i]) == 0)
      gtk_drop_down_set_selected (self->dates, i);
  gtk_spin_button_set_value (self->baud, source->engine.baud);
  gtk_check_button_set_active (self->no_reply, source->engine.no_reply);
  gtk_window_present (GTK_WINDOW (self));
}
