#include "inject/jobs.h"

struct RsJobs {
  RsLive *live;
  RsJobHandlers handlers;
  gboolean may_begin;
  GQueue waiting; /* of RsJob */
  RsSender *sender;

  RsJob *current;
  RsReplay *replay;
  RsProbe *probe;
  guint count; /* of the records that it has sent, or the candidates that it has tried */
  gboolean has_found;
};

static void begin_next (RsJobs *jobs);

void
rs_job_result_free (RsJobResult *result)
{
  g_clear_error (&result->error);
  g_free (result->summary);
  g_strfreev (result->differences);
  g_free (result);
}

/* Frees the job. */
static void
hand_over (const RsJobs *jobs, RsJob *job, RsJobResult result)
{
  result.number = job->number;
  g_clear_pointer (&job->script, rs_script_free);
  g_clear_pointer (&job->tape, rs_tape_free);
  g_free (job->probe);
  g_free (job);
  jobs->handlers.done (g_memdup2 (&result, sizeof result), jobs->handlers.user_data);
}

static void
sum_up_replay (const RsJobs *jobs, RsJobResult *result)
{
  gboolean is_whole = !result->was_cancelled && !result->error;
  guint compared;

  result->differences = rs_replay_differences (jobs->replay, &compared);
  result->all_well = is_whole && !result->differences[0];

  guint different = g_strv_length (result->differences);

  result->summary = g_strdup_printf (
      "%s %u of %u; compared the replies to %u, and %u differ%s", is_whole ? "sent" : "stopped after",
      jobs->count, jobs->current->tape->entries->len, compared, different, different == 1 ? "s" : "");
}

static void
end_current (RsJobs *jobs, RsJobResult result, const GError *error)
{
  result.has_begun = TRUE;
  result.error = error ? g_error_copy (error) : NULL;
  if (jobs->replay)
    sum_up_replay (jobs, &result);
  if (jobs->probe)
    result.all_well = jobs->has_found;
  if (jobs->probe && result.was_cancelled && !jobs->has_found)
    result.summary = g_strdup_printf ("stopped after %u %s, with no display found", jobs->count,
                                      jobs->count == 1 ? "try" : "tries");
  g_clear_pointer (&jobs->replay, rs_replay_free);
  g_clear_pointer (&jobs->probe, rs_probe_free);
  rs_sender_stop (jobs->sender);
  hand_over (jobs, g_steal_pointer (&jobs->current), result);
  begin_next (jobs);
}

static void
tell_progress (const RsJobs *jobs, guint done, guint total, const char *text)
{
  if (jobs->handlers.progress)
    jobs->handlers.progress (jobs->current->number, done, total, text, jobs->handlers.user_data);
}

static void
on_step (guint done, guint total, gpointer user_data)
{
  g_autofree char *text = g_strdup_printf ("done %u of %u step%s", done, total, total == 1 ? "" : "s");

  tell_progress (user_data, done, total, text);
}

static void
on_problem (guint line, const char *message, gpointer user_data)
{
  const RsJobs *jobs = user_data;

  if (jobs->handlers.problem)
    jobs->handlers.problem (line, message, jobs->handlers.user_data);
}

static gboolean
ask_password (gpointer user_data)
{
  const RsJobs *jobs = user_data;

  return jobs->handlers.ask_password && jobs->handlers.ask_password (jobs->handlers.user_data);
}

static void
on_script_done (gboolean all_well, const GError *error, gpointer user_data)
{
  end_current (user_data, (RsJobResult){ .all_well = all_well }, error);
}

static void
on_replayed (guint sent, guint total, gpointer user_data)
{
  RsJobs *jobs = user_data;
  g_autofree char *text = g_strdup_printf ("sent %u of %u; the whole takes %.0f s", sent, total,
                                           rs_tape_seconds (jobs->current->tape) / jobs->current->speed);

  jobs->count = sent;
  tell_progress (jobs, sent, total, text);
}

static void
on_replay_done (const GError *error, gpointer user_data)
{
  end_current (user_data, (RsJobResult){ 0 }, error);
}

static void
on_trying (const RsCandidate *candidate, guint done, guint total, gpointer user_data)
{
  RsJobs *jobs = user_data;
  g_autofree char *what = rs_candidate_describe (candidate);
  g_autofree char *text = g_strdup_printf ("%u of %u: %s", done + 1, total, what);

  jobs->count++;
  tell_progress (jobs, done, total, text);
}

static void
on_found (const RsCandidate *display, gpointer user_data)
{
  RsJobs *jobs = user_data;

  jobs->has_found = TRUE;
  if (jobs->handlers.found)
    jobs->handlers.found (display, jobs->handlers.user_data);
}

static char *
explain_no_display (RsHeard heard, guint tries, gboolean lost_port)
{
  if (heard == RS_HEARD_ECHO)
    return g_strdup (
        "no display answered, but the queries came back as an echo; look for a link between pins 2 and 3");
  if (heard == RS_HEARD_OTHER_BYTES)
    return g_strdup (
        "no display answered, but other bytes came back; save them with -w FILE for \"rsdump diagnose\"");
  return lost_port ? NULL
                   : g_strdup_printf ("no display answered in %u %s; check the cable (straight or "
                                      "null-modem) and that the display's serial control is on, or sweep "
                                      "addresses with -a 1-16",
                                      tries, tries == 1 ? "try" : "tries");
}

static void
on_probe_done (RsHeard heard, const GError *error, gpointer user_data)
{
  RsJobs *jobs = user_data;
  char *summary = jobs->has_found ? NULL : explain_no_display (heard, jobs->count, error != NULL);

  end_current (jobs, (RsJobResult){ .summary = summary }, error);
}

static void
begin_next (RsJobs *jobs)
{
  if (!jobs->may_begin || jobs->current || !jobs->waiting.length)
    return;

  RsJob *job = jobs->current = g_queue_pop_head (&jobs->waiting);

  jobs->count = 0;
  jobs->has_found = FALSE;
  if (job->script)
    rs_sender_run (jobs->sender, g_steal_pointer (&job->script));
  else if (job->tape)
    jobs->replay = rs_replay_new (jobs->live, job->tape, job->speed,
                                  &(RsReplayHandlers){ on_replayed, on_replay_done, jobs });
  else
    jobs->probe =
        rs_probe_new (jobs->live, job->probe, &(RsProbeHandlers){ on_trying, on_found, on_probe_done, jobs });
}

void
rs_jobs_add (RsJobs *jobs, RsJob job)
{
  g_queue_push_tail (&jobs->waiting, g_memdup2 (&job, sizeof job));
  begin_next (jobs);
}

void
rs_jobs_cancel (RsJobs *jobs, guint number)
{
  if (jobs->current && jobs->current->number == number) {
    end_current (jobs, (RsJobResult){ .was_cancelled = TRUE }, NULL);
    return;
  }
  for (GList *link = jobs->waiting.head; link; link = link->next) {
    RsJob *job = link->data;

    if (job->number == number) {
      g_queue_delete_link (&jobs->waiting, link);
      hand_over (jobs, job, (RsJobResult){ .was_cancelled = TRUE });
      return;
    }
  }
}

void
rs_jobs_take_record (RsJobs *jobs, const RsRecord *record)
{
  rs_sender_take_record (jobs->sender, record);
  if (jobs->replay)
    rs_replay_take_record (jobs->replay, record);
  if (jobs->probe)
    rs_probe_take_record (jobs->probe, record);
}

const RsJob *
rs_jobs_current (const RsJobs *jobs)
{
  return jobs->current;
}

RsSender *
rs_jobs_sender (const RsJobs *jobs)
{
  return jobs->sender;
}

void
rs_jobs_start (RsJobs *jobs)
{
  jobs->may_begin = TRUE;
  begin_next (jobs);
}

RsJobs *
rs_jobs_new (RsLive *live, const RsProtocol *protocol, guint retries, const RsJobHandlers *handlers)
{
  RsJobs *jobs = g_new0 (RsJobs, 1);

  jobs->live = live;
  jobs->handlers = *handlers;
  jobs->sender =
      rs_sender_new (live, protocol, retries,
                     &(RsSenderHandlers){ on_problem, on_script_done, jobs, ask_password, on_step });
  return jobs;
}

void
rs_jobs_free (RsJobs *jobs)
{
  jobs->may_begin = FALSE;
  if (jobs->current)
    end_current (jobs, (RsJobResult){ .was_cancelled = TRUE }, NULL);
  while (jobs->waiting.length)
    hand_over (jobs, g_queue_pop_head (&jobs->waiting), (RsJobResult){ .was_cancelled = TRUE });
  rs_sender_free (jobs->sender);
  g_free (jobs);
}
