/* A histogram of latencies. */
#pragma once

#include "analysis/stats.h"

#include <gtk/gtk.h>

#define RS_TYPE_LATENCY_PLOT (rs_latency_plot_get_type ())
G_DECLARE_FINAL_TYPE (RsLatencyPlot, rs_latency_plot, RS, LATENCY_PLOT, GtkDrawingArea)

/* Keeps a reference to the RsLatencyBins. */
void rs_latency_plot_set_bins (RsLatencyPlot *self, GArray *bins);
