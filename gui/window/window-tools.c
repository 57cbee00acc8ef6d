/* The window's actions that lead on from a diagnosis: find, compare, learn, and the buttons of a fix. */
#include "gui/window/window-private.h"

#include "gui/dialogs/capture-dialog.h"
#include "gui/dialogs/compare-window.h"
#include "gui/dialogs/find-dialog.h"
#include "gui/dialogs/manual-window.h"
#include "gui/model/studies.h"
#include "gui/widgets/compat.h"
#include "gui/widgets/remedy-button.h"

/* What comes next may want the same ports. */
static gboolean
free_ports (RsWindow *self, const char *action, GVariant *parameter)
{
  if (!rs_window_may_leave (self, action, parameter))
    return FALSE;
  if (rs_document_is_live (self->document))
    rs_document_close (self->document);
  rs_workspace_close_send_port (self->workspace);
  return TRUE;
}

static void
open_find_dialog (RsWindow *self, const RsRemedy *remedy)
{
  gtk_window_present (GTK_WINDOW (
      rs_find_dialog_new (GTK_WINDOW (self), self->document, self->preferences, self->display_port, remedy)));
}

static void
open_capture_dialog (RsWindow *self, const RsRemedy *remedy)
{
  gtk_window_present (
      GTK_WINDOW (rs_capture_dialog_new (GTK_WINDOW (self), self->document, self->preferences, remedy)));
}

static void
find (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  if (free_ports (user_data, "win.find", NULL))
    open_find_dialog (user_data, &(RsRemedy){ RS_REMEDY_SEARCH });
}

static void
capture (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  if (free_ports (user_data, "win.capture", NULL))
    open_capture_dialog (user_data, &(RsRemedy){ RS_REMEDY_NONE });
}

static void
on_good_chosen (GtkWidget *window, const char *path)
{
  RsDocument *document = rs_window_document (RS_WINDOW (window));

  if (!path || rs_document_state (document) == RS_DOCUMENT_EMPTY)
    return;

  const RsSource *bad = rs_document_source (document);
  g_auto (RsSource) good = { g_strdup (path), .engine = { bad->engine.protocol, bad->engine.protocols } };
  g_autofree char *base = g_path_get_basename (path), *name = rs_text_shown (base);

  rs_compare_window_open (GTK_WINDOW (window), &good, name, bad, rs_document_name (document));
}

static void
compare (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  rs_choose_file (user_data, "Choose the Capture That Works", NULL, on_good_chosen);
}

static gboolean
open_in_editor (RsWindow *self, const char *path)
{
  g_autoptr (GAppInfo) editor = g_app_info_get_default_for_type ("text/plain", FALSE);
  g_autoptr (GAppLaunchContext) context =
      G_APP_LAUNCH_CONTEXT (gdk_display_get_app_launch_context (gtk_widget_get_display (GTK_WIDGET (self))));
  g_autoptr (GFile) file = g_file_new_for_path (path);

  return editor && g_app_info_launch (editor, &(GList){ file }, context, NULL);
}

static void
on_learnt (GObject *window, GAsyncResult *result, gpointer user_data)
{
  RsWindow *self = RS_WINDOW (window);
  g_autoptr (GError) error = NULL;
  g_autofree char *name = rs_learn_finish (result, &error);
  gboolean is_same_capture = !g_strcmp0 (self->learning, rs_document_source (self->document)->path);

  g_clear_pointer (&self->learning, g_free);
  if (!gtk_widget_get_visible (GTK_WIDGET (self)))
    return;
  rs_window_update_actions (self);
  if (!name) {
    rs_document_tell (self->document, RS_SEVERITY_WARNING, "%s", error->message);
    return;
  }
  rs_library_reload (self->library);

  g_autofree char *path = rs_draft_path (name), *shown = rs_text_shown (path);
  g_auto (RsSource) source = rs_source_copy (rs_document_source (self->document));

  source.engine.protocol = rs_protocols_find (rs_document_protocols (self->document), name, NULL);
  if (is_same_capture)
    rs_document_reread (self->document, &source);
  rs_document_tell (self->document, RS_SEVERITY_NONE,
                    "The draft is %s. %s Each time you save it, the capture is decoded again.", shown,
                    open_in_editor (self, path) ? "It is opening in your editor."
                                                : "Open it in a text editor.");
}

static void
learn (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWindow *self = user_data;

  self->learning = g_strdup (rs_document_source (self->document)->path);
  rs_learn_async (rs_document_source (self->document), self, on_learnt);
  rs_banner_clear (self->banner);
  rs_window_update_actions (self);
}

static void
read_as_unanswered (RsWindow *self)
{
  g_auto (RsSource) source = rs_source_copy (rs_document_source (self->document));

  source.engine.no_reply = TRUE;
  rs_document_reread (self->document, &source);
}

static void
apply_remedy (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  static const char *const actions[RS_N_REMEDIES] = {
    [RS_REMEDY_COMPARE] = "win.compare", [RS_REMEDY_SWAP] = "view.swap", [RS_REMEDY_LEARN] = "win.learn"
  };
  RsWindow *self = user_data;
  RsRemedy remedy = rs_remedy_from_variant (parameter, rs_document_protocols (self->document));

  if (actions[remedy.kind])
    gtk_widget_activate_action (user_data, actions[remedy.kind], NULL);
  else if (remedy.kind == RS_REMEDY_NO_REPLY)
    read_as_unanswered (self);
  else if (remedy.kind == RS_REMEDY_BAUD && rs_document_live_facts (self->document)->baud)
    rs_document_set_baud (self->document, remedy.baud);
  else if (free_ports (self, "win.remedy", parameter))
    (remedy.kind <= RS_REMEDY_SEARCH ? open_find_dialog : open_capture_dialog) (self, &remedy);
}

static void
show_manual (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  rs_manual_window_open (user_data);
}

void
rs_window_add_tools (RsWindow *self)
{
  static const GActionEntry entries[] = {
    { "capture", capture },
    { "find", find },
    { "compare", compare },
    { "learn", learn },
    { "remedy", apply_remedy, RS_REMEDY_VARIANT },
    { "manual", show_manual },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
}
