/* The analysis of a capture, in a thread of its own: chunks in, and a store and conclusions out. It posts
 * RS_NEWS_NOTICE, _GREW and _CONCLUDED, perhaps _FAILED, and last _FINISHED. */
#pragma once

#include "gui/model/conclusions.h"
#include "gui/model/mailbox.h"
#include "gui/model/records/store.h"
#include "gui/model/source.h"

typedef struct RsAnalysisJob RsAnalysisJob;

/* Reads the source's file or, if it is `live`, waits for rs_analysis_job_feed(). */
RsAnalysisJob *rs_analysis_job_start (const RsSource *source, gboolean live, RsMailbox *mailbox);
RsAnalysisJob *rs_analysis_job_ref (RsAnalysisJob *job);
void rs_analysis_job_unref (RsAnalysisJob *job);

/* From any thread. The chunk is copied; NULL ends the job. */
void rs_analysis_job_feed (RsAnalysisJob *job, const RsChunk *chunk);

/* Ends the job soon, with what it has read so far. */
void rs_analysis_job_cancel (RsAnalysisJob *job);

RsStore *rs_analysis_job_store (const RsAnalysisJob *job);

/* The latest, or NULL before the first. Unref them. */
RsConclusions *rs_analysis_job_conclusions (RsAnalysisJob *job);
