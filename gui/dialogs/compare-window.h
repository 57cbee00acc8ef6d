/* Two captures side by side: what differs and why that matters, and their commands with the differing bytes
 * marked. */
#pragma once

#include "gui/model/source.h"

#include <gtk/gtk.h>

#define RS_TYPE_COMPARE_WINDOW (rs_compare_window_get_type ())
G_DECLARE_FINAL_TYPE (RsCompareWindow, rs_compare_window, RS, COMPARE_WINDOW, GtkWindow)

/* The sources and the names, which are fit to show, are copied. */
void rs_compare_window_open (GtkWindow *parent, const RsSource *good, const char *good_name,
                             const RsSource *bad, const char *bad_name);
