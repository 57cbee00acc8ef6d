/* A live run, as both front ends drive it: ports of any kind, the engine that reads them, the search for the
 * rate, and a controller's jobs. All callbacks come from the main context that was the thread's default at
 * rs_pipeline_open(), or from the calls that follow it. */
#pragma once

#include "analysis/engine/engine.h"
#include "inject/jobs.h"

typedef struct RsPipeline RsPipeline;

/* The mode and the ports are as in RsLiveOptions. */
typedef struct {
  RsLiveMode mode;
  const char *port, *second_port;
  /* What the user states. `protocols` must be set, and `save` and `notice` are ignored. The protocol supplies
   * a rate, a line format or a timeout that is left out. */
  RsEngineOptions stated;
  gboolean find_baud; /* a tap steps through the rates */
  guint retries;      /* of each command of a script */
} RsPipelineSetup;

/* Each may be NULL, and none may stop or free the pipeline. */
typedef struct {
  RsChunkFunc heard; /* each chunk as it came, ticks too, before its records */
  RsChunkFunc save;  /* as in RsEngineOptions */
  RsRecordFunc record;
  void (*flush) (gpointer user_data); /* after a chunk's records */
  /* These four are as in RsLiveHandlers. */
  void (*ready) (gpointer user_data);
  void (*connected) (gpointer user_data);
  void (*failed) (const GError *error, gpointer user_data);
  RsNoticeFunc notice;
  gpointer user_data;
  RsJobHandlers jobs; /* for RS_LIVE_CONTROLLER, with user data of their own */
} RsPipelineHandlers;

RsPipeline *rs_pipeline_open (const RsPipelineSetup *setup, const RsPipelineHandlers *handlers,
                              GError **error);

/* These stay the pipeline's. Only a controller has jobs, which begin once the port is ready. */
RsLive *rs_pipeline_source (const RsPipeline *pipeline);
RsJobs *rs_pipeline_jobs (const RsPipeline *pipeline);

/* Goes on at this rate, and ends the search for one. */
gboolean rs_pipeline_set_baud (RsPipeline *pipeline, guint baud, GError **error);

/* Goes on with this protocol, which may be NULL. The set may be a newer one. */
void rs_pipeline_set_protocol (RsPipeline *pipeline, const RsProtocols *protocols,
                               const RsProtocol *protocol);

/* Gives out the last chunks and records, and cancels the jobs. Only the source's settings and freeing are
 * left. */
void rs_pipeline_stop (RsPipeline *pipeline);

/* Closes the ports. */
void rs_pipeline_free (RsPipeline *pipeline);
