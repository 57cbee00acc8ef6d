/* The serial devices of this machine, from sysfs. Nothing is opened, since opening raises DTR and RTS. */
#pragma once

#include <glib.h>

/* All text is valid UTF-8 without control characters, whatever an adapter calls itself. */
typedef struct {
  char *path;        /* /dev/ttyUSB0 */
  char *driver;      /* ftdi_sio; may be empty */
  char *description; /* maker, product and serial number; may be empty */
  char *by_id;       /* a path that follows the adapter, or NULL */
  char *by_path;     /* a path that follows the socket it is plugged into, or NULL */
  gboolean allowed;  /* this user may open it */

  /* Of a USB adapter; otherwise NULL and FALSE. The first two are only for comparing. */
  char *model;  /* all that it says of itself, and which of its ports this is */
  char *socket; /* where it is plugged in */
  gboolean has_serial;
  char *twin; /* the path of another that says just the same; they then have no `by_id` */
} RsDevice;

/* The RsDevices, sorted by path. `root` is "/", or a folder that holds a sys and a dev. Unref the array. */
GPtrArray *rs_devices_list (const char *root);

/* The device that a path or a link leads to, or NULL. */
const RsDevice *rs_devices_find (const GPtrArray *devices, const char *name);

/* Its RsDevice.driver alone, without listing the others. Free with g_free(). */
char *rs_device_driver (const char *root, const char *name);

gboolean rs_device_is_pty (const char *name);
