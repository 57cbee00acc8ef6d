#include "gui/widgets/widgets.h"

#include "dissectors/field.h"

GtkWidget *
rs_label_new (const char *text, const char *css_class)
{
  GtkWidget *label = g_object_new (GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL);

  if (css_class)
    gtk_widget_add_css_class (label, css_class);
  return label;
}

void
rs_label_show (GtkLabel *label, const char *text)
{
  /* A message that was too long for its buffer may end within a character. */
  g_autofree char *valid = g_utf8_make_valid (text ? text : "", -1);

  if (!g_str_equal (valid, gtk_label_get_text (label)))
    gtk_label_set_text (label, valid);
  gtk_widget_set_visible (GTK_WIDGET (label), text && *text);
}

GtkWidget *
rs_two_lines_new (const char *title, const char *subtitle)
{
  GtkWidget *box = gtk_box_new (GTK_ORIENTATION_VERTICAL, 1);
  GtkWidget *lines[] = { rs_label_new (title, NULL), rs_label_new (subtitle, "subtitle") };

  for (gsize i = 0; i < G_N_ELEMENTS (lines); i++) {
    g_object_set (lines[i], "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars", 30, NULL);
    gtk_box_append (GTK_BOX (box), lines[i]);
  }
  return box;
}

void
rs_set_css_class (gpointer widget, const char *css_class, gboolean on)
{
  if (on)
    gtk_widget_add_css_class (widget, css_class);
  else
    gtk_widget_remove_css_class (widget, css_class);
}

void
rs_set_accessible_label (gpointer widget, const char *label)
{
  gtk_accessible_update_property (widget, GTK_ACCESSIBLE_PROPERTY_LABEL, label, -1);
}

const char *
rs_severity_icon (RsSeverity severity)
{
  static const char *const icons[] = { "object-select-symbolic", "dialog-information-symbolic",
                                       "dialog-warning-symbolic", "dialog-error-symbolic" };

  return icons[severity];
}

const char *
rs_severity_class (RsSeverity severity)
{
  static const char *const classes[] = { "sev-none", "sev-note", "sev-warning", "sev-error" };

  return classes[severity];
}

void
rs_set_severity_class (gpointer widget, RsSeverity severity)
{
  for (RsSeverity each = RS_SEVERITY_NONE; each <= RS_SEVERITY_ERROR; each++)
    rs_set_css_class (widget, rs_severity_class (each), each == severity);
}

void
rs_image_show_severity (GtkImage *image, RsSeverity severity)
{
  gtk_image_set_from_icon_name (image, rs_severity_icon (severity));
  rs_set_severity_class (image, severity);
  rs_set_accessible_label (image, severity ? rs_severity_name (severity) : "good");
}

gpointer
rs_grid_cell (GtkGrid *grid, int column, int row, GType type)
{
  GtkWidget *cell = gtk_grid_get_child_at (grid, column, row);

  if (cell && G_OBJECT_TYPE (cell) == type)
    return cell;
  if (cell)
    gtk_grid_remove (grid, cell);
  cell = g_object_new (type, NULL);
  gtk_grid_attach (grid, cell, column, row, 1, 1);
  return cell;
}

GtkLabel *
rs_grid_label (GtkGrid *grid, int column, int row, const char *text, const char *css_class)
{
  GtkLabel *label = rs_grid_cell (grid, column, row, GTK_TYPE_LABEL);

  if (!g_str_equal (text, gtk_label_get_text (label)))
    gtk_label_set_text (label, text);
  gtk_label_set_xalign (label, 0);
  gtk_widget_set_css_classes (GTK_WIDGET (label), (const char *[]){ css_class, NULL });
  return label;
}

void
rs_button_set_link (GtkButton *button, const char *text, const char *action, GVariant *parameter)
{
  if (g_strcmp0 (text, gtk_button_get_label (button)) != 0)
    gtk_button_set_label (button, text);
  gtk_widget_add_css_class (GTK_WIDGET (button), "flat");
  gtk_widget_add_css_class (GTK_WIDGET (button), "jump");

  g_autoptr (GVariant) target = g_variant_ref_sink (parameter);

  /* Between the two, an action would have a target of the wrong type. */
  if (g_strcmp0 (action, gtk_actionable_get_action_name (GTK_ACTIONABLE (button))) != 0)
    gtk_actionable_set_action_name (GTK_ACTIONABLE (button), NULL);
  gtk_actionable_set_action_target_value (GTK_ACTIONABLE (button), target);
  gtk_actionable_set_action_name (GTK_ACTIONABLE (button), action);
}

void
rs_grid_trim (GtkGrid *grid, int rows)
{
  for (GtkWidget *cell = gtk_widget_get_first_child (GTK_WIDGET (grid)), *next; cell; cell = next) {
    int row;

    next = gtk_widget_get_next_sibling (cell);
    gtk_grid_query_child (grid, cell, NULL, &row, NULL, NULL);
    if (row >= rows)
      gtk_grid_remove (grid, cell);
  }
  gtk_widget_set_visible (GTK_WIDGET (grid), rows > 0);
}

typedef struct {
  int value;
  const char *name;
} NamedValue;

static int
read_named_value (GtkSpinButton *spin, double *value, const NamedValue *named)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (spin));
  gint64 number = named->value;
  gboolean is_valid = !*text || g_str_equal (text, named->name) || rs_parse_number (text, &number);

  *value = (double) number;
  return is_valid ? TRUE : GTK_INPUT_ERROR;
}

static gboolean
write_named_value (GtkSpinButton *spin, const NamedValue *named)
{
  if (gtk_spin_button_get_value_as_int (spin) != named->value)
    return FALSE;
  gtk_editable_set_text (GTK_EDITABLE (spin), named->name);
  return TRUE;
}

void
rs_spin_name_value (GtkSpinButton *spin, int value, const char *name)
{
  NamedValue *named = g_memdup2 (&(NamedValue){ value, name }, sizeof *named);

  g_object_set_data_full (G_OBJECT (spin), "named-value", named, g_free);
  gtk_spin_button_set_update_policy (spin, GTK_UPDATE_IF_VALID);
  g_signal_connect (spin, "input", G_CALLBACK (read_named_value), named);
  g_signal_connect (spin, "output", G_CALLBACK (write_named_value), named);
  write_named_value (spin, named);
}

void
rs_list_box_clear (GtkListBox *list)
{
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index (list, 0));)
    gtk_list_box_remove (list, GTK_WIDGET (row));
}

void
rs_popup_at (GtkPopover *popover, GtkWidget *on, double x, double y)
{
  graphene_point_t point;

  if (!gtk_widget_compute_point (on, gtk_widget_get_parent (GTK_WIDGET (popover)),
                                 &GRAPHENE_POINT_INIT ((float) x, (float) y), &point))
    return;
  gtk_popover_set_pointing_to (popover, &(GdkRectangle){ (int) point.x, (int) point.y, 1, 1 });
  gtk_popover_popup (popover);
}

gboolean
rs_is_menu_key (guint keyval, GdkModifierType state)
{
  return keyval == GDK_KEY_Menu || (keyval == GDK_KEY_F10 && state & GDK_SHIFT_MASK);
}

void
rs_enable_action (gpointer map, const char *name, gboolean enabled)
{
  g_simple_action_set_enabled (G_SIMPLE_ACTION (g_action_map_lookup_action (map, name)), enabled);
}
