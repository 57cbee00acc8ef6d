#include "gui/model/export.h"

#include "analysis/filter/filter.h"
#include "analysis/saver.h"
#include "analysis/write/printer.h"
#include "analysis/write/report.h"
#include "capture/replacement.h"

#include <glib/gstdio.h>

const RsExportInfo rs_exports[RS_N_EXPORTS] = {
  [RS_EXPORT_CAPTURE] = { "pcap", ".pcap" }, [RS_EXPORT_FRAMES] = { "frames", "-frames.pcap" },
  [RS_EXPORT_TEXT] = { "text", ".txt" },     [RS_EXPORT_CSV] = { "csv", ".csv" },
  [RS_EXPORT_JSON] = { "json", ".json" },    [RS_EXPORT_REPORT] = { "report", ".html" },
};

typedef struct {
  RsExportFormat format;
  char *path, *title;
  RsSource source;
  gboolean may_be_cut;
  RsStore *store;
  guint count;
  RsFilter *filter;
  RsConclusions *conclusions;

  RsReplacement file;
  GError *error;
} Job;

static void
job_free (gpointer data)
{
  Job *job = data;

  g_free (job->path);
  g_free (job->title);
  rs_source_clear (&job->source);
  rs_store_unref (job->store);
  rs_filter_free (job->filter);
  g_clear_pointer (&job->conclusions, rs_conclusions_unref);
  g_free (job);
}

static void
fail (Job *job, const char *why)
{
  g_autofree char *shown = rs_text_shown (job->path);

  if (!job->error)
    job->error =
        g_error_new (G_IO_ERROR, G_IO_ERROR_FAILED, "%s: not written: %s; choose another place", shown, why);
}

static void
ignore_record (const RsRecord *record, gpointer user_data)
{
}

static gboolean
can_write (const RsReader *reader, gpointer saver)
{
  return !((const RsSaver *) saver)->error;
}

static void
copy_capture (const Job *job, RsSaver *saver)
{
  RsEngineOptions options = job->source.engine;
  g_autoptr (RsReader) reader = rs_source_open (&job->source, NULL, NULL, &saver->error);

  options.save = rs_saver_add_chunk;

  g_autoptr (RsEngine) engine = rs_engine_new (&options, ignore_record, saver);

  if (reader)
    rs_feed_file (engine, reader, 0, can_write, saver, job->may_be_cut ? NULL : &saver->error);
  rs_engine_finish (engine);
}

static void
copy_frames (const Job *job, RsSaver *saver)
{
  RsStored stored;

  for (guint n = 1; n <= job->count && !saver->error; n++)
    if (rs_filter_matches (job->filter, rs_store_get (job->store, n, &stored)))
      rs_saver_add_record (saver, &stored.record);
}

static void
write_pcap (Job *job)
{
  RsSaver saver =
      rs_saver_open (job->file.draft, &(RsWriteOptions){ .data_only = job->format == RS_EXPORT_FRAMES });

  if (saver.writer)
    (saver.by_frame ? copy_frames : copy_capture) (job, &saver);
  rs_saver_close (&saver);
  job->error = saver.error;
}

/* The writer knows only the draft, which means nothing to the user. */
static void
name_target_in_error (Job *job)
{
  GString *message = g_string_new (job->error->message);

  g_string_replace (message, job->file.draft, job->path, 0);
  g_free (job->error->message);
  job->error->message = g_string_free (message, FALSE);
}

static void
write_listing (Job *job, RsFormat format)
{
  g_autoptr (RsPrinter) printer =
      rs_printer_new (&(RsPrintOptions){ format }, rs_replacement_write, &job->file);
  RsStored stored;

  for (guint n = 1; n <= job->count && !job->file.failure; n++)
    if (rs_filter_matches (job->filter, rs_store_get (job->store, n, &stored)))
      rs_printer_add (printer, &stored.record);
  rs_printer_flush (printer);
}

static void
write_report (Job *job)
{
  const RsConclusions *conclusions = job->conclusions;
  g_autoptr (RsPlots) plots = rs_plots_new ();
  g_autoptr (GString) page = g_string_new (NULL);
  RsStored stored;

  for (guint n = 1; n <= job->count; n++)
    rs_plots_add (plots, rs_store_get (job->store, n, &stored));
  rs_report_append_html (page, &(RsReport){ job->title, &conclusions->settings, plots, conclusions->diagnosis,
                                            conclusions->verdicts[FALSE][RS_SIDE_CONTROLLER],
                                            job->source.engine.protocols });
  rs_replacement_write (page->str, page->len, &job->file);
}

static void
write_draft (Job *job)
{
  if (job->format <= RS_EXPORT_FRAMES)
    write_pcap (job);
  else if (job->format == RS_EXPORT_REPORT)
    write_report (job);
  else
    write_listing (job, job->format == RS_EXPORT_TEXT  ? RS_FORMAT_TEXT
                        : job->format == RS_EXPORT_CSV ? RS_FORMAT_CSV
                                                       : RS_FORMAT_JSON);
}

static void
write_file (Job *job)
{
  job->file = rs_replacement_begin (job->path, FALSE);
  if (!job->file.failure)
    write_draft (job);
  if (job->error)
    name_target_in_error (job);
  if (rs_replacement_finish (&job->file, !job->error))
    fail (job, g_strerror (job->file.failure));
}

static void
run_job (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  Job *job = data;
  GStatBuf old, source;
  gboolean exists = g_stat (job->path, &old) == 0;

  if (exists && !S_ISREG (old.st_mode))
    fail (job, "it is not a file");
  else if (exists && g_stat (job->source.path, &source) == 0 && source.st_dev == old.st_dev &&
           source.st_ino == old.st_ino)
    fail (job, "it is the capture that is open");
  else
    write_file (job);
  if (job->error)
    g_task_return_error (task, job->error);
  else
    g_task_return_boolean (task, TRUE);
}

void
rs_export_async (const RsExport *export, gpointer object, GAsyncReadyCallback callback, gpointer user_data)
{
  g_autoptr (GTask) task = g_task_new (object, NULL, callback, user_data);
  Job *job = g_new (Job, 1);

  *job = (Job){
    .format = export->format,
    .path = g_strdup (export->path),
    .title = g_strdup (export->title),
    .source = rs_source_copy (export->source),
    .may_be_cut = export->may_be_cut,
    .store = rs_store_ref (export->store),
    .count = rs_store_count (export->store),
    .filter = rs_filter_new (export->source->engine.protocols, export->filter, NULL),
    .conclusions = export->conclusions ? rs_conclusions_ref (export->conclusions) : NULL,
  };
  g_task_set_task_data (task, job, job_free);
  g_task_run_in_thread (task, run_job);
}

gboolean
rs_export_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_boolean (G_TASK (result), error);
}
