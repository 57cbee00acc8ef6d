#include "gui/frames/byte-view.h"

#include "gui/widgets/widgets.h"

/* A line reads "0000  05 01 19 02 1F           ....." */
#define PER_LINE 8
#define HEX_AT 6
#define TEXT_AT (HEX_AT + 3 * PER_LINE + 1)

struct _RsByteView {
  GtkBox parent;
  GtkTextView *view;

  RsDocument *document;
  GtkTextBuffer *buffer; /* the view's */
  guint len;
  gboolean is_filling;
};

G_DEFINE_FINAL_TYPE (RsByteView, rs_byte_view, GTK_TYPE_BOX)

static void
tag_columns (RsByteView *self, const char *tag, guint line, guint from, guint to)
{
  GtkTextIter start, end;

  gtk_text_buffer_get_iter_at_line_offset (self->buffer, &start, line, from);
  gtk_text_buffer_get_iter_at_line_offset (self->buffer, &end, line, to);
  gtk_text_buffer_apply_tag_by_name (self->buffer, tag, &start, &end);
}

static void
tag_bytes (RsByteView *self, const char *tag, guint offset, guint length)
{
  for (guint at = offset, end = MIN (offset + length, self->len), count; at < end; at += count) {
    guint line = at / PER_LINE, column = at % PER_LINE;

    count = MIN (end - at, PER_LINE - column);
    tag_columns (self, tag, line, HEX_AT + 3 * column, HEX_AT + 3 * (column + count) - 1);
    tag_columns (self, tag, line, TEXT_AT + column, TEXT_AT + column + count);
  }
}

void
rs_byte_view_mark (RsByteView *self, guint offset, guint length)
{
  GtkTextIter start, end;

  gtk_text_buffer_get_bounds (self->buffer, &start, &end);
  gtk_text_buffer_remove_tag_by_name (self->buffer, "marked", &start, &end);
  tag_bytes (self, "marked", offset, length);
  gtk_text_buffer_get_iter_at_line (self->buffer, &start, offset / PER_LINE);
  if (length)
    gtk_text_view_scroll_to_iter (self->view, &start, 0, FALSE, 0, 0);
}

static void
append_line (GString *out, RsBytes bytes, gsize at)
{
  RsBytes line = rs_bytes_slice (bytes, at, PER_LINE);
  char hex[3 * PER_LINE + 1];
  RsText text = RS_TEXT_ON (hex);

  rs_text_add_bytes (&text, line);
  g_string_append_printf (out, "%s%04zX  %-*s", at ? "\n" : "", at, TEXT_AT - HEX_AT, hex);
  for (gsize i = 0; i < line.len; i++)
    g_string_append_c (out, g_ascii_isprint (rs_bytes_u8 (line, i)) ? rs_bytes_u8 (line, i) : '.');
}

static void
tag_faults (RsByteView *self, const RsRecord *record)
{
  g_autofree RsValues *values = g_new (RsValues, 1);

  rs_record_values (record, values);
  for (guint i = 0; i < values->count; i++)
    if (values->items[i].faulty)
      tag_bytes (self, "faulty", values->items[i].offset, values->items[i].length);
}

static void
refresh (RsByteView *self)
{
  RsStored stored;
  const RsRecord *record = rs_document_get_selected (self->document, &stored);
  RsBytes bytes = record ? record->frame.bytes : RS_BYTES_NONE;
  g_autoptr (GString) text = g_string_new (NULL);

  for (gsize at = 0; at < bytes.len; at += PER_LINE)
    append_line (text, bytes, at);
  if (record && !bytes.len)
    g_string_assign (text, "No bytes");
  self->len = bytes.len;
  self->is_filling = TRUE;
  gtk_text_buffer_set_text (self->buffer, text->str, -1);
  self->is_filling = FALSE;
  for (guint line = 0; line * PER_LINE < self->len; line++)
    tag_columns (self, "offset", line, 0, HEX_AT);
  if (!self->len)
    tag_columns (self, "offset", 0, 0, text->len);
  if (record)
    tag_faults (self, record);
}

static void
pick (RsByteView *self, const GtkTextIter *place)
{
  int at = gtk_text_iter_get_line_offset (place);
  int column = at >= TEXT_AT ? at - TEXT_AT : (at - HEX_AT) / 3;
  guint offset = gtk_text_iter_get_line (place) * PER_LINE + CLAMP (column, 0, PER_LINE - 1);

  if (!self->is_filling && self->len)
    g_signal_emit_by_name (self, "byte-picked", MIN (offset, self->len - 1));
}

static void
on_cursor_moved (RsByteView *self)
{
  GtkTextIter cursor;

  gtk_text_buffer_get_iter_at_mark (self->buffer, &cursor, gtk_text_buffer_get_insert (self->buffer));
  pick (self, &cursor);
}

/* A click cannot be told from the cursor's moves: the cursor may be at that byte already, and a click just
 * below a line sends it to the end. */
static gboolean
on_event (RsByteView *self, GdkEvent *event)
{
  GtkNative *native = gtk_widget_get_native (GTK_WIDGET (self));
  graphene_point_t point;
  GtkTextIter place;
  double x, y, left, top;
  int column_x, line_y;

  if (gdk_event_get_event_type (event) != GDK_BUTTON_RELEASE || !gdk_event_get_position (event, &x, &y))
    return FALSE;
  gtk_native_get_surface_transform (native, &left, &top);
  if (!gtk_widget_compute_point (GTK_WIDGET (native), GTK_WIDGET (self->view),
                                 &GRAPHENE_POINT_INIT ((float) (x - left), (float) (y - top)), &point))
    return FALSE;
  gtk_text_view_window_to_buffer_coords (self->view, GTK_TEXT_WINDOW_WIDGET, (int) point.x, (int) point.y,
                                         &column_x, &line_y);
  gtk_text_view_get_line_at_y (self->view, &place, line_y, &line_y);
  gtk_text_view_get_iter_at_location (self->view, &place, column_x, line_y);
  pick (self, &place);
  return FALSE;
}

void
rs_byte_view_bind (RsByteView *self, RsDocument *document)
{
  self->document = document;
  RS_WATCH (document, "selected", refresh, self);
}

static void
rs_byte_view_class_init (RsByteViewClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  g_signal_new ("byte-picked", RS_TYPE_BYTE_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_UINT);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("frames/byte-view"));
  gtk_widget_class_bind_template_child (widget_class, RsByteView, view);
}

static void
rs_byte_view_init (RsByteView *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->buffer = gtk_text_view_get_buffer (self->view);
  /* These colours stand out on light and on dark. */
  gtk_text_buffer_create_tag (self->buffer, "offset", "foreground", "#888888", NULL);
  gtk_text_buffer_create_tag (self->buffer, "faulty", "background", "rgba(237,51,59,0.35)", "weight",
                              PANGO_WEIGHT_BOLD, NULL);
  gtk_text_buffer_create_tag (self->buffer, "marked", "background", "#1c71d8", "foreground", "white", NULL);
  RS_WATCH (self->buffer, "notify::cursor-position", on_cursor_moved, self);

  GtkEventController *events = gtk_event_controller_legacy_new ();

  gtk_event_controller_set_propagation_phase (events, GTK_PHASE_CAPTURE);
  g_signal_connect_swapped (events, "event", G_CALLBACK (on_event), self);
  gtk_widget_add_controller (GTK_WIDGET (self), events);
}
