#include "gui/model/analysis-job.h"

#define GROWTH_EVERY_US (100 * G_TIME_SPAN_MILLISECOND)
#define CONCLUSIONS_EVERY_US (500 * G_TIME_SPAN_MILLISECOND)
#define CHUNKS_PER_LOOK 1024
#define PROGRESS_STEPS 1000

/* A chunk that owns what it points to. */
typedef struct {
  gboolean is_last;
  RsChunk chunk;
  gint64 body[]; /* the data or the settings */
} Parcel;

struct RsAnalysisJob {
  RsSource source;
  RsMailbox *mailbox;
  RsStore *store;
  GAsyncQueue *parcels; /* NULL for a file */
  gint cancelled;       /* atomic */
  GMutex lock;          /* of the conclusions */
  RsConclusions *conclusions;

  /* The rest is the thread's. */
  RsEngine *engine;
  RsAnalysers analysers;
  guint chunks;
  gboolean is_full;
  gboolean grown, unjudged;
  gint64 growth_due_us, conclusions_due_us;
};

static void
tell (const char *message, gpointer user_data)
{
  RsAnalysisJob *job = user_data;

  rs_mailbox_post (job->mailbox, (RsNews){ RS_NEWS_NOTICE, message });
}

static void
take_record (const RsRecord *record, gpointer user_data)
{
  RsAnalysisJob *job = user_data;

  if (job->is_full)
    return;
  job->is_full = !rs_store_add (job->store, record);
  if (job->is_full) {
    tell ("Only the first " G_STRINGIFY (RS_STORE_MAX) " records are shown. The file holds all, "
                                                       "and the rsdump command reads any number.",
          job);
    return;
  }
  rs_analysers_add (record, &job->analysers);
  job->grown = job->unjudged = TRUE;
}

static void
conclude (RsAnalysisJob *job)
{
  RsConclusions *conclusions = rs_conclusions_new (&job->analysers, rs_engine_settings (job->engine));

  g_mutex_lock (&job->lock);
  g_clear_pointer (&job->conclusions, rs_conclusions_unref);
  job->conclusions = conclusions;
  g_mutex_unlock (&job->lock);
  rs_mailbox_post (job->mailbox, (RsNews){ RS_NEWS_CONCLUDED });
}

/* Tells what is new, though not so often that the window does nothing else. */
static void
report (RsAnalysisJob *job, double progress)
{
  gint64 now_us = g_get_monotonic_time ();

  if (job->grown && now_us >= job->growth_due_us) {
    job->grown = FALSE;
    job->growth_due_us = now_us + GROWTH_EVERY_US;
    rs_mailbox_post (job->mailbox, (RsNews){ RS_NEWS_GREW, NULL, (guint) (MAX (progress, 0) * PROGRESS_STEPS),
                                             PROGRESS_STEPS });
  }
  if (job->unjudged && now_us >= job->conclusions_due_us) {
    job->unjudged = FALSE;
    conclude (job);
    job->conclusions_due_us = g_get_monotonic_time () + CONCLUSIONS_EVERY_US;
  }
}

static gboolean
report_and_go_on (const RsReader *reader, gpointer user_data)
{
  RsAnalysisJob *job = user_data;

  if (++job->chunks % CHUNKS_PER_LOOK == 0)
    report (job, rs_reader_progress (reader));
  return !job->is_full && !g_atomic_int_get (&job->cancelled);
}

static void
read_file (RsAnalysisJob *job, GError **error)
{
  g_autoptr (RsReader) reader = rs_source_open (&job->source, tell, job, error);

  job->conclusions_due_us = g_get_monotonic_time () + CONCLUSIONS_EVERY_US;
  if (reader)
    rs_feed_file (job->engine, reader, 0, report_and_go_on, job, error);
}

static void
read_parcels (RsAnalysisJob *job)
{
  for (;;) {
    g_autofree Parcel *parcel = job->grown || job->unjudged
                                    ? g_async_queue_timeout_pop (job->parcels, GROWTH_EVERY_US / 2)
                                    : g_async_queue_pop (job->parcels);

    if (g_atomic_int_get (&job->cancelled) || (parcel && parcel->is_last))
      return;
    if (parcel) {
      rs_engine_feed (job->engine, &parcel->chunk);
      job->unjudged |= parcel->chunk.kind == RS_CHUNK_SETTINGS;
    }
    report (job, 0);
  }
}

static gpointer
run (gpointer data)
{
  RsAnalysisJob *job = data;
  g_autoptr (GError) error = NULL;

  job->engine = rs_engine_new (&job->source.engine, take_record, job);
  job->analysers =
      (RsAnalysers){ rs_diagnoser_new (job->source.engine.protocols), rs_verifier_new (), rs_tally_new () };
  if (job->parcels)
    read_parcels (job);
  else
    read_file (job, &error);
  rs_engine_finish (job->engine);
  conclude (job);
  if (error)
    rs_mailbox_post (job->mailbox, (RsNews){ RS_NEWS_FAILED, error->message });
  rs_mailbox_post (job->mailbox, (RsNews){ RS_NEWS_FINISHED });
  rs_engine_free (job->engine);
  rs_analysers_clear (&job->analysers);
  rs_analysis_job_unref (job);
  return NULL;
}

RsAnalysisJob *
rs_analysis_job_start (const RsSource *source, gboolean live, RsMailbox *mailbox)
{
  RsAnalysisJob *job = g_atomic_rc_box_new0 (RsAnalysisJob);

  job->source = rs_source_copy (source);
  job->source.engine.notice = tell;
  job->mailbox = rs_mailbox_ref (mailbox);
  job->store = rs_store_new ();
  job->parcels = live ? g_async_queue_new_full (g_free) : NULL;
  g_mutex_init (&job->lock);
  g_thread_unref (g_thread_new ("job", run, rs_analysis_job_ref (job)));
  return job;
}

RsAnalysisJob *
rs_analysis_job_ref (RsAnalysisJob *job)
{
  return g_atomic_rc_box_acquire (job);
}

static void
clear (gpointer data)
{
  RsAnalysisJob *job = data;

  rs_source_clear (&job->source);
  rs_mailbox_unref (job->mailbox);
  rs_store_unref (job->store);
  g_clear_pointer (&job->parcels, g_async_queue_unref);
  g_clear_pointer (&job->conclusions, rs_conclusions_unref);
  g_mutex_clear (&job->lock);
}

void
rs_analysis_job_unref (RsAnalysisJob *job)
{
  g_atomic_rc_box_release_full (job, clear);
}

void
rs_analysis_job_feed (RsAnalysisJob *job, const RsChunk *chunk)
{
  gboolean has_settings = chunk && chunk->kind == RS_CHUNK_SETTINGS;
  Parcel *parcel = g_malloc0 (sizeof *parcel + (has_settings ? sizeof (RsSettings) : chunk ? chunk->len : 0));

  parcel->is_last = !chunk;
  if (chunk)
    parcel->chunk = *chunk;
  if (has_settings)
    parcel->chunk.settings = memcpy (parcel->body, chunk->settings, sizeof (RsSettings));
  else if (chunk && chunk->len)
    parcel->chunk.data = memcpy (parcel->body, chunk->data, chunk->len);
  g_async_queue_push (job->parcels, parcel);
}

void
rs_analysis_job_cancel (RsAnalysisJob *job)
{
  g_atomic_int_set (&job->cancelled, TRUE);
  if (job->parcels)
    rs_analysis_job_feed (job, NULL);
}

RsStore *
rs_analysis_job_store (const RsAnalysisJob *job)
{
  return job->store;
}

RsConclusions *
rs_analysis_job_conclusions (RsAnalysisJob *job)
{
  g_mutex_lock (&job->lock);

  RsConclusions *conclusions = job->conclusions ? rs_conclusions_ref (job->conclusions) : NULL;

  g_mutex_unlock (&job->lock);
  return conclusions;
}
