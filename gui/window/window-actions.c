#include "gui/window/window-private.h"

#include "gui/dialogs/question.h"
#include "gui/model/library.h"
#include "gui/model/live/unsaved-file.h"
#include "gui/widgets/compat.h"
#include "gui/widgets/widgets.h"

static void
set_waiting (RsWindow *self, const char *action, GVariant *parameter)
{
  g_clear_pointer (&self->waiting_parameter, g_variant_unref);
  self->waiting_action = action;
  self->waiting_parameter = parameter ? g_variant_ref (parameter) : NULL;
}

static void
resume (RsWindow *self)
{
  const char *action = g_steal_pointer (&self->waiting_action);
  g_autoptr (GVariant) parameter = g_steal_pointer (&self->waiting_parameter);

  if (action)
    gtk_widget_activate_action_variant (GTK_WIDGET (self), action, parameter);
}

static void
on_exported (GObject *document, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (RsWindow) self = user_data;
  g_autoptr (GError) error = NULL;

  if (rs_export_finish (result, &error)) {
    rs_document_tell (self->document, RS_SEVERITY_NONE, "Wrote %s", self->export_path);
    resume (self);
  } else {
    set_waiting (self, NULL, NULL);
    rs_document_tell (self->document, RS_SEVERITY_ERROR, "%s", error->message);
  }
}

static void
on_export_chosen (GtkWidget *window, const char *path)
{
  RsWindow *self = RS_WINDOW (window);

  if (!path || rs_document_state (self->document) == RS_DOCUMENT_EMPTY) {
    set_waiting (self, NULL, NULL);
    return;
  }
  if (self->waiting_action && rs_document_is_live (self->document))
    rs_document_stop (self->document);
  g_free (self->export_path);
  self->export_path = rs_text_shown (path);
  rs_document_export (self->document, self->export_format, path, on_exported, g_object_ref (self));
}

static char *
suggest_name (RsWindow *self, const char *suffix)
{
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  gboolean has_name = !rs_document_is_live (self->document) && !rs_document_is_unsaved (self->document);
  g_autofree char *stem = has_name ? g_strdup (rs_document_name (self->document))
                                   : g_date_time_format (now, "capture-%Y%m%d-%H%M%S");
  char *dot = strrchr (g_strdelimit (stem, "/", '-'), '.');
  gboolean is_same = dot && g_str_equal (dot, suffix);

  if (dot)
    *dot = '\0';
  return g_strconcat (stem, is_same ? "-copy" : "", suffix, NULL);
}

static void
choose_export (RsWindow *self, RsExportFormat format)
{
  g_autofree char *name = suggest_name (self, rs_exports[format].suffix);

  self->export_format = format;
  rs_choose_file (GTK_WIDGET (self), format == RS_EXPORT_CAPTURE ? "Save the Capture" : "Export", name,
                  on_export_chosen);
}

static void
export_as (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  set_waiting (user_data, NULL, NULL);
  for (RsExportFormat format = 0; format < RS_N_EXPORTS; format++)
    if (g_str_equal (rs_exports[format].name, g_variant_get_string (parameter, NULL)))
      choose_export (user_data, format);
}

static void
on_leave_answered (GtkWidget *asker, gboolean discards)
{
  RsWindow *self = RS_WINDOW (asker);

  if (discards) {
    rs_document_discard (self->document);
    resume (self);
  } else {
    choose_export (self, RS_EXPORT_CAPTURE);
  }
}

gboolean
rs_window_may_leave (RsWindow *self, const char *action, GVariant *parameter)
{
  gboolean is_writing = rs_document_is_writing (self->document);

  if (!is_writing && !rs_document_is_unsaved (self->document)) {
    rs_banner_clear (self->banner);
    return TRUE;
  }
  set_waiting (self, action, parameter);
  if (!is_writing)
    rs_question_ask (GTK_WIDGET (self), "Save the capture?",
                     rs_document_is_live (self->document)
                         ? "It is still running. Unless you save it, what it has recorded will be lost."
                         : "Unless you save it, what it has recorded will be lost.",
                     "_Discard", "_Save…", on_leave_answered);
  return FALSE;
}

static void
close_capture (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWindow *self = user_data;

  if (rs_window_may_leave (self, "win.close-capture", NULL))
    rs_document_close (self->document);
}

static void
recover (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWindow *self = user_data;

  if (rs_window_may_leave (self, "win.recover", parameter))
    rs_document_recover (self->document, g_variant_get_bytestring (parameter));
}

static void
on_delete_answered (GtkWidget *asker, gboolean took_risk)
{
  RsWindow *self = RS_WINDOW (asker);
  RsUnsavedFile *unsaved = rs_unsaved_file_adopt (g_variant_get_bytestring (self->waiting_parameter));

  g_clear_pointer (&unsaved, rs_unsaved_file_discard);
  rs_start_page_refresh (self->start_page);
}

static void
delete_left_over (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  set_waiting (user_data, NULL, parameter);
  rs_question_ask (user_data, "Delete the capture?", "It was never saved, so it will be lost.", "_Delete",
                   NULL, on_delete_answered);
}

static void
simulate (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWindow *self = user_data;
  const RsProtocol *protocol = rs_usual_protocol (rs_document_protocols (self->document));
  g_autofree char *port = g_strconcat ("sim:", protocol->name, NULL);
  RsPipelineSetup setup = { RS_LIVE_CONTROLLER, port,
                            .stated = { protocol,
                                        .timeout_ms = rs_preferences_timeout_ms (self->preferences) } };
  g_autoptr (GError) error = NULL;

  if (rs_window_may_leave (self, "win.simulate", NULL) &&
      !rs_document_capture (self->document, &setup, &error))
    rs_document_tell (self->document, RS_SEVERITY_ERROR, "%s", error->message);
}

static void
stop (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWindow *self = user_data;

  rs_document_stop (self->document);
}

static void
toggle_capture (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  gboolean can_stop = g_action_group_get_action_enabled (user_data, "stop");

  g_action_group_activate_action (user_data, can_stop ? "stop" : "capture", NULL);
}

static void
save_settings (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWindow *self = user_data;
  g_autoptr (GError) error = NULL;

  if (!rs_preferences_save (self->preferences, &error))
    rs_document_tell (self->document, RS_SEVERITY_NOTE, "The settings will not be remembered: %s",
                      error->message);
}

void
rs_window_update_actions (RsWindow *self)
{
  RsDocumentState state = rs_document_state (self->document);
  gboolean is_live = rs_document_is_live (self->document), is_open = state != RS_DOCUMENT_EMPTY;
  gboolean can_stop = is_live || state == RS_DOCUMENT_LOADING;
  gboolean is_settled = is_open && !rs_document_is_writing (self->document);
  gboolean can_export =
      is_settled && state != RS_DOCUMENT_LOADING && rs_document_conclusions (self->document);

  rs_enable_action (self, "export", can_export);
  rs_enable_action (self, "reload", is_settled && !is_live);
  rs_enable_action (self, "read-as", is_settled && !is_live);
  rs_enable_action (self, "compare", is_open);
  rs_enable_action (self, "learn", is_open && !self->learning);
  rs_enable_action (self, "close-capture", is_open);
  rs_enable_action (self, "capture", !is_live);
  rs_enable_action (self, "stop", can_stop);
  gtk_widget_set_sensitive (self->export_button, can_export);
  gtk_widget_set_visible (self->capture_button, !can_stop);
  gtk_widget_set_visible (self->stop_button, can_stop);
}

void
rs_window_add_actions (RsWindow *self)
{
  static const GActionEntry entries[] = {
    { "close-capture", close_capture },
    { "export", export_as, "s" },
    { "recover", recover, "ay" },
    { "delete-left-over", delete_left_over, "ay" },
    { "save-settings", save_settings },
    { "simulate", simulate },
    { "stop", stop },
    { "toggle-capture", toggle_capture },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
  rs_window_add_opening (self);
  rs_window_add_tools (self);
}
