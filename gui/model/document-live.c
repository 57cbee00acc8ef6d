/* The document while it captures. */
#include "gui/model/document-private.h"

void
rs_document_close_connection (RsDocument *self)
{
  if (self->connection)
    self->is_worth_saving = rs_connection_close (g_steal_pointer (&self->connection));
  self->live.baud = 0;
}

static void
on_connection_news (const RsNews *news, gpointer user_data)
{
  RsDocument *self = user_data;

  if (news->kind == RS_NEWS_READY) {
    if (self->connection)
      rs_document_set_state (self, RS_DOCUMENT_RUNNING);
  } else if (news->kind == RS_NEWS_TUNED) {
    self->live.baud = self->connection ? news->part : 0;
    if (self->connection)
      rs_document_set_state (self, self->state);
  } else if (news->kind == RS_NEWS_NOTICE) {
    rs_document_tell (self, RS_SEVERITY_NOTE, "%s", news->text);
  } else if (news->kind == RS_NEWS_FAILED) {
    self->is_cut = TRUE;
    rs_document_stop (self);
    if (self->unsaved && !self->is_worth_saving)
      rs_document_close (self);
    rs_document_tell (self, RS_SEVERITY_ERROR, "%s", news->text);
  } else {
    g_signal_emit_by_name (self, "talked", news);
  }
}

static char *
name_ports (const RsPipelineSetup *setup)
{
  gboolean both = setup->port && setup->second_port;
  g_autofree char *ports = both ? g_strconcat (setup->port, " and ", setup->second_port, NULL)
                                : g_strdup (setup->port ? setup->port : setup->second_port);

  return rs_text_shown (ports);
}

/* The set may have been loaded again since the protocol was chosen. */
static const RsProtocol *
own_protocol (RsDocument *self, const RsProtocol *protocol)
{
  return protocol ? rs_protocols_find (self->protocols, protocol->name, NULL) : NULL;
}

gboolean
rs_document_capture (RsDocument *self, const RsPipelineSetup *wanted, GError **error)
{
  RsUnsavedFile *unsaved = rs_unsaved_file_new (error);
  RsPipelineSetup setup = *wanted;

  if (!unsaved)
    return FALSE;
  setup.stated.protocols = self->protocols;
  setup.stated.protocol = own_protocol (self, wanted->stated.protocol);

  g_auto (RsSource) source = { g_strdup (rs_unsaved_file_path (unsaved)),
                               .engine.protocols = self->protocols };
  RsMailbox *analysis_mail = rs_document_new_analysis_mail (self);
  RsMailbox *connection_mail = rs_mailbox_new (on_connection_news, self);
  RsAnalysisJob *analysis = rs_analysis_job_start (&source, TRUE, analysis_mail);
  RsConnection *connection = rs_connection_open (&setup, source.path, analysis, connection_mail, error);

  if (!connection) {
    rs_analysis_job_unref (analysis);
    rs_mailbox_close (analysis_mail);
    rs_mailbox_close (connection_mail);
    rs_unsaved_file_discard (unsaved);
    return FALSE;
  }
  rs_document_close (self);
  self->connection_mail = connection_mail;
  self->connection = connection;
  self->live =
      (RsLiveFacts){ setup.mode == RS_LIVE_CONTROLLER ? g_strdup (setup.port) : NULL, setup.stated.protocol };
  self->unsaved = unsaved;
  self->source = rs_source_copy (&source);
  self->name = name_ports (&setup);
  rs_document_set_analysis (self, analysis, analysis_mail);
  rs_document_set_state (self, RS_DOCUMENT_CONNECTING);
  return TRUE;
}

void
rs_document_set_baud (RsDocument *self, guint baud)
{
  if (self->live.baud && baud != self->live.baud)
    rs_connection_set_baud (self->connection, baud);
}

void
rs_document_speak (RsDocument *self, const RsProtocol *protocol)
{
  self->live.protocol = own_protocol (self, protocol);
  if (self->connection)
    rs_connection_set_protocol (self->connection, self->protocols, self->live.protocol);
}

gboolean
rs_document_is_live (RsDocument *self)
{
  return self->connection != NULL;
}

const RsLiveFacts *
rs_document_live_facts (RsDocument *self)
{
  return &self->live;
}

RsConnection *
rs_document_talking_connection (RsDocument *self)
{
  return self->live.display_port ? self->connection : NULL;
}
