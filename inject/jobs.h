/* What a controller does on its connection, one job after another: scripts, replays and probes. A pipeline
 * owns the queue, and gives it the records. */
#pragma once

#include "inject/probe.h"
#include "inject/replay.h"
#include "inject/sender.h"

/* It has one of a script, a tape and a probe, which the queue takes over. */
typedef struct {
  guint number; /* the caller's, to tell its jobs apart */
  RsScript *script;
  RsTape *tape;
  double speed;          /* of the tape: 2 is twice the recorded pace */
  RsProbeOptions *probe; /* freed with g_free() */
} RsJob;

/* Owns what it points to. */
typedef struct {
  guint number;
  gboolean has_begun, was_cancelled;
  gboolean all_well;  /* each step went as it should, no reply differed, or a display was found */
  GError *error;      /* the port was lost, or a password is missing */
  char *summary;      /* of a replay, or of a probe that found nothing; may be NULL */
  char **differences; /* a line for each reply of a replay that differed; may be NULL */
} RsJobResult;

void rs_job_result_free (RsJobResult *result);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsJobResult, rs_job_result_free)

/* Only `done` is needed. */
typedef struct {
  /* Takes the result over. It may add a job. */
  void (*done) (RsJobResult *result, gpointer user_data);
  void (*progress) (guint number, guint done, guint total, const char *text, gpointer user_data);
  void (*found) (const RsCandidate *display, gpointer user_data);
  /* These two are as in RsSenderHandlers. */
  void (*problem) (guint line, const char *message, gpointer user_data);
  gboolean (*ask_password) (gpointer user_data);
  gpointer user_data;
} RsJobHandlers;

typedef struct RsJobs RsJobs;

/* `protocol` and `retries` are the sender's. No job begins before rs_jobs_start(). */
RsJobs *rs_jobs_new (RsLive *live, const RsProtocol *protocol, guint retries, const RsJobHandlers *handlers);
void rs_jobs_start (RsJobs *jobs);
void rs_jobs_take_record (RsJobs *jobs, const RsRecord *record);

/* Cancels all that are left. */
void rs_jobs_free (RsJobs *jobs);

void rs_jobs_add (RsJobs *jobs, RsJob job);

/* Ends the job of that number, if it is still there. */
void rs_jobs_cancel (RsJobs *jobs, guint number);

/* The job that is under way, or NULL. */
const RsJob *rs_jobs_current (const RsJobs *jobs);

/* The one that runs all the scripts. */
RsSender *rs_jobs_sender (const RsJobs *jobs);
