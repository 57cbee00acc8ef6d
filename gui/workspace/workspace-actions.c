#include "gui/workspace/workspace-private.h"

#include "capture/notation.h"
#include "gui/widgets/widgets.h"

void
rs_workspace_go_to (RsWorkspace *self, guint n)
{
  RsRows *rows = rs_document_rows (self->document);
  guint count = rs_store_count (rs_rows_store (rows));

  if (n < 1 || n > count) {
    rs_document_tell (self->document, RS_SEVERITY_NOTE, "Go to takes a number from 1 to %u.", count);
    return;
  }
  rs_rows_update (rows);
  if (!rs_rows_find (rows, n, NULL))
    rs_filter_bar_apply (self->filter_bar, "");
  rs_document_select (self->document, n);
  rs_frame_list_focus (self->frame_list);
}

static void
go_to (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  rs_workspace_go_to (user_data, g_variant_get_uint32 (parameter));
}

static guint
partner_of_selected (RsWorkspace *self)
{
  guint n = rs_document_selected (self->document);

  return n ? rs_store_partner (rs_rows_store (rs_document_rows (self->document)), n) : 0;
}

static void
go_to_partner (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  rs_workspace_go_to (user_data, partner_of_selected (user_data));
}

static gboolean
is_named (GSimpleAction *action, const char *name)
{
  return g_str_equal (g_action_get_name (G_ACTION (action)), name);
}

static void
step (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWorkspace *self = user_data;
  RsRows *rows = rs_document_rows (self->document);
  guint position;
  gboolean shown = rs_rows_find (rows, rs_document_selected (self->document), &position);

  position = is_named (action, "first")  ? 0
             : is_named (action, "last") ? rs_rows_count (rows) - 1
             : is_named (action, "next") ? position + shown
                                         : position - 1;
  if (position < rs_rows_count (rows))
    rs_document_select (self->document, rs_rows_record (rows, position));
}

static void
go_to_problem (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWorkspace *self = user_data;
  guint n = rs_rows_next_problem (rs_document_rows (self->document), rs_document_selected (self->document),
                                  is_named (action, "next-problem") ? 1 : -1);

  if (n)
    rs_document_select (self->document, n);
  else
    rs_document_tell (self->document, RS_SEVERITY_NONE, "No row that is shown has an error or a warning.");
}

static void
filter (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWorkspace *self = user_data;

  rs_filter_bar_apply (self->filter_bar, g_variant_get_string (parameter, NULL));
}

static void
focus (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWorkspace *self = user_data;

  if (is_named (action, "focus-filter"))
    rs_filter_bar_focus (self->filter_bar);
  else
    gtk_widget_grab_focus (self->go_to);
}

/* One line for each selected row that has bytes. */
static void
copy (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWorkspace *self = user_data;
  g_autoptr (GArray) numbers = rs_frame_list_selection (self->frame_list);
  g_autoptr (GString) text = g_string_new (NULL);
  RsNotation notation = RS_NOTATION_HEX;
  RsStored stored;

  rs_notation_from_name (g_variant_get_string (parameter, NULL), &notation);
  for (guint i = 0; i < numbers->len; i++) {
    RsStore *store = rs_rows_store (rs_document_rows (self->document));
    RsBytes bytes = rs_store_get (store, g_array_index (numbers, guint32, i), &stored)->frame.bytes;
    g_autofree char *line = rs_notation_format (notation, bytes.data, bytes.len);

    if (bytes.len)
      g_string_append_printf (text, "%s%s", text->len ? "\n" : "", line);
  }
  if (text->len)
    gdk_clipboard_set_text (gtk_widget_get_clipboard (user_data), text->str);
}

static gboolean
correct (const RsRecord *record, RsWire *corrected)
{
  return record && record->kind == RS_KIND_REQUEST && record->frame.protocol &&
         rs_repair (&record->frame, corrected);
}

static void
send_selected (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWorkspace *self = user_data;
  RsStored stored;
  const RsRecord *record = rs_document_get_selected (self->document, &stored);
  RsWire corrected;
  gboolean corrects = is_named (action, "send-corrected") && correct (record, &corrected);

  rs_workspace_show_panel (self, self->send);
  rs_send_panel_offer (self->send, corrects ? rs_wire_bytes (&corrected) : record->frame.bytes, TRUE);
}

static void
prepare (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWorkspace *self = user_data;

  rs_workspace_show_panel (self, self->send);
  rs_send_panel_offer (self->send,
                       (RsBytes){ g_variant_get_data (parameter), g_variant_get_size (parameter) }, FALSE);
}

static void
set_address (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWorkspace *self = user_data;

  rs_send_panel_set_address (self->send, g_variant_get_int32 (parameter));
}

static void
replay (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWorkspace *self = user_data;
  g_autoptr (GArray) numbers =
      is_named (action, "replay-all") ? NULL : rs_frame_list_selection (self->frame_list);

  rs_workspace_show_panel (self, self->send);
  rs_send_panel_replay (self->send, numbers);
}

static void
swap (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWorkspace *self = user_data;

  gtk_toggle_button_set_active (self->swap, !gtk_toggle_button_get_active (self->swap));
}

static void
show_panel (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWorkspace *self = user_data;

  rs_workspace_show_panel (self, gtk_notebook_get_nth_page (self->panels, g_variant_get_int32 (parameter)));
}

static void
set_time (GSimpleAction *action, GVariant *state, gpointer user_data)
{
  RsWorkspace *self = user_data;
  gboolean relative = g_str_equal (g_variant_get_string (state, NULL), "relative");

  g_simple_action_set_state (action, g_variant_new_string (relative ? "relative" : "clock"));
  rs_frame_list_set_relative_time (self->frame_list, relative);
}

void
rs_workspace_update_actions (RsWorkspace *self)
{
  RsStored stored;
  const RsRecord *record = rs_document_get_selected (self->document, &stored);
  RsWire corrected;

  rs_enable_action (self->actions, "partner", partner_of_selected (self) != 0);
  rs_enable_action (self->actions, "copy", record != NULL);
  rs_enable_action (self->actions, "send-again",
                    record && (record->kind == RS_KIND_REQUEST ||
                               (record->kind == RS_KIND_GARBAGE && record->dir != RS_DIR_RX)));
  rs_enable_action (self->actions, "send-corrected", correct (record, &corrected));
  rs_enable_action (self->actions, "replay-selection", record != NULL);
  rs_enable_action (self->actions, "replay-all", rs_rows_total (rs_document_rows (self->document)) > 0);
  rs_enable_action (self->actions, "swap", !rs_document_is_writing (self->document));
}

static void
add_visibility_action (RsWorkspace *self, const char *name, gpointer widget)
{
  g_autoptr (GPropertyAction) action = g_property_action_new (name, widget, "visible");

  g_action_map_add_action (G_ACTION_MAP (self->actions), G_ACTION (action));
}

void
rs_workspace_add_actions (RsWorkspace *self)
{
  static const GActionEntry entries[] = {
    { "go-to", go_to, "u" },
    { "partner", go_to_partner },
    { "first", step },
    { "previous", step },
    { "next", step },
    { "last", step },
    { "previous-problem", go_to_problem },
    { "next-problem", go_to_problem },
    { "filter", filter, "s" },
    { "focus-filter", focus },
    { "focus-go-to", focus },
    { "copy", copy, "s" },
    { "send-again", send_selected },
    { "send-corrected", send_selected },
    { "prepare", prepare, "ay" },
    { "address", set_address, "i" },
    { "replay-all", replay },
    { "replay-selection", replay },
    { "swap", swap },
    { "panel", show_panel, "i" },
    { "time", NULL, "s", "'clock'", set_time },
  };

  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), entries, G_N_ELEMENTS (entries), self);
  add_visibility_action (self, "timeline", self->timeline);
  add_visibility_action (self, "side-panel", self->panels);
}
