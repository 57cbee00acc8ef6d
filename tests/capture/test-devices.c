#include "capture/devices.h"
#include "capture/identity.h"
#include "tests/capture/rig.h"

#include <unistd.h>

#define USB "sys/devices/usb1/1-2"

static char *
make_room (const char *root, const char *name)
{
  char *path = g_build_filename (root, name, NULL);
  g_autofree char *folder = g_path_get_dirname (path);

  g_mkdir_with_parents (folder, 0700);
  return path;
}

static void
add_file (const char *root, const char *name, const char *text)
{
  g_autofree char *path = make_room (root, name);

  CU_ASSERT (g_file_set_contents (path, text, -1, NULL));
}

static void
add_link (const char *root, const char *name, const char *target)
{
  g_autofree char *path = make_room (root, name);

  CHECK_INT (symlink (target, path), 0);
}

static void
add_uart (const char *root, const char *name, const char *type)
{
  g_autofree char *node = g_strconcat ("dev/", name, NULL);
  g_autofree char *type_file = g_strconcat ("sys/class/tty/", name, "/type", NULL);
  g_autofree char *driver = g_strconcat ("sys/class/tty/", name, "/device/driver", NULL);

  add_file (root, node, "");
  add_file (root, type_file, type);
  add_link (root, driver, "../../bus/pnp/drivers/serial");
}

static void
an_adapter_has_its_maker_and_its_lasting_names (void)
{
  g_auto (Folder) root = folder_new ();

  add_file (root, "dev/ttyUSB0", "");
  add_file (root, USB "/idVendor", "0403\n");
  add_file (root, USB "/manufacturer", "FTDI\n");
  add_file (root, USB "/product", "FT232R\033[2J\xFF\n");
  add_link (root, USB "/1-2:1.0/ttyUSB0/driver", "../../bus/usb-serial/drivers/ftdi_sio");
  add_link (root, "sys/class/tty/ttyUSB0/device", "../../../../" USB "/1-2:1.0/ttyUSB0");
  add_link (root, "dev/serial/by-id/usb-FTDI-port0", "../../ttyUSB0");
  add_link (root, "dev/serial/by-id/usb-Another", "../../ttyUSB1");
  add_link (root, "dev/serial/by-path/pci-usb-0:2:1.0", "../../ttyUSB0");

  g_autoptr (GPtrArray) devices = rs_devices_list (root);

  CU_ASSERT_FATAL (devices->len == 1);

  const RsDevice *device = devices->pdata[0];

  CHECK_STR (device->path, "/dev/ttyUSB0");
  CHECK_STR (device->driver, "ftdi_sio");
  CHECK_STR (device->description, "FTDI FT232R [2J\uFFFD");
  CHECK_STR (device->by_id, "/dev/serial/by-id/usb-FTDI-port0");
  CHECK_STR (device->by_path, "/dev/serial/by-path/pci-usb-0:2:1.0");
  CU_ASSERT (device->allowed);

  g_autofree char *alias = g_build_filename (root, device->by_id, NULL);
  g_autofree char *driver = rs_device_driver (root, alias);

  CHECK_STR (driver, "ftdi_sio");
}

static void
only_real_ports_are_listed_and_in_order (void)
{
  g_auto (Folder) root = folder_new ();

  add_uart (root, "ttyS10", "4\n");
  add_uart (root, "ttyS2", "4\n");
  add_uart (root, "ttyS3", "0\n");
  add_file (root, "dev/tty1", "");
  add_file (root, "sys/class/tty/tty1/dev", "4:1\n");

  g_autoptr (GPtrArray) devices = rs_devices_list (root);

  CU_ASSERT_FATAL (devices->len == 2);
  CHECK_STR (((RsDevice *) devices->pdata[0])->path, "/dev/ttyS2");
  CHECK_STR (((RsDevice *) devices->pdata[1])->path, "/dev/ttyS10");
  CU_ASSERT_PTR_NULL (((RsDevice *) devices->pdata[0])->by_id);
}

static void
a_uart_behind_the_serial_core_has_its_own_driver (void)
{
  g_auto (Folder) root = folder_new ();

  add_file (root, "dev/ttyS0", "");
  add_link (root, "sys/devices/uart/driver", "../../bus/pnp/drivers/serial");
  add_link (root, "sys/devices/uart/ctrl/port/driver", "../../../../bus/serial-base/drivers/port");
  add_link (root, "sys/devices/uart/ctrl/port/subsystem", "../../../../bus/serial-base");
  add_link (root, "sys/class/tty/ttyS0/device", "../../../devices/uart/ctrl/port");

  g_autoptr (GPtrArray) devices = rs_devices_list (root);

  CU_ASSERT_FATAL (devices->len == 1);
  CHECK_STR (((RsDevice *) devices->pdata[0])->driver, "serial");
}

static void
a_machine_without_sysfs_has_no_ports (void)
{
  g_auto (Folder) root = folder_new ();
  g_autoptr (GPtrArray) devices = rs_devices_list (root);

  CHECK_INT (devices->len, 0);
}

/* `socket` is as sysfs has it, such as "1-2.1". */
static void
plug (const char *root, const char *tty, const char *socket, const char *serial)
{
  g_autofree char *usb = g_strdup_printf ("sys/devices/pci/usb%c/%s", socket[0], socket);
  g_autofree char *folder = g_build_filename (root, usb, NULL),
                  *port = g_build_filename (folder, "if", tty, NULL);
  g_autofree char *node = g_strconcat ("dev/", tty, NULL),
                  *link = g_strconcat ("sys/class/tty/", tty, "/device", NULL);
  g_autofree char *old = g_build_filename (root, link, NULL);

  unlink (old);
  add_file (root, node, "");
  add_file (folder, "idVendor", "1a86\n");
  add_file (folder, "serial", serial);
  add_file (port, "port_number", "0\n");
  add_link (root, link, port);
}

/* "ttyUSB1", "away", or "taken" while the name is another's. */
static void
check_found (const RsIdentity *identity, const char *expected)
{
  gboolean is_taken;
  g_autofree char *path = rs_identity_find (identity, &is_taken);

  CHECK_STR (path ? strrchr (path, '/') + 1 : is_taken ? "taken" : "away", expected);
}

static RsIdentity *
identify (const char *root, const char *name)
{
  g_autofree char *path = g_build_filename (root, "dev", name, NULL);

  return rs_identity_new (root, path);
}

static void
an_adapter_is_followed_by_its_serial_number (void)
{
  g_auto (Folder) root = folder_new ();

  plug (root, "ttyUSB0", "1-1", "A");

  g_autoptr (RsIdentity) identity = identify (root, "ttyUSB0");

  plug (root, "ttyUSB0", "1-1", "B");
  check_found (identity, "taken");
  plug (root, "ttyUSB1", "1-4", "A");
  check_found (identity, "ttyUSB1");
}

static void
twins_are_followed_by_their_sockets_and_have_no_by_id (void)
{
  static const char *const serials[] = { "", "0001" };

  for (gsize i = 0; i < G_N_ELEMENTS (serials); i++) {
    g_auto (Folder) root = folder_new ();

    plug (root, "ttyUSB0", "1-2.1", serials[i]);
    plug (root, "ttyUSB1", "1-2.2", serials[i]);
    add_link (root, "dev/serial/by-id/usb-1a86-port0", "../../ttyUSB0");

    g_autoptr (RsIdentity) identity = identify (root, "serial/by-id/usb-1a86-port0");
    g_autoptr (GPtrArray) devices = rs_devices_list (root);

    CU_ASSERT_PTR_NULL (((RsDevice *) devices->pdata[0])->by_id);
    CHECK_STR (((RsDevice *) devices->pdata[0])->twin, "/dev/ttyUSB1");
    plug (root, "ttyUSB0", "3-2.2", serials[i]);
    check_found (identity, "taken");
    plug (root, "ttyUSB1", "3-2.1", serials[i]);
    check_found (identity, "ttyUSB1");
  }
}

static void
a_by_path_name_means_whatever_is_in_the_socket (void)
{
  g_auto (Folder) root = folder_new ();

  plug (root, "ttyUSB0", "1-1", "A");
  add_link (root, "dev/serial/by-path/socket1", "../../ttyUSB0");

  g_autoptr (RsIdentity) identity = identify (root, "serial/by-path/socket1");

  plug (root, "ttyUSB0", "1-1", "B");
  check_found (identity, "socket1");
}

/* Its number may go to somebody's terminal. */
static void
a_pty_is_taken_again_only_through_a_new_link (void)
{
  g_auto (Folder) folder = folder_new ();
  g_autofree char *path = g_build_filename (folder, "tty", NULL);
  int cable = plug_in (path);
  g_autofree char *device = g_file_read_link (path, NULL);
  g_autoptr (RsIdentity) by_number = rs_identity_new (folder, device),
                         by_link = rs_identity_new (folder, path);

  check_found (by_number, "taken");
  check_found (by_link, "taken");
  unlink (path);
  check_found (by_link, "away");
  add_link (folder, "tty", device);
  check_found (by_link, "tty");
  close (cable);
}

UNIT_MAIN (TEST (an_adapter_is_followed_by_its_serial_number),
           TEST (twins_are_followed_by_their_sockets_and_have_no_by_id),
           TEST (a_by_path_name_means_whatever_is_in_the_socket),
           TEST (a_pty_is_taken_again_only_through_a_new_link),
           TEST (an_adapter_has_its_maker_and_its_lasting_names),
           TEST (only_real_ports_are_listed_and_in_order),
           TEST (a_uart_behind_the_serial_core_has_its_own_driver),
           TEST (a_machine_without_sysfs_has_no_ports))
