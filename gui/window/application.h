/* What all windows share: the protocols, the preferences, the theme, the style and the keyboard shortcuts. */
#pragma once

#include "gui/window/window.h"

#include <gtk/gtk.h>

#define RS_TYPE_APPLICATION (rs_application_get_type ())
G_DECLARE_FINAL_TYPE (RsApplication, rs_application, RS, APPLICATION, GtkApplication)

/* The first window shows `warning`, which may be
 * empty. */
RsApplication *rs_application_new (RsLibrary *library, const char *warning);

/* Shows a new, empty window. The application must be registered. */
RsWindow *rs_application_open_window (RsApplication *self);
