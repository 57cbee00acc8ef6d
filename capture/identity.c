#include "capture/identity.h"

#include "capture/devices.h"

#include <fcntl.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define LINKS_MAX 40

typedef enum {
  FOLLOW_NAME,   /* a fixed port, or a name that stands for a socket */
  FOLLOW_SERIAL, /* a USB adapter, to any socket */
  FOLLOW_SOCKET, /* a USB adapter that has no serial number of its own */
  FOLLOW_LINK,   /* a pty, whose number means nothing once it is gone; only a new link names a new one */
} Follow;

struct RsIdentity {
  char *root, *name;
  Follow follow;
  GPtrArray *devices;
  const RsDevice *device;
  int link; /* held open, so that a new link cannot get its inode; or -1 */
};

/* Opens the last link on the way from the name to its device, or gives -1. */
static int
open_last_link (const char *name)
{
  g_autofree char *path = g_strdup (name), *last = NULL;

  for (int i = 0; i < LINKS_MAX; i++) {
    g_autofree char *target = g_file_read_link (path, NULL), *folder = g_path_get_dirname (path);

    if (!target)
      break;
    g_free (last);
    last = path;
    path = g_path_is_absolute (target) ? g_strdup (target) : g_build_filename (folder, target, NULL);
  }
  return last ? open (last, O_PATH | O_NOFOLLOW | O_CLOEXEC) : -1;
}

static void
close_link (int link)
{
  if (link >= 0)
    close (link);
}

static Follow
choose_rule (const char *name, const RsDevice *device)
{
  if (!device || !device->model || strstr (name, "/by-path/"))
    return FOLLOW_NAME;
  return device->has_serial && !device->twin ? FOLLOW_SERIAL : FOLLOW_SOCKET;
}

RsIdentity *
rs_identity_new (const char *root, const char *name)
{
  RsIdentity *identity = g_new0 (RsIdentity, 1);

  identity->root = g_strdup (root);
  identity->name = g_strdup (name);
  if (rs_device_is_pty (name)) {
    identity->follow = FOLLOW_LINK;
  } else {
    identity->devices = rs_devices_list (root);
    identity->device = rs_devices_find (identity->devices, name);
    identity->follow = choose_rule (name, identity->device);
  }
  identity->link = -1;
  rs_identity_renew (identity);
  return identity;
}

void
rs_identity_free (RsIdentity *identity)
{
  close_link (identity->link);
  g_clear_pointer (&identity->devices, g_ptr_array_unref);
  g_free (identity->root);
  g_free (identity->name);
  g_free (identity);
}

void
rs_identity_renew (RsIdentity *identity)
{
  close_link (identity->link);
  identity->link = identity->follow == FOLLOW_LINK ? open_last_link (identity->name) : -1;
}

static gboolean
has_new_link (const RsIdentity *identity)
{
  int link = open_last_link (identity->name);
  struct stat now, before;
  gboolean is_new = link >= 0 && identity->link >= 0 && fstat (link, &now) == 0 &&
                    fstat (identity->link, &before) == 0 && now.st_ino != before.st_ino;

  close_link (link);
  return is_new;
}

static char *
find_adapter (const RsIdentity *identity)
{
  g_autoptr (GPtrArray) devices = rs_devices_list (identity->root);
  const RsDevice *wanted = identity->device;

  for (guint i = 0; i < devices->len; i++) {
    const RsDevice *device = devices->pdata[i];

    if (g_strcmp0 (device->model, wanted->model) == 0 &&
        (g_str_equal (device->socket, wanted->socket) ||
         (identity->follow == FOLLOW_SERIAL && !device->twin)))
      return g_build_filename (identity->root, device->path, NULL);
  }
  return NULL;
}

char *
rs_identity_find (const RsIdentity *identity, gboolean *is_taken)
{
  gboolean exists = g_file_test (identity->name, G_FILE_TEST_EXISTS);
  char *path = NULL;

  if (identity->follow == FOLLOW_SERIAL || identity->follow == FOLLOW_SOCKET)
    path = find_adapter (identity);
  else if ((identity->follow == FOLLOW_NAME || has_new_link (identity)) && exists)
    path = g_strdup (identity->name);
  *is_taken = exists && !path;
  return path;
}
