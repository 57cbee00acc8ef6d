/* Shared by the document's file side and its live side. */
#pragma once

#include "gui/model/document.h"
#include "gui/model/live/unsaved-file.h"

struct _RsDocument {
  GObject parent;
  const RsProtocols *protocols;
  RsDocumentState state;
  char *name;
  RsSource source;
  RsRows *rows;
  guint selected;
  double progress;
  gboolean is_cut; /* reading ended in an error */
  guint writing;

  RsAnalysisJob *analysis;
  RsMailbox *analysis_mail;
  RsConclusions *conclusions;

  RsUnsavedFile *unsaved;   /* NULL unless the capture is in no file of the user's */
  gboolean is_worth_saving; /* that file holds bytes from a port */
  RsConnection *connection;
  RsMailbox *connection_mail;
  RsLiveFacts live;
};

void rs_document_set_state (RsDocument *self, RsDocumentState state);
RsMailbox *rs_document_new_analysis_mail (RsDocument *self);

/* Takes both over; they may be NULL. */
void rs_document_set_analysis (RsDocument *self, RsAnalysisJob *analysis, RsMailbox *mail);
void rs_document_close_connection (RsDocument *self);
