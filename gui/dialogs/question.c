#include "gui/dialogs/question.h"

#include "gui/widgets/widgets.h"

struct _RsQuestion {
  GtkWindow parent;
  GtkLabel *heading, *body;
  GtkButton *cancel, *risky, *safe;

  GtkWidget *asker; /* it lasts, since the question goes with its window */
  RsAnswerFunc func;
};

G_DEFINE_FINAL_TYPE (RsQuestion, rs_question, GTK_TYPE_WINDOW)

static void
on_answer (RsQuestion *self, GtkButton *button)
{
  GtkWidget *asker = self->asker;
  RsAnswerFunc func = self->func;
  gboolean took_risk = button == self->risky;

  gtk_window_destroy (GTK_WINDOW (self));
  func (asker, took_risk);
}

static void
rs_question_class_init (RsQuestionClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_ALERT_DIALOG);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("dialogs/question"));
  gtk_widget_class_bind_template_child (widget_class, RsQuestion, heading);
  gtk_widget_class_bind_template_child (widget_class, RsQuestion, body);
  gtk_widget_class_bind_template_child (widget_class, RsQuestion, cancel);
  gtk_widget_class_bind_template_child (widget_class, RsQuestion, risky);
  gtk_widget_class_bind_template_child (widget_class, RsQuestion, safe);
  gtk_widget_class_bind_template_callback (widget_class, on_answer);
}

static void
rs_question_init (RsQuestion *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
rs_question_ask (GtkWidget *asker, const char *heading, const char *body, const char *risky, const char *safe,
                 RsAnswerFunc func)
{
  RsQuestion *self =
      g_object_new (RS_TYPE_QUESTION, "transient-for", gtk_widget_get_root (asker), "title", heading, NULL);

  self->asker = asker;
  self->func = func;
  gtk_label_set_text (self->heading, heading);
  rs_label_say (self->body, body);
  gtk_button_set_label (self->risky, risky);
  gtk_button_set_label (self->safe, safe ? safe : "");
  gtk_widget_set_visible (GTK_WIDGET (self->safe), safe != NULL);
  gtk_window_set_focus (GTK_WINDOW (self), GTK_WIDGET (safe ? self->safe : self->cancel));
  gtk_window_present (GTK_WINDOW (self));
}
