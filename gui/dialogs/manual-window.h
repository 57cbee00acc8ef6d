/* The manual, as gui/data/manual.py has built it into the program. */
#pragma once

#include <gtk/gtk.h>

#define RS_TYPE_MANUAL_WINDOW (rs_manual_window_get_type ())
G_DECLARE_FINAL_TYPE (RsManualWindow, rs_manual_window, RS, MANUAL_WINDOW, GtkWindow)

/* Shows the page on the viewer, or brings the window forward if it is open. */
void rs_manual_window_open (GtkWindow *parent);
