/* rsdump compare: what differs between a capture that works and one that does not. */
#include "analysis/analysers.h"
#include "analysis/write/results.h"
#include "cli/source.h"

/* Returns whether the file was read, if only as far as it goes. */
static gboolean
transcribe (const CliOptions *options, char *path, RsAnalysers *analysers, CliExit *status)
{
  char *paths[] = { path, NULL };
  CliOptions one = *options;
  CliExit own;

  one.arguments = paths;

  g_autoptr (CliRun) run =
      cli_source_run (&one, (CliRunSetup){ .func = rs_analysers_add, .user_data = analysers }, &own);

  *status = MAX (*status, own);
  if (run)
    rs_transcript_finish (analysers->transcript, cli_run_settings (run));
  return run != NULL;
}

static CliExit
compare_main (int argc, char **argv)
{
  g_auto (CliOptions) options = { 0 };

  if (!cli_options_parse (&cli_compare, NULL, argc, argv, &options))
    return CLI_EXIT_ERROR;
  if (g_strv_length (options.arguments) != 2)
    return cli_fail ("name two captures: first the one that works, then the one that does not");

  g_auto (RsAnalysers) good = { .transcript = rs_transcript_new (options.protocols) };
  g_auto (RsAnalysers) bad = { .transcript = rs_transcript_new (options.protocols) };
  CliExit status = CLI_EXIT_OK;

  if (!transcribe (&options, options.arguments[0], &good, &status) ||
      !transcribe (&options, options.arguments[1], &bad, &status))
    return status;
  if (!rs_transcript_get (good.transcript)->count)
    return cli_fail ("%s holds no command to compare with", options.arguments[0]);

  g_autoptr (RsComparison) comparison = rs_compare (good.transcript, bad.transcript);
  g_autoptr (GString) text = g_string_new (NULL);

  if (options.print.format == RS_FORMAT_JSON)
    rs_comparison_append_json (text, comparison);
  else
    rs_comparison_append_text (text, comparison, options.print.color);
  return cli_print (text->str, text->len,
                    status == CLI_EXIT_OK && comparison->differences->len ? CLI_EXIT_FAULT : status);
}

const CliCommand cli_compare = {
  .name = "compare",
  .arguments = "GOOD BAD",
  .summary = "Say what differs between a capture that works and one that does not",
  .examples = "  rsdump compare makers-tool.pcapng controller.log\n"
              "  rsdump compare good.pcap bad.pcap -T json\n",
  .takes = CLI_TAKES_READING | CLI_TAKES_PROTOCOL | CLI_TAKES_FORMAT | CLI_TAKES_TIMING,
  .main = compare_main,
};
