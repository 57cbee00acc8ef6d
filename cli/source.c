#include "cli/source.h"

#include "analysis/feed.h"
#include "capture/ring.h"
#include "cli/live.h"
#include "inject/ports.h"

#include <sys/stat.h>
#include <unistd.h>

static gboolean
names_port (const char *name)
{
  return name && rs_any_port_is_name (name);
}

gboolean
cli_source_is_live (const CliOptions *options)
{
  return options->port || options->controller || options->display || names_port (options->tx) ||
         names_port (options->rx);
}

char *
cli_source_name (const CliOptions *options)
{
  const char *names[] = { options->arguments[0], options->port,       options->tx,
                          options->rx,           options->controller, options->display };
  GString *text = g_string_new (NULL);

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    g_autofree char *name = names[i] ? g_path_get_basename (names[i]) : NULL;

    if (name)
      g_string_append_printf (text, "%s%s", text->len ? " and " : "",
                              g_str_equal (name, "-") ? "standard input" : name);
  }
  return g_string_free (text, FALSE);
}

static gboolean
is_same_file (const char *input, const struct stat *output)
{
  struct stat info;

  return input && (g_str_equal (input, "-") ? fstat (STDIN_FILENO, &info) : stat (input, &info)) == 0 &&
         info.st_dev == output->st_dev && info.st_ino == output->st_ino;
}

static gboolean
ring_takes_input (const CliOptions *options)
{
  g_autoptr (RsRing) ring = rs_ring_new (options->write_path, options->write.ring_files);
  gboolean taken = (options->tx && rs_ring_includes (ring, options->tx)) ||
                   (options->rx && rs_ring_includes (ring, options->rx));

  for (char **file = options->arguments; *file; file++)
    taken |= rs_ring_includes (ring, *file);
  if (taken)
    cli_say ("%s: --ring would delete a file that is being read; choose another name", options->write_path);
  return taken;
}

gboolean
cli_source_is_overwritten (const CliOptions *options, const char *option, const char *output)
{
  struct stat info;

  if (options->write.ring_files && output == options->write_path && ring_takes_input (options))
    return TRUE;

  if (!output || (g_str_equal (output, "-") ? fstat (STDOUT_FILENO, &info) : stat (output, &info)) != 0 ||
      !S_ISREG (info.st_mode))
    return FALSE;

  gboolean same = is_same_file (options->tx, &info) || is_same_file (options->rx, &info);

  for (char **file = options->arguments; *file; file++)
    same |= is_same_file (*file, &info);
  if (same)
    cli_say ("%s: %s would overwrite the file that is being read; choose another name", output, option);
  return same;
}

static gboolean
check (const CliOptions *options)
{
  gboolean has_files = options->arguments[0] != NULL, is_proxy = options->controller || options->display;
  int sources = has_files + (options->tx || options->rx) + (options->port != NULL) + is_proxy;

  if (sources == 0)
    cli_say ("name a capture file, or ports with --tx and --rx; see \"%s --help\"", g_get_prgname ());
  else if (sources > 1)
    cli_say ("use one source: files, --tx and --rx, -i, or --controller and --display");
  else if (is_proxy && !(options->controller && options->display))
    cli_say ("a proxy needs both --controller and --display");
  else if (has_files && names_port (options->arguments[0]))
    cli_say ("%s is a port, not a file; tap it with -i, --tx or --rx", options->arguments[0]);
  else if (options->auto_baud && !cli_source_is_live (options))
    cli_say ("-b auto needs a live tap; for a file, -b states the rate that it was taken at");
  else if (options->engine.no_reply && cli_source_is_live (options))
    cli_say ("--no-reply is for a log; on a live line, tap the display's wire too with --rx");
  else if (options->auto_baud && is_proxy)
    cli_say ("-b auto is for a tap; a proxy at a wrong rate would pass garbage on to the display");
  else
    return !cli_source_is_overwritten (options, "-w", options->write_path);
  return FALSE;
}

static void
flush_before_wait (gpointer user_data)
{
  CliRun **run = user_data;

  if (*run)
    cli_run_flush (*run);
}

static gboolean
wants_more (const RsReader *reader, gpointer run)
{
  return !cli_run_is_over (run);
}

static CliRun *
run_files (const CliOptions *options, const CliRunSetup *setup, CliExit *status)
{
  g_autoptr (GError) error = NULL, read_error = NULL;
  CliRun *run = NULL;
  RsReadOptions reading = rs_feed_read_options (
      (RsReadOptions){ options->format, options->conversation, options->date_order, .notice = cli_notice,
                       .before_wait = flush_before_wait, .user_data = &run, .takes_text = TRUE },
      &options->engine);
  g_autoptr (RsReader) reader =
      options->arguments[0] ? rs_reader_open ((const char *const *) options->arguments, &reading, &error)
                            : rs_reader_open_lines (options->tx, options->rx, &reading, &error);

  if (reader)
    run = cli_run_new (options, setup, &error);
  if (run) {
    rs_feed_file (cli_run_engine (run), reader, options->duration_ns, wants_more, run, &read_error);
    cli_run_finish (run, &error);
  }
  if (read_error)
    *status = cli_fail ("%s", read_error->message);
  if (error)
    *status = cli_fail ("%s", error->message);
  return run;
}

CliRun *
cli_source_run (const CliOptions *options, CliRunSetup setup, CliExit *status)
{
  gboolean is_valid = check (options) && (setup.lists || cli_options_need_standard_output (options));

  *status = is_valid ? CLI_EXIT_OK : CLI_EXIT_ERROR;
  if (!is_valid)
    return NULL;
  setup.is_live = cli_source_is_live (options);
  return setup.is_live ? cli_live_run (options, &setup, status) : run_files (options, &setup, status);
}
