/* rsdump stats: counts, latencies, and the last known state of each display. */
#include "analysis/analysers.h"
#include "analysis/write/results.h"
#include "cli/source.h"

static CliExit
stats_main (int argc, char **argv)
{
  g_auto (CliOptions) options = { 0 };

  if (!cli_options_parse (&cli_stats, NULL, argc, argv, &options))
    return CLI_EXIT_ERROR;

  g_auto (RsAnalysers) analysers = { .tally = rs_tally_new () };
  CliExit status;
  g_autoptr (CliRun) run =
      cli_source_run (&options, (CliRunSetup){ .func = rs_analysers_add, .user_data = &analysers }, &status);

  if (!run)
    return status;

  g_autoptr (RsStats) stats = rs_tally_conclude (analysers.tally);
  g_autoptr (GString) text = g_string_new (NULL);

  if (options.print.format == RS_FORMAT_JSON)
    rs_stats_append_json (text, stats);
  else
    rs_stats_append_text (text, stats, options.print.color);
  return cli_print (text->str, text->len, status);
}

const CliCommand cli_stats = {
  .name = "stats",
  .arguments = "[FILE...]",
  .summary = "Count commands and findings; show latencies and each display's last known state",
  .examples = "  rsdump stats lobby.pcap\n"
              "  rsdump stats lobby.pcap -Y 'address == 2' -T json\n"
              "  rsdump stats --tx /dev/ttyUSB0 --rx /dev/ttyUSB1 --duration 60\n",
  .takes = CLI_TAKES_ANY_SOURCE,
  .main = stats_main,
};
