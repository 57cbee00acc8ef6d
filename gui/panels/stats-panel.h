/* Counts, latencies and each display's last known state. */
#pragma once

#include "gui/model/document.h"

#include <gtk/gtk.h>

#define RS_TYPE_STATS_PANEL (rs_stats_panel_get_type ())
G_DECLARE_FINAL_TYPE (RsStatsPanel, rs_stats_panel, RS, STATS_PANEL, GtkBox)

void rs_stats_panel_bind (RsStatsPanel *self, RsDocument *document);
