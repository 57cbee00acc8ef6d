/* rsdump SOURCE: one line a frame. */
#include "cli/source.h"
#include "dissectors/suggest.h"

#define VERSION_LINE "rsdump " RS_VERSION "\n"

/* In the order of the help. */
static const CliCommand *const subcommands[] = {
  &cli_diagnose, &cli_compare,  &cli_verify,    &cli_stats,    &cli_decode,
  &cli_encode,   &cli_commands, &cli_protocols, &cli_learn,    &cli_ports,
  &cli_send,     &cli_replay,   &cli_probe,     &cli_simulate, NULL,
};

/* A first argument that is no file may be a subcommand, misspelt or misplaced. */
static gboolean
suggest_subcommand (const char *word)
{
  if (!word || strpbrk (word, "./:") || g_str_equal (word, "-") || g_file_test (word, G_FILE_TEST_EXISTS))
    return FALSE;

  RsNearest nearest = rs_nearest_to (word);

  for (const CliCommand *const *command = subcommands; *command; command++)
    rs_nearest_try (&nearest, (*command)->name);
  if (!nearest.best)
    return FALSE;
  if (g_str_equal (nearest.best, word))
    cli_say ("the command comes before its options: rsdump %s ...", word);
  else
    cli_say ("\"%s\" is no file and no command; did you mean \"rsdump %s\"?", word, nearest.best);
  return TRUE;
}

static CliExit
list_main (int argc, char **argv)
{
  gboolean version = FALSE;
  const GOptionEntry own[] = { { "version", 0, 0, G_OPTION_ARG_NONE, &version, "Print the version", NULL },
                               { NULL } };
  g_auto (CliOptions) options = { 0 };
  CliExit status;

  if (!cli_options_parse (&cli_list, own, argc, argv, &options) || suggest_subcommand (options.arguments[0]))
    return CLI_EXIT_ERROR;
  if (version)
    return cli_print (VERSION_LINE, strlen (VERSION_LINE), CLI_EXIT_OK);

  g_autoptr (CliRun) run = cli_source_run (&options, (CliRunSetup){ .lists = TRUE }, &status);

  if (run && status == CLI_EXIT_OK)
    cli_run_say_summary (run);
  return status;
}

const CliCommand cli_list = {
  .arguments = "[FILE...]",
  .summary = "Decode the RS-232 line between a controller and a display, one line a frame.\n"
             "TX is controller to display, and RX is display to controller.",
  .examples =
      "  rsdump --tx /dev/ttyUSB0 --rx /dev/ttyUSB1 -w lobby.pcap   tap both wires, and save\n"
      "  rsdump lobby.pcap -Y 'severity >= warning'                 only the problems\n"
      "  rsdump terminal.log -V                                     another tool's log, with fields\n"
      "  rsdump --controller pty:/tmp/tv --display sim:sicp         stand between software and a display\n",
  .takes = CLI_TAKES_ANY_SOURCE | CLI_TAKES_LISTING,
  .main = list_main,
  .subcommands = subcommands,
};
