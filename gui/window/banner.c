#include "gui/window/banner.h"

#include "gui/widgets/widgets.h"

struct _RsBanner {
  GtkBox parent;
  GtkImage *icon;
  GtkLabel *text;
  GtkWidget *offer;

  RsSeverity severity;
  int main_len; /* of the text, without a note that was added to it */
};

G_DEFINE_FINAL_TYPE (RsBanner, rs_banner, GTK_TYPE_BOX)

void
rs_banner_show (RsBanner *self, RsSeverity severity, const char *text)
{
  static const char *const tints[] = { "on-good", "on-note", "on-warning", "on-error" };

  if (severity == RS_SEVERITY_NOTE && self->severity > severity) {
    g_autofree char *both =
        g_strdup_printf ("%.*s\n%s", self->main_len, gtk_label_get_text (self->text), text);

    rs_label_say (self->text, both);
    return;
  }
  self->severity = severity;
  rs_image_show_severity (self->icon, severity);
  rs_label_say (self->text, text);
  self->main_len = (int) strlen (gtk_label_get_text (self->text));
  gtk_widget_set_visible (self->offer, FALSE);
  gtk_widget_set_css_classes (GTK_WIDGET (self), (const char *[]){ "banner", tints[severity], NULL });
  gtk_widget_set_visible (GTK_WIDGET (self), TRUE);
}

void
rs_banner_offer (RsBanner *self, const char *label, const char *action)
{
  g_object_set (self->offer, "label", label, "action-name", action, "visible", TRUE, NULL);
}

void
rs_banner_clear (RsBanner *self)
{
  self->severity = RS_SEVERITY_NONE;
  gtk_widget_set_visible (GTK_WIDGET (self), FALSE);
}

static void
rs_banner_class_init (RsBannerClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("window/banner"));
  gtk_widget_class_bind_template_child (widget_class, RsBanner, offer);
  gtk_widget_class_bind_template_child (widget_class, RsBanner, icon);
  gtk_widget_class_bind_template_child (widget_class, RsBanner, text);
  gtk_widget_class_bind_template_callback (widget_class, rs_banner_clear);
}

static void
rs_banner_init (RsBanner *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
