#include "gui/model/live/tape-maker.h"

typedef struct {
  RsStore *store;
  guint count;
  GArray *numbers;
} Job;

static void
job_free (gpointer data)
{
  Job *job = data;

  rs_store_unref (job->store);
  g_clear_pointer (&job->numbers, g_array_unref);
  g_free (job);
}

static void
make_tape (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Job *job = data;
  const GArray *numbers = job->numbers;
  g_autoptr (RsTape) tape = rs_tape_new ();
  RsStored stored;

  for (guint n = 1, next = 0; n <= job->count; n++) {
    gboolean selected = !numbers || (next < numbers->len && g_array_index (numbers, guint32, next) == n);

    next += selected;
    rs_tape_add (tape, rs_store_get (job->store, n, &stored), selected);
  }
  if (tape->is_full)
    g_task_return_new_error (task, G_IO_ERROR, G_IO_ERROR_NO_SPACE,
                             "That is more than %d MiB to replay; select a part of it.", RS_TAPE_MAX_MIB);
  else if (!tape->entries->len)
    g_task_return_new_error (task, G_IO_ERROR, G_IO_ERROR_NOT_FOUND, "Nothing to replay: %s.",
                             numbers ? "select one or more TX frames"
                                     : "TX is empty; Swap TX/RX takes the other side");
  else
    g_task_return_pointer (task, g_steal_pointer (&tape), (GDestroyNotify) rs_tape_free);
}

void
rs_make_tape_async (RsStore *store, GArray *numbers, GCancellable *cancellable, GAsyncReadyCallback callback,
                    gpointer user_data)
{
  g_autoptr (GTask) task = g_task_new (NULL, cancellable, callback, user_data);
  Job *job = g_new (Job, 1);

  *job = (Job){ rs_store_ref (store), rs_store_count (store), numbers ? g_array_ref (numbers) : NULL };
  g_task_set_task_data (task, job, job_free);
  g_task_run_in_thread (task, make_tape);
}

RsTape *
rs_make_tape_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}
