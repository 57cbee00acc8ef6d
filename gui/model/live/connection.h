/* Open ports, in a thread of their own, where neither drawing nor analysis can spoil their times. It records
 * to a file and a job, talks, or both. It posts RS_NEWS_READY, _NOTICE and _FAILED, and what a talker does.
 */
#pragma once

#include "capture/live.h"
#include "gui/model/analysis-job.h"
#include "inject/tape.h"

typedef struct RsConnection RsConnection;

/* The ports may be of any kind. With `find_baud`, a tap steps through the rates. */
typedef struct {
  RsLiveMode mode;
  const char *port, *second_port;
  const RsProtocol *protocol; /* may be NULL */
  guint baud;                 /* 0 for the protocol's */
  RsLineFormat line;          /* all zero for the protocol's */
  guint timeout_ms;           /* 0 for the protocol's */
  gboolean find_baud;
} RsConnectionSetup;

/* `path` and `job` are both NULL for a connection that only talks. */
RsConnection *rs_connection_open (const RsProtocols *protocols, const RsConnectionSetup *setup,
                                  const char *path, RsAnalysisJob *job, RsMailbox *mailbox, GError **error);

/* Closes the ports and the file, and ends the job. Returns whether any bytes were recorded. */
gboolean rs_connection_close (RsConnection *connection);

/* Gives all that was recorded so far to another job, which carries on in place of the first. */
void rs_connection_switch_job (RsConnection *connection, RsAnalysisJob *job);

/* These need the mode RS_LIVE_CONTROLLER; see gui/model/live/talker.h. */
void rs_connection_send (RsConnection *connection, guint number, RsBytes bytes, gboolean is_verbatim);
void rs_connection_replay (RsConnection *connection, RsTape *tape, double speed);
void rs_connection_cancel_replay (RsConnection *connection);
