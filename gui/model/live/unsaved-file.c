#include "gui/model/live/unsaved-file.h"

#include "gui/model/source.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <glib/gstdio.h>
#include <sys/file.h>
#include <unistd.h>

struct RsUnsavedFile {
  char *path;
  int fd;
};

static char *
folder_path (void)
{
  return g_build_filename (g_get_user_state_dir (), "rsdump", "unsaved", NULL);
}

static RsUnsavedFile *
lock (const char *path, int fd, int operation)
{
  if (fd < 0)
    return NULL;

  RsUnsavedFile *unsaved = g_new (RsUnsavedFile, 1);

  *unsaved = (RsUnsavedFile){ g_strdup (path), fd };
  /* A file system without locks is no reason to refuse. */
  if (flock (fd, operation) != 0 && errno == EWOULDBLOCK)
    g_clear_pointer (&unsaved, rs_unsaved_file_release);
  return unsaved;
}

RsUnsavedFile *
rs_unsaved_file_new (GError **error)
{
  g_autofree char *folder = folder_path ();
  g_autoptr (GDateTime) now = g_date_time_new_now_local ();
  g_autofree char *name = g_date_time_format (now, "%Y%m%d-%H%M%S-XXXXXX.pcap");
  g_autofree char *path = g_build_filename (folder, name, NULL);
  int fd = g_mkdir_with_parents (folder, 0700) == 0 ? g_mkstemp_full (path, O_RDWR | O_CLOEXEC, 0600) : -1;

  if (fd < 0)
    g_set_error (error, G_FILE_ERROR, g_file_error_from_errno (errno),
                 "%s: %s; a capture is kept there until it is saved, so make room or set XDG_STATE_HOME",
                 folder, g_strerror (errno));
  return lock (path, fd, LOCK_EX);
}

RsUnsavedFile *
rs_pasted_file_new (const RsProtocols *protocols, const char *text, GError **error)
{
  RsUnsavedFile *unsaved = rs_unsaved_file_new (error);

  if (!unsaved)
    return NULL;
  /* In place, since the lock is on this very file. */
  if (g_file_set_contents_full (unsaved->path, text, -1, G_FILE_SET_CONTENTS_NONE, 0600, error)) {
    if (*text && rs_source_check (&(RsSource){ unsaved->path, .engine.protocols = protocols }, NULL))
      return unsaved;
    g_set_error_literal (
        error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
        "The clipboard holds no bytes. Copy a frame, such as 04 01 19 1C, or some lines of a log.");
  }
  rs_unsaved_file_discard (unsaved);
  return NULL;
}

RsUnsavedFile *
rs_unsaved_file_adopt (const char *path)
{
  return lock (path, g_open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK, 0), LOCK_EX | LOCK_NB);
}

const char *
rs_unsaved_file_path (const RsUnsavedFile *unsaved)
{
  return unsaved->path;
}

void
rs_unsaved_file_release (RsUnsavedFile *unsaved)
{
  close (unsaved->fd);
  g_free (unsaved->path);
  g_free (unsaved);
}

void
rs_unsaved_file_discard (RsUnsavedFile *unsaved)
{
  g_unlink (unsaved->path);
  rs_unsaved_file_release (unsaved);
}

static int
latest_first (gconstpointer a, gconstpointer b)
{
  return g_strcmp0 (*(char *const *) b, *(char *const *) a);
}

char **
rs_unsaved_file_list_left (void)
{
  g_autofree char *folder = folder_path ();
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  GPtrArray *paths = g_ptr_array_new ();

  for (const char *name; dir && (name = g_dir_read_name (dir));) {
    g_autofree char *path = g_build_filename (folder, name, NULL);
    RsUnsavedFile *unsaved = g_str_has_suffix (name, ".pcap") ? rs_unsaved_file_adopt (path) : NULL;

    if (unsaved) {
      rs_unsaved_file_release (unsaved);
      g_ptr_array_add (paths, g_steal_pointer (&path));
    }
  }
  g_ptr_array_sort (paths, latest_first);
  g_ptr_array_add (paths, NULL);
  return (char **) g_ptr_array_free (paths, FALSE);
}
