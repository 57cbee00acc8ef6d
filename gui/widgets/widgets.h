/* Small things that several panes need. No text passes through here, or anywhere else in the viewer, as
 * markup.
 */
#pragma once

#include "dissectors/finding.h"

#include <gtk/gtk.h>

#define RS_UI(name) "/rsview/" name ".ui"

/* Connects a signal for as long as `self` lasts, with `self` as the handler's first argument. */
#define RS_WATCH(object, signal, handler, self)                                                              \
  g_signal_connect_object (object, signal, G_CALLBACK (handler), self, G_CONNECT_SWAPPED)

/* Starts at the left. `css_class` may be NULL. */
GtkWidget *rs_label_new (const char *text, const char *css_class);

/* Hides the label while the text is empty or NULL. */
void rs_label_show (GtkLabel *label, const char *text);

/* A title with a dim line below it. */
GtkWidget *rs_two_lines_new (const char *title, const char *subtitle);

void rs_set_css_class (gpointer widget, const char *css_class, gboolean on);
void rs_set_accessible_label (gpointer widget, const char *label);

/* RS_SEVERITY_NONE stands for "all is well". */
const char *rs_severity_icon (RsSeverity severity);
const char *rs_severity_class (RsSeverity severity);
void rs_set_severity_class (gpointer widget, RsSeverity severity);
void rs_image_show_severity (GtkImage *image, RsSeverity severity);

/* Tables that are filled again and again keep their widgets, and so the focus and a click that is under way.
 * The first makes a widget of that type where there is none; the second a label that takes `css_class` alone;
 * the third a flat button that activates an action, with a parameter that it takes over. */
gpointer rs_grid_cell (GtkGrid *grid, int column, int row, GType type);
GtkLabel *rs_grid_label (GtkGrid *grid, int column, int row, const char *text, const char *css_class);
void rs_button_set_link (GtkButton *button, const char *text, const char *action, GVariant *parameter);

/* Removes the rows from this one on. */
void rs_grid_trim (GtkGrid *grid, int rows);

/* Shows one value as a word, a static string. That word or an empty entry gives the value. */
void rs_spin_name_value (GtkSpinButton *spin, int value, const char *name);

void rs_list_box_clear (GtkListBox *list);

/* Opens a popover at a point of the widget `on`. */
void rs_popup_at (GtkPopover *popover, GtkWidget *on, double x, double y);
gboolean rs_is_menu_key (guint keyval, GdkModifierType state);

void rs_enable_action (gpointer map, const char *name, gboolean enabled);
