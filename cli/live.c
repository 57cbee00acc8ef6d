#include "cli/live.h"

#include "capture/clock.h"
#include "cli/output.h"
#include "cli/spool.h"

#include <errno.h>
#include <glib-unix.h>
#include <stdio.h>

#define ERASE_LINE "\r\033[K"

static const int stop_signals[] = { SIGINT, SIGTERM, SIGHUP };

struct CliLive {
  const CliOptions *options;
  CliTalker talker; /* all zero but the mode, for a tap or a proxy */
  RsPipeline *pipeline;
  CliRun *run;
  CliSpool *spool;
  RsTimer *limit;
  guint signal_watches[G_N_ELEMENTS (stop_signals)];
  gboolean is_ready, is_over, was_signalled;
  CliExit status;
  gboolean on_terminal;
  char *progress;
};

static void
draw_progress (const CliLive *live, gboolean visible)
{
  if (live->progress)
    fprintf (stderr, ERASE_LINE "%s", visible ? live->progress : "");
}

void
cli_live_show_progress (CliLive *live, const char *text)
{
  if (!text)
    draw_progress (live, FALSE);
  g_free (live->progress);
  live->progress = live->on_terminal ? g_strdup (text) : NULL;
  draw_progress (live, TRUE);
}

void
cli_live_quit (CliLive *live, const GError *error)
{
  cli_live_show_progress (live, NULL);
  if (error)
    live->status = cli_fail ("%s", error->message);
  live->is_over = TRUE;
}

RsPipeline *
cli_live_pipeline (const CliLive *live)
{
  return live->pipeline;
}

static void
on_notice (const char *message, gpointer user_data)
{
  CliLive *live = user_data;

  if (live->options->hushed)
    return;
  draw_progress (live, FALSE);
  cli_say ("%s", message);
  draw_progress (live, TRUE);
}

static void
on_heard (const RsChunk *chunk, gpointer user_data)
{
  CliLive *live = user_data;

  draw_progress (live, FALSE);
  if (live->talker.chunk)
    live->talker.chunk (chunk, live->talker.user_data);
}

static void
on_save (const RsChunk *chunk, gpointer user_data)
{
  cli_run_save_chunk (chunk, ((CliLive *) user_data)->run);
}

static void
on_record (const RsRecord *record, gpointer user_data)
{
  cli_run_take_record (record, ((CliLive *) user_data)->run);
}

static void
on_flush (gpointer user_data)
{
  CliLive *live = user_data;

  cli_run_flush (live->run);
  draw_progress (live, TRUE);
}

static void
announce (CliLive *live)
{
  static const char *const roles[][2] = {
    [RS_LIVE_TAP] = { "TX", "RX" },
    [RS_LIVE_ONE_LINE] = { "both directions" },
    [RS_LIVE_PROXY] = { "controller", "display" },
  };
  const RsLive *source = rs_pipeline_source (live->pipeline);
  const RsSettings *settings = rs_live_settings (source);
  g_autoptr (GString) text =
      g_string_new (live->talker.mode == RS_LIVE_PROXY ? "forwarding between" : "listening on");
  const char *joint = " ";

  for (guint i = 0; i < 2; i++) {
    const RsPort *port = rs_live_port (source, i);

    if (port) {
      g_string_append_printf (text, "%s%s (%s)", joint, rs_port_name (port), roles[live->talker.mode][i]);
      joint = " and ";
    }
  }
  if (settings->baud)
    g_string_append_printf (text, " at %u %s", settings->baud, rs_line_name (settings->line).text);
  on_notice (text->str, live);
}

static void
on_ready (gpointer user_data)
{
  CliLive *live = user_data;

  live->is_ready = TRUE;
  if (live->talker.ready)
    live->talker.ready (live, live->talker.user_data);
  else
    announce (live);
}

static void
on_connected (gpointer user_data)
{
  const CliLive *live = user_data;

  if (live->talker.connected)
    live->talker.connected (live->talker.user_data);
}

static void
on_failed (const GError *error, gpointer user_data)
{
  cli_live_quit (user_data, error);
}

static void
on_limit (gpointer user_data)
{
  cli_live_quit (user_data, NULL);
}

static gboolean
on_signal (gpointer user_data)
{
  CliLive *live = user_data;

  live->was_signalled = live->is_over = TRUE;
  return G_SOURCE_CONTINUE;
}

static void
watch_signals (CliLive *live)
{
  for (gsize i = 0; i < G_N_ELEMENTS (stop_signals); i++) {
    struct sigaction before;

    /* nohup asks that a hang-up be ignored. */
    sigaction (stop_signals[i], NULL, &before);
    if (stop_signals[i] != SIGHUP || before.sa_handler != SIG_IGN) {
      live->signal_watches[i] = g_unix_signal_add (stop_signals[i], on_signal, live);
      cli_spool_watch_signal (live->spool, stop_signals[i]);
    }
  }
}

static RsPipeline *
open_pipeline (CliLive *live, GError **error)
{
  const CliOptions *options = live->options;
  RsLiveMode mode = live->talker.mode;
  RsPipelineSetup setup = {
    .mode = mode,
    .port = mode == RS_LIVE_TAP     ? options->tx
            : mode == RS_LIVE_PROXY ? options->controller
                                    : options->port,
    .second_port = mode == RS_LIVE_TAP ? options->rx : options->display,
    .stated = options->engine,
    .find_baud = options->auto_baud,
    .retries = live->talker.retries,
  };

  setup.stated.protocols = options->protocols;
  return rs_pipeline_open (&setup,
                           &(RsPipelineHandlers){ on_heard, on_save, on_record, on_flush, on_ready,
                                                  on_connected, on_failed, on_notice, live,
                                                  live->talker.jobs },
                           error);
}

static CliSpoolContent
content_of_output (const CliOptions *options)
{
  if (g_strcmp0 (options->write_path, "-") == 0)
    return CLI_SPOOL_BINARY;
  return options->print.format == RS_FORMAT_TEXT ? CLI_SPOOL_TEXT : CLI_SPOOL_LINES;
}

/* The ports come before the file, so that a mistyped port does not cost an earlier capture. */
static gboolean
start (CliLive *live, const CliRunSetup *setup)
{
  const CliOptions *options = live->options;
  g_autoptr (GError) error = NULL;

  live->on_terminal = isatty (STDERR_FILENO) && g_strcmp0 (g_getenv ("TERM"), "dumb") != 0;
  live->spool = cli_spool_new (content_of_output (options));
  live->limit = rs_timer_new (on_limit, live);
  watch_signals (live);
  live->pipeline = open_pipeline (live, &error);
  if (live->pipeline)
    live->run = cli_run_new (options, setup, &error);
  if (!live->run) {
    cli_live_quit (live, error);
    return FALSE;
  }
  if (options->duration_ns)
    rs_timer_set (live->limit, options->duration_ns);

  const RsPort *port = rs_live_port (rs_pipeline_source (live->pipeline), 0);

  if (live->talker.mode == RS_LIVE_CONTROLLER && rs_port_is_ready (port) && !rs_port_is_connected (port))
    cli_say ("waiting for a client on %s", rs_port_name (port));
  return TRUE;
}

static void
run_to_end (CliLive *live)
{
  g_autoptr (GError) error = NULL;

  while (!live->is_over && !cli_run_is_over (live->run) && !cli_spool_failure (live->spool))
    g_main_context_iteration (NULL, TRUE);
  cli_live_show_progress (live, NULL);
  rs_pipeline_stop (live->pipeline);
  cli_run_finish (live->run, &error);
  cli_live_quit (live, error);
}

/* The ports are let go before the wait for a slow reader, which a second signal can cut short. */
static void
clean_up (CliLive *live)
{
  g_autoptr (GError) error = NULL;

  g_clear_pointer (&live->pipeline, rs_pipeline_free);
  rs_timer_free (live->limit);
  for (gsize i = 0; i < G_N_ELEMENTS (stop_signals); i++)
    g_clear_handle_id (&live->signal_watches[i], g_source_remove);

  CliOutput output = { cli_spool_finish (live->spool, live->was_signalled) };

  if (output.failure == ETIMEDOUT && content_of_output (live->options) != CLI_SPOOL_BINARY)
    cli_say ("skipped the rest of the listing, since the output was not being read");
  else if (!cli_output_check (&output, &error))
    live->status = cli_fail ("%s", error->message);
  else if (output.failure && live->run)
    cli_run_lose_output (live->run, output.failure);
}

CliRun *
cli_live_run (const CliOptions *options, const CliRunSetup *setup, CliExit *status)
{
  CliLive live = { options,
                   { options->port      ? RS_LIVE_ONE_LINE
                     : options->display ? RS_LIVE_PROXY
                                        : RS_LIVE_TAP } };

  if (start (&live, setup))
    run_to_end (&live);
  clean_up (&live);
  *status = live.status;
  if (live.status != CLI_EXIT_OK && !live.is_ready)
    g_clear_pointer (&live.run, cli_run_free);
  return live.run;
}

CliExit
cli_live_talk (const CliOptions *options, const CliTalker *talker)
{
  CliLive live = { options, *talker };
  CliRunSetup setup = { talker->lists, .is_live = TRUE };
  CliExit result = CLI_EXIT_OK;

  if (start (&live, &setup))
    run_to_end (&live);
  clean_up (&live);
  if (live.is_ready && talker->end) {
    result = talker->end (talker->user_data);
  } else if (!live.is_ready && live.status == CLI_EXIT_OK && talker->mode == RS_LIVE_CONTROLLER) {
    cli_say ("%s: stopped before a connection was made", options->port);
    result = CLI_EXIT_FAULT;
  }
  if (live.run && live.status == CLI_EXIT_OK && talker->mode == RS_LIVE_DISPLAY)
    cli_run_say_summary (live.run);
  g_clear_pointer (&live.run, cli_run_free);
  return MAX (result, live.status);
}

gboolean
cli_live_need_port (const CliOptions *options)
{
  if (!options->port)
    cli_say ("say which port with -i: a device from \"rsdump ports\", tcp:HOST:PORT, rfc2217:HOST:PORT, "
             "listen:PORT, pty:PATH or sim:PROTOCOL");
  return options->port != NULL;
}
