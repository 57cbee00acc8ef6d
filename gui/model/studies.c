#include "gui/model/studies.h"

#include "analysis/analysers.h"
#include "analysis/learn/draft.h"

#include <glib/gstdio.h>

typedef struct {
  RsSource first, second;
} Sources;

static void
sources_free (gpointer data)
{
  Sources *sources = data;

  rs_source_clear (&sources->first);
  rs_source_clear (&sources->second);
  g_free (sources);
}

static void
start (GTaskThreadFunc func, Sources sources, gpointer object, GAsyncReadyCallback callback)
{
  g_autoptr (GTask) task = g_task_new (object, NULL, callback, NULL);

  g_task_set_task_data (task, g_memdup2 (&sources, sizeof sources), sources_free);
  g_task_run_in_thread (task, func);
}

static gboolean
analyse (const RsSource *source, RsAnalysers *analysers, RsSettings *settings, GError **error)
{
  g_autoptr (RsReader) reader = rs_source_open (source, NULL, NULL, error);
  g_autoptr (RsEngine) engine = rs_engine_new (&source->engine, rs_analysers_add, analysers);

  if (reader)
    rs_feed_file (engine, reader, 0, NULL, NULL, NULL);
  rs_engine_finish (engine);
  *settings = *rs_engine_settings (engine);
  return reader != NULL;
}

static RsTranscript *
transcribe (const RsSource *source, GError **error)
{
  g_auto (RsAnalysers) analysers = { .transcript = rs_transcript_new (source->engine.protocols) };
  RsSettings settings;

  if (!analyse (source, &analysers, &settings, error))
    return NULL;
  rs_transcript_finish (analysers.transcript, &settings);
  return g_steal_pointer (&analysers.transcript);
}

void
rs_compared_free (RsCompared *compared)
{
  rs_comparison_free (compared->comparison);
  rs_transcript_free (compared->good);
  rs_transcript_free (compared->bad);
  g_free (compared);
}

static void
compare (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Sources *sources = data;
  GError *error = NULL;
  g_autoptr (RsTranscript) good = transcribe (&sources->first, &error);
  g_autoptr (RsTranscript) bad = good ? transcribe (&sources->second, &error) : NULL;

  if (!bad) {
    g_task_return_error (task, error);
  } else if (!rs_transcript_get (good)->count) {
    g_task_return_new_error (task, G_IO_ERROR, G_IO_ERROR_NOT_FOUND,
                             "The capture that works holds no command to compare with.");
  } else {
    RsCompared *compared = g_new (RsCompared, 1);

    compared->comparison = rs_compare (good, bad);
    compared->good = g_steal_pointer (&good);
    compared->bad = g_steal_pointer (&bad);
    g_task_return_pointer (task, compared, (GDestroyNotify) rs_compared_free);
  }
}

void
rs_compare_async (const RsSource *good, const RsSource *bad, gpointer object, GAsyncReadyCallback callback)
{
  start (compare, (Sources){ rs_source_copy (good), rs_source_copy (bad) }, object, callback);
}

RsCompared *
rs_compare_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}

char *
rs_draft_path (const char *name)
{
  g_autofree char *folder = rs_protocols_user_folder ();

  return g_strconcat (folder, G_DIR_SEPARATOR_S, name, ".yaml", NULL);
}

static char *
find_free_name (const RsProtocols *protocols)
{
  for (guint number = 1;; number++) {
    g_autofree char *name = g_strdup_printf (RS_DRAFT_NAME "-%u", number), *path = rs_draft_path (name);

    if (!rs_protocols_find (protocols, name, NULL) && !g_file_test (path, G_FILE_TEST_EXISTS))
      return g_steal_pointer (&name);
  }
}

static gboolean
write_draft (const RsSource *source, const char *name, GError **error)
{
  g_auto (RsAnalysers) analysers = { .listener = rs_listener_new () };
  RsSettings settings;

  if (!analyse (source, &analysers, &settings, error))
    return FALSE;

  const RsLesson *lesson = rs_listener_finish (analysers.listener);
  const char *reason = NULL;
  /* In the user's folder, a draft would take a known protocol's traffic away from it. */
  g_autofree char *draft = lesson->known ? NULL : rs_draft_write (lesson, name, &reason);
  g_autofree char *folder = rs_protocols_user_folder (), *path = rs_draft_path (name);

  if (lesson->known)
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_EXISTS,
                 "There is nothing to learn: this traffic is in %s (%s).", lesson->known->name,
                 lesson->known->title);
  else if (!draft)
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, "No draft: %s.", reason);
  else
    g_mkdir_with_parents (folder, 0700);
  return draft && g_file_set_contents (path, draft, -1, error);
}

static void
learn (GTask *task, gpointer object, gpointer data, GCancellable *cancellable)
{
  const Sources *sources = data;
  g_autofree char *name = find_free_name (sources->first.engine.protocols);
  GError *error = NULL;

  if (write_draft (&sources->first, name, &error))
    g_task_return_pointer (task, g_steal_pointer (&name), g_free);
  else
    g_task_return_error (task, error);
}

void
rs_learn_async (const RsSource *source, gpointer object, GAsyncReadyCallback callback)
{
  start (learn, (Sources){ rs_source_copy (source) }, object, callback);
}

char *
rs_learn_finish (GAsyncResult *result, GError **error)
{
  return g_task_propagate_pointer (G_TASK (result), error);
}
