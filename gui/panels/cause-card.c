#include "gui/panels/cause-card.h"

#include "gui/widgets/remedy-button.h"
#include "gui/widgets/widgets.h"

#define LINKS_MAX 5
#define LINK_CHARS_MAX 22
#define DETAIL_CHARS 42
#define DETAIL_INDENT 10

struct _RsCauseCard {
  GtkBox parent;
  GtkImage *icon;
  GtkLabel *summary, *basis, *details, *fix;
  GtkGrid *steps;
  GtkWidget *evidence_row, *evidence, *try_button;
  GtkButton *remedy;

  RsWire meant;
};

G_DEFINE_FINAL_TYPE (RsCauseCard, rs_cause_card, GTK_TYPE_BOX)

/* The lines are laid out for a terminal, so a long one is broken at its gap, under its second column. */
static void
append_detail (GString *text, const char *line)
{
  const char *gap = strlen (line) > DETAIL_CHARS ? strstr (line + DETAIL_INDENT, "  ") : NULL;

  if (text->len)
    g_string_append_c (text, '\n');
  if (gap)
    g_string_append_printf (text, "%.*s\n%*s%s", (int) (gap - line), line, DETAIL_INDENT, "",
                            gap + strspn (gap, " "));
  else
    g_string_append (text, line);
}

static void
show_details (RsCauseCard *self, const GPtrArray *lines)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; lines && i < lines->len; i++)
    append_detail (text, lines->pdata[i]);
  rs_label_show (self->details, text->str);
}

/* The commands for a terminal, which follow the first line, give way to a button. */
static void
show_steps (RsCauseCard *self, const GPtrArray *steps)
{
  int rows = 0;

  for (guint i = 0; steps && i < steps->len; i++) {
    const RsFixStep *step = steps->pdata[i];
    g_autofree char *text = g_strndup (step->text, strcspn (step->text, "\n"));
    g_autofree char *number = g_strdup_printf ("%u.", i + 1);
    GtkLabel *label = rs_grid_cell (self->steps, 1, rows, GTK_TYPE_LABEL);

    gtk_label_set_yalign (rs_grid_label (self->steps, 0, rows++, number, "dim-label"), 0);
    g_object_set (label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", TRUE, "xalign", 0.0,
                  NULL);
    rs_label_say (label, text);
    if (step->remedy.kind) {
      rs_grid_label (self->steps, 0, rows, "", NULL);
      rs_button_set_remedy (rs_grid_cell (self->steps, 1, rows++, GTK_TYPE_BUTTON), &step->remedy);
    }
  }
  rs_grid_trim (self->steps, rows);
}

static void
show_evidence (RsCauseCard *self, const RsEvidence *evidence)
{
  GtkWidget *link = gtk_widget_get_first_child (self->evidence);
  gsize chars = 0;

  for (guint i = 0; link; i++, link = gtk_widget_get_next_sibling (link)) {
    guint n = i < evidence->kept ? evidence->exhibits[i].n : 0;
    g_autofree char *text = g_strdup_printf ("#%u", n);

    chars += strlen (text);
    gtk_widget_set_visible (link, n && chars <= LINK_CHARS_MAX);
    rs_button_set_link (GTK_BUTTON (link), text, "view.go-to", g_variant_new_uint32 (n));
    gtk_widget_set_tooltip_text (link, n && *evidence->exhibits[i].note ? evidence->exhibits[i].note : NULL);
  }
  gtk_widget_set_visible (self->evidence_row, evidence->kept > 0);
}

void
rs_cause_card_show (RsCauseCard *self, const RsCause *cause)
{
  RsSeverity severity = cause->confidence == RS_CONFIDENCE_POSSIBLE ? RS_SEVERITY_WARNING : RS_SEVERITY_ERROR;
  gboolean has_basis = cause->basis && *cause->basis, has_fix = cause->fix && *cause->fix;
  g_autofree char *basis =
      g_strdup_printf ("%s · %s%s%s", rs_cause_name (cause), rs_confidence_name (cause->confidence),
                       has_basis ? " · " : "", has_basis ? cause->basis : "");
  g_autofree char *fix = has_fix ? g_strconcat ("Fix: ", cause->fix, NULL) : NULL;

  self->meant = cause->is_of_reply ? (RsWire){ 0 } : cause->meant;
  rs_image_show_severity (self->icon, severity);
  rs_set_css_class (self, "on-error", severity == RS_SEVERITY_ERROR);
  rs_set_css_class (self, "on-warning", severity == RS_SEVERITY_WARNING);
  rs_label_say (self->summary, cause->summary);
  rs_label_show (self->basis, basis);
  rs_label_say (self->fix, fix);
  show_details (self, cause->details);
  show_steps (self, cause->steps);
  show_evidence (self, &cause->evidence);
  gtk_widget_set_visible (self->try_button, self->meant.len > 0);
  rs_button_set_remedy (self->remedy, &cause->remedy);
}

static void
on_try (RsCauseCard *self)
{
  gtk_widget_activate_action_variant (
      GTK_WIDGET (self), "view.prepare",
      g_variant_new_fixed_array (G_VARIANT_TYPE_BYTE, self->meant.data, self->meant.len, 1));
}

static void
rs_cause_card_class_init (RsCauseCardClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("panels/cause-card"));
  gtk_widget_class_bind_template_child (widget_class, RsCauseCard, icon);
  gtk_widget_class_bind_template_child (widget_class, RsCauseCard, summary);
  gtk_widget_class_bind_template_child (widget_class, RsCauseCard, basis);
  gtk_widget_class_bind_template_child (widget_class, RsCauseCard, details);
  gtk_widget_class_bind_template_child (widget_class, RsCauseCard, fix);
  gtk_widget_class_bind_template_child (widget_class, RsCauseCard, steps);
  gtk_widget_class_bind_template_child (widget_class, RsCauseCard, evidence_row);
  gtk_widget_class_bind_template_child (widget_class, RsCauseCard, evidence);
  gtk_widget_class_bind_template_child (widget_class, RsCauseCard, try_button);
  gtk_widget_class_bind_template_child (widget_class, RsCauseCard, remedy);
  gtk_widget_class_bind_template_callback (widget_class, on_try);
}

static void
rs_cause_card_init (RsCauseCard *self)
{
  g_autoptr (PangoAttrList) bold_start = pango_attr_list_from_string ("0 4 weight bold");

  gtk_widget_init_template (GTK_WIDGET (self));
  gtk_label_set_attributes (self->fix, bold_start);
  for (int i = 0; i < LINKS_MAX; i++)
    gtk_box_append (GTK_BOX (self->evidence), gtk_button_new ());
}
