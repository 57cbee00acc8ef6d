/* What the capture is doing, its settings, and how many rows there are. */
#pragma once

#include "gui/model/document.h"

#include <gtk/gtk.h>

#define RS_TYPE_STATUS_BAR (rs_status_bar_get_type ())
G_DECLARE_FINAL_TYPE (RsStatusBar, rs_status_bar, RS, STATUS_BAR, GtkBox)

void rs_status_bar_bind (RsStatusBar *self, RsDocument *document);
