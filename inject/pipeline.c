#include "inject/pipeline.h"

#include "inject/autobaud.h"
#include "inject/ports.h"

struct RsPipeline {
  RsPipelineHandlers handlers;
  RsEngineOptions reading;
  RsLive *live;
  RsEngine *engine;
  RsAutobaud *autobaud;
  RsJobs *jobs;
};

static void
on_chunk (const RsChunk *chunk, gpointer user_data)
{
  RsPipeline *pipeline = user_data;
  const RsPipelineHandlers *handlers = &pipeline->handlers;

  if (handlers->heard)
    handlers->heard (chunk, handlers->user_data);
  rs_engine_feed (pipeline->engine, chunk);
  if (handlers->flush)
    handlers->flush (handlers->user_data);
  if (pipeline->autobaud)
    rs_autobaud_take_chunk (pipeline->autobaud, chunk);
}

static void
on_save (const RsChunk *chunk, gpointer user_data)
{
  const RsPipeline *pipeline = user_data;

  pipeline->handlers.save (chunk, pipeline->handlers.user_data);
}

static void
on_record (const RsRecord *record, gpointer user_data)
{
  const RsPipeline *pipeline = user_data;

  if (pipeline->jobs)
    rs_jobs_take_record (pipeline->jobs, record);
  if (pipeline->handlers.record)
    pipeline->handlers.record (record, pipeline->handlers.user_data);
}

static gint64
on_deadline (gpointer user_data)
{
  const RsPipeline *pipeline = user_data;

  return rs_engine_deadline (pipeline->engine);
}

static void
on_ready (gpointer user_data)
{
  const RsPipeline *pipeline = user_data;

  if (pipeline->handlers.ready)
    pipeline->handlers.ready (pipeline->handlers.user_data);
  if (pipeline->jobs)
    rs_jobs_start (pipeline->jobs);
}

static void
on_connected (gpointer user_data)
{
  const RsPipeline *pipeline = user_data;

  if (pipeline->handlers.connected)
    pipeline->handlers.connected (pipeline->handlers.user_data);
}

static void
on_failed (const GError *error, gpointer user_data)
{
  const RsPipeline *pipeline = user_data;

  if (pipeline->handlers.failed)
    pipeline->handlers.failed (error, pipeline->handlers.user_data);
}

static void
on_notice (const char *message, gpointer user_data)
{
  const RsPipeline *pipeline = user_data;

  if (pipeline->handlers.notice)
    pipeline->handlers.notice (message, pipeline->handlers.user_data);
}

/* What the user states goes into the source's settings, not into the engine, so that it can be changed. */
static RsLiveOptions
describe_source (const RsPipelineSetup *setup)
{
  const RsEngineOptions *stated = &setup->stated;
  RsLiveOptions source = {
    .mode = setup->mode,
    .port = setup->port,
    .second_port = setup->second_port,
    .settings = { .baud = stated->baud,
                  .line = stated->line,
                  .timeout_ms = stated->timeout_ms,
                  .has_tolerance = stated->has_tolerance,
                  .tolerance_ms = stated->tolerance_ms },
  };
  const char *display = setup->mode == RS_LIVE_PROXY ? setup->second_port : NULL;

  if (stated->protocol)
    g_strlcpy (source.settings.protocol, stated->protocol->name, sizeof source.settings.protocol);
  rs_any_port_prepare (&source, stated->protocols,
                       stated->protocol ? stated->protocol
                                        : rs_any_port_protocol (stated->protocols, display, NULL));
  return source;
}

RsPipeline *
rs_pipeline_open (const RsPipelineSetup *setup, const RsPipelineHandlers *handlers, GError **error)
{
  const RsEngineOptions *stated = &setup->stated;
  RsLiveOptions source = describe_source (setup);
  g_autofree RsPipeline *pipeline = g_new0 (RsPipeline, 1);

  pipeline->handlers = *handlers;
  pipeline->live = rs_live_open (
      &source,
      &(RsLiveHandlers){ on_chunk, on_deadline, on_ready, on_failed, on_notice, pipeline, on_connected },
      error);
  if (!pipeline->live)
    return NULL;
  pipeline->reading = (RsEngineOptions){ .protocols = stated->protocols,
                                         .swap = stated->swap,
                                         .no_reply = stated->no_reply,
                                         .save = handlers->save ? on_save : NULL,
                                         .notice = on_notice };
  pipeline->engine = rs_engine_new (&pipeline->reading, on_record, pipeline);
  if (setup->find_baud)
    pipeline->autobaud =
        rs_autobaud_new (pipeline->live, stated->protocols, stated->protocol, on_notice, pipeline);
  if (setup->mode == RS_LIVE_CONTROLLER)
    pipeline->jobs = rs_jobs_new (pipeline->live, stated->protocol, setup->retries, &handlers->jobs);
  return g_steal_pointer (&pipeline);
}

RsLive *
rs_pipeline_source (const RsPipeline *pipeline)
{
  return pipeline->live;
}

RsJobs *
rs_pipeline_jobs (const RsPipeline *pipeline)
{
  return pipeline->jobs;
}

gboolean
rs_pipeline_set_baud (RsPipeline *pipeline, guint baud, GError **error)
{
  g_clear_pointer (&pipeline->autobaud, rs_autobaud_free);
  return rs_live_set_baud (pipeline->live, baud, error);
}

void
rs_pipeline_set_protocol (RsPipeline *pipeline, const RsProtocols *protocols, const RsProtocol *protocol)
{
  if (protocols != pipeline->reading.protocols) {
    /* A job that waits for a record of the old engine would wait for ever. */
    if (pipeline->jobs && rs_jobs_current (pipeline->jobs))
      rs_jobs_cancel (pipeline->jobs, rs_jobs_current (pipeline->jobs)->number);
    rs_engine_free (pipeline->engine);
    pipeline->reading.protocols = protocols;
    pipeline->engine = rs_engine_new (&pipeline->reading, on_record, pipeline);
  }
  if (pipeline->jobs)
    rs_sender_set_protocol (rs_jobs_sender (pipeline->jobs), protocol);
  rs_live_expect (pipeline->live, protocol ? protocol->name : "",
                  rs_live_settings (pipeline->live)->timeout_ms);
}

void
rs_pipeline_stop (RsPipeline *pipeline)
{
  g_clear_pointer (&pipeline->autobaud, rs_autobaud_free);
  rs_live_stop (pipeline->live);
  rs_engine_finish (pipeline->engine);
  g_clear_pointer (&pipeline->jobs, rs_jobs_free);
}

void
rs_pipeline_free (RsPipeline *pipeline)
{
  g_clear_pointer (&pipeline->autobaud, rs_autobaud_free);
  g_clear_pointer (&pipeline->jobs, rs_jobs_free);
  rs_live_free (pipeline->live);
  rs_engine_free (pipeline->engine);
  g_free (pipeline);
}
