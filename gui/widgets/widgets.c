#include "gui/widgets/widgets.h"

#include "gui/model/wording.h"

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

typedef struct {
  GtkWidget *label;
  char *target;
  RsLinkFunc func;
} Link;

static void
follow_link (gpointer data)
{
  g_autofree Link *link = data;

  link->func (link->label, link->target);
  g_object_unref (link->label);
  g_free (link->target);
}

static gboolean
on_link (GtkWidget *label, const char *target, RsLinkFunc func)
{
  g_idle_add_once (follow_link,
                   g_memdup2 (&(Link){ g_object_ref (label), g_strdup (target), func }, sizeof (Link)));
  return TRUE;
}

void
rs_label_follow_links (GtkLabel *label, RsLinkFunc func)
{
  g_signal_handlers_disconnect_by_func (label, on_link, func);
  g_signal_connect (label, "activate-link", G_CALLBACK (on_link), func);
}

static void
go_to_frame (GtkWidget *label, const char *number)
{
  gtk_widget_activate_action (label, "view.go-to", "u", (guint) g_ascii_strtoull (number, NULL, 10));
}

void
rs_label_say_unlinked (GtkLabel *label, const char *message)
{
  g_autofree char *text = rs_window_wording (message ? message : "");

  rs_label_show (label, text);
}

void
rs_label_say (GtkLabel *label, const char *message)
{
  g_autofree char *text = rs_window_wording (message ? message : "");
  GtkRoot *window = gtk_widget_get_root (GTK_WIDGET (label));

  if (!strchr (text, '#') || (window && !GTK_IS_APPLICATION_WINDOW (window))) {
    rs_label_show (label, text);
    return;
  }

  g_autoptr (GRegex) number = g_regex_new ("(?<=^|[ (\\n])#([1-9][0-9]{0,7})\\b", 0, 0, NULL);
  g_autofree char *escaped = g_markup_escape_text (text, -1);
  g_autofree char *markup = g_regex_replace (number, escaped, -1, 0, "<a href=\"\\1\">\\0</a>", 0, NULL);

  rs_label_follow_links (label, go_to_frame);
  if (!g_str_equal (text, gtk_label_get_text (label)))
    gtk_label_set_markup (label, markup);
  gtk_widget_set_visible (GTK_WIDGET (label), TRUE);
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
  rs_button_set_action (button, text, action, parameter);
  gtk_widget_add_css_class (GTK_WIDGET (button), "flat");
  gtk_widget_add_css_class (GTK_WIDGET (button), "jump");
}

void
rs_button_set_action (GtkButton *button, const char *text, const char *action, GVariant *parameter)
{
  if (g_strcmp0 (text, gtk_button_get_label (button)) != 0)
    gtk_button_set_label (button, text);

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
  gboolean is_wrong; /* what was last read */
} SpinText;

gboolean
rs_spin_read (GtkSpinButton *spin, double *value)
{
  const SpinText *kept = g_object_get_data (G_OBJECT (spin), "kept-text");
  const char *text = gtk_editable_get_text (GTK_EDITABLE (spin));
  double min, max;
  char *end;

  *value = kept->value;
  if (kept->name && (!*text || g_str_equal (text, kept->name)))
    return TRUE;
  *value = g_ascii_strtod (text, &end);
  gtk_spin_button_get_range (spin, &min, &max);
  return *text && !*end && *value >= min && *value <= max;
}

static int
read_spin_text (GtkSpinButton *spin, double *value, SpinText *kept)
{
  kept->is_wrong = !rs_spin_read (spin, value);
  if (kept->is_wrong)
    *value = gtk_spin_button_get_value (spin);
  return kept->is_wrong ? GTK_INPUT_ERROR : TRUE;
}

static gboolean
write_spin_text (GtkSpinButton *spin, SpinText *kept)
{
  gboolean was_wrong = kept->is_wrong,
           is_named = kept->name && gtk_spin_button_get_value_as_int (spin) == kept->value;

  kept->is_wrong = FALSE;
  if (is_named && !was_wrong && !g_str_equal (gtk_editable_get_text (GTK_EDITABLE (spin)), kept->name))
    gtk_editable_set_text (GTK_EDITABLE (spin), kept->name);
  return was_wrong || is_named;
}

void
rs_spin_keep_text (GtkSpinButton *spin, int value, const char *name)
{
  SpinText *kept = g_memdup2 (&(SpinText){ value, name }, sizeof *kept);

  g_object_set_data_full (G_OBJECT (spin), "kept-text", kept, g_free);
  gtk_spin_button_set_numeric (spin, FALSE);
  gtk_spin_button_set_update_policy (spin, GTK_UPDATE_IF_VALID);
  g_signal_connect (spin, "input", G_CALLBACK (read_spin_text), kept);
  g_signal_connect (spin, "output", G_CALLBACK (write_spin_text), kept);
  write_spin_text (spin, kept);
}

void
rs_box_clear (GtkBox *box)
{
  for (GtkWidget *child; (child = gtk_widget_get_first_child (GTK_WIDGET (box)));)
    gtk_box_remove (box, child);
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
