/* rsdump ports: the serial devices of this machine. */
#include "analysis/write/json-tree.h"
#include "capture/devices.h"
#include "cli/options.h"

static void
add_text (GString *out, const RsDevice *device)
{
  g_autofree char *line =
      g_strdup_printf ("%-14s %-12s %s", device->path, device->driver, device->description);

  g_string_append_printf (out, "%s\n", g_strchomp (line));
  if (device->by_id)
    g_string_append_printf (out, "    this adapter: %s\n", device->by_id);
  if (device->twin)
    g_string_append_printf (out, "    no serial number tells it from %s, so name it by its socket\n",
                            device->twin);
  if (device->by_path)
    g_string_append_printf (out, "    this socket:  %s\n", device->by_path);
  if (!device->allowed)
    g_string_append (out, "    permission denied; add yourself to the \"dialout\" group and log in again\n");
}

static void
add_json (GString *out, const RsDevice *device)
{
  rs_json_append_line (out, json_pack ("{so so so so so sb}", "path", rs_json_string (device->path), "driver",
                                       rs_json_string (device->driver), "description",
                                       rs_json_string (device->description), "by_id",
                                       rs_json_string (device->by_id), "by_path",
                                       rs_json_string (device->by_path), "allowed", device->allowed));
}

static CliExit
ports_main (int argc, char **argv)
{
  g_autofree char *root = NULL;
  const GOptionEntry own[] = {
    { "root", 0, 0, G_OPTION_ARG_FILENAME, &root,
      "Look in this folder's sys and dev, as of a container's host", "FOLDER" },
    { NULL },
  };
  g_auto (CliOptions) options = { 0 };

  if (!cli_options_parse (&cli_ports, own, argc, argv, &options) || !cli_options_need_no_arguments (&options))
    return CLI_EXIT_ERROR;

  g_autoptr (GPtrArray) devices = rs_devices_list (root ? root : "/");
  g_autoptr (GString) out = g_string_new (NULL);

  for (guint i = 0; i < devices->len; i++)
    (options.print.format == RS_FORMAT_JSON ? add_json : add_text) (out, devices->pdata[i]);
  if (!devices->len)
    cli_say ("no serial port found; plug an adapter in, or try one without hardware: rsdump send -i sim:sicp "
             "get power");
  return cli_print (out->str, out->len, CLI_EXIT_OK);
}

const CliCommand cli_ports = {
  .name = "ports",
  .arguments = "",
  .summary = "List the serial ports of this machine, without opening any",
  .examples = "  rsdump ports\n"
              "  rsdump ports -T json\n",
  .takes = CLI_TAKES_FORMAT,
  .main = ports_main,
};
