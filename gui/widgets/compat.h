/* What differs between GTK 4.8 and later versions. */
#pragma once

#include <gtk/gtk.h>

/* `path` is NULL if the user cancels. */
typedef void (*RsChosenFunc) (GtkWidget *asker, const char *path);

/* Asks for a file to open or, given a name to suggest, for one to write. */
void rs_choose_file (GtkWidget *asker, const char *title, const char *suggestion, RsChosenFunc func);

/* Of a GtkColumnView or a GtkListView. */
void rs_scroll_to_row (GtkWidget *view, guint position);

GdkRGBA rs_text_color (GtkWidget *widget);
