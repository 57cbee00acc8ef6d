#include "gui/model/live/connection.h"

#include "capture/writer.h"
#include "gui/model/live/talker.h"
#include "gui/model/live/worker.h"
#include "inject/autobaud.h"
#include "inject/ports.h"

/* All but the worker belong to its thread. */
struct RsConnection {
  RsWorker *worker;
  const RsProtocols *protocols;
  RsMailbox *mailbox;
  RsLive *live;
  RsEngine *engine; /* says when ticks are due, and pairs replies for the talker */
  RsAutobaud *autobaud;
  RsTalker *talker;
  RsSource file;
  RsWriter *writer;
  RsAnalysisJob *job;
  gboolean has_bytes;
};

/* The arguments and results of a call into the thread. */
typedef struct {
  RsConnection *connection;
  const RsConnectionSetup *setup;
  GError **error;
  RsAnalysisJob *job;
  guint number;
  RsBytes bytes;
  gboolean is_verbatim;
  RsTape *tape;
  double speed;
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
on_ready (gpointer user_data)
{
  RsConnection *connection = user_data;

  rs_mailbox_post (connection->mailbox, (RsNews){ RS_NEWS_READY });
  if (connection->talker)
    rs_talker_set_ready (connection->talker);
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
on_chunk (const RsChunk *chunk, gpointer user_data)
{
  RsConnection *connection = user_data;

  if (connection->writer && chunk->kind != RS_CHUNK_TICK)
    record_chunk (connection, chunk);
  if (chunk->kind == RS_CHUNK_LOST) {
    g_autofree char *message = g_strndup ((const char *) chunk->data, chunk->len);

    on_notice (message, connection);
  }
  if (connection->job)
    rs_analysis_job_feed (connection->job, chunk);
  if (connection->autobaud)
    rs_autobaud_take_chunk (connection->autobaud, chunk);
  rs_engine_feed (connection->engine, chunk);
}

static gint64
on_deadline (gpointer user_data)
{
  const RsConnection *connection = user_data;

  return rs_engine_deadline (connection->engine);
}

static void
on_record (const RsRecord *record, gpointer user_data)
{
  RsConnection *connection = user_data;

  if (connection->talker)
    rs_talker_take_record (connection->talker, record);
}

static void
open_in_thread (gpointer data)
{
  const Call *call = data;
  RsConnection *connection = call->connection;
  const RsConnectionSetup *setup = call->setup;
  RsLiveOptions options = {
    .mode = setup->mode,
    .port = setup->port,
    .second_port = setup->second_port,
    .settings = { .baud = setup->baud, .line = setup->line, .timeout_ms = setup->timeout_ms },
  };

  rs_any_port_prepare (&options, connection->protocols, setup->protocol);
  if (setup->protocol)
    g_strlcpy (options.settings.protocol, setup->protocol->name, sizeof options.settings.protocol);
  connection->live = rs_live_open (
      &options, &(RsLiveHandlers){ on_chunk, on_deadline, on_ready, on_failed, on_notice, connection },
      call->error);
  if (connection->live && connection->file.path &&
      !(connection->writer = rs_writer_open (connection->file.path, &(RsWriteOptions){ 0 }, call->error)))
    g_clear_pointer (&connection->live, rs_live_free);
  if (connection->live && setup->mode == RS_LIVE_CONTROLLER)
    connection->talker =
        rs_talker_new (connection->live, connection->protocols, setup->protocol, connection->mailbox);
  if (connection->live && setup->find_baud)
    connection->autobaud =
        rs_autobaud_new (connection->live, connection->protocols, setup->protocol, on_notice, connection);
}

RsConnection *
rs_connection_open (const RsProtocols *protocols, const RsConnectionSetup *setup, const char *path,
                    RsAnalysisJob *job, RsMailbox *mailbox, GError **error)
{
  RsConnection *connection = g_new0 (RsConnection, 1);

  connection->worker = rs_worker_new ("ports");
  connection->protocols = protocols;
  connection->mailbox = rs_mailbox_ref (mailbox);
  connection->engine = rs_engine_new (&(RsEngineOptions){ .protocols = protocols }, on_record, connection);
  connection->file = (RsSource){ g_strdup (path), .engine.protocols = protocols };
  connection->job = job ? rs_analysis_job_ref (job) : NULL;
  rs_worker_call (connection->worker, open_in_thread, &(Call){ connection, setup, error });
  if (connection->live)
    return connection;
  rs_connection_close (connection);
  return NULL;
}

static void
close_in_thread (gpointer data)
{
  RsConnection *connection = data;
  g_autoptr (GError) error = NULL;

  g_clear_pointer (&connection->talker, rs_talker_free);
  g_clear_pointer (&connection->autobaud, rs_autobaud_free);
  if (connection->live)
    rs_live_stop (connection->live);
  g_clear_pointer (&connection->live, rs_live_free);
  if (connection->writer && !rs_writer_close (connection->writer, &error))
    on_failed (error, connection);
  if (connection->job)
    rs_analysis_job_feed (connection->job, NULL);
}

gboolean
rs_connection_close (RsConnection *connection)
{
  rs_worker_call (connection->worker, close_in_thread, connection);
  rs_worker_free (connection->worker);

  gboolean has_bytes = connection->has_bytes;

  g_clear_pointer (&connection->job, rs_analysis_job_unref);
  rs_source_clear (&connection->file);
  rs_engine_free (connection->engine);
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

  rs_analysis_job_unref (connection->job);
  connection->job = rs_analysis_job_ref (call->job);
  while (reader && rs_reader_next (reader, &chunk, &error))
    rs_analysis_job_feed (connection->job, &chunk);
  if (error && connection->has_bytes)
    on_notice (error->message, connection);
  /* A file has no ticks, so a timeout that has passed since its last chunk needs one. */
  rs_analysis_job_feed (connection->job,
                        &(RsChunk){ RS_CHUNK_TICK, RS_DIR_UNKNOWN, rs_live_now (connection->live) });
}

void
rs_connection_switch_job (RsConnection *connection, RsAnalysisJob *job)
{
  rs_worker_call (connection->worker, switch_in_thread, &(Call){ connection, .job = job });
}

static void
send_in_thread (gpointer data)
{
  const Call *call = data;

  rs_talker_send (call->connection->talker, call->number, call->bytes, call->is_verbatim);
}

void
rs_connection_send (RsConnection *connection, guint number, RsBytes bytes, gboolean is_verbatim)
{
  rs_worker_call (connection->worker, send_in_thread,
                  &(Call){ connection, .number = number, .bytes = bytes, .is_verbatim = is_verbatim });
}

static void
replay_in_thread (gpointer data)
{
  const Call *call = data;

  if (call->tape)
    rs_talker_replay (call->connection->talker, call->tape, call->speed);
  else
    rs_talker_cancel_replay (call->connection->talker);
}

void
rs_connection_replay (RsConnection *connection, RsTape *tape, double speed)
{
  rs_worker_call (connection->worker, replay_in_thread, &(Call){ connection, .tape = tape, .speed = speed });
}

void
rs_connection_cancel_replay (RsConnection *connection)
{
  rs_worker_call (connection->worker, replay_in_thread, &(Call){ connection });
}
