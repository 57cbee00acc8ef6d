#include "gui/send/job-bar.h"

#include "gui/widgets/choices.h"
#include "gui/widgets/widgets.h"

struct _RsJobBar {
  GtkBox parent;
  GtkWidget *idle, *busy;
  GtkDropDown *speed;
  GtkProgressBar *progress;
};

G_DEFINE_FINAL_TYPE (RsJobBar, rs_job_bar, GTK_TYPE_BOX)

double
rs_job_bar_speed (RsJobBar *self)
{
  return g_ascii_strtod (rs_choice_text (self->speed), NULL);
}

void
rs_job_bar_show_progress (RsJobBar *self, guint sent, guint total)
{
  g_autofree char *text = g_strdup_printf ("Sent %u of %u", sent, total);

  gtk_progress_bar_set_fraction (self->progress, total ? (double) sent / total : 0);
  gtk_progress_bar_set_text (self->progress, total ? text : "Preparing…");
  gtk_widget_set_visible (self->idle, FALSE);
  gtk_widget_set_visible (self->busy, TRUE);
}

void
rs_job_bar_show_idle (RsJobBar *self)
{
  gtk_widget_set_visible (self->idle, TRUE);
  gtk_widget_set_visible (self->busy, FALSE);
}

static void
on_cancel (RsJobBar *self)
{
  g_signal_emit_by_name (self, "cancelled");
}

static void
rs_job_bar_class_init (RsJobBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_signal_new ("cancelled", RS_TYPE_JOB_BAR, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("send/job-bar"));
  gtk_widget_class_bind_template_child (widget_class, RsJobBar, idle);
  gtk_widget_class_bind_template_child (widget_class, RsJobBar, speed);
  gtk_widget_class_bind_template_child (widget_class, RsJobBar, busy);
  gtk_widget_class_bind_template_child (widget_class, RsJobBar, progress);
  gtk_widget_class_bind_template_callback (widget_class, on_cancel);
}

static void
rs_job_bar_init (RsJobBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  rs_choice_select (self->speed, "1×");
}
