/* Small things that several panes need. No text from a file or a port is ever taken for markup. */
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

/* The same for a message from below the window. It gets the window's wording, and each #n in it leads to that
 * frame where the label is in the main window. */
void rs_label_say (GtkLabel *label, const char *message);

/* For a message whose #n do not count the frames of the open capture. */
void rs_label_say_unlinked (GtkLabel *label, const char *message);

/* Calls `func` for each link that is clicked, once the label is done with the click. */
typedef void (*RsLinkFunc) (GtkWidget *label, const char *target);
void rs_label_follow_links (GtkLabel *label, RsLinkFunc func);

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

/* The same for an ordinary button. */
void rs_button_set_action (GtkButton *button, const char *text, const char *action, GVariant *parameter);

/* Removes the rows from this one on. */
void rs_grid_trim (GtkGrid *grid, int rows);

/* Leaves what was typed standing if it is no number within the range, where GTK would change it in silence.
 * Unless `name`, a static string, is NULL, it or an empty entry stands for `value`. */
void rs_spin_keep_text (GtkSpinButton *spin, int value, const char *name);

/* The number that such a button shows; FALSE if it is none within the range. */
gboolean rs_spin_read (GtkSpinButton *spin, double *value);

void rs_box_clear (GtkBox *box);
void rs_list_box_clear (GtkListBox *list);

/* Opens a popover at a point of the widget `on`. */
void rs_popup_at (GtkPopover *popover, GtkWidget *on, double x, double y);
gboolean rs_is_menu_key (guint keyval, GdkModifierType state);

void rs_enable_action (gpointer map, const char *name, gboolean enabled);
