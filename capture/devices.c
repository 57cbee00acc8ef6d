#include "capture/devices.h"

#include <linux/major.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define TTY_CLASS "sys/class/tty"
/* From a tty's device up to its USB device: the port, the interface, the device. */
#define USB_DEPTH 3

static char *
printable (const char *text)
{
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  GString *clean = g_string_new (NULL);

  for (const char *at = valid; *at; at = g_utf8_next_char (at))
    g_string_append_unichar (clean, g_unichar_isprint (g_utf8_get_char (at)) ? g_utf8_get_char (at) : ' ');
  return g_strstrip (g_string_free (clean, FALSE));
}

/* NULL if it is missing. */
static char *
read_attribute (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autofree char *text = NULL;

  return g_file_get_contents (path, &text, NULL, NULL) ? printable (text) : NULL;
}

/* The last part of where a link leads; empty if it is no link. */
static char *
link_target (const char *folder, const char *name)
{
  g_autofree char *path = g_build_filename (folder, name, NULL);
  g_autofree char *target = g_file_read_link (path, NULL);
  g_autofree char *last = target ? g_path_get_basename (target) : g_strdup ("");

  return printable (last);
}

/* Since Linux 6.5, two devices of the serial core stand between a UART and its driver. */
static char *
find_driver (const char *device_folder)
{
  g_autofree char *subsystem = link_target (device_folder, "subsystem");

  return link_target (device_folder, g_str_equal (subsystem, "serial-base") ? "../../driver" : "driver");
}

/* NULL where the tty's device is on another bus. */
static char *
find_usb_device (const char *device_folder)
{
  char *real = realpath (device_folder, NULL);

  for (int depth = 0; real && depth < USB_DEPTH; depth++) {
    g_autofree char *vendor = read_attribute (real, "idVendor");

    if (vendor)
      return real;
    *strrchr (real, '/') = '\0';
    if (!real[0])
      break;
  }
  g_free (real);
  return NULL;
}

/* Those that the folder has, with a space between them. */
static char *
join_attributes (const char *folder, const char *const *names)
{
  GString *text = g_string_new (NULL);

  for (; folder && *names; names++) {
    g_autofree char *value = read_attribute (folder, *names);

    if (value && value[0])
      g_string_append_printf (text, "%s%s", text->len ? " " : "", value);
  }
  return g_string_free (text, FALSE);
}

/* The controller, and the way through its hubs. The bus's number is left out, since a dock gets a new one. */
static char *
name_socket (const char *usb_folder)
{
  g_autofree char *last = g_path_get_basename (usb_folder);
  g_autofree char *bus = g_strdup_printf ("/usb%.*s/", (int) strcspn (last, "-"), last);
  const char *at = g_strrstr (usb_folder, bus);

  return g_strdup_printf ("%.*s %s", at ? (int) (at - usb_folder) : 0, usb_folder,
                          last + strcspn (last, "-"));
}

static void
read_usb (RsDevice *device, const char *device_folder)
{
  static const char *const names[] = { "manufacturer", "product", "serial", NULL };
  static const char *const numbers[] = { "idVendor", "idProduct", NULL };
  static const char *const functions[] = { "bInterfaceNumber", "../bInterfaceNumber", "port_number", NULL };
  g_autofree char *folder = find_usb_device (device_folder);

  device->description = join_attributes (folder, names);
  if (!folder)
    return;

  g_autofree char *type = join_attributes (folder, numbers),
                  *function = join_attributes (device_folder, functions);
  g_autofree char *serial = read_attribute (folder, "serial");

  device->model = g_strjoin ("/", type, function, device->description, NULL);
  device->socket = name_socket (folder);
  device->has_serial = serial && serial[0];
}

/* The first link to the device in one of udev's folders, or NULL. */
static char *
find_alias (const char *root, const char *aliases, const char *name)
{
  g_autofree char *folder = g_build_filename (root, aliases, NULL);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  g_autofree char *first = NULL;
  const char *alias;

  while (dir && (alias = g_dir_read_name (dir))) {
    g_autofree char *target = link_target (folder, alias);

    if (g_str_equal (target, name) && (!first || strcmp (alias, first) < 0)) {
      g_free (first);
      first = printable (alias);
    }
  }
  return first ? g_build_filename (aliases, first, NULL) : NULL;
}

/* NULL for a console or a pty, and for the UARTs that the kernel lists without having found them. */
static RsDevice *
read_device (const char *root, const char *folder, const char *name)
{
  g_autofree char *tty_folder = g_build_filename (folder, name, NULL);
  g_autofree char *device_folder = g_build_filename (tty_folder, "device", NULL);
  g_autofree char *uart_type = read_attribute (tty_folder, "type");
  g_autofree char *node = g_build_filename (root, "dev", name, NULL);

  if (!g_file_test (device_folder, G_FILE_TEST_IS_DIR) || g_strcmp0 (uart_type, "0") == 0 ||
      access (node, F_OK) != 0)
    return NULL;

  RsDevice *device = g_new0 (RsDevice, 1);
  g_autofree char *shown = printable (name);

  device->path = g_build_filename ("/dev", shown, NULL);
  device->driver = find_driver (device_folder);
  read_usb (device, device_folder);
  device->by_id = find_alias (root, "/dev/serial/by-id", name);
  device->by_path = find_alias (root, "/dev/serial/by-path", name);
  device->allowed = access (node, R_OK | W_OK) == 0;
  return device;
}

static void
free_device (gpointer data)
{
  RsDevice *device = data;

  g_free (device->path);
  g_free (device->driver);
  g_free (device->description);
  g_free (device->by_id);
  g_free (device->by_path);
  g_free (device->model);
  g_free (device->socket);
  g_free (device->twin);
  g_free (device);
}

static int
compare_devices (gconstpointer a, gconstpointer b)
{
  return strverscmp ((*(RsDevice *const *) a)->path, (*(RsDevice *const *) b)->path);
}

/* udev gives twins one by-id link, which leads to whichever it saw last. */
static void
find_twin (RsDevice *device, const GPtrArray *devices)
{
  for (guint i = 0; device->model && !device->twin && i < devices->len; i++) {
    const RsDevice *other = devices->pdata[i];

    if (other != device && g_strcmp0 (other->model, device->model) == 0) {
      device->twin = g_strdup (other->path);
      g_clear_pointer (&device->by_id, g_free);
    }
  }
}

GPtrArray *
rs_devices_list (const char *root)
{
  GPtrArray *devices = g_ptr_array_new_with_free_func (free_device);
  g_autofree char *folder = g_build_filename (root, TTY_CLASS, NULL);
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);
  const char *name;

  while (dir && (name = g_dir_read_name (dir))) {
    RsDevice *device = read_device (root, folder, name);

    if (device)
      g_ptr_array_add (devices, device);
  }
  g_ptr_array_sort (devices, compare_devices);
  for (guint i = 0; i < devices->len; i++)
    find_twin (devices->pdata[i], devices);
  return devices;
}

const RsDevice *
rs_devices_find (const GPtrArray *devices, const char *name)
{
  g_autofree char *real = realpath (name, NULL);

  for (guint i = 0; real && i < devices->len; i++) {
    const RsDevice *device = devices->pdata[i];

    if (g_str_has_suffix (real, device->path))
      return device;
  }
  return NULL;
}

char *
rs_device_driver (const char *root, const char *name)
{
  g_autofree char *real = realpath (name, NULL);
  g_autofree char *tty = g_path_get_basename (real ? real : name);
  g_autofree char *device_folder = g_build_filename (root, TTY_CLASS, tty, "device", NULL);

  return find_driver (device_folder);
}

gboolean
rs_device_is_pty (const char *name)
{
  struct stat status;
  guint number = stat (name, &status) == 0 && S_ISCHR (status.st_mode) ? major (status.st_rdev) : 0;

  return number >= UNIX98_PTY_SLAVE_MAJOR && number < UNIX98_PTY_SLAVE_MAJOR + UNIX98_PTY_MAJOR_COUNT;
}
