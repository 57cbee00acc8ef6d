#include "gui/panels/conformance-panel.h"

#include "gui/model/records/cells.h"
#include "gui/widgets/widgets.h"

struct _RsConformancePanel {
  GtkBox parent;
  GtkDropDown *side;
  GtkCheckButton *strict;
  GtkWidget *verdict_card;
  GtkImage *icon;
  GtkLabel *summary, *commands_title, *commands;
  GtkGrid *rules;

  RsDocument *document;
};

G_DEFINE_FINAL_TYPE (RsConformancePanel, rs_conformance_panel, GTK_TYPE_BOX)

static void
put_outcome (RsConformancePanel *self, int row, const RsRule *rule)
{
  char buffer[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (buffer);

  if (!rule->failures.kept) {
    rs_add_count (&text, rule->checked, NULL);
    rs_text_add (&text, " right");
    gtk_label_set_xalign (
        rs_grid_label (self->rules, 2, row, rule->checked ? buffer : "untested", "dim-label"), 1);
    return;
  }

  GtkButton *link = rs_grid_cell (self->rules, 2, row, GTK_TYPE_BUTTON);

  rs_add_count (&text, rule->failures.count, NULL);
  rs_text_add (&text, " of ");
  rs_add_count (&text, rule->checked, NULL);
  rs_text_add (&text, " wrong");
  rs_button_set_link (link, buffer, "view.go-to", g_variant_new_uint32 (rule->failures.exhibits[0].n));
  g_object_set (link, "halign", GTK_ALIGN_END, "valign", GTK_ALIGN_CENTER, "tooltip-text", "Go to the first",
                NULL);
}

static void
put_rule (RsConformancePanel *self, int row, const RsRule *rule, RsSide sides)
{
  static const RsSeverity severities[] = { [RS_RULE_PASS] = RS_SEVERITY_NONE,
                                           [RS_RULE_WARN] = RS_SEVERITY_WARNING,
                                           [RS_RULE_FAIL] = RS_SEVERITY_ERROR };
  GtkImage *icon = rs_grid_cell (self->rules, 0, row, GTK_TYPE_IMAGE);
  g_autofree char *title = sides == RS_SIDE_BOTH
                               ? g_strdup_printf ("%s (%s)", rule->title, rs_side_name (rule->side))
                               : g_strdup (rule->title);
  gboolean untested = rule->status == RS_RULE_UNTESTED;

  rs_image_show_severity (icon, severities[rule->status]);
  if (untested)
    gtk_image_clear (icon);
  rs_set_accessible_label (icon, rs_rule_status_name (rule->status));
  g_object_set (rs_grid_label (self->rules, 1, row, title, untested ? "dim-label" : NULL), "wrap", TRUE,
                "hexpand", TRUE, NULL);
  put_outcome (self, row, rule);
}

static void
show_rules (RsConformancePanel *self, const RsVerdict *verdict)
{
  int rows = 0;

  for (int status = RS_RULE_FAIL; verdict && status >= RS_RULE_UNTESTED; status--)
    for (guint i = 0; i < verdict->rules->len; i++)
      if ((int) g_array_index (verdict->rules, RsRule, i).status == status)
        put_rule (self, rows++, &g_array_index (verdict->rules, RsRule, i), verdict->sides);
  rs_grid_trim (self->rules, rows);
}

static void
show_commands (RsConformancePanel *self, const GArray *commands)
{
  g_autoptr (GString) names = g_string_new (NULL);
  guint used = 0;

  for (guint i = 0; commands && i < commands->len; i++) {
    const RsCommandUse *use = &g_array_index (commands, RsCommandUse, i);

    if (use->gets || use->sets)
      g_string_append_printf (names, "%s%s", used++ ? ", " : "", use->command->name);
  }

  g_autofree char *title = used ? g_strdup_printf ("Commands used: %u of %u", used, commands->len) : NULL;

  rs_label_show (self->commands_title, title);
  rs_label_show (self->commands, names->str);
}

static void
refresh (RsConformancePanel *self)
{
  if (!gtk_widget_get_mapped (GTK_WIDGET (self)))
    return;

  const RsConclusions *conclusions = rs_document_conclusions (self->document);
  RsSide sides = RS_SIDE_CONTROLLER + gtk_drop_down_get_selected (self->side);
  const RsVerdict *verdict =
      conclusions ? conclusions->verdicts[gtk_check_button_get_active (self->strict)][sides] : NULL;
  gboolean judged = verdict && rs_store_count (rs_rows_store (rs_document_rows (self->document)));

  rs_image_show_severity (self->icon, !judged           ? RS_SEVERITY_NOTE
                                      : verdict->passed ? RS_SEVERITY_NONE
                                                        : RS_SEVERITY_ERROR);
  rs_set_css_class (self->verdict_card, "on-good", judged && verdict->passed);
  rs_set_css_class (self->verdict_card, "on-error", judged && !verdict->passed);
  rs_label_show (self->summary, verdict ? verdict->summary : "Reading the capture…");
  show_rules (self, verdict);
  show_commands (self, verdict ? verdict->commands : NULL);
}

void
rs_conformance_panel_bind (RsConformancePanel *self, RsDocument *document)
{
  self->document = document;
  RS_WATCH (document, "concluded", refresh, self);
}

static void
rs_conformance_panel_class_init (RsConformancePanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("panels/conformance-panel"));
  gtk_widget_class_bind_template_child (widget_class, RsConformancePanel, side);
  gtk_widget_class_bind_template_child (widget_class, RsConformancePanel, strict);
  gtk_widget_class_bind_template_child (widget_class, RsConformancePanel, verdict_card);
  gtk_widget_class_bind_template_child (widget_class, RsConformancePanel, icon);
  gtk_widget_class_bind_template_child (widget_class, RsConformancePanel, summary);
  gtk_widget_class_bind_template_child (widget_class, RsConformancePanel, rules);
  gtk_widget_class_bind_template_child (widget_class, RsConformancePanel, commands_title);
  gtk_widget_class_bind_template_child (widget_class, RsConformancePanel, commands);
  gtk_widget_class_bind_template_callback (widget_class, refresh);
}

static void
rs_conformance_panel_init (RsConformancePanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
