/* GTK keeps some two thousand of these and shows a tenth, so a cell measures nothing, and lays out its text
 * only when it is drawn. */
#include "gui/frames/frame-cell.h"

#include "gui/widgets/compat.h"
#include "gui/widgets/widgets.h"

#define ICON_SIZE 14
#define ICON_GAP 4

struct _RsFrameCell {
  GtkWidget parent;
  RsColumn column;
  guint n;
  char text[RS_CELL_MAX];
  const char *icon;
  gboolean is_cut;        /* when it was last drawn */
  const char *tint, *ink; /* the CSS classes that it has now */
};

G_DEFINE_FINAL_TYPE (RsFrameCell, rs_frame_cell, GTK_TYPE_WIDGET)

static void
swap_class (RsFrameCell *self, const char **current, const char *wanted)
{
  if (*current == wanted)
    return;
  if (*current)
    gtk_widget_remove_css_class (GTK_WIDGET (self), *current);
  if (wanted)
    gtk_widget_add_css_class (GTK_WIDGET (self), wanted);
  *current = wanted;
}

void
rs_frame_cell_show (RsFrameCell *self, const RsRecord *record, gint64 since_ns)
{
  static const char *const tints[] = { NULL, NULL, "on-warning", "on-error" };
  static const char *const arrows[] = { "rsview-tx-symbolic", "rsview-rx-symbolic", NULL };
  RsSeverity severity = rs_findings_severity (record->findings->mask);
  RsText text = RS_TEXT_ON (self->text);
  const char *ink = NULL;

  self->n = record->n;
  self->icon = NULL;
  rs_cell_add_text (record, self->column, since_ns, &text);
  if (self->column == RS_COLUMN_DIR || self->column == RS_COLUMN_COMMAND)
    ink = rs_dir_name (record->dir);
  if (self->column == RS_COLUMN_DIR)
    self->icon = arrows[record->dir];
  if (self->column == RS_COLUMN_FINDINGS && severity) {
    ink = rs_severity_class (severity);
    self->icon = rs_severity_icon (severity);
  }
  swap_class (self, &self->tint, tints[severity]);
  swap_class (self, &self->ink, ink);
  rs_set_accessible_label (self, self->text);
  gtk_widget_queue_draw (GTK_WIDGET (self));
}

static void
draw_icon (RsFrameCell *self, GtkSnapshot *snapshot, const GdkRGBA *color)
{
  GtkWidget *widget = GTK_WIDGET (self);
  g_autoptr (GtkIconPaintable) icon = gtk_icon_theme_lookup_icon (
      gtk_icon_theme_get_for_display (gtk_widget_get_display (widget)), self->icon, NULL, ICON_SIZE,
      gtk_widget_get_scale_factor (widget), GTK_TEXT_DIR_LTR, 0);
  int top = (gtk_widget_get_height (widget) - ICON_SIZE) / 2;

  gtk_snapshot_save (snapshot);
  gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT (0, top));
  gtk_symbolic_paintable_snapshot_symbolic (GTK_SYMBOLIC_PAINTABLE (icon), snapshot, ICON_SIZE, ICON_SIZE,
                                            (const GdkRGBA[]){ *color, *color, *color, *color }, 4);
  gtk_snapshot_restore (snapshot);
}

static void
rs_frame_cell_snapshot (GtkWidget *widget, GtkSnapshot *snapshot)
{
  RsFrameCell *self = RS_FRAME_CELL (widget);
  int left = self->icon ? ICON_SIZE + ICON_GAP : 0, height;

  if (!*self->text)
    return;

  GdkRGBA color = rs_text_color (widget);
  g_autoptr (PangoLayout) layout = gtk_widget_create_pango_layout (widget, self->text);

  if (self->icon)
    draw_icon (self, snapshot, &color);
  pango_layout_set_width (layout, MAX (gtk_widget_get_width (widget) - left, 0) * PANGO_SCALE);
  pango_layout_set_ellipsize (layout, PANGO_ELLIPSIZE_END);
  if (self->column == RS_COLUMN_NUMBER || self->column == RS_COLUMN_DELTA ||
      self->column == RS_COLUMN_LATENCY)
    pango_layout_set_alignment (layout, PANGO_ALIGN_RIGHT);
  pango_layout_get_pixel_size (layout, NULL, &height);
  self->is_cut = pango_layout_is_ellipsized (layout);

  int top = (gtk_widget_get_height (widget) - height) / 2;

  gtk_snapshot_translate (snapshot, &GRAPHENE_POINT_INIT (left, top));
  gtk_snapshot_append_layout (snapshot, layout, &color);
}

static gboolean
rs_frame_cell_query_tooltip (GtkWidget *widget, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  RsFrameCell *self = RS_FRAME_CELL (widget);

  gtk_tooltip_set_text (tooltip, self->text);
  return self->is_cut && *self->text;
}

RsColumn
rs_frame_cell_column (RsFrameCell *self)
{
  return self->column;
}

guint
rs_frame_cell_record (RsFrameCell *self)
{
  return self->n;
}

const char *
rs_frame_cell_text (RsFrameCell *self)
{
  return self->text;
}

static void
rs_frame_cell_class_init (RsFrameCellClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  widget_class->snapshot = rs_frame_cell_snapshot;
  widget_class->query_tooltip = rs_frame_cell_query_tooltip;
  gtk_widget_class_set_css_name (widget_class, "framecell");
  gtk_widget_class_set_accessible_role (widget_class, GTK_ACCESSIBLE_ROLE_LABEL);
}

static void
rs_frame_cell_init (RsFrameCell *self)
{
  gtk_widget_set_has_tooltip (GTK_WIDGET (self), TRUE);
}

GtkWidget *
rs_frame_cell_new (RsColumn column)
{
  RsFrameCell *self = g_object_new (RS_TYPE_FRAME_CELL, NULL);

  self->column = column;
  if (column == RS_COLUMN_BYTES)
    gtk_widget_add_css_class (GTK_WIDGET (self), "monospace");
  return GTK_WIDGET (self);
}
