/* A pipeline in a thread of its own, where neither drawing nor analysis can spoil its times. It records to a
 * file and an analysis job, does a controller's jobs, or both. It posts RS_NEWS_READY, _TUNED, _NOTICE and
 * _FAILED, and the news of its jobs. */
#pragma once

#include "gui/model/analysis-job.h"
#include "inject/pipeline.h"

typedef struct RsConnection RsConnection;

/* `path` and `analysis` are both NULL for one that records nothing. */
RsConnection *rs_connection_open (const RsPipelineSetup *setup, const char *path, RsAnalysisJob *analysis,
                                  RsMailbox *mailbox, GError **error);

/* Closes the ports and the file, and ends the analysis. Returns whether any bytes were recorded. */
gboolean rs_connection_close (RsConnection *connection);

/* Gives all that was recorded so far to another analysis, which carries on in place of the first. */
void rs_connection_switch_analysis (RsConnection *connection, RsAnalysisJob *analysis);

/* As in inject/pipeline.h. A rate that is refused gets a notice. */
void rs_connection_set_baud (RsConnection *connection, guint baud);
void rs_connection_set_protocol (RsConnection *connection, const RsProtocols *protocols,
                                 const RsProtocol *protocol);

/* These need the mode RS_LIVE_CONTROLLER. */
void rs_connection_add_job (RsConnection *connection, RsJob job);
void rs_connection_cancel_job (RsConnection *connection, guint number);

/* What the displays have told on this connection, up to now. */
RsStats *rs_connection_stats (RsConnection *connection);
