/* What an empty window offers: files, a capture, the simulator, and captures that a crash left. */
#pragma once

#include "gui/model/preferences.h"

#include <gtk/gtk.h>

#define RS_TYPE_START_PAGE (rs_start_page_get_type ())
G_DECLARE_FINAL_TYPE (RsStartPage, rs_start_page, RS, START_PAGE, GtkBox)

void rs_start_page_bind (RsStartPage *self, RsPreferences *preferences);
void rs_start_page_refresh (RsStartPage *self);
