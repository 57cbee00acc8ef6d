/* rsdump probe: finds what a display answers to. */
#include "analysis/write/json-tree.h"
#include "capture/notation.h"
#include "cli/live.h"

typedef struct {
  const CliOptions *options;
  CliLive *live;
  RsCandidate first; /* that was found; no protocol until then */
  char *failure;     /* why none was; may be NULL */
} Probe;

static json_t *
to_json (const RsCandidate *candidate)
{
  return json_pack ("{ss so so}", "protocol", candidate->protocol->name, "baud",
                    rs_json_optional (candidate->baud != 0, candidate->baud), "address",
                    rs_json_optional (candidate->address != RS_NO_ADDRESS, candidate->address));
}

static void
on_progress (guint number, guint done, guint total, const char *text, gpointer user_data)
{
  cli_live_show_progress (((Probe *) user_data)->live, text);
}

static void
on_found (const RsCandidate *candidate, gpointer user_data)
{
  Probe *probe = user_data;
  g_autofree char *what = rs_candidate_describe (candidate);
  g_autoptr (GString) line = g_string_new (NULL);

  if (probe->options->print.format == RS_FORMAT_JSON)
    rs_json_append_line (line, to_json (candidate));
  else
    g_string_printf (line, "found %s\n", what);
  if (!probe->first.protocol)
    probe->first = *candidate;
  cli_live_show_progress (probe->live, NULL);
  cli_print (line->str, line->len, CLI_EXIT_OK);
}

static void
on_done (RsJobResult *result, gpointer user_data)
{
  Probe *probe = user_data;

  probe->failure = g_steal_pointer (&result->summary);
  cli_live_quit (probe->live, result->error);
  rs_job_result_free (result);
}

static void
on_ready (CliLive *live, gpointer user_data)
{
  Probe *probe = user_data;
  const CliOptions *options = probe->options;
  RsProbeOptions wanted = { options->protocols, options->engine.protocol, options->engine.baud,
                            options->addresses };

  probe->live = live;
  rs_jobs_add (rs_pipeline_jobs (cli_live_pipeline (live)),
               (RsJob){ .probe = g_memdup2 (&wanted, sizeof wanted) });
}

static char *
for_shell (const char *word)
{
  g_autofree char *shown = rs_text_shown (word);

  return rs_notation_for_shell (shown);
}

static char *
send_line (const CliOptions *options, const RsCandidate *found)
{
  g_autofree char *folder = rs_protocols_user_folder ();
  const char *file = found->protocol->file;
  g_autofree char *port = for_shell (options->port),
                  *protocol =
                      for_shell (file && !g_str_has_prefix (file, folder) ? file : found->protocol->name);
  const RsLineFormat *line = &options->engine.line;
  GString *text = g_string_new (NULL);

  g_string_printf (text, "rsdump send -i %s -p %s", port, protocol);
  if (found->baud)
    g_string_append_printf (text, " -b %u", found->baud);
  if (line->data_bits)
    g_string_append_printf (text, " --line %s", rs_line_name (*line).text);
  if (found->address != RS_NO_ADDRESS)
    g_string_append_printf (text, " -a %d", found->address);
  if (options->engine.timeout_ms)
    g_string_append_printf (text, " --timeout %u", options->engine.timeout_ms);
  g_string_append_printf (text, " %s\n",
                          found->protocol->queries[0] ? found->protocol->queries[0] : "COMMAND");
  return g_string_free (text, FALSE);
}

static CliExit
on_end (gpointer user_data)
{
  Probe *probe = user_data;
  g_autofree char *failure = g_steal_pointer (&probe->failure);

  if (probe->first.protocol) {
    g_autofree char *line = send_line (probe->options, &probe->first);

    if (probe->options->print.format == RS_FORMAT_TEXT)
      return cli_print (line, strlen (line), CLI_EXIT_OK);
    cli_say ("try: %s", g_strchomp (line));
    return CLI_EXIT_OK;
  }
  if (failure)
    cli_say ("%s", failure);
  return CLI_EXIT_FAULT;
}

static CliExit
probe_main (int argc, char **argv)
{
  g_auto (CliOptions) options = { 0 };
  Probe probe = { &options };

  if (!cli_options_parse (&cli_probe, NULL, argc, argv, &options) ||
      !cli_options_need_no_arguments (&options) || !cli_live_need_port (&options) ||
      !cli_options_need_standard_output (&options))
    return CLI_EXIT_ERROR;

  return cli_live_talk (&options,
                        &(CliTalker){ RS_LIVE_CONTROLLER, FALSE, on_ready, NULL, on_end, &probe,
                                      .jobs = { on_done, on_progress, on_found, .user_data = &probe } });
}

const CliCommand cli_probe = {
  .name = "probe",
  .arguments = "-i PORT",
  .summary = "Find the protocol, baud and address that a display answers",
  .examples = "  rsdump probe -i /dev/ttyUSB0\n"
              "  rsdump probe -i /dev/ttyUSB0 -p sicp -b 9600 -a 1-25      every display of a wall\n",
  .takes = CLI_TAKES_TALK | CLI_TAKES_ADDRESSES,
  .main = probe_main,
};
