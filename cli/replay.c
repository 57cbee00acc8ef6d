/* rsdump replay: a capture's TX side again, with the replies compared. */
#include "cli/live.h"
#include "cli/output.h"
#include "cli/source.h"

#define SPEED_MIN 0.001
#define SPEED_MAX 1e6

typedef struct {
  CliOptions options;
  char *typed_speed;
  double speed;
  gboolean force, dry_run;
  RsTape *tape;
  RsPrinter *preview; /* of a dry run */
  CliLive *live;
  RsJobResult *result;
} Replay;

static void
replay_clear (Replay *replay)
{
  cli_options_clear (&replay->options);
  g_free (replay->typed_speed);
  g_clear_pointer (&replay->tape, rs_tape_free);
  g_clear_pointer (&replay->result, rs_job_result_free);
  g_clear_pointer (&replay->preview, rs_printer_free);
}

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (Replay, replay_clear)

static void
on_recorded (const RsRecord *record, gpointer user_data)
{
  Replay *replay = user_data;
  const RsFilter *filter = replay->options.filter;
  guint before = replay->tape->entries->len;

  rs_tape_add (replay->tape, record, !filter || rs_filter_matches (replay->options.filter, record));
  if (replay->preview && replay->tape->entries->len > before)
    rs_printer_add (replay->preview, record);
}

/* -b, --line and --timeout apply to the port that will be opened, so the file is read without them. */
static gboolean
load (Replay *replay)
{
  const CliOptions *options = &replay->options;
  CliOptions reading = {
    .arguments = options->arguments,
    .format = options->format,
    .conversation = options->conversation,
    .date_order = options->date_order,
    .engine = { options->engine.protocol, options->protocols, .swap = options->engine.swap },
  };
  CliExit status;

  replay->tape = rs_tape_new ();

  CliRun *run = cli_source_run (&reading, (CliRunSetup){ .func = on_recorded, .user_data = replay }, &status);

  g_clear_pointer (&run, cli_run_free);
  if (status != CLI_EXIT_OK)
    return FALSE;
  if (replay->tape->is_full)
    return !cli_fail ("%s: more than %d MiB to replay; choose a part with -Y", options->arguments[0],
                      RS_TAPE_MAX_MIB);
  g_autofree char *left_out = rs_tape_describe_left_out (replay->tape);

  if (left_out)
    cli_say ("%s", left_out);
  if (!replay->tape->entries->len)
    return !cli_fail ("%s: nothing to replay: %s", options->arguments[0],
                      options->filter ? "no TX record matches the filter"
                                      : "TX is empty; --swap takes the other side");
  return TRUE;
}

static void
adopt_settings (RsEngineOptions *engine, const RsTape *tape)
{
  engine->swap = FALSE;
  if (!engine->protocol)
    engine->protocol = tape->protocol;
  if (!engine->baud)
    engine->baud = tape->settings.baud;
  if (!engine->line.data_bits)
    engine->line = tape->settings.line;
  if (!engine->timeout_ms)
    engine->timeout_ms = tape->settings.timeout_ms;
}

static void
on_progress (guint number, guint sent, guint total, const char *text, gpointer user_data)
{
  cli_live_show_progress (((Replay *) user_data)->live, text);
}

static void
on_done (RsJobResult *result, gpointer user_data)
{
  Replay *replay = user_data;

  replay->result = result;
  cli_live_quit (replay->live, result->error);
}

static void
on_ready (CliLive *live, gpointer user_data)
{
  Replay *replay = user_data;

  replay->live = live;
  rs_jobs_add (rs_pipeline_jobs (cli_live_pipeline (live)),
               (RsJob){ .tape = g_steal_pointer (&replay->tape), .speed = replay->speed });
}

static CliExit
on_end (gpointer user_data)
{
  const Replay *replay = user_data;
  gboolean is_text =
      replay->options.print.format == RS_FORMAT_TEXT && g_strcmp0 (replay->options.write_path, "-") != 0;

  for (char **difference = replay->result->differences; *difference; difference++) {
    g_autofree char *line = g_strdup_printf ("differs: %s\n", *difference);

    if (is_text)
      cli_print (line, strlen (line), CLI_EXIT_OK);
    else
      cli_say ("%s", g_strchomp (line));
  }
  cli_say ("%s", replay->result->summary);
  return replay->result->differences[0] ? CLI_EXIT_FAULT : CLI_EXIT_OK;
}

static CliExit
rehearse (Replay *replay)
{
  CliOutput output = { 0 };
  g_autoptr (GError) error = NULL;

  if (!replay->options.quiet)
    replay->preview = rs_printer_new (&replay->options.print, cli_output_write, &output);
  if (!load (replay))
    return CLI_EXIT_ERROR;
  if (replay->preview)
    rs_printer_flush (replay->preview);
  if (replay->tape->reset_n && !replay->force)
    cli_say ("#%" G_GUINT64_FORMAT " resets the display, so the replay will need --force",
             replay->tape->reset_n);

  guint bytes = replay->tape->bytes->len, records = replay->tape->entries->len;

  cli_say ("would send %u byte%s in %u record%s over %.1f s", bytes, bytes == 1 ? "" : "s", records,
           records == 1 ? "" : "s", rs_tape_seconds (replay->tape) / replay->speed);
  return cli_output_check (&output, &error) ? CLI_EXIT_OK : cli_fail ("%s", error->message);
}

static CliExit
perform (Replay *replay)
{
  CliOptions *options = &replay->options;

  if (!cli_live_need_port (options) || cli_source_is_overwritten (options, "-w", options->write_path) ||
      !load (replay))
    return CLI_EXIT_ERROR;
  if (replay->tape->reset_n && !replay->force)
    return cli_fail ("%s: #%" G_GUINT64_FORMAT
                     " resets the display; leave it out with -Y 'n != %" G_GUINT64_FORMAT
                     "', or send it with --force",
                     options->arguments[0], replay->tape->reset_n, replay->tape->reset_n);
  adopt_settings (&options->engine, replay->tape);
  /* The filter only chooses what to send. The listing shows all that then happens. */
  g_clear_pointer (&options->filter, rs_filter_free);
  return cli_live_talk (options, &(CliTalker){ RS_LIVE_CONTROLLER, TRUE, on_ready, NULL, on_end, replay,
                                               .jobs = { on_done, on_progress, .user_data = replay } });
}

static CliExit
replay_main (int argc, char **argv)
{
  g_auto (Replay) replay = { .speed = 1 };
  const GOptionEntry own[] = {
    { "speed", 0, 0, G_OPTION_ARG_FILENAME, &replay.typed_speed, "Times the recorded pace (1)", "X" },
    { "dry-run", 'n', 0, G_OPTION_ARG_NONE, &replay.dry_run, "List what would be sent, and open no port",
      NULL },
    { "force", 0, 0, G_OPTION_ARG_NONE, &replay.force, "Replay even a capture that holds a reset", NULL },
    { "swap", 0, 0, G_OPTION_ARG_NONE, &replay.options.engine.swap, "Exchange the capture's TX and RX",
      NULL },
    { NULL },
  };
  char *end = NULL;

  if (!cli_options_parse (&cli_replay, own, argc, argv, &replay.options))
    return CLI_EXIT_ERROR;
  if (replay.typed_speed)
    replay.speed = g_ascii_strtod (replay.typed_speed, &end);
  if ((end && *end) || !(replay.speed >= SPEED_MIN && replay.speed <= SPEED_MAX))
    return cli_fail ("--speed cannot be \"%s\"; it takes a number from %g to %.0f", replay.typed_speed,
                     SPEED_MIN, SPEED_MAX);
  if (!replay.options.arguments[0])
    return cli_fail ("name the capture or log to replay; see \"%s --help\"", g_get_prgname ());
  return replay.dry_run ? rehearse (&replay) : perform (&replay);
}

const CliCommand cli_replay = {
  .name = "replay",
  .arguments = "-i PORT FILE...",
  .summary = "Send a capture's TX side again, and compare the replies",
  .examples = "  rsdump replay -i /dev/ttyUSB0 lobby.pcap\n"
              "  rsdump replay -i sim:sicp lobby.pcap --speed 10\n"
              "  rsdump replay --dry-run lobby.pcap -Y 'command contains volume'\n",
  .takes = CLI_TAKES_TALK | CLI_TAKES_READING | CLI_TAKES_LISTING | CLI_TAKES_FILTER,
  .main = replay_main,
};
