/* pty:PATH, a new pseudo-terminal that another program opens as its serial port. */
#include "capture/port-kind.h"
#include "capture/tty.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <glib-unix.h>
#include <stdlib.h>
#include <string.h>
#include <sys/inotify.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

typedef struct {
  int master;
  int slave; /* held open, or the master would read EIO whenever no program has the port */
  char device[32];
  char *link;
  int closings; /* an inotify descriptor for the device */
  GSource *watch;
} Pty;

/* A program's TIOCEXCL ends with the last close of the device, which `slave` would put off for ever. */
static gboolean
on_closed (int fd, GIOCondition condition, gpointer state)
{
  const Pty *pty = state;
  char events[256];

  while (read (fd, events, sizeof events) > 0)
    continue;
  ioctl (pty->slave, TIOCNXCL);
  return G_SOURCE_CONTINUE;
}

/* The port is of use without it, should the user have run out of watches. */
static void
watch_closings (Pty *pty)
{
  pty->closings = inotify_init1 (IN_NONBLOCK | IN_CLOEXEC);
  if (pty->closings < 0 || inotify_add_watch (pty->closings, pty->device, IN_CLOSE) < 0)
    return;
  pty->watch = g_unix_fd_source_new (pty->closings, G_IO_IN);
  g_source_set_callback (pty->watch, G_SOURCE_FUNC (on_closed), pty, NULL);
  g_source_attach (pty->watch, g_main_context_get_thread_default ());
}

static gboolean
create (Pty *pty, guint baud)
{
  pty->master = posix_openpt (O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (pty->master < 0 || grantpt (pty->master) != 0 || unlockpt (pty->master) != 0 ||
      ptsname_r (pty->master, pty->device, sizeof pty->device) != 0)
    return FALSE;
  pty->slave = open (pty->device, O_RDWR | O_NOCTTY | O_CLOEXEC);
  return pty->slave >= 0 && rs_tty_prepare_pty (pty->slave, baud);
}

/* A run that was killed leaves a link to a pty that is gone, or whose number has been given out again. */
static gboolean
is_stale_link (const Pty *pty, const char *path)
{
  g_autofree char *target = g_file_read_link (path, NULL);
  struct stat link, device;

  if (!target || !g_str_has_prefix (target, "/dev/pts/") || lstat (path, &link) != 0)
    return FALSE;
  return g_str_equal (target, pty->device) || stat (target, &device) != 0 || device.st_ctime > link.st_ctime;
}

static guint
get_baud (gpointer state)
{
  const Pty *pty = state;

  return rs_tty_baud_of (pty->slave);
}

static void
free_pty (gpointer state)
{
  Pty *pty = state;
  g_autofree char *target = pty->link ? g_file_read_link (pty->link, NULL) : NULL;

  if (target && g_str_equal (target, pty->device))
    unlink (pty->link);
  if (pty->watch)
    g_source_destroy (pty->watch);
  g_clear_pointer (&pty->watch, g_source_unref);
  if (pty->closings >= 0)
    close (pty->closings);
  if (pty->slave >= 0)
    close (pty->slave);
  if (pty->master >= 0)
    close (pty->master);
  g_free (pty->link);
  g_free (pty);
}

static gboolean
create_at (Pty *pty, const char *path, guint baud)
{
  if (!create (pty, baud))
    return FALSE;
  watch_closings (pty);
  if (is_stale_link (pty, path))
    unlink (path);
  if (symlink (pty->device, path) != 0)
    return FALSE;
  pty->link = g_canonicalize_filename (path, NULL);
  return TRUE;
}

RsPort *
rs_port_open_pty (const char *name, const RsPortOptions *options, GError **error)
{
  static const RsPortKind kind = { .baud = get_baud, .free = free_pty };
  const char *path = name + strlen ("pty:");
  Pty *pty = g_memdup2 (&(Pty){ .master = -1, .slave = -1, .closings = -1 }, sizeof (Pty));

  if (!create_at (pty, path, options->baud)) {
    int code = errno;

    g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code),
                 "%s: cannot make the port: %s; name a new file in a folder that you may write to", name,
                 code == EEXIST ? "the path is taken" : g_strerror (code));
    free_pty (pty);
    return NULL;
  }

  RsPort *port = rs_port_new (&kind, pty, name, RS_MEDIUM_VIRTUAL, options);

  rs_port_attach (port, pty->master);
  return port;
}
