#include "gui/frames/frame-list.h"

#include "gui/frames/frame-cell.h"
#include "gui/frames/frame-model.h"
#include "gui/widgets/compat.h"
#include "gui/widgets/widgets.h"

#define WIDTH_MIN 20
#define WIDTH_MAX 2000
#define FOLLOWERS 3

static const struct {
  const char *title, *key;
  int width;
} columns[RS_N_COLUMNS] = {
  { "No.", "number", 50 },       { "Time", "time", 100 },        { "Delta", "delta", 72 },
  { "Dir", "dir", 50 },          { "Protocol", "protocol", 96 }, { "Addr", "address", 44 },
  { "Command", "command", 176 }, { "Latency", "latency", 72 },   { "Findings", "findings", 140 },
  { "Bytes", "bytes", 150 },
};

/* Where the list is too narrow for all, these give way in this order. The field tree has them too. */
static const RsColumn dispensable[] = { RS_COLUMN_PROTOCOL, RS_COLUMN_LATENCY, RS_COLUMN_TIME,
                                        RS_COLUMN_DELTA, RS_COLUMN_ADDRESS };

/* The current row is brought into view in two steps: what follows it, such as its reply, and then itself. */
typedef enum { REVEAL_NOTHING, REVEAL_CURRENT, REVEAL_FOLLOWERS } Reveal;

struct _RsFrameList {
  GtkBox parent;
  GtkScrolledWindow *scroller;
  GtkColumnView *view;
  GtkLabel *empty;
  GtkPopover *menu;

  RsDocument *document;
  RsFrameModel *model;
  GtkColumnViewColumn *columns[RS_N_COLUMNS];
  GSimpleActionGroup *actions;
  char *menu_filter; /* for the cell that the menu was opened on */
  gboolean relative_time;
  gboolean follows_end;
  double last_offset;
  guint settling; /* a tick callback */
  Reveal reveal;
  gboolean takes_focus; /* once the current row is in view */
};

G_DEFINE_FINAL_TYPE (RsFrameList, rs_frame_list, GTK_TYPE_BOX)

static void
on_setup (GtkSignalListItemFactory *factory, GtkListItem *item, gpointer column)
{
  gtk_list_item_set_child (item, rs_frame_cell_new (GPOINTER_TO_INT (column)));
}

/* The record that a cell's time is reckoned from, or 0. */
static guint
find_reference (RsFrameList *self, RsColumn column, guint n)
{
  RsRows *rows = rs_document_rows (self->document);
  guint position;

  if (column != RS_COLUMN_DELTA)
    return self->relative_time ? 1 : 0;
  return rs_rows_find (rows, n, &position) && position ? rs_rows_record (rows, position - 1) : 0;
}

static void
on_bind (RsFrameList *self, GtkListItem *item)
{
  RsStore *store = rs_rows_store (rs_document_rows (self->document));
  RsFrameCell *cell = RS_FRAME_CELL (gtk_list_item_get_child (item));
  guint n = rs_frame_model_record (gtk_list_item_get_item (item));
  RsStored stored;

  if (n) {
    guint reference = find_reference (self, rs_frame_cell_column (cell), n);
    gint64 since_ns = reference ? rs_store_get (store, reference, &stored)->time_ns : RS_NO_TIME;

    rs_frame_cell_show (cell, rs_store_get (store, n, &stored), since_ns);
  }
}

/* Columns are taken out, since GTK 4.8 keeps room for one that is only hidden. */
static gboolean
fit_columns (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  RsFrameList *self = RS_FRAME_LIST (widget);
  gboolean gives_way[RS_N_COLUMNS] = { 0 };
  int excess = -gtk_widget_get_width (widget);
  guint place = 0;

  for (RsColumn i = 0; i < RS_N_COLUMNS; i++)
    excess += gtk_column_view_column_get_fixed_width (self->columns[i]);
  for (gsize i = 0; i < G_N_ELEMENTS (dispensable) && excess > 0; i++) {
    gives_way[dispensable[i]] = TRUE;
    excess -= gtk_column_view_column_get_fixed_width (self->columns[dispensable[i]]);
  }
  for (RsColumn i = 0; i < RS_N_COLUMNS; place += !gives_way[i++]) {
    gboolean is_in = gtk_column_view_column_get_column_view (self->columns[i]) != NULL;

    if (is_in && gives_way[i])
      gtk_column_view_remove_column (self->view, self->columns[i]);
    else if (!is_in && !gives_way[i])
      gtk_column_view_insert_column (self->view, place, self->columns[i]);
  }
  return G_SOURCE_REMOVE;
}

/* Not during the layout, which is what tells of the new width. */
static void
on_width_changed (RsFrameList *self)
{
  gtk_widget_add_tick_callback (GTK_WIDGET (self), fit_columns, NULL, NULL);
}

static GtkWidget *
find_cell (GtkWidget *widget, guint n, RsColumn column)
{
  GtkWidget *found = NULL;

  if (RS_IS_FRAME_CELL (widget))
    return rs_frame_cell_record (RS_FRAME_CELL (widget)) == n &&
                   rs_frame_cell_column (RS_FRAME_CELL (widget)) == column
               ? widget
               : NULL;
  for (GtkWidget *child = gtk_widget_get_first_child (widget); child && !found;
       child = gtk_widget_get_next_sibling (child))
    found = find_cell (child, n, column);
  return found;
}

static GtkWidget *
current_cell (RsFrameList *self)
{
  return find_cell (GTK_WIDGET (self->view), rs_document_selected (self->document), RS_COLUMN_COMMAND);
}

/* So that the arrow keys go on from the current row. */
static void
move_focus_to_current (RsFrameList *self)
{
  GtkWidget *cell = (self->takes_focus && !gtk_root_get_focus (gtk_widget_get_root (GTK_WIDGET (self)))) ||
                            gtk_widget_get_focus_child (GTK_WIDGET (self))
                        ? current_cell (self)
                        : NULL;

  if (cell)
    gtk_widget_grab_focus (gtk_widget_get_parent (gtk_widget_get_parent (cell)));
}

/* GTK knows where rows are only after it has laid them out, so scrolling waits for the next frame. */
static gboolean
on_settle (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  RsFrameList *self = RS_FRAME_LIST (widget);
  GtkAdjustment *offset = gtk_scrolled_window_get_vadjustment (self->scroller);
  RsRows *rows = rs_document_rows (self->document);
  guint position;

  if (gtk_widget_get_mapped (widget) && !gtk_widget_get_height (GTK_WIDGET (self->view)))
    return G_SOURCE_CONTINUE;
  if (self->reveal && rs_rows_find (rows, rs_document_selected (self->document), &position)) {
    if (self->reveal == REVEAL_FOLLOWERS) {
      rs_scroll_to_row (GTK_WIDGET (self->view), MIN (position + FOLLOWERS, rs_rows_count (rows) - 1));
      self->reveal = REVEAL_CURRENT;
      return G_SOURCE_CONTINUE;
    }
    rs_scroll_to_row (GTK_WIDGET (self->view), position);
    move_focus_to_current (self);
  } else if (self->follows_end && rs_document_is_live (self->document)) {
    gtk_adjustment_set_value (offset, gtk_adjustment_get_upper (offset));
  }
  self->reveal = REVEAL_NOTHING;
  self->takes_focus = FALSE;
  self->settling = 0;
  return G_SOURCE_REMOVE;
}

static void
settle_soon (RsFrameList *self)
{
  if (!self->settling)
    self->settling = gtk_widget_add_tick_callback (GTK_WIDGET (self), on_settle, NULL, NULL);
}

static void
on_scrolled (RsFrameList *self, GtkAdjustment *offset)
{
  double value = gtk_adjustment_get_value (offset);

  if (value + gtk_adjustment_get_page_size (offset) >= gtk_adjustment_get_upper (offset) - 1)
    self->follows_end = TRUE;
  else if (value < self->last_offset)
    self->follows_end = FALSE;
  self->last_offset = value;
}

static void
on_selected (RsFrameList *self)
{
  guint position;

  if (!rs_frame_model_follow_document (self->model, &position))
    return;
  self->reveal = REVEAL_FOLLOWERS;
  settle_soon (self);
}

static void
show_emptiness (RsFrameList *self)
{
  RsRows *rows = rs_document_rows (self->document);
  RsDocumentState state = rs_document_state (self->document);
  const char *text = "This capture holds no traffic.";

  if (rs_rows_count (rows) || state == RS_DOCUMENT_LOADING || rs_rows_is_busy (rows))
    text = NULL;
  else if (rs_rows_total (rows))
    text = "No frame matches the filter.";
  else if (state == RS_DOCUMENT_CONNECTING)
    text = "Connecting…";
  else if (rs_document_talking_connection (self->document))
    text = "Connected. Choose a command in the Send panel, and send it.";
  else if (state == RS_DOCUMENT_RUNNING)
    text = "Listening. Nothing has arrived yet.";
  rs_label_show (self->empty, text);
}

static void
on_rows_changed (RsFrameList *self)
{
  rs_frame_model_update (self->model);
  show_emptiness (self);
}

static void
on_rows_replaced (RsFrameList *self)
{
  g_autoptr (RsFrameModel) old = self->model;

  if (old)
    rs_frame_model_retire (old);
  self->model = rs_frame_model_new (self->document);
  gtk_column_view_set_model (self->view, GTK_SELECTION_MODEL (self->model));
  self->follows_end = TRUE;
  self->last_offset = 0;
  on_selected (self);
}

static void
on_activate (RsFrameList *self)
{
  gtk_widget_activate_action (GTK_WIDGET (self), "view.partner", NULL);
}

static void
open_menu (RsFrameList *self, RsFrameCell *cell, GtkWidget *on, double x, double y)
{
  RsRows *rows = rs_document_rows (self->document);
  guint n = rs_frame_cell_record (cell), position;
  RsStored stored;

  if (!rs_rows_find (rows, n, &position))
    return;

  GtkSelectionModel *selection = GTK_SELECTION_MODEL (self->model);

  gtk_selection_model_select_item (selection, position,
                                   !gtk_selection_model_is_selected (selection, position));
  g_free (self->menu_filter);
  self->menu_filter =
      rs_cell_filter (rs_store_get (rs_rows_store (rows), n, &stored), rs_frame_cell_column (cell));
  rs_enable_action (self->actions, "filter", self->menu_filter != NULL);
  rs_enable_action (self->actions, "exclude", self->menu_filter != NULL);
  rs_popup_at (self->menu, on, x, y);
}

static void
on_menu_click (RsFrameList *self, int presses, double x, double y)
{
  GtkWidget *picked = gtk_widget_pick (GTK_WIDGET (self->view), x, y, GTK_PICK_DEFAULT);

  if (picked && RS_IS_FRAME_CELL (picked))
    open_menu (self, RS_FRAME_CELL (picked), GTK_WIDGET (self->view), x, y);
}

static gboolean
on_key (RsFrameList *self, guint keyval, guint keycode, GdkModifierType state)
{
  GtkWidget *cell = rs_is_menu_key (keyval, state) ? current_cell (self) : NULL;

  if (cell)
    open_menu (self, RS_FRAME_CELL (cell), cell, 0, gtk_widget_get_height (cell));
  else if (keyval == GDK_KEY_c && state & GDK_CONTROL_MASK)
    gtk_widget_activate_action (GTK_WIDGET (self), "view.copy", "s", "hex");
  else
    return FALSE;
  return TRUE;
}

static void
filter_on_cell (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsFrameList *self = user_data;

  gtk_widget_activate_action (user_data, "view.filter", "s", self->menu_filter);
}

static void
exclude_cell (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsFrameList *self = user_data;
  const char *filter = rs_rows_filter (rs_document_rows (self->document));
  g_autofree char *text = *filter ? g_strdup_printf ("(%s) and not %s", filter, self->menu_filter)
                                  : g_strconcat ("not ", self->menu_filter, NULL);

  gtk_widget_activate_action (user_data, "view.filter", "s", text);
}

void
rs_frame_list_focus (RsFrameList *self)
{
  /* At once, so that no key goes to where the focus was. */
  gtk_root_set_focus (gtk_widget_get_root (GTK_WIDGET (self)), NULL);
  self->takes_focus = TRUE;
  self->reveal = REVEAL_FOLLOWERS;
  settle_soon (self);
}

GArray *
rs_frame_list_selection (RsFrameList *self)
{
  g_autoptr (GtkBitset) selection = gtk_selection_model_get_selection (GTK_SELECTION_MODEL (self->model));
  GArray *numbers = g_array_new (FALSE, FALSE, sizeof (guint32));
  GtkBitsetIter iter;
  guint position;

  for (gboolean more = gtk_bitset_iter_init_first (&iter, selection, &position); more;
       more = gtk_bitset_iter_next (&iter, &position)) {
    guint32 n = rs_rows_record (rs_document_rows (self->document), position);

    g_array_append_val (numbers, n);
  }
  return numbers;
}

void
rs_frame_list_set_relative_time (RsFrameList *self, gboolean relative)
{
  self->relative_time = relative;
  on_rows_replaced (self);
}

void
rs_frame_list_restore (RsFrameList *self, RsPreferences *preferences)
{
  for (RsColumn i = 0; i < RS_N_COLUMNS; i++)
    gtk_column_view_column_set_fixed_width (self->columns[i],
                                            rs_preferences_number (preferences, "columns", columns[i].key,
                                                                   columns[i].width, WIDTH_MIN, WIDTH_MAX));
}

void
rs_frame_list_remember (RsFrameList *self, RsPreferences *preferences)
{
  for (RsColumn i = 0; i < RS_N_COLUMNS; i++)
    rs_preferences_set_number (preferences, "columns", columns[i].key,
                               gtk_column_view_column_get_fixed_width (self->columns[i]));
}

void
rs_frame_list_bind (RsFrameList *self, RsDocument *document)
{
  GtkAdjustment *offset = gtk_scrolled_window_get_vadjustment (self->scroller);

  self->document = document;
  RS_WATCH (document, "selected", on_selected, self);
  RS_WATCH (document, "changed", show_emptiness, self);
  RS_WATCH (rs_document_rows (document), "replaced", on_rows_replaced, self);
  RS_WATCH (rs_document_rows (document), "changed", on_rows_changed, self);
  RS_WATCH (offset, "value-changed", on_scrolled, self);
  RS_WATCH (offset, "changed", settle_soon, self);
  RS_WATCH (gtk_scrolled_window_get_hadjustment (self->scroller), "notify::page-size", on_width_changed,
            self);
  on_rows_replaced (self);
}

static void
rs_frame_list_finalize (GObject *object)
{
  RsFrameList *self = RS_FRAME_LIST (object);

  g_clear_object (&self->model);
  for (RsColumn i = 0; i < RS_N_COLUMNS; i++)
    g_object_unref (self->columns[i]);
  g_object_unref (self->actions);
  g_free (self->menu_filter);
  G_OBJECT_CLASS (rs_frame_list_parent_class)->finalize (object);
}

static void
rs_frame_list_class_init (RsFrameListClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = rs_frame_list_finalize;
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("frames/frame-list"));
  gtk_widget_class_bind_template_child (widget_class, RsFrameList, scroller);
  gtk_widget_class_bind_template_child (widget_class, RsFrameList, view);
  gtk_widget_class_bind_template_child (widget_class, RsFrameList, empty);
  gtk_widget_class_bind_template_child (widget_class, RsFrameList, menu);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
  gtk_widget_class_bind_template_callback (widget_class, on_menu_click);
  gtk_widget_class_bind_template_callback (widget_class, on_key);
}

static void
rs_frame_list_init (RsFrameList *self)
{
  static const GActionEntry actions[] = { { "filter", filter_on_cell }, { "exclude", exclude_cell } };

  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), actions, G_N_ELEMENTS (actions), self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "list-menu", G_ACTION_GROUP (self->actions));
  for (RsColumn i = 0; i < RS_N_COLUMNS; i++) {
    GtkListItemFactory *factory = gtk_signal_list_item_factory_new ();
    GtkColumnViewColumn *column = gtk_column_view_column_new (columns[i].title, factory);

    g_signal_connect (factory, "setup", G_CALLBACK (on_setup), GINT_TO_POINTER (i));
    RS_WATCH (factory, "bind", on_bind, self);
    gtk_column_view_column_set_resizable (column, TRUE);
    gtk_column_view_column_set_expand (column, i == RS_COLUMN_COMMAND || i == RS_COLUMN_BYTES);
    gtk_column_view_append_column (self->view, column);
    self->columns[i] = column;
  }
}
