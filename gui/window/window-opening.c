/* The window's actions that open a file or the clipboard. What is open stays until the next is known to be
 * readable. */
#include "gui/window/window-private.h"

#include "gui/dialogs/reading-dialog.h"
#include "gui/widgets/compat.h"

static void
set_next (RsWindow *self, const RsSource *source)
{
  RsSource copy = rs_source_copy (source);

  rs_source_clear (&self->next);
  self->next = copy;
  rs_source_use_protocols (&self->next, rs_document_protocols (self->document));
}

gboolean
rs_window_can_read (RsWindow *self, const RsSource *source)
{
  g_autoptr (GError) error = NULL;

  set_next (self, source);
  if (rs_source_check (&self->next, &error))
    return TRUE;
  rs_document_tell (self->document, RS_SEVERITY_ERROR, "%s", error->message);
  if (g_file_test (self->next.path, G_FILE_TEST_IS_REGULAR))
    rs_banner_offer (self->banner, "Read As…", "win.read-next-as");
  return FALSE;
}

static void
open_next (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWindow *self = user_data;

  if (rs_window_may_leave (self, "win.open-next", NULL))
    rs_document_open (self->document, &self->next);
}

static void
open_source (GtkWindow *window, const RsSource *source)
{
  if (rs_window_can_read (RS_WINDOW (window), source))
    open_next (NULL, NULL, window);
}

static void
open_path (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  g_auto (RsSource) source = { g_variant_dup_bytestring (parameter, NULL) };

  open_source (user_data, &source);
}

static void
on_open_chosen (GtkWidget *window, const char *path)
{
  if (path)
    gtk_widget_activate_action (window, "win.open-path", "^ay", path);
}

static void
choose_and_open (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  rs_choose_file (user_data, "Open a Capture or a Log", NULL, on_open_chosen);
}

static void
reread (GtkWindow *window, const RsSource *source)
{
  RsWindow *self = RS_WINDOW (window);

  rs_banner_clear (self->banner);
  rs_document_reread (self->document, source);
}

static void
reload (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  reread (user_data, rs_document_source (rs_window_document (user_data)));
}

static void
read_as (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  rs_reading_dialog_ask (user_data, rs_document_source (rs_window_document (user_data)), reread);
}

static void
read_next_as (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  RsWindow *self = user_data;

  rs_reading_dialog_ask (user_data, &self->next, open_source);
}

static void
on_clipboard_read (GObject *clipboard, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (RsWindow) self = user_data;
  g_autofree char *text = gdk_clipboard_read_text_finish (GDK_CLIPBOARD (clipboard), result, NULL);
  g_autoptr (GError) error = NULL;

  if (!gtk_widget_get_visible (GTK_WIDGET (self)))
    return;

  RsUnsavedFile *file = rs_pasted_file_new (rs_document_protocols (self->document), text ? text : "", &error);

  if (!file)
    rs_document_tell (self->document, RS_SEVERITY_ERROR, "%s", error->message);
  else if (rs_window_may_leave (self, "win.paste", NULL))
    rs_document_paste (self->document, file);
  else
    rs_unsaved_file_discard (file);
}

static void
paste (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  gdk_clipboard_read_text_async (gtk_widget_get_clipboard (user_data), NULL, on_clipboard_read,
                                 g_object_ref (user_data));
}

void
rs_window_add_opening (RsWindow *self)
{
  static const GActionEntry entries[] = {
    { "open", choose_and_open }, { "open-path", open_path, "ay" }, { "open-next", open_next },
    { "reload", reload },        { "read-as", read_as },           { "read-next-as", read_next_as },
    { "paste", paste },
  };

  g_action_map_add_action_entries (G_ACTION_MAP (self), entries, G_N_ELEMENTS (entries), self);
}
