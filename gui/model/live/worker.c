#include "gui/model/live/worker.h"

struct RsWorker {
  GMainContext *context;
  GThread *thread;
  gboolean quitting; /* the thread's */
  GAsyncQueue *done;
  RsWorkFunc func;
  gpointer data;
};

static gpointer
run (gpointer data)
{
  RsWorker *worker = data;

  g_main_context_push_thread_default (worker->context);
  while (!worker->quitting)
    g_main_context_iteration (worker->context, TRUE);
  g_main_context_pop_thread_default (worker->context);
  return NULL;
}

RsWorker *
rs_worker_new (const char *name)
{
  RsWorker *worker = g_new0 (RsWorker, 1);

  worker->context = g_main_context_new ();
  worker->done = g_async_queue_new ();
  worker->thread = g_thread_new (name, run, worker);
  return worker;
}

static gboolean
on_call (gpointer data)
{
  RsWorker *worker = data;

  worker->func (worker->data);
  g_async_queue_push (worker->done, worker);
  return G_SOURCE_REMOVE;
}

void
rs_worker_call (RsWorker *worker, RsWorkFunc func, gpointer data)
{
  g_autoptr (GSource) source = g_idle_source_new ();

  worker->func = func;
  worker->data = data;
  g_source_set_priority (source, G_PRIORITY_HIGH);
  g_source_set_callback (source, on_call, worker, NULL);
  g_source_attach (source, worker->context);
  g_async_queue_pop (worker->done);
}

static void
quit (gpointer data)
{
  RsWorker *worker = data;

  worker->quitting = TRUE;
}

void
rs_worker_free (RsWorker *worker)
{
  rs_worker_call (worker, quit, worker);
  g_thread_join (worker->thread);
  g_async_queue_unref (worker->done);
  g_main_context_unref (worker->context);
  g_free (worker);
}
