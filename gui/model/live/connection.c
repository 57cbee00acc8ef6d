#include "gui/model/live/connection.h"

#include "capture/writer.h"
#include "gui/model/live/job-news.h"
#include "gui/model/live/worker.h"

/* All but the worker belong to its thread. */
struct RsConnection {
  RsWorker *worker;
  RsMailbox *mailbox;
  RsPipeline *pipeline;
  RsJobNews *job_news;
  RsTally *tally;
  RsSource file;
  RsWriter *writer;
  RsAnalysisJob *analysis;
  gboolean has_bytes;
};

/* The arguments and results of a call into the thread. */
typedef struct {
  RsConnection *connection;
  const RsPipelineSetup *setup;
  GError **error;
  RsAnalysisJob *analysis;
  const RsProtocols *protocols;
  const RsProtocol *protocol;
  guint baud;
  RsJob job;
  RsStats *stats;
} Call;

static void
on_failed (const GError *error, gpointer user_data)
{
  RsConnection *connection = user_data;

  rs_mailbox_post (connection->mailbox, (RsNews){ RS_NEWS_FAILED, error->message });
}

static void
on_notice (const char *message, gpointer user_data)
{
  RsConnection *connection = user_data;

  rs_mailbox_post (connection->mailbox, (RsNews){ RS_NEWS_NOTICE, message });
}

static void
tell_baud (const RsConnection *connection)
{
  const RsLive *live = rs_pipeline_source (connection->pipeline);
  guint baud = 0;

  for (guint i = 0; i < 2; i++)
    if (rs_live_port (live, i) && rs_port_baud (rs_live_port (live, i)))
      baud = rs_live_settings (live)->baud;
  rs_mailbox_post (connection->mailbox, (RsNews){ RS_NEWS_TUNED, .part = baud });
}

static void
on_ready (gpointer user_data)
{
  RsConnection *connection = user_data;

  tell_baud (connection);
  rs_mailbox_post (connection->mailbox, (RsNews){ RS_NEWS_READY });
}

static void
record_chunk (RsConnection *connection, const RsChunk *chunk)
{
  g_autoptr (GError) error = NULL;

  if (!rs_writer_write (connection->writer, chunk, &error) || !rs_writer_flush (connection->writer, &error)) {
    rs_writer_close (g_steal_pointer (&connection->writer), NULL);
    on_failed (error, connection);
  }
  connection->has_bytes |= chunk->kind == RS_CHUNK_DATA;
}

static void
on_heard (const RsChunk *chunk, gpointer user_data)
{
  RsConnection *connection = user_data;

  if (connection->writer && chunk->kind != RS_CHUNK_TICK)
    record_chunk (connection, chunk);
  if (chunk->kind == RS_CHUNK_SETTINGS)
    tell_baud (connection);
  if (chunk->kind == RS_CHUNK_LOST) {
    g_autofree char *message = g_strndup ((const char *) chunk->data, chunk->len);

    on_notice (message, connection);
  }
  if (connection->analysis)
    rs_analysis_job_feed (connection->analysis, chunk);
}

static void
on_record (const RsRecord *record, gpointer user_data)
{
  RsConnection *connection = user_data;
  const RsJobs *jobs = rs_pipeline_jobs (connection->pipeline);

  if (jobs)
    rs_tally_add (connection->tally, record);
  if (jobs && rs_jobs_current (jobs))
    rs_job_news_take_record (connection->job_news, record);
}

static void
open_in_thread (gpointer data)
{
  const Call *call = data;
  RsConnection *connection = call->connection;
  RsPipelineHandlers handlers = { .heard = on_heard,
                                  .record = on_record,
                                  .ready = on_ready,
                                  .failed = on_failed,
                                  .notice = on_notice,
                                  .user_data = connection,
                                  .jobs = rs_job_news_handlers (connection->job_news) };

  connection->pipeline = rs_pipeline_open (call->setup, &handlers, call->error);
  if (connection->pipeline && connection->file.path &&
      !(connection->writer = rs_writer_open (connection->file.path, &(RsWriteOptions){ 0 }, call->error)))
    g_clear_pointer (&connection->pipeline, rs_pipeline_free);
}

RsConnection *
rs_connection_open (const RsPipelineSetup *setup, const char *path, RsAnalysisJob *analysis,
                    RsMailbox *mailbox, GError **error)
{
  RsConnection *connection = g_new0 (RsConnection, 1);

  connection->worker = rs_worker_new ("ports");
  connection->mailbox = rs_mailbox_ref (mailbox);
  connection->job_news = rs_job_news_new (mailbox);
  connection->tally = rs_tally_new ();
  connection->file = (RsSource){ g_strdup (path), .engine.protocols = setup->stated.protocols };
  connection->analysis = analysis ? rs_analysis_job_ref (analysis) : NULL;
  rs_worker_call (connection->worker, open_in_thread, &(Call){ connection, setup, error });
  if (connection->pipeline)
    return connection;
  rs_connection_close (connection);
  return NULL;
}

static void
close_in_thread (gpointer data)
{
  RsConnection *connection = data;
  g_autoptr (GError) error = NULL;

  if (connection->pipeline)
    rs_pipeline_stop (connection->pipeline);
  g_clear_pointer (&connection->pipeline, rs_pipeline_free);
  if (connection->writer && !rs_writer_close (connection->writer, &error))
    on_failed (error, connection);
  if (connection->analysis)
    rs_analysis_job_feed (connection->analysis, NULL);
}

gboolean
rs_connection_close (RsConnection *connection)
{
  rs_worker_call (connection->worker, close_in_thread, connection);
  rs_worker_free (connection->worker);

  gboolean has_bytes = connection->has_bytes;

  g_clear_pointer (&connection->analysis, rs_analysis_job_unref);
  rs_source_clear (&connection->file);
  rs_tally_free (connection->tally);
  rs_job_news_free (connection->job_news);
  rs_mailbox_unref (connection->mailbox);
  g_free (connection);
  return has_bytes;
}

static void
switch_in_thread (gpointer data)
{
  const Call *call = data;
  RsConnection *connection = call->connection;
  g_autoptr (GError) error = NULL;
  g_autoptr (RsReader) reader = rs_source_open (&connection->file, NULL, NULL, &error);
  RsChunk chunk;

  rs_analysis_job_unref (connection->analysis);
  connection->analysis = rs_analysis_job_ref (call->analysis);
  while (reader && rs_reader_next (reader, &chunk, &error))
    rs_analysis_job_feed (connection->analysis, &chunk);
  if (error && connection->has_bytes)
    on_notice (error->message, connection);
  /* A file has no ticks, so a timeout that has passed since its last chunk needs one. */
  chunk = (RsChunk){ RS_CHUNK_TICK, RS_DIR_UNKNOWN, rs_live_now (rs_pipeline_source (connection->pipeline)) };
  rs_analysis_job_feed (connection->analysis, &chunk);
}

void
rs_connection_switch_analysis (RsConnection *connection, RsAnalysisJob *analysis)
{
  rs_worker_call (connection->worker, switch_in_thread, &(Call){ connection, .analysis = analysis });
}

static void
set_baud_in_thread (gpointer data)
{
  const Call *call = data;
  g_autoptr (GError) error = NULL;

  if (!rs_pipeline_set_baud (call->connection->pipeline, call->baud, &error)) {
    on_notice (error->message, call->connection);
    tell_baud (call->connection);
  }
}

void
rs_connection_set_baud (RsConnection *connection, guint baud)
{
  rs_worker_call (connection->worker, set_baud_in_thread, &(Call){ connection, .baud = baud });
}

static void
set_protocol_in_thread (gpointer data)
{
  const Call *call = data;

  rs_pipeline_set_protocol (call->connection->pipeline, call->protocols, call->protocol);
}

void
rs_connection_set_protocol (RsConnection *connection, const RsProtocols *protocols,
                            const RsProtocol *protocol)
{
  rs_worker_call (connection->worker, set_protocol_in_thread,
                  &(Call){ connection, .protocols = protocols, .protocol = protocol });
}

static void
add_job_in_thread (gpointer data)
{
  const Call *call = data;

  rs_jobs_add (rs_pipeline_jobs (call->connection->pipeline), call->job);
}

void
rs_connection_add_job (RsConnection *connection, RsJob job)
{
  rs_worker_call (connection->worker, add_job_in_thread, &(Call){ connection, .job = job });
}

static void
cancel_job_in_thread (gpointer data)
{
  const Call *call = data;

  rs_jobs_cancel (rs_pipeline_jobs (call->connection->pipeline), call->job.number);
}

void
rs_connection_cancel_job (RsConnection *connection, guint number)
{
  rs_worker_call (connection->worker, cancel_job_in_thread, &(Call){ connection, .job.number = number });
}

static void
conclude_in_thread (gpointer data)
{
  Call *call = data;

  call->stats = rs_tally_conclude (call->connection->tally);
}

RsStats *
rs_connection_stats (RsConnection *connection)
{
  Call call = { connection };

  rs_worker_call (connection->worker, conclude_in_thread, &call);
  return call.stats;
}
