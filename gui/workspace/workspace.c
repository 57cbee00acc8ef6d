#include "gui/workspace/workspace-private.h"

#include "gui/widgets/widgets.h"

#define GROUP "layout"
#define PART_MIN 80

/* Each split keeps the size of its second part, so that is what is remembered. */
static const struct {
  const char *key;
  int usual;
  int most_percent; /* of the window at its start, which a part must not push wider */
} splits[] = { { "side-width", 384, 45 }, { "details-height", 190, 45 }, { "bytes-width", 350, 33 } };

G_DEFINE_FINAL_TYPE (RsWorkspace, rs_workspace, GTK_TYPE_BOX)

void
rs_workspace_show_panel (RsWorkspace *self, gpointer panel)
{
  gtk_widget_set_visible (GTK_WIDGET (self->panels), TRUE);
  gtk_notebook_set_current_page (self->panels, gtk_notebook_page_num (self->panels, panel));
}

static void
on_field_selected (RsWorkspace *self, guint offset, guint length)
{
  if (self->document)
    rs_byte_view_mark (self->byte_view, offset, length);
}

static void
on_byte_picked (RsWorkspace *self, guint offset)
{
  rs_field_tree_select_byte (self->field_tree, offset);
}

static void
on_go_to (RsWorkspace *self)
{
  const char *text = gtk_editable_get_text (GTK_EDITABLE (self->go_to));
  g_autofree char *digits = g_strstrip (g_strdelimit (g_strdup (text), "#", ' '));
  guint64 n = 0;

  g_ascii_string_to_unsigned (digits, 10, 1, G_MAXUINT, &n, NULL);
  rs_workspace_go_to (self, n);
  gtk_editable_select_region (GTK_EDITABLE (self->go_to), 0, -1);
}

static void
on_reading_changed (RsWorkspace *self)
{
  if (!self->document || self->is_syncing)
    return;

  g_auto (RsSource) source = rs_source_copy (rs_document_source (self->document));

  source.engine.protocol = rs_protocol_chooser_get (self->protocol);
  source.engine.swap = gtk_toggle_button_get_active (self->swap);
  rs_document_reread (self->document, &source);
}

static void
on_protocols (RsWorkspace *self)
{
  rs_protocol_chooser_fill (self->protocol, rs_document_protocols (self->document), "Any protocol");
}

/* A capture opens on its first problem, so that the panes below are not empty and say what is wrong. */
static void
select_first (RsWorkspace *self)
{
  RsRows *rows = rs_document_rows (self->document);
  guint problem = rs_rows_next_problem (rows, 0, 1);
  RsStored stored;

  if (rs_document_selected (self->document))
    return;
  if (!problem)
    problem = rs_rows_record (rows, 0);

  /* A timeout has no bytes, so its request is selected instead. */
  const RsRecord *record = rs_store_get (rs_rows_store (rows), problem, &stored);

  if (record->kind == RS_KIND_EVENT && rs_rows_find (rows, record->request, NULL))
    problem = record->request;
  rs_document_select (self->document, problem);
}

/* A filter that hides the current record moves on to the nearest that it shows. */
static void
on_rows_replaced (RsWorkspace *self, RsRows *rows)
{
  guint n = rs_document_selected (self->document), count = rs_rows_count (rows), position;

  if (n && count && !rs_rows_find (rows, n, &position))
    rs_document_select (self->document, rs_rows_record (rows, MIN (position, count - 1)));
}

static void
on_rows_changed (RsWorkspace *self)
{
  if (self->selects_first && rs_rows_count (rs_document_rows (self->document))) {
    self->selects_first = FALSE;
    select_first (self);
    if (!gtk_root_get_focus (gtk_widget_get_root (GTK_WIDGET (self))))
      rs_frame_list_focus (self->frame_list);
  }
  rs_workspace_update_actions (self);
}

static void
on_document_changed (RsWorkspace *self)
{
  const RsEngineOptions *options = &rs_document_source (self->document)->engine;
  RsDocumentState state = rs_document_state (self->document);
  gboolean is_writing = rs_document_is_writing (self->document);

  self->is_syncing = TRUE;
  rs_protocol_chooser_set (self->protocol, options->protocol);
  gtk_toggle_button_set_active (self->swap, options->swap);
  self->is_syncing = FALSE;
  gtk_widget_set_sensitive (GTK_WIDGET (self->protocol), !is_writing);
  gtk_widget_set_sensitive (GTK_WIDGET (self->swap), !is_writing);
  if (!rs_rows_total (rs_document_rows (self->document)))
    self->selects_first = state == RS_DOCUMENT_LOADING;
  if (self->state == RS_DOCUMENT_EMPTY && state != RS_DOCUMENT_EMPTY) {
    gboolean talks = rs_document_talking_connection (self->document) != NULL;

    if (talks)
      rs_workspace_show_panel (self, self->send);
    else
      gtk_notebook_set_current_page (self->panels, 0);
  }
  /* A filter left over from the last capture could make the next capture look empty. */
  if (state == RS_DOCUMENT_EMPTY)
    rs_filter_bar_apply (self->filter_bar, "");
  self->state = state;
  rs_workspace_update_actions (self);
}

static GtkPaned *
split_at (RsWorkspace *self, gsize index)
{
  return (GtkPaned *[]){ self->side_split, self->list_split, self->detail_split }[index];
}

static void
request_size (GtkPaned *split, int size)
{
  gboolean is_wide = gtk_orientable_get_orientation (GTK_ORIENTABLE (split)) == GTK_ORIENTATION_HORIZONTAL;

  g_object_set (gtk_paned_get_end_child (split), is_wide ? "width-request" : "height-request", size, NULL);
}

static void on_map (RsWorkspace *self);

/* A split can only be placed from its start. So its second part first asks for the remembered size, and once
 * that is laid out, the split is fixed where it has come to lie. */
static gboolean
release_splits (GtkWidget *widget, GdkFrameClock *clock, gpointer user_data)
{
  RsWorkspace *self = RS_WORKSPACE (widget);

  if (!gtk_widget_get_width (GTK_WIDGET (self->detail_split)))
    return gtk_widget_get_mapped (widget);
  g_signal_handlers_disconnect_by_func (self, on_map, NULL);
  for (gsize i = 0; i < G_N_ELEMENTS (splits); i++) {
    GtkPaned *split = split_at (self, i);

    if (gtk_widget_get_visible (gtk_paned_get_end_child (split))) {
      gtk_paned_set_position (split, gtk_paned_get_position (split));
      request_size (split, PART_MIN);
    }
  }
  return G_SOURCE_REMOVE;
}

static void
on_map (RsWorkspace *self)
{

  gtk_widget_add_tick_callback (GTK_WIDGET (self), release_splits, NULL, NULL);
}

static void
restore (RsWorkspace *self, RsPreferences *preferences)
{
  g_autofree char *time = rs_preferences_text (preferences, GROUP, "time", "clock");
  int width, height;

  gtk_window_get_default_size (GTK_WINDOW (gtk_widget_get_root (GTK_WIDGET (self))), &width, &height);
  for (gsize i = 0; i < G_N_ELEMENTS (splits); i++) {
    int size =
        rs_preferences_number (preferences, GROUP, splits[i].key, splits[i].usual, PART_MIN, G_MAXINT16);
    int whole = split_at (self, i) == self->list_split ? height : width;

    request_size (split_at (self, i), MIN (size, whole * splits[i].most_percent / 100));
  }
  gtk_widget_set_visible (GTK_WIDGET (self->timeline),
                          rs_preferences_number (preferences, GROUP, "timeline", 1, 0, 1));
  gtk_widget_set_visible (GTK_WIDGET (self->panels),
                          rs_preferences_number (preferences, GROUP, "side-panel", 1, 0, 1));
  g_action_group_change_action_state (G_ACTION_GROUP (self->actions), "time", g_variant_new_string (time));
  rs_frame_list_restore (self->frame_list, preferences);
}

void
rs_workspace_remember (RsWorkspace *self, RsPreferences *preferences)
{
  g_autoptr (GVariant) time = g_action_group_get_action_state (G_ACTION_GROUP (self->actions), "time");

  for (gsize i = 0; i < G_N_ELEMENTS (splits); i++) {
    GtkPaned *split = split_at (self, i);
    int size = gtk_widget_get_size (gtk_paned_get_end_child (split),
                                    gtk_orientable_get_orientation (GTK_ORIENTABLE (split)));

    if (size)
      rs_preferences_set_number (preferences, GROUP, splits[i].key, size);
  }
  rs_preferences_set_number (preferences, GROUP, "timeline",
                             gtk_widget_get_visible (GTK_WIDGET (self->timeline)));
  rs_preferences_set_number (preferences, GROUP, "side-panel",
                             gtk_widget_get_visible (GTK_WIDGET (self->panels)));
  rs_preferences_set_text (preferences, GROUP, "time", g_variant_get_string (time, NULL));
  rs_frame_list_remember (self->frame_list, preferences);
}

void
rs_workspace_bind (RsWorkspace *self, RsDocument *document, RsPreferences *preferences)
{
  self->document = document;
  on_protocols (self);
  rs_filter_bar_bind (self->filter_bar, document);
  rs_timeline_bind (self->timeline, document);
  rs_frame_list_bind (self->frame_list, document);
  rs_field_tree_bind (self->field_tree, document);
  rs_byte_view_bind (self->byte_view, document);
  rs_diagnosis_panel_bind (self->diagnosis, document);
  rs_conformance_panel_bind (self->conformance, document);
  rs_stats_panel_bind (self->stats, document);
  rs_send_panel_bind (self->send, document, preferences);
  rs_status_bar_bind (self->status_bar, document);
  RS_WATCH (document, "changed", on_document_changed, self);
  RS_WATCH (document, "protocols", on_protocols, self);
  RS_WATCH (document, "selected", rs_workspace_update_actions, self);
  RS_WATCH (rs_document_rows (document), "changed", on_rows_changed, self);
  RS_WATCH (rs_document_rows (document), "replaced", on_rows_replaced, self);
  restore (self, preferences);
  rs_workspace_update_actions (self);
}

void
rs_workspace_take_focus (RsWorkspace *self)
{
  if (rs_document_talking_connection (self->document))
    rs_send_panel_focus (self->send);
  else
    rs_frame_list_focus (self->frame_list);
}

GActionGroup *
rs_workspace_actions (RsWorkspace *self)
{
  return G_ACTION_GROUP (self->actions);
}

void
rs_workspace_close_send_port (RsWorkspace *self)
{
  rs_send_panel_disconnect (self->send);
}

static void
rs_workspace_dispose (GObject *object)
{
  RsWorkspace *self = RS_WORKSPACE (object);

  self->document = NULL;
  g_clear_object (&self->actions);
  G_OBJECT_CLASS (rs_workspace_parent_class)->dispose (object);
}

static void
rs_workspace_class_init (RsWorkspaceClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rs_workspace_dispose;
  g_type_ensure (RS_TYPE_FILTER_BAR);
  g_type_ensure (RS_TYPE_PROTOCOL_CHOOSER);
  g_type_ensure (RS_TYPE_TIMELINE);
  g_type_ensure (RS_TYPE_FRAME_LIST);
  g_type_ensure (RS_TYPE_FIELD_TREE);
  g_type_ensure (RS_TYPE_BYTE_VIEW);
  g_type_ensure (RS_TYPE_DIAGNOSIS_PANEL);
  g_type_ensure (RS_TYPE_CONFORMANCE_PANEL);
  g_type_ensure (RS_TYPE_STATS_PANEL);
  g_type_ensure (RS_TYPE_SEND_PANEL);
  g_type_ensure (RS_TYPE_STATUS_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("workspace/workspace"));
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, side_split);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, filter_bar);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, go_to);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, protocol);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, swap);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, timeline);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, list_split);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, frame_list);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, detail_split);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, field_tree);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, byte_view);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, panels);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, diagnosis);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, conformance);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, stats);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, send);
  gtk_widget_class_bind_template_child (widget_class, RsWorkspace, status_bar);
  gtk_widget_class_bind_template_callback (widget_class, on_go_to);
  gtk_widget_class_bind_template_callback (widget_class, on_reading_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_field_selected);
  gtk_widget_class_bind_template_callback (widget_class, on_byte_picked);
}

static void
rs_workspace_init (RsWorkspace *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  rs_workspace_add_actions (self);
  g_signal_connect (self, "map", G_CALLBACK (on_map), NULL);
}
