#include "gui/panels/diagnosis-panel.h"

#include "gui/panels/cause-card.h"
#include "gui/widgets/remedy-button.h"
#include "gui/widgets/widgets.h"

struct _RsDiagnosisPanel {
  GtkBox parent;
  GtkWidget *all_well;
  GtkImage *icon;
  GtkLabel *headline, *remarks, *checked;
  GtkBox *cards;
  GtkGrid *remedies;

  RsDocument *document;
};

G_DEFINE_FINAL_TYPE (RsDiagnosisPanel, rs_diagnosis_panel, GTK_TYPE_BOX)

/* Cards are used again, so that a live update takes away neither the focus nor a click. */
static void
show_causes (RsDiagnosisPanel *self, const GPtrArray *causes)
{
  GtkWidget *card = gtk_widget_get_first_child (GTK_WIDGET (self->cards));
  guint count = causes ? causes->len : 0;

  for (guint i = 0; i < count || card; i++, card = gtk_widget_get_next_sibling (card)) {
    if (!card) {
      card = g_object_new (RS_TYPE_CAUSE_CARD, NULL);
      gtk_box_append (self->cards, card);
    }
    gtk_widget_set_visible (card, i < count);
    if (i < count)
      rs_cause_card_show (RS_CAUSE_CARD (card), causes->pdata[i]);
  }
  gtk_widget_set_visible (GTK_WIDGET (self->cards), count > 0);
  gtk_widget_set_visible (self->all_well, count == 0);
}

/* With no cause to name, the capture may still hold findings, or nothing to judge. */
static void
show_headline (RsDiagnosisPanel *self, const RsConclusions *conclusions)
{
  RsStore *store = rs_rows_store (rs_document_rows (self->document));
  RsStoreSum sum = { 0 };

  rs_store_sum (store, 1, rs_store_count (store) + 1, &sum);

  gboolean has_problems = sum.severities[RS_SEVERITY_ERROR] || sum.severities[RS_SEVERITY_WARNING];
  gboolean is_well = conclusions && rs_store_count (store) && !has_problems;

  rs_image_show_severity (self->icon, is_well ? RS_SEVERITY_NONE : RS_SEVERITY_NOTE);
  rs_set_css_class (self->all_well, "on-good", is_well);
  rs_label_show (self->headline, !conclusions              ? "Reading the capture…"
                                 : !rs_store_count (store) ? "No traffic to judge yet."
                                 : has_problems ? "No cause found, though some frames have findings."
                                                : "Nothing wrong on this line.");
}

static void
show_remedies (RsDiagnosisPanel *self, guint kinds)
{
  int rows = 0;

  for (RsRemedyKind kind = 0; kind < RS_N_REMEDIES; kind++)
    if (kinds & 1U << kind)
      rs_button_set_remedy (rs_grid_cell (self->remedies, 0, rows++, GTK_TYPE_BUTTON), &(RsRemedy){ kind });
  rs_grid_trim (self->remedies, rows);
}

static void
refresh (RsDiagnosisPanel *self)
{
  const RsConclusions *conclusions = rs_document_conclusions (self->document);
  gboolean is_waiting = rs_document_is_live (self->document) &&
                        !rs_store_count (rs_rows_store (rs_document_rows (self->document)));
  const RsDiagnosis *diagnosis = conclusions && !is_waiting ? conclusions->diagnosis : NULL;
  g_autoptr (GString) remarks = g_string_new (NULL);

  for (guint i = 0; diagnosis && diagnosis->remarks && i < diagnosis->remarks->len; i++)
    g_string_append_printf (remarks, "%s%s", i ? "\n\n" : "", (const char *) diagnosis->remarks->pdata[i]);
  show_causes (self, diagnosis ? diagnosis->causes : NULL);
  show_headline (self, conclusions);
  rs_label_say (self->remarks, remarks->str);
  show_remedies (self, diagnosis ? diagnosis->remedies : 0);
  rs_label_say (self->checked, diagnosis ? diagnosis->checked : NULL);
}

void
rs_diagnosis_panel_bind (RsDiagnosisPanel *self, RsDocument *document)
{
  self->document = document;
  RS_WATCH (document, "concluded", refresh, self);
}

static void
rs_diagnosis_panel_class_init (RsDiagnosisPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("panels/diagnosis-panel"));
  gtk_widget_class_bind_template_child (widget_class, RsDiagnosisPanel, remedies);
  gtk_widget_class_bind_template_child (widget_class, RsDiagnosisPanel, all_well);
  gtk_widget_class_bind_template_child (widget_class, RsDiagnosisPanel, icon);
  gtk_widget_class_bind_template_child (widget_class, RsDiagnosisPanel, headline);
  gtk_widget_class_bind_template_child (widget_class, RsDiagnosisPanel, cards);
  gtk_widget_class_bind_template_child (widget_class, RsDiagnosisPanel, remarks);
  gtk_widget_class_bind_template_child (widget_class, RsDiagnosisPanel, checked);
}

static void
rs_diagnosis_panel_init (RsDiagnosisPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
