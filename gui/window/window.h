/* The main window: one document, the start page or its panes, and the actions of the group "win". */
#pragma once

#include "gui/model/document.h"
#include "gui/model/library.h"
#include "gui/model/preferences.h"

#include <gtk/gtk.h>

#define RS_TYPE_WINDOW (rs_window_get_type ())
G_DECLARE_FINAL_TYPE (RsWindow, rs_window, RS, WINDOW, GtkApplicationWindow)

/* The library and the preferences must outlast it. */
RsWindow *rs_window_new (GtkApplication *application, RsLibrary *library, RsPreferences *preferences);
RsDocument *rs_window_document (RsWindow *self);

/* If not, it says why, and offers Read As. */
gboolean rs_window_can_read (RsWindow *self, const RsSource *source);
