#include "gui/send/job-bar.h"

#include "gui/widgets/choices.h"
#include "gui/widgets/widgets.h"

struct _RsJobBar {
  GtkBox parent;
  GtkWidget *script, *idle, *busy;
  GtkButton *repeat;
  GtkSpinButton *interval;
  GtkDropDown *speed;
  GtkProgressBar *progress;
};

G_DEFINE_FINAL_TYPE (RsJobBar, rs_job_bar, GTK_TYPE_BOX)

double
rs_job_bar_speed (RsJobBar *self)
{
  return g_ascii_strtod (rs_choice_text (self->speed), NULL);
}

guint
rs_job_bar_interval_ms (RsJobBar *self)
{
  double seconds;

  return rs_spin_read (self->interval, &seconds) ? (guint) (seconds * 1000) : 0;
}

void
rs_job_bar_show_progress (RsJobBar *self, const char *text, double fraction)
{
  gtk_progress_bar_set_fraction (self->progress, fraction);
  gtk_progress_bar_set_text (self->progress, text);
  gtk_widget_set_sensitive (self->script, !text);
  gtk_widget_set_visible (self->idle, !text);
  gtk_widget_set_visible (self->busy, text != NULL);
}

void
rs_job_bar_show_repeat (RsJobBar *self, const char *title)
{
  g_autofree char *tooltip = title ? g_strconcat ("Stop sending ", title, NULL) : NULL;

  gtk_button_set_label (self->repeat, title ? "Stop Repeat" : "Repeat Every");
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->repeat),
                               title ? tooltip : "Send the command above again and again");
  rs_set_css_class (self->repeat, "destructive-action", title != NULL);
  if (title)
    gtk_widget_grab_focus (GTK_WIDGET (self->repeat));
  gtk_widget_set_sensitive (GTK_WIDGET (self->interval), !title);
}

/* Each button has the name of its signal. */
static void
on_button (RsJobBar *self, GtkBuildable *button)
{
  g_signal_emit_by_name (self, gtk_buildable_get_buildable_id (button));
}

static void
rs_job_bar_class_init (RsJobBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  for (const char *const *name = (const char *const[]){ "script", "repeat", "cancel", NULL }; *name; name++)
    g_signal_new (*name, RS_TYPE_JOB_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("send/job-bar"));
  gtk_widget_class_bind_template_child (widget_class, RsJobBar, script);
  gtk_widget_class_bind_template_child (widget_class, RsJobBar, repeat);
  gtk_widget_class_bind_template_child (widget_class, RsJobBar, interval);
  gtk_widget_class_bind_template_child (widget_class, RsJobBar, idle);
  gtk_widget_class_bind_template_child (widget_class, RsJobBar, speed);
  gtk_widget_class_bind_template_child (widget_class, RsJobBar, busy);
  gtk_widget_class_bind_template_child (widget_class, RsJobBar, progress);
  gtk_widget_class_bind_template_callback (widget_class, on_button);
}

static void
rs_job_bar_init (RsJobBar *self)
{
  g_autoptr (GtkStringList) speeds =
      gtk_string_list_new ((const char *const[]){ "0.5×", "1×", "2×", "10×", NULL });

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_drop_down_set_model (self->speed, G_LIST_MODEL (speeds));
  rs_choice_select (self->speed, "1×");
  rs_spin_keep_text (self->interval, 0, NULL);
  rs_job_bar_show_repeat (self, NULL);
}
