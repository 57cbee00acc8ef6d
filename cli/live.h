/* A run on ports, until its work, a limit or a signal ends it. */
#pragma once

#include "cli/run.h"
#include "inject/pipeline.h"

/* A tap or a proxy, as cli_source_run(). */
CliRun *cli_live_run (const CliOptions *options, const CliRunSetup *setup, CliExit *status);

typedef struct CliLive CliLive;

/* A subcommand's part in a conversation on the port of -i. Only `mode` and `ready` are needed. */
typedef struct {
  RsLiveMode mode;
  gboolean lists; /* print a line for each record */
  void (*ready) (CliLive *live, gpointer user_data);
  RsChunkFunc chunk;
  /* The port is closed and the jobs are done: the place to print a result. Follows `ready`. */
  CliExit (*end) (gpointer user_data);
  gpointer user_data;
  void (*connected) (gpointer user_data); /* each time that the port gets a peer */
  RsJobHandlers jobs;
  guint retries;
} CliTalker;

/* Returns what `end` does, or CLI_EXIT_ERROR after a failure, which has then been reported. */
CliExit cli_live_talk (const CliOptions *options, const CliTalker *talker);

/* Says so and returns FALSE if there is no -i. */
gboolean cli_live_need_port (const CliOptions *options);

RsPipeline *cli_live_pipeline (const CliLive *live);

/* Ends the run from the main loop; with an error, which is reported, as a failure. */
void cli_live_quit (CliLive *live, const GError *error);

/* Keeps one line below the listing, if standard error is a terminal. NULL takes it away. */
void cli_live_show_progress (CliLive *live, const char *text);
