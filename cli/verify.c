/* rsdump verify: a controller or a display against the specification. */
#include "analysis/analysers.h"
#include "analysis/write/results.h"
#include "cli/report.h"

static CliExit
print_verdict (const CliOptions *options, const RsVerdict *verdict, CliExit status)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (options->print.format == RS_FORMAT_JSON)
    rs_verdict_append_json (text, verdict);
  else
    rs_verdict_append_text (text, verdict, options->print.color);
  return cli_print (text->str, text->len,
                    status == CLI_EXIT_OK && !verdict->passed ? CLI_EXIT_FAULT : status);
}

static CliExit
verify_main (int argc, char **argv)
{
  static const char *const side_names[] = { "controller", "display", "both", NULL };
  static const RsSide sides[] = { RS_SIDE_CONTROLLER, RS_SIDE_DISPLAY, RS_SIDE_BOTH };
  g_autofree char *report = NULL, *side_name = NULL;
  gboolean strict = FALSE;
  const GOptionEntry own[] = {
    { "side", 0, 0, G_OPTION_ARG_FILENAME, &side_name, "controller (the default), display or both", "SIDE" },
    { "strict", 0, 0, G_OPTION_ARG_NONE, &strict, "Fail on the polling rules too, which otherwise warn",
      NULL },
    { "report", 0, 0, G_OPTION_ARG_FILENAME, &report, "Also write a page (.html) or JUnit results (.xml)",
      "FILE" },
    { NULL },
  };
  g_auto (CliOptions) options = { 0 };

  if (!cli_options_parse (&cli_verify, own, argc, argv, &options))
    return CLI_EXIT_ERROR;

  int side = side_name ? cli_choose ("--side", side_name, side_names) : 0;
  CliReportKind kind = cli_report_check (&options, report, TRUE);

  if (side < 0 || kind == CLI_REPORT_INVALID)
    return CLI_EXIT_ERROR;

  g_auto (RsAnalysers) analysers = { .verifier = rs_verifier_new (),
                                     .plots = kind == CLI_REPORT_HTML ? rs_plots_new () : NULL };
  CliExit status;
  g_autoptr (CliRun) run =
      cli_source_run (&options, (CliRunSetup){ .func = rs_analysers_add, .user_data = &analysers }, &status);

  if (!run)
    return status;

  g_autoptr (RsVerdict) verdict = rs_verifier_conclude (analysers.verifier, sides[side], strict);

  status = print_verdict (&options, verdict, status);
  return cli_report_save (&options, report, kind,
                          (RsReport){ NULL, cli_run_settings (run), analysers.plots, NULL, verdict }, status);
}

const CliCommand cli_verify = {
  .name = "verify",
  .arguments = "[FILE...]",
  .summary = "Judge a controller, or a display, against the specification",
  .examples =
      "  rsdump verify lobby.pcap\n"
      "  rsdump verify lobby.pcap --side both --report lobby.html\n"
      "  rsdump verify --controller pty:/tmp/tv --display sim:modbus --duration 60 --report junit.xml\n",
  .takes = CLI_TAKES_ANY_SOURCE,
  .main = verify_main,
};
