/* rsdump as a capture interface of Wireshark, which asks by --extcap-... options what it offers and then has
 * it write to a FIFO. Wireshark shows whatever comes on standard error as an error. */
#include "capture/devices.h"
#include "cli/source.h"

#define INTERFACE "rsdump"
#define FROM_PROTOCOL "default"
#define DETECT "detect"

typedef struct {
  gboolean interfaces, dlts, config, capture;
  char *interface, *fifo, *filter, *tx, *rx, *both, *protocol, *baud, *line;
} Call;

static void
call_clear (Call *call)
{
  char *strings[] = { call->interface, call->fifo,     call->filter, call->tx,  call->rx,
                      call->both,      call->protocol, call->baud,   call->line };

  for (gsize i = 0; i < G_N_ELEMENTS (strings); i++)
    g_free (strings[i]);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Call, call_clear)

static void
add_value (GString *out, int number, const char *value, const char *title, gboolean is_default)
{
  /* The grammar has no escape for its braces. */
  g_autofree char *shown = g_strdelimit (g_strdup (title), "{}", ' ');

  g_string_append_printf (out, "value {arg=%d}{value=%s}{display=%s}%s\n", number, value, g_strchomp (shown),
                          is_default ? "{default=true}" : "");
}

static void
add_port_choice (GString *out, int number, const char *option, const char *title, const GPtrArray *devices)
{
  g_string_append_printf (out, "arg {number=%d}{call=--%s}{display=%s}{type=selector}\n", number, option,
                          title);
  add_value (out, number, "none", "none", TRUE);
  for (guint i = 0; i < devices->len; i++) {
    const RsDevice *device = devices->pdata[i];
    g_autofree char *label = g_strjoin (" ", device->path, device->description, NULL);

    add_value (out, number, device->path, label, FALSE);
  }
}

static void
add_config (GString *out)
{
  static const char *const bauds[] = { "auto", RS_OFFERED_BAUDS };
  g_autoptr (GPtrArray) devices = rs_devices_list ("/");
  g_autoptr (RsProtocols) protocols = cli_load_protocols (NULL, TRUE);

  add_port_choice (out, 0, "tx", "TX: from the controller", devices);
  add_port_choice (out, 1, "rx", "RX: from the display", devices);
  add_port_choice (out, 2, "both", "Or one line with both", devices);
  g_string_append (out, "arg {number=3}{call=--protocol}{display=Protocol}{type=selector}\n");
  add_value (out, 3, DETECT, "Detect it", TRUE);
  RS_FOR_EACH_PROTOCOL (protocol, protocols)
    if (protocol->baud)
      add_value (out, 3, protocol->name, protocol->title, FALSE);
  g_string_append (out, "arg {number=4}{call=--baud}{display=Baud}{type=selector}"
                        "{tooltip=The default is the protocol's rate; auto steps through the rates}\n");
  add_value (out, 4, FROM_PROTOCOL, FROM_PROTOCOL, TRUE);
  for (gsize i = 0; i < G_N_ELEMENTS (bauds); i++)
    add_value (out, 4, bauds[i], bauds[i], FALSE);
  g_string_append (out, "arg {number=5}{call=--line}{display=Line format}{type=string}{placeholder=8N1}"
                        "{tooltip=The default is the protocol's}{validation=^([5-8][NEOMSneoms][12])?$}\n");
}

static void
add_option (GStrvBuilder *arguments, const char *option, const char *value, const char *unset)
{
  if (value && value[0] && g_strcmp0 (value, unset) != 0)
    g_strv_builder_add_many (arguments, option, value, NULL);
}

/* As `rsdump --tx ... --rx ... -q --by-frame -w FIFO`. */
static CliExit
capture (const Call *call)
{
  g_autoptr (GStrvBuilder) builder = g_strv_builder_new ();
  g_auto (CliOptions) options = { .hushed = TRUE };
  CliExit status;

  if (!call->fifo)
    return cli_fail ("--capture needs --fifo PATH");
  g_strv_builder_add_many (builder, "rsdump", "-q", "--by-frame", "-w", call->fifo, NULL);
  add_option (builder, "--tx", call->tx, "none");
  add_option (builder, "--rx", call->rx, "none");
  add_option (builder, "-i", call->both, "none");
  add_option (builder, "-p", call->protocol, DETECT);
  add_option (builder, "-b", call->baud, FROM_PROTOCOL);
  add_option (builder, "--line", call->line, NULL);

  g_auto (GStrv) arguments = g_strv_builder_end (builder);
  int count = (int) g_strv_length (arguments);
  /* The parser rearranges the list that it is given. */
  g_autofree char **borrowed = g_memdup2 (arguments, (count + 1) * sizeof *arguments);

  if (!cli_options_parse (&cli_list, NULL, count, borrowed, &options))
    return CLI_EXIT_ERROR;
  if (!options.tx && !options.rx && !options.port)
    return cli_fail ("choose the ports to tap in the interface's options");

  CliRun *run = cli_source_run (&options, (CliRunSetup){ .lists = TRUE }, &status);

  g_clear_pointer (&run, cli_run_free);
  return status;
}

static gboolean
parse (Call *call, int argc, char **argv)
{
  const GOptionEntry entries[] = {
    { "extcap-interfaces", 0, 0, G_OPTION_ARG_NONE, &call->interfaces },
    { "extcap-dlts", 0, 0, G_OPTION_ARG_NONE, &call->dlts },
    { "extcap-config", 0, 0, G_OPTION_ARG_NONE, &call->config },
    { "capture", 0, 0, G_OPTION_ARG_NONE, &call->capture },
    { "extcap-interface", 0, 0, G_OPTION_ARG_FILENAME, &call->interface },
    { "extcap-capture-filter", 0, 0, G_OPTION_ARG_FILENAME, &call->filter },
    { "fifo", 0, 0, G_OPTION_ARG_FILENAME, &call->fifo },
    { "tx", 0, 0, G_OPTION_ARG_FILENAME, &call->tx },
    { "rx", 0, 0, G_OPTION_ARG_FILENAME, &call->rx },
    { "both", 0, 0, G_OPTION_ARG_FILENAME, &call->both },
    { "protocol", 0, 0, G_OPTION_ARG_FILENAME, &call->protocol },
    { "baud", 0, 0, G_OPTION_ARG_FILENAME, &call->baud },
    { "line", 0, 0, G_OPTION_ARG_FILENAME, &call->line },
    { NULL },
  };
  g_autoptr (GOptionContext) context = g_option_context_new (NULL);
  g_autoptr (GError) error = NULL;

  /* Such as --extcap-version, and whatever later versions of Wireshark add. */
  g_option_context_set_ignore_unknown_options (context, TRUE);
  g_option_context_add_main_entries (context, entries, NULL);
  if (!g_option_context_parse (context, &argc, &argv, &error))
    return !cli_fail ("%s", error->message);
  if (call->interface && !g_str_equal (call->interface, INTERFACE))
    return !cli_fail ("there is no interface \"%s\", only \"" INTERFACE "\"", call->interface);
  return TRUE;
}

CliExit
cli_extcap_main (int argc, char **argv)
{
  static const char no_filter[] = "this interface takes no capture filter; use a display filter";
  g_auto (Call) call = { 0 };
  g_autoptr (GString) out = g_string_new (NULL);

  if (!parse (&call, argc, argv))
    return CLI_EXIT_ERROR;

  gboolean has_filter = call.filter && call.filter[0];

  if (call.capture)
    return has_filter ? cli_fail ("%s", no_filter) : capture (&call);
  if (call.dlts)
    g_string_append (out, "dlt {number=250}{name=RTAC_SERIAL}{display=Serial frames with their direction}\n");
  else if (call.config)
    add_config (out);
  else if (has_filter)
    g_string_append_printf (out, "%s\n", no_filter);
  else if (call.interfaces || !call.interface)
    g_string_append (out,
                     "extcap {version=" RS_VERSION "}\n"
                     "interface {value=" INTERFACE "}{display=RS-232 tap of a display's control line}\n");
  return cli_print (out->str, out->len, CLI_EXIT_OK);
}
