#include "gui/model/records/rows.h"

#include "analysis/filter/filter.h"

#define CANCEL_CHECK_EVERY 4096

struct _RsRows {
  GObject parent;
  const RsProtocols *protocols;
  RsStore *store;
  char *filter;
  GArray *index;     /* guint32 record numbers; NULL while all are shown */
  guint total;       /* the records that `index` covers */
  gboolean outdated; /* the rows are those of an earlier filter */
  GCancellable *job; /* NULL unless one is running */
};

G_DEFINE_FINAL_TYPE (RsRows, rs_rows, G_TYPE_OBJECT)

typedef struct {
  RsStore *store;
  RsFilter *filter;
  guint first, last;
} Job;

static void
job_free (gpointer data)
{
  Job *job = data;

  rs_store_unref (job->store);
  rs_filter_free (job->filter);
  g_free (job);
}

static void
run_job (GTask *task, gpointer source, gpointer data, GCancellable *cancellable)
{
  const Job *job = data;
  GArray *matches = g_array_new (FALSE, FALSE, sizeof (guint32));
  RsStored stored;

  for (guint32 n = job->first; n <= job->last; n++) {
    if (n % CANCEL_CHECK_EVERY == 0 && g_cancellable_is_cancelled (cancellable))
      break;
    if (rs_filter_matches (job->filter, rs_store_get (job->store, n, &stored)))
      g_array_append_val (matches, n);
  }
  g_task_return_pointer (task, matches, (GDestroyNotify) g_array_unref);
}

static void
replace (RsRows *self, GArray *index, guint total)
{
  g_clear_pointer (&self->index, g_array_unref);
  self->index = index;
  self->total = total;
  self->outdated = FALSE;
  g_signal_emit_by_name (self, "replaced");
}

static void
on_job_done (GObject *source, GAsyncResult *result, gpointer user_data)
{
  RsRows *self = RS_ROWS (source);
  const Job *job = g_task_get_task_data (G_TASK (result));
  g_autoptr (GArray) matches = g_task_propagate_pointer (G_TASK (result), NULL);

  if (!matches)
    return;
  g_clear_object (&self->job);
  if (self->outdated) {
    replace (self, g_steal_pointer (&matches), job->last);
  } else {
    g_array_append_vals (self->index, matches->data, matches->len);
    self->total = job->last;
  }
  rs_rows_update (self);
  g_signal_emit_by_name (self, "changed");
}

static void
start_job (RsRows *self, guint first)
{
  Job *job = g_new (Job, 1);

  *job = (Job){ rs_store_ref (self->store), rs_filter_new (self->protocols, self->filter, NULL), first,
                rs_store_count (self->store) };
  self->job = g_cancellable_new ();

  g_autoptr (GTask) task = g_task_new (self, self->job, on_job_done, NULL);

  g_task_set_task_data (task, job, job_free);
  g_task_run_in_thread (task, run_job);
}

static void
cancel_job (RsRows *self)
{
  g_cancellable_cancel (self->job);
  g_clear_object (&self->job);
}

void
rs_rows_update (RsRows *self)
{
  guint count = rs_store_count (self->store);

  if (self->job || count == self->total)
    return;
  if (self->index) {
    start_job (self, self->total + 1);
  } else {
    self->total = count;
    g_signal_emit_by_name (self, "changed");
  }
}

void
rs_rows_set_store (RsRows *self, RsStore *store)
{
  cancel_job (self);
  rs_store_ref (store);
  rs_store_unref (self->store);
  self->store = store;
  replace (self, *self->filter ? g_array_new (FALSE, FALSE, sizeof (guint32)) : NULL, 0);
  g_signal_emit_by_name (self, "changed");
}

void
rs_rows_set_protocols (RsRows *self, const RsProtocols *protocols)
{
  g_autoptr (RsFilter) filter = rs_filter_new (protocols, self->filter, NULL);

  self->protocols = protocols;
  if (!filter)
    rs_rows_set_filter (self, "", NULL);
}

gboolean
rs_rows_set_filter (RsRows *self, const char *text, GError **error)
{
  g_autoptr (RsFilter) filter = rs_filter_new (self->protocols, text, error);
  g_autofree char *stripped = g_strstrip (g_strdup (text));

  if (!filter)
    return FALSE;
  if (g_str_equal (stripped, self->filter))
    return TRUE;
  cancel_job (self);
  g_free (self->filter);
  self->filter = g_steal_pointer (&stripped);
  self->outdated = TRUE;
  if (*self->filter)
    start_job (self, 1);
  else
    replace (self, NULL, rs_store_count (self->store));
  g_signal_emit_by_name (self, "changed");
  return TRUE;
}

RsStore *
rs_rows_store (RsRows *self)
{
  return self->store;
}

const char *
rs_rows_filter (RsRows *self)
{
  return self->filter;
}

gboolean
rs_rows_is_busy (RsRows *self)
{
  return self->job != NULL;
}

guint
rs_rows_count (RsRows *self)
{
  return self->index ? self->index->len : self->total;
}

guint
rs_rows_total (RsRows *self)
{
  return self->total;
}

guint
rs_rows_record (RsRows *self, guint position)
{
  return self->index ? g_array_index (self->index, guint32, position) : position + 1;
}

gboolean
rs_rows_find (RsRows *self, guint n, guint *position)
{
  guint low = 0, count = rs_rows_count (self);

  for (guint high = count; low < high;) {
    guint middle = low + (high - low) / 2;

    if (rs_rows_record (self, middle) < n)
      low = middle + 1;
    else
      high = middle;
  }
  if (position)
    *position = low;
  return low < count && rs_rows_record (self, low) == n;
}

guint
rs_rows_next_problem (RsRows *self, guint n, int step)
{
  guint count = rs_rows_count (self), position;

  if (!rs_rows_find (self, n, &position) && step > 0)
    position += count - 1;
  for (guint i = 0; i < count; i++) {
    position = (position + count + step) % count;
    n = rs_rows_record (self, position);
    if (rs_store_severity (self->store, n) >= RS_SEVERITY_WARNING)
      return n;
  }
  return 0;
}

static void
rs_rows_finalize (GObject *object)
{
  RsRows *self = RS_ROWS (object);

  rs_store_unref (self->store);
  g_free (self->filter);
  g_clear_pointer (&self->index, g_array_unref);
  G_OBJECT_CLASS (rs_rows_parent_class)->finalize (object);
}

static void
rs_rows_class_init (RsRowsClass *class)
{
  G_OBJECT_CLASS (class)->finalize = rs_rows_finalize;
  g_signal_new ("replaced", RS_TYPE_ROWS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("changed", RS_TYPE_ROWS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void
rs_rows_init (RsRows *self)
{
  self->store = rs_store_new ();
  self->filter = g_strdup ("");
}

RsRows *
rs_rows_new (const RsProtocols *protocols)
{
  RsRows *self = g_object_new (RS_TYPE_ROWS, NULL);

  self->protocols = protocols;
  return self;
}
