/* Colours and text for what is drawn by hand. They match those of gui/style.css. */
#pragma once

#include "capture/chunk.h"
#include "dissectors/finding.h"

#include <gtk/gtk.h>

typedef struct {
  GdkRGBA text;
  GdkRGBA dirs[RS_DIR_UNKNOWN + 1];
  GdkRGBA severities[RS_SEVERITY_ERROR + 1];
} RsPalette;

/* For the theme that the widget has now. */
RsPalette rs_palette_of (GtkWidget *widget);

void rs_use_color (cairo_t *cr, const GdkRGBA *color, double alpha);

/* A layout for small text. Unref it. */
PangoLayout *rs_small_layout_new (GtkWidget *widget);

/* Draws one line, centred on `y`; `align` runs from 0 (it starts at `x`) to 1 (it ends there). Text that is
 * wider than `room` is cut short. */
void rs_draw_text (cairo_t *cr, PangoLayout *layout, const char *text, double x, double y, double align,
                   double room);
