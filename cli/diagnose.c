/* rsdump diagnose: why the display ignores commands. */
#include "analysis/analysers.h"
#include "analysis/write/results.h"
#include "cli/report.h"

/* A live run looks again after each problem at first, and then ever less often, to bound the work. */
#define EAGER_PROBLEMS 32

typedef struct {
  const CliOptions *options;
  RsAnalysers *analysers;
  GPtrArray *said; /* the codes printed while live; NULL where nothing is */
  guint64 records, problems, next_look;
} Watch;

static void
say_what_is_sure (Watch *watch, const RsSettings *settings)
{
  g_autoptr (RsDiagnosis) diagnosis = rs_diagnoser_conclude (watch->analysers->diagnoser, settings);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < diagnosis->causes->len; i++) {
    const RsCause *cause = diagnosis->causes->pdata[i];

    if (cause->confidence == RS_CONFIDENCE_CERTAIN &&
        !g_ptr_array_find_with_equal_func (watch->said, rs_cause_name (cause), g_str_equal, NULL)) {
      rs_cause_append_text (text, cause, watch->options->print.color);
      g_ptr_array_add (watch->said, (gpointer) rs_cause_name (cause));
    }
  }
  cli_print (text->str, text->len, CLI_EXIT_OK);
}

static void
take_record (const RsRecord *record, gpointer user_data)
{
  Watch *watch = user_data;

  rs_analysers_add (record, watch->analysers);
  /* Some causes show in records that have no finding, so it looks at intervals as well as after problems. */
  if (watch->said && (++watch->records >= watch->next_look ||
                      (record->findings->count && ++watch->problems <= EAGER_PROBLEMS))) {
    watch->next_look = watch->records + 1 + MIN (watch->records / EAGER_PROBLEMS, EAGER_PROBLEMS);
    say_what_is_sure (watch, record->settings);
  }
}

static CliExit
print_diagnosis (const Watch *watch, const RsDiagnosis *diagnosis, CliExit status)
{
  g_autoptr (GString) text = g_string_new (NULL);

  if (watch->options->print.format == RS_FORMAT_JSON)
    rs_diagnosis_append_json (text, diagnosis);
  else
    rs_diagnosis_append_text (text, diagnosis, watch->said ? (const char *const *) watch->said->pdata : NULL,
                              watch->options->print.color);
  return cli_print (text->str, text->len,
                    status == CLI_EXIT_OK && diagnosis->causes->len ? CLI_EXIT_FAULT : status);
}

static CliExit
diagnose_main (int argc, char **argv)
{
  g_autofree char *report = NULL;
  const GOptionEntry own[] = {
    { "report", 0, 0, G_OPTION_ARG_FILENAME, &report, "Also write one self-contained page", "FILE.html" },
    { NULL },
  };
  g_auto (CliOptions) options = { 0 };

  if (!cli_options_parse (&cli_diagnose, own, argc, argv, &options))
    return CLI_EXIT_ERROR;

  CliReportKind kind = cli_report_check (&options, report, FALSE);

  if (kind == CLI_REPORT_INVALID)
    return CLI_EXIT_ERROR;

  gboolean speaks_early = cli_source_is_live (&options) && options.print.format == RS_FORMAT_TEXT;
  g_auto (RsAnalysers) analysers = { rs_diagnoser_new (options.protocols),
                                     .plots = report ? rs_plots_new () : NULL };
  g_autoptr (GPtrArray) said = speaks_early ? g_ptr_array_new_null_terminated (1, NULL, TRUE) : NULL;
  Watch watch = { &options, &analysers, said };
  CliExit status;
  g_autoptr (CliRun) run =
      cli_source_run (&options, (CliRunSetup){ .func = take_record, .user_data = &watch }, &status);

  if (!run)
    return status;

  const RsSettings *settings = cli_run_settings (run);
  g_autoptr (RsDiagnosis) diagnosis = rs_diagnoser_conclude (analysers.diagnoser, settings);

  status = print_diagnosis (&watch, diagnosis, status);
  return cli_report_save (&options, report, kind, (RsReport){ NULL, settings, analysers.plots, diagnosis },
                          status);
}

const CliCommand cli_diagnose = {
  .name = "diagnose",
  .arguments = "[FILE...]",
  .summary = "Say why the display ignores commands, and how to fix it",
  .examples = "  rsdump diagnose --tx /dev/ttyUSB0 --rx /dev/ttyUSB1 -p sicp   live; Ctrl-C ends it\n"
              "  rsdump diagnose lobby.pcap --report lobby.html                 a page to send on\n"
              "  rsdump diagnose terminal.log\n",
  .takes = CLI_TAKES_ANY_SOURCE,
  .main = diagnose_main,
};
