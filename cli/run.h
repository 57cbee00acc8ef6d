/* One pass of chunks through the engine: saving, filtering, listing and counting, as the options ask. */
#pragma once

#include "cli/options.h"

typedef struct CliRun CliRun;

typedef struct {
  gboolean lists;    /* print a line for each record, unless -q */
  gboolean is_live;  /* a pipeline has the engine, and the file holds everything, whatever the filter */
  RsRecordFunc func; /* gets each record that passes the filter; may be NULL */
  gpointer user_data;
} CliRunSetup;

/* Opens the file of -w. The options must outlive the run. */
CliRun *cli_run_new (const CliOptions *options, const CliRunSetup *setup, GError **error);
void cli_run_free (CliRun *run);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (CliRun, cli_run_free)

/* NULL for a live run, which is given its pipeline's output with the functions below. */
RsEngine *cli_run_engine (const CliRun *run);
void cli_run_take_record (const RsRecord *record, gpointer user_data);
void cli_run_save_chunk (const RsChunk *chunk, gpointer user_data);

/* The last that were in force. */
const RsSettings *cli_run_settings (const CliRun *run);

/* Whether to stop feeding: -c is reached, or output has failed or been closed. */
gboolean cli_run_is_over (const CliRun *run);

/* Writes out the listing and the file. A failure ends the run, and cli_run_finish() reports it. */
void cli_run_flush (CliRun *run);

/* Gives out what the engine holds, and closes the file. */
gboolean cli_run_finish (CliRun *run, GError **error);

/* Tells the run that the spool failed to write its listing, with this errno. */
void cli_run_lose_output (CliRun *run, int failure);

/* One line of counts on standard error. */
void cli_run_say_summary (const CliRun *run);
