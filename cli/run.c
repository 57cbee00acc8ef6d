#include "cli/run.h"

#include "analysis/saver.h"
#include "cli/output.h"

#include <gio/gio.h>

/* After so many unknown messages, and no frame, the user is told. */
#define FOREIGN_RECORDS 3

struct CliRun {
  const CliOptions *options;
  CliRunSetup setup;
  RsEngine *engine;
  RsSettings settings; /* of a live run */
  RsPrinter *printer;
  CliOutput output;
  RsSaver saver;
  gboolean saves_records; /* rather than chunks as they came */

  guint64 shown, hidden, unknown;
  guint64 kinds[RS_KIND_EVENT + 1];
  guint64 severities[RS_SEVERITY_ERROR + 1];
  gboolean saw_frame, said_foreign;
  gboolean may_have_replies; /* the source has the display's side, or there were some */
};

void
cli_run_save_chunk (const RsChunk *chunk, gpointer user_data)
{
  CliRun *run = user_data;

  if (chunk->kind == RS_CHUNK_SETTINGS)
    run->settings = *chunk->settings;
  if (!run->saves_records || chunk->kind != RS_CHUNK_DATA)
    rs_saver_add_chunk (chunk, &run->saver);
}

static void
say_foreign (CliRun *run)
{
  if (run->saw_frame || run->said_foreign || !run->printer || run->options->engine.protocol)
    return;
  run->said_foreign = TRUE;
  rs_printer_flush (run->printer);
  cli_say (
      "this traffic is in no protocol that rsdump knows; \"rsdump learn\" drafts a description of it, and "
      "\"rsdump diagnose\" looks for a wrong baud or encoding");
}

static gboolean
is_counted_out (const CliRun *run)
{
  return run->options->count && run->shown >= run->options->count;
}

void
cli_run_take_record (const RsRecord *record, gpointer user_data)
{
  CliRun *run = user_data;

  if (is_counted_out (run))
    return;

  gboolean matches = !run->options->filter || rs_filter_matches (run->options->filter, record);

  if (run->saves_records && (matches || run->setup.is_live))
    rs_saver_add_record (&run->saver, record);
  run->saw_frame |= rs_record_is_frame (record);
  run->may_have_replies |= record->settings->sides == RS_SIDES_BOTH || record->dir == RS_DIR_RX;
  if (!matches) {
    run->hidden++;
    if (run->printer)
      rs_printer_skip (run->printer, record);
    return;
  }

  run->shown++;
  run->kinds[record->kind]++;
  for (guint i = 0; i < record->findings->count; i++)
    run->severities[rs_finding_severity (record->findings->items[i].code)]++;
  if (run->printer)
    rs_printer_add (run->printer, record);
  if (run->setup.func)
    run->setup.func (record, run->setup.user_data);
  if (rs_record_is_unknown (record) && ++run->unknown == FOREIGN_RECORDS)
    say_foreign (run);
}

CliRun *
cli_run_new (const CliOptions *options, const CliRunSetup *setup, GError **error)
{
  RsSaver saver =
      options->write_path ? rs_saver_open (options->write_path, &options->write) : (RsSaver){ NULL };

  if (saver.error) {
    g_propagate_error (error, saver.error);
    return NULL;
  }

  CliRun *run = g_new0 (CliRun, 1);
  RsEngineOptions engine = options->engine;

  run->options = options;
  run->setup = *setup;
  run->saver = saver;
  run->saves_records =
      saver.writer && (options->write.data_only || (!setup->is_live && (options->filter || options->count)));
  engine.notice = options->hushed ? NULL : cli_notice;
  engine.save = saver.writer ? cli_run_save_chunk : NULL;
  run->engine = setup->is_live ? NULL : rs_engine_new (&engine, cli_run_take_record, run);
  if (setup->lists && !options->quiet && g_strcmp0 (options->write_path, "-") != 0)
    run->printer = rs_printer_new (&options->print, cli_output_write, &run->output);
  return run;
}

void
cli_run_free (CliRun *run)
{
  rs_saver_close (&run->saver);
  g_clear_pointer (&run->printer, rs_printer_free);
  g_clear_error (&run->saver.error);
  g_clear_pointer (&run->engine, rs_engine_free);
  g_free (run);
}

RsEngine *
cli_run_engine (const CliRun *run)
{
  return run->engine;
}

const RsSettings *
cli_run_settings (const CliRun *run)
{
  return run->engine ? rs_engine_settings (run->engine) : &run->settings;
}

gboolean
cli_run_is_over (const CliRun *run)
{
  /* A file that is being converted is finished even if nobody reads the listing. */
  gboolean unread = run->output.failure && (run->setup.is_live || !run->saver.writer);

  return is_counted_out (run) || run->saver.error || unread;
}

void
cli_run_flush (CliRun *run)
{
  rs_saver_flush (&run->saver);
  if (run->printer)
    rs_printer_flush (run->printer);
}

gboolean
cli_run_finish (CliRun *run, GError **error)
{
  if (run->engine)
    rs_engine_finish (run->engine);
  rs_saver_close (&run->saver);
  cli_run_flush (run);
  if (run->unknown && !run->output.failure)
    say_foreign (run);
  if (run->saver.left_out && !run->options->hushed)
    cli_say ("--by-frame left out %" G_GUINT64_FORMAT " byte%s in no frame", run->saver.left_out,
             run->saver.left_out == 1 ? "" : "s");
  /* A reader that closes the pipe of -w has merely seen enough. */
  if (!run->saver.error || g_error_matches (run->saver.error, G_IO_ERROR, G_IO_ERROR_BROKEN_PIPE))
    return cli_output_check (&run->output, error);
  g_propagate_error (error, g_steal_pointer (&run->saver.error));
  return FALSE;
}

void
cli_run_lose_output (CliRun *run, int failure)
{
  run->output.failure = failure;
}

static void
append_count (GString *text, const char *before, guint64 count, const char *one, const char *many)
{
  g_string_append_printf (text, "%s%" G_GUINT64_FORMAT " %s", before, count, count == 1 ? one : many);
}

void
cli_run_say_summary (const CliRun *run)
{
  g_autoptr (GString) text = g_string_new (NULL);
  const guint64 *severities = run->severities;

  if (run->output.failure)
    return;
  append_count (text, "", run->kinds[RS_KIND_REQUEST], "request", "requests");
  append_count (text, ", ", run->kinds[RS_KIND_REPLY], "reply", "replies");
  if (run->kinds[RS_KIND_GARBAGE])
    append_count (text, ", ", run->kinds[RS_KIND_GARBAGE], "run of garbage", "runs of garbage");
  append_count (text, "; ", severities[RS_SEVERITY_ERROR], "error", "errors");
  append_count (text, ", ", severities[RS_SEVERITY_WARNING], "warning", "warnings");
  if (severities[RS_SEVERITY_NOTE])
    append_count (text, ", ", severities[RS_SEVERITY_NOTE], "note", "notes");
  if (run->hidden)
    append_count (text, "; the filter hid ", run->hidden, "record", "records");
  if (severities[RS_SEVERITY_ERROR] && !run->said_foreign)
    g_string_append (text, " (\"rsdump diagnose\" looks for the cause)");
  cli_say ("%s", text->str);
  if (run->kinds[RS_KIND_REQUEST] && !run->may_have_replies && !run->setup.is_live)
    cli_say ("only the controller's side is here; if the display gave no answer, add --no-reply");
}
