/* The two lines over time, to zoom, pan and select in. */
#pragma once

#include "gui/model/document.h"

#include <gtk/gtk.h>

#define RS_TYPE_TIMELINE (rs_timeline_get_type ())
G_DECLARE_FINAL_TYPE (RsTimeline, rs_timeline, RS, TIMELINE, GtkBox)

void rs_timeline_bind (RsTimeline *self, RsDocument *document);
