#include "gui/widgets/palette.h"

#include "gui/widgets/compat.h"

#include <math.h>

/* A share of the text's colour darkens a hue on a light theme, and lightens it on a dark one. */
#define TEXT_SHARE 0.3F
#define SMALL_SCALE 0.85

static GdkRGBA
mix (const char *hue, GdkRGBA text)
{
  GdkRGBA color;

  gdk_rgba_parse (&color, hue);
  color.red += (text.red - color.red) * TEXT_SHARE;
  color.green += (text.green - color.green) * TEXT_SHARE;
  color.blue += (text.blue - color.blue) * TEXT_SHARE;
  return color;
}

RsPalette
rs_palette_of (GtkWidget *widget)
{
  GdkRGBA text = rs_text_color (widget);

  return (RsPalette){
    text,
    { mix ("#2f80ed", text), mix ("#14a38b", text), mix ("#888888", text) },
    { text, mix ("#888888", text), mix ("#d98600", text), mix ("#f5333b", text) },
  };
}

void
rs_use_color (cairo_t *cr, const GdkRGBA *color, double alpha)
{
  cairo_set_source_rgba (cr, color->red, color->green, color->blue, alpha);
}

PangoLayout *
rs_small_layout_new (GtkWidget *widget)
{
  PangoLayout *layout = gtk_widget_create_pango_layout (widget, NULL);
  g_autoptr (PangoAttrList) attributes = pango_attr_list_new ();

  pango_attr_list_insert (attributes, pango_attr_scale_new (SMALL_SCALE));
  pango_layout_set_attributes (layout, attributes);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
  return layout;
}

void
rs_draw_text (cairo_t *cr, PangoLayout *layout, const char *text, double x, double y, double align,
              double room)
{
  int width, height;

  pango_layout_set_text (layout, text, -1);
  pango_layout_set_width (layout, (int) CLAMP (room, 0, G_MAXINT16) * PANGO_SCALE);
  pango_layout_get_pixel_size (layout, &width, &height);
  cairo_move_to (cr, round (x - align * width), round (y - height / 2.0));
  pango_cairo_show_layout (cr, layout);
  cairo_new_path (cr);
}
