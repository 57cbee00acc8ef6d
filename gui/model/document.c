#include "gui/model/document-private.h"

G_DEFINE_FINAL_TYPE (RsDocument, rs_document, G_TYPE_OBJECT)

void
rs_document_tell (RsDocument *self, RsSeverity severity, const char *format, ...)
{
  va_list args;

  va_start (args, format);

  g_autofree char *text = g_strdup_vprintf (format, args);
  g_autofree char *valid = g_utf8_make_valid (text, -1);
  g_autoptr (GString) shown = g_string_new (valid);

  va_end (args);
  /* A reader names its file, which here is none of the user's. */
  if (self->unsaved)
    g_string_replace (shown, rs_unsaved_file_path (self->unsaved), rs_document_name (self), 0);
  g_signal_emit_by_name (self, "message", severity, shown->str);
}

void
rs_document_set_state (RsDocument *self, RsDocumentState state)
{
  self->state = state;
  g_signal_emit_by_name (self, "changed");
}

static void
set_conclusions (RsDocument *self, RsConclusions *conclusions)
{
  g_clear_pointer (&self->conclusions, rs_conclusions_unref);
  self->conclusions = conclusions;
  g_signal_emit_by_name (self, "concluded");
}

static void
on_analysis_news (const RsNews *news, gpointer user_data)
{
  RsDocument *self = user_data;

  rs_rows_update (self->rows);
  if (news->kind == RS_NEWS_GREW && self->state == RS_DOCUMENT_LOADING) {
    self->progress = (double) news->part / news->whole;
    rs_document_set_state (self, self->state);
  } else if (news->kind == RS_NEWS_CONCLUDED) {
    set_conclusions (self, rs_analysis_job_conclusions (self->analysis));
  } else if (news->kind == RS_NEWS_FINISHED) {
    rs_document_set_state (self, RS_DOCUMENT_READY);
  } else if (news->kind == RS_NEWS_NOTICE) {
    rs_document_tell (self, RS_SEVERITY_NOTE, "%s", news->text);
  } else if (news->kind == RS_NEWS_FAILED) {
    self->is_cut = TRUE;
    if (!rs_store_count (rs_rows_store (self->rows)))
      rs_document_close (self);
    rs_document_tell (self, RS_SEVERITY_ERROR, "%s", news->text);
  }
}

RsMailbox *
rs_document_new_analysis_mail (RsDocument *self)
{
  return rs_mailbox_new (on_analysis_news, self);
}

void
rs_document_set_analysis (RsDocument *self, RsAnalysisJob *analysis, RsMailbox *mail)
{
  g_autoptr (RsStore) store = analysis ? rs_store_ref (rs_analysis_job_store (analysis)) : rs_store_new ();

  if (self->analysis) {
    rs_analysis_job_cancel (self->analysis);
    rs_analysis_job_unref (self->analysis);
    rs_mailbox_close (self->analysis_mail);
  }
  self->analysis = analysis;
  self->analysis_mail = mail;
  self->progress = 0;
  self->is_cut = FALSE;
  rs_document_select (self, 0);
  rs_rows_set_store (self->rows, store);
  set_conclusions (self, NULL);
}

static void
start_analysis (RsDocument *self)
{
  RsMailbox *mail = rs_document_new_analysis_mail (self);

  rs_source_use_protocols (&self->source, self->protocols);
  rs_document_set_analysis (self, rs_analysis_job_start (&self->source, self->connection != NULL, mail),
                            mail);
  if (self->connection)
    rs_connection_switch_analysis (self->connection, self->analysis);
  rs_document_set_state (self, self->connection ? self->state : RS_DOCUMENT_LOADING);
}

void
rs_document_close (RsDocument *self)
{
  rs_document_close_connection (self);
  if (self->unsaved && !self->is_worth_saving)
    g_clear_pointer (&self->unsaved, rs_unsaved_file_discard);
  g_clear_pointer (&self->unsaved, rs_unsaved_file_release);
  g_clear_pointer (&self->connection_mail, rs_mailbox_close);
  g_clear_pointer (&self->name, g_free);
  g_free (self->live.display_port);
  self->live = (RsLiveFacts){ NULL };
  rs_source_clear (&self->source);
  rs_document_set_analysis (self, NULL, NULL);
  rs_document_set_state (self, RS_DOCUMENT_EMPTY);
}

void
rs_document_discard (RsDocument *self)
{
  rs_document_close_connection (self);
  self->is_worth_saving = FALSE;
  rs_document_close (self);
}

static void
name_after_file (RsDocument *self)
{
  g_autofree char *base = g_path_get_basename (self->source.path);

  g_free (self->name);
  self->name = rs_text_shown (base);
}

void
rs_document_open (RsDocument *self, const RsSource *source)
{
  RsSource copy = rs_source_copy (source);

  rs_document_close (self);
  self->source = copy;
  name_after_file (self);
  start_analysis (self);
}

void
rs_document_recover (RsDocument *self, const char *unsaved_path)
{
  rs_document_close (self);
  self->unsaved = rs_unsaved_file_adopt (unsaved_path);
  if (!self->unsaved) {
    rs_document_tell (self, RS_SEVERITY_ERROR, "Another window has opened or deleted that capture.");
    return;
  }
  self->is_worth_saving = TRUE;
  self->source.path = g_strdup (unsaved_path);
  self->name = g_strdup ("Recovered capture");
  start_analysis (self);
}

void
rs_document_paste (RsDocument *self, RsUnsavedFile *text)
{
  rs_document_close (self);
  self->unsaved = text;
  self->is_worth_saving = FALSE;
  self->source.path = g_strdup (rs_unsaved_file_path (text));
  self->name = g_strdup ("Pasted text");
  start_analysis (self);
}

void
rs_document_stop (RsDocument *self)
{
  if (self->connection) {
    rs_document_close_connection (self);
    self->progress = 1;
    rs_document_set_state (self, RS_DOCUMENT_LOADING);
  } else if (self->state == RS_DOCUMENT_LOADING && self->progress < 1) {
    rs_analysis_job_cancel (self->analysis);
    rs_document_tell (self, RS_SEVERITY_WARNING, "Loading was stopped, so this is only part of the capture.");
  }
}

void
rs_document_reread (RsDocument *self, const RsSource *source)
{
  RsSource copy = rs_source_copy (source);

  rs_source_clear (&self->source);
  self->source = copy;
  start_analysis (self);
}

void
rs_document_set_protocols (RsDocument *self, const RsProtocols *protocols)
{
  self->protocols = protocols;
  rs_document_speak (self, self->live.protocol);
  rs_rows_set_protocols (self->rows, protocols);
  g_signal_emit_by_name (self, "protocols");
  if (self->state != RS_DOCUMENT_EMPTY)
    start_analysis (self);
}

/* The saved file has the swap in it, and needs no hints to be read. */
static void
become_file (RsDocument *self, const char *path)
{
  RsEngineOptions engine = self->source.engine;

  engine.swap = FALSE;
  rs_source_clear (&self->source);
  self->source = (RsSource){ g_strdup (path), .engine = engine };
  g_clear_pointer (&self->unsaved, rs_unsaved_file_discard);
  name_after_file (self);
}

static void
on_exported (GObject *object, GAsyncResult *result, gpointer user_data)
{
  RsDocument *self = RS_DOCUMENT (object);
  g_autoptr (GTask) task = user_data;
  const char *new_path = g_task_get_task_data (task);
  GError *error = NULL;

  if (rs_export_finish (result, &error) && new_path)
    become_file (self, new_path);
  self->writing--;
  rs_document_set_state (self, self->state);
  if (error)
    g_task_return_error (task, error);
  else
    g_task_return_boolean (task, TRUE);
}

void
rs_document_export (RsDocument *self, RsExportFormat format, const char *path, GAsyncReadyCallback callback,
                    gpointer user_data)
{
  GTask *task = g_task_new (self, NULL, callback, user_data);
  RsExport export = {
    .format = format,
    .path = path,
    .title = self->name,
    .source = &self->source,
    .may_be_cut = self->is_cut || self->connection,
    .store = rs_rows_store (self->rows),
    .filter = rs_rows_filter (self->rows),
    .conclusions = self->conclusions,
  };

  if (format == RS_EXPORT_CAPTURE && !self->connection)
    g_task_set_task_data (task, g_strdup (path), g_free);
  self->writing++;
  rs_export_async (&export, self, on_exported, task);
  rs_document_set_state (self, self->state);
}

const RsProtocols *
rs_document_protocols (RsDocument *self)
{
  return self->protocols;
}

RsDocumentState
rs_document_state (RsDocument *self)
{
  return self->state;
}

gboolean
rs_document_is_unsaved (RsDocument *self)
{
  return self->unsaved &&
         (self->connection ? rs_store_count (rs_rows_store (self->rows)) > 0 : self->is_worth_saving);
}

gboolean
rs_document_is_writing (RsDocument *self)
{
  return self->writing > 0;
}

double
rs_document_progress (RsDocument *self)
{
  return self->progress;
}

const char *
rs_document_name (RsDocument *self)
{
  return self->name ? self->name : "";
}

const char *
rs_document_file (RsDocument *self)
{
  return self->unsaved ? NULL : self->source.path;
}

const RsSource *
rs_document_source (RsDocument *self)
{
  return &self->source;
}

RsRows *
rs_document_rows (RsDocument *self)
{
  return self->rows;
}

const RsConclusions *
rs_document_conclusions (RsDocument *self)
{
  return self->conclusions;
}

void
rs_document_select (RsDocument *self, guint n)
{
  if (n == self->selected)
    return;
  self->selected = n;
  g_signal_emit_by_name (self, "selected");
}

guint
rs_document_selected (RsDocument *self)
{
  return self->selected;
}

const RsRecord *
rs_document_get_selected (RsDocument *self, RsStored *stored)
{
  return self->selected ? rs_store_get (rs_rows_store (self->rows), self->selected, stored) : NULL;
}

static void
rs_document_dispose (GObject *object)
{
  RsDocument *self = RS_DOCUMENT (object);

  if (self->rows)
    rs_document_close (self);
  g_clear_object (&self->rows);
  G_OBJECT_CLASS (rs_document_parent_class)->dispose (object);
}

static void
rs_document_class_init (RsDocumentClass *class)
{
  GType type = RS_TYPE_DOCUMENT;

  G_OBJECT_CLASS (class)->dispose = rs_document_dispose;
  g_signal_new ("changed", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("concluded", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("protocols", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("selected", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("message", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2, G_TYPE_UINT,
                G_TYPE_STRING);
  g_signal_new ("talked", type, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1, G_TYPE_POINTER);
}

static void
rs_document_init (RsDocument *self)
{
}

RsDocument *
rs_document_new (const RsProtocols *protocols)
{
  RsDocument *self = g_object_new (RS_TYPE_DOCUMENT, NULL);

  self->protocols = protocols;
  self->rows = rs_rows_new (protocols);
  return self;
}
