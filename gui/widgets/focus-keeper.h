/* After a choice in a submenu, GTK 4.8 turns the closed menu back to its first page and moves the focus into
 * it, where no key arrives. This brings the focus back to where it was before the menu. */
#pragma once

#include <gtk/gtk.h>

void rs_keep_focus_out_of_closed_menus (GtkWindow *window);
