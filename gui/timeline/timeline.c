#include "gui/timeline/timeline.h"

#include "gui/model/records/cells.h"
#include "gui/timeline/timeline-scene.h"
#include "gui/widgets/widgets.h"

#include <math.h>

#define SPAN_MIN_NS (2.0 * RS_NS_PER_MS)
#define LIVE_SPAN_NS (6.0 * RS_NS_PER_S)
#define FIRST_RECORDS 12
#define FIRST_SPAN_MAX_NS (15 * RS_NS_PER_S)
#define ZOOM_STEP 1.5
#define PAN_SHARE 0.1
#define MARGIN_SHARE 0.03
#define LABEL_SHARE 0.12 /* after the last frame, for its name */
#define CLICK_SLOP 4

struct _RsTimeline {
  GtkBox parent;
  GtkWidget *area;

  RsDocument *document;
  double start_ns, span_ns;
  gboolean is_placed;   /* the user has chosen what to see */
  gboolean follows_end; /* of a live capture */
  double drag_start_ns, pointer_x;
};

G_DEFINE_FINAL_TYPE (RsTimeline, rs_timeline, GTK_TYPE_BOX)

static RsScene
scene_of (RsTimeline *self)
{
  return (RsScene){
    rs_document_rows (self->document), rs_document_selected (self->document), self->start_ns, self->span_ns,
    gtk_widget_get_width (self->area), gtk_widget_get_height (self->area)
  };
}

/* Of that record or, if there are fewer, of the last. */
static double
place_of (RsTimeline *self, guint n)
{
  RsStore *store = rs_rows_store (rs_document_rows (self->document));

  n = MIN (n, rs_store_count (store));
  return n ? (double) rs_store_place_ns (store, n) : 0;
}

static double
span_for (double length_ns)
{
  return MAX (length_ns, 100.0 * RS_NS_PER_MS) / (1 - MARGIN_SHARE - LABEL_SHARE);
}

static void
show (RsTimeline *self, double start_ns, double span_ns)
{
  double end_ns = place_of (self, G_MAXUINT);

  self->span_ns = span_ns;
  self->start_ns = fmax (-MARGIN_SHARE * span_ns, fmin (start_ns, end_ns - span_ns / 2));
  self->follows_end = end_ns <= self->start_ns + span_ns;
  gtk_widget_queue_draw (self->area);
}

static void
move (RsTimeline *self, double start_ns, double span_ns)
{
  self->is_placed = TRUE;
  show (self, start_ns, span_ns);
}

static void
zoom_to_fit (RsTimeline *self)
{
  move (self, -G_MAXDOUBLE, span_for (place_of (self, G_MAXUINT)));
}

static void
zoom_at (RsTimeline *self, double fixed_ns, double factor)
{
  double most_ns = MAX (span_for (place_of (self, G_MAXUINT)), LIVE_SPAN_NS);
  double span_ns = CLAMP (self->span_ns * factor, SPAN_MIN_NS, most_ns);

  move (self, fixed_ns - (fixed_ns - self->start_ns) * span_ns / self->span_ns, span_ns);
}

static gboolean
is_in_view (RsTimeline *self, double place_ns)
{
  return place_ns >= self->start_ns && place_ns <= self->start_ns + self->span_ns;
}

/* Around the current record, if that is in view. */
static void
zoom (RsTimeline *self, double factor)
{
  guint n = rs_document_selected (self->document);
  gboolean on_record = n && is_in_view (self, place_of (self, n));

  zoom_at (self, on_record ? place_of (self, n) : self->start_ns + self->span_ns / 2, factor);
}

static void
zoom_in (RsTimeline *self)
{
  zoom (self, 1 / (ZOOM_STEP * ZOOM_STEP));
}

static void
zoom_out (RsTimeline *self)
{
  zoom (self, ZOOM_STEP * ZOOM_STEP);
}

static void
pan (RsTimeline *self, double steps)
{
  move (self, self->start_ns + steps * PAN_SHARE * self->span_ns, self->span_ns);
}

static void
on_rows_changed (RsTimeline *self, RsRows *rows)
{
  if (!rs_rows_total (rows)) {
    self->is_placed = FALSE;
    show (self, -G_MAXDOUBLE, LIVE_SPAN_NS);
  } else if (rs_document_is_live (self->document)) {
    self->is_placed = TRUE;
    if (self->follows_end)
      show (self, fmax (self->start_ns, place_of (self, G_MAXUINT) - (1 - LABEL_SHARE) * self->span_ns),
            self->span_ns);
  } else if (!self->is_placed) {
    guint count = rs_store_find_place (rs_rows_store (rows), MIN (rs_rows_total (rows), FIRST_RECORDS),
                                       FIRST_SPAN_MAX_NS) -
                  1;

    show (self, -G_MAXDOUBLE, span_for (place_of (self, count)));
  }
  gtk_widget_queue_draw (self->area);
}

static void
on_selected (RsTimeline *self)
{
  guint n = rs_document_selected (self->document);

  if (n && !is_in_view (self, place_of (self, n)))
    move (self, place_of (self, n) - self->span_ns / 2, self->span_ns);
  gtk_widget_queue_draw (self->area);
}

static void
on_drag_begin (RsTimeline *self)
{
  self->drag_start_ns = self->start_ns;
  gtk_widget_grab_focus (self->area);
}

static void
on_drag_update (RsTimeline *self, double dx)
{
  RsScene scene = scene_of (self);

  if (fabs (dx) > CLICK_SLOP)
    move (self, self->drag_start_ns - (rs_scene_time_at (&scene, dx) - rs_scene_time_at (&scene, 0)),
          self->span_ns);
}

static void
on_drag_end (RsTimeline *self, double dx, double dy, GtkGestureDrag *drag)
{
  RsScene scene = scene_of (self);
  double x, y;
  guint n = fabs (dx) <= CLICK_SLOP && gtk_gesture_drag_get_start_point (drag, &x, &y)
                ? rs_scene_pick (&scene, x, y)
                : 0;

  if (!n)
    return;
  gtk_widget_activate_action (GTK_WIDGET (self), "view.go-to", "u", n);
  gtk_widget_grab_focus (GTK_WIDGET (self->area));
}

static void
on_motion (RsTimeline *self, double x)
{
  self->pointer_x = x;
}

static gboolean
on_scroll (RsTimeline *self, double dx, double dy, GtkEventControllerScroll *scroll)
{
  RsScene scene = scene_of (self);
  /* A touchpad counts in pixels, and a wheel in clicks. */
  double scale = gtk_event_controller_scroll_get_unit (scroll) == GDK_SCROLL_UNIT_SURFACE ? 0.05 : 1;

  if (gtk_event_controller_get_current_event_state (GTK_EVENT_CONTROLLER (scroll)) & GDK_SHIFT_MASK ||
      fabs (dx) > fabs (dy))
    pan (self, (dx + dy) * scale);
  else
    zoom_at (self, rs_scene_time_at (&scene, self->pointer_x), pow (ZOOM_STEP, dy * scale));
  return TRUE;
}

static gboolean
on_key (RsTimeline *self, guint keyval)
{
  gunichar key = gdk_keyval_to_unicode (keyval);

  if (key == '+' || key == '=')
    zoom_in (self);
  else if (key == '-')
    zoom_out (self);
  else if (key == '0')
    zoom_to_fit (self);
  else if (keyval == GDK_KEY_Left || keyval == GDK_KEY_Right)
    pan (self, keyval == GDK_KEY_Left ? -1 : 1);
  else
    return FALSE;
  return TRUE;
}

static gboolean
on_tooltip (RsTimeline *self, int x, int y, gboolean by_keyboard, GtkTooltip *tooltip)
{
  RsScene scene = scene_of (self);
  guint n = by_keyboard ? scene.selected : rs_scene_pick (&scene, x, y);
  char buffer[RS_SUMMARY_MAX];
  RsText text = RS_TEXT_ON (buffer);
  RsStored stored;

  if (!n)
    return FALSE;
  rs_text_printf (&text, "#%u  ", n);
  rs_cell_add_text (rs_store_get (rs_rows_store (scene.rows), n, &stored), RS_COLUMN_COMMAND, RS_NO_TIME,
                    &text);
  for (guint i = 0; i < stored.findings.count; i++)
    rs_text_printf (&text, "\n%s: %s", rs_finding_name (stored.findings.items[i].code),
                    stored.findings.items[i].text);
  gtk_tooltip_set_text (tooltip, buffer);
  return TRUE;
}

static void
draw (GtkDrawingArea *area, cairo_t *cr, int width, int height, gpointer user_data)
{
  RsScene scene = scene_of (user_data);

  rs_scene_draw (&scene, GTK_WIDGET (area), cr);
}

void
rs_timeline_bind (RsTimeline *self, RsDocument *document)
{
  self->document = document;
  RS_WATCH (document, "selected", on_selected, self);
  RS_WATCH (rs_document_rows (document), "changed", on_rows_changed, self);
  gtk_drawing_area_set_draw_func (GTK_DRAWING_AREA (self->area), draw, self, NULL);
  on_rows_changed (self, rs_document_rows (document));
}

static void
rs_timeline_class_init (RsTimelineClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("timeline/timeline"));
  gtk_widget_class_bind_template_child (widget_class, RsTimeline, area);
  gtk_widget_class_bind_template_callback (widget_class, on_tooltip);
  gtk_widget_class_bind_template_callback (widget_class, on_drag_begin);
  gtk_widget_class_bind_template_callback (widget_class, on_drag_update);
  gtk_widget_class_bind_template_callback (widget_class, on_drag_end);
  gtk_widget_class_bind_template_callback (widget_class, on_scroll);
  gtk_widget_class_bind_template_callback (widget_class, on_motion);
  gtk_widget_class_bind_template_callback (widget_class, on_key);
  gtk_widget_class_bind_template_callback (widget_class, zoom_in);
  gtk_widget_class_bind_template_callback (widget_class, zoom_out);
  gtk_widget_class_bind_template_callback (widget_class, zoom_to_fit);
}

static void
rs_timeline_init (RsTimeline *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
