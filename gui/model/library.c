#include "gui/model/library.h"

/* An editor saves in several steps. */
#define SETTLE_MS 150

struct _RsLibrary {
  GObject parent;
  char *path; /* of the description that was named; may be NULL */
  const RsProtocols *protocols;
  char *skipped; /* as last told */
  GFileMonitor *monitors[2];
  guint settling;
};

G_DEFINE_FINAL_TYPE (RsLibrary, rs_library, G_TYPE_OBJECT)

static void
add_line (const char *message, gpointer user_data)
{
  GString *lines = user_data;

  g_string_append_printf (lines, "%s%s", lines->len ? "\n" : "", message);
}

static RsProtocols *
load (RsLibrary *self, GString *skipped, GError **error)
{
  g_autofree char *folder = rs_protocols_user_folder ();
  const char *paths[] = { self->path, NULL };

  return rs_protocols_load (&(RsProtocolSources){ folder, paths, .notice = add_line, .user_data = skipped },
                            error);
}

static const RsProtocol *
find_by_file (const RsProtocols *protocols, const char *file)
{
  RS_FOR_EACH_PROTOCOL (protocol, protocols)
    if (g_strcmp0 (protocol->file, file) == 0)
      return protocol;
  return NULL;
}

static gboolean
has_broken_one (const RsProtocols *before, const RsProtocols *now, const GString *skipped)
{
  RS_FOR_EACH_PROTOCOL (protocol, before)
    if (protocol->file && !find_by_file (now, protocol->file) && strstr (skipped->str, protocol->file))
      return TRUE;
  return FALSE;
}

static gboolean
are_alike (const RsProtocols *before, const RsProtocols *now)
{
  gboolean alike = before->count == now->count;

  for (guint i = 0; alike && i < now->count; i++)
    alike = rs_bytes_equal (before->items[i]->source, now->items[i]->source) &&
            g_strcmp0 (before->items[i]->file, now->items[i]->file) == 0;
  return alike;
}

void
rs_library_reload (RsLibrary *self)
{
  g_autoptr (GString) skipped = g_string_new (NULL);
  g_autoptr (GError) error = NULL;
  g_autoptr (RsProtocols) protocols = load (self, skipped, &error);

  if (error)
    add_line (error->message, skipped);
  if (g_str_equal (skipped->str, self->skipped) && (!protocols || are_alike (self->protocols, protocols)))
    return;
  g_free (self->skipped);
  self->skipped = g_strdup (skipped->str);
  if (protocols && !has_broken_one (self->protocols, protocols, skipped)) {
    self->protocols = g_steal_pointer (&protocols);
    g_signal_emit_by_name (self, "changed");
  }
  if (skipped->len)
    g_signal_emit_by_name (self, "skipped", skipped->str);
}

static void
on_settled (gpointer user_data)
{
  RsLibrary *self = user_data;

  self->settling = 0;
  rs_library_reload (self);
}

static void
on_file_changed (RsLibrary *self, GFile *file)
{
  g_autofree char *name = g_file_get_basename (file);

  /* An editor keeps its own notes beside the file. */
  if (*name == '.')
    return;
  g_clear_handle_id (&self->settling, g_source_remove);
  self->settling = g_timeout_add_once (SETTLE_MS, on_settled, self);
}

static GFileMonitor *
watch (RsLibrary *self, const char *path, gboolean is_folder)
{
  g_autoptr (GFile) file = g_file_new_for_path (path);
  GFileMonitor *monitor =
      (is_folder ? g_file_monitor_directory : g_file_monitor_file) (file, G_FILE_MONITOR_NONE, NULL, NULL);

  if (monitor)
    g_signal_connect_object (monitor, "changed", G_CALLBACK (on_file_changed), self, G_CONNECT_SWAPPED);
  return monitor;
}

RsLibrary *
rs_library_new (const char *word, GString *skipped, GError **error)
{
  g_autoptr (RsLibrary) self = g_object_new (RS_TYPE_LIBRARY, NULL);
  g_autofree char *folder = rs_protocols_user_folder ();

  self->path = word && rs_protocols_is_path (word) ? g_strdup (word) : NULL;
  self->protocols = load (self, skipped, error);
  if (!self->protocols)
    return NULL;
  self->skipped = g_strdup (skipped->str);
  self->monitors[0] = watch (self, folder, TRUE);
  self->monitors[1] = self->path ? watch (self, self->path, FALSE) : NULL;
  return g_steal_pointer (&self);
}

const RsProtocols *
rs_library_protocols (RsLibrary *self)
{
  return self->protocols;
}

static void
rs_library_finalize (GObject *object)
{
  RsLibrary *self = RS_LIBRARY (object);

  g_clear_handle_id (&self->settling, g_source_remove);
  for (gsize i = 0; i < G_N_ELEMENTS (self->monitors); i++)
    g_clear_object (&self->monitors[i]);
  g_free (self->path);
  g_free (self->skipped);
  G_OBJECT_CLASS (rs_library_parent_class)->finalize (object);
}

static void
rs_library_class_init (RsLibraryClass *class)
{
  G_OBJECT_CLASS (class)->finalize = rs_library_finalize;
  g_signal_new ("changed", RS_TYPE_LIBRARY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("skipped", RS_TYPE_LIBRARY, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
                G_TYPE_STRING);
}

static void
rs_library_init (RsLibrary *self)
{
}

const RsProtocol *
rs_usual_protocol (const RsProtocols *protocols)
{
  const RsProtocol *shipped = find_by_file (protocols, NULL);

  return shipped ? shipped : protocols->items[0];
}
