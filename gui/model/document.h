/* The capture that a window shows: a file or a live run, its rows, its conclusions and the current record.
 * One document lasts as long as its window, and all the panes watch it. Its signals:
 *
 *   changed                    the state, the name, the progress or how it is read
 *   concluded                  new conclusions, or none
 *   protocols                  another set of protocols
 *   selected                   another current record, or none
 *   message (severity, text)   something to tell the user
 *   talked (RsNews *)          news of a job on the capture's own connection
 */
#pragma once

#include "gui/model/export.h"
#include "gui/model/live/connection.h"
#include "gui/model/live/unsaved-file.h"
#include "gui/model/records/rows.h"

#define RS_TYPE_DOCUMENT (rs_document_get_type ())
G_DECLARE_FINAL_TYPE (RsDocument, rs_document, RS, DOCUMENT, GObject)

typedef enum {
  RS_DOCUMENT_EMPTY,
  RS_DOCUMENT_LOADING,
  RS_DOCUMENT_CONNECTING,
  RS_DOCUMENT_RUNNING,
  RS_DOCUMENT_READY,
} RsDocumentState;

/* Of the capture that is running, or that was stopped and is still open. */
typedef struct {
  char *display_port;         /* NULL unless it is a connection to a display */
  const RsProtocol *protocol; /* that was stated for it; may be NULL */
  guint baud;                 /* 0 unless it runs on a port whose rate can be changed */
} RsLiveFacts;

/* It reads and captures with these protocols, whatever set a source names. Its threads may still use them
 * after it is gone, so they must never be freed. */
RsDocument *rs_document_new (const RsProtocols *protocols);
const RsProtocols *rs_document_protocols (RsDocument *self);

/* Reads the capture again with them. */
void rs_document_set_protocols (RsDocument *self, const RsProtocols *protocols);

/* These replace what the document holds. An unsaved capture stays on disk, to be recovered, unless
 * rs_document_discard() came first. */
void rs_document_open (RsDocument *self, const RsSource *source);
void rs_document_recover (RsDocument *self, const char *unsaved_path);
void rs_document_paste (RsDocument *self, RsUnsavedFile *text); /* takes it over */
gboolean rs_document_capture (RsDocument *self, const RsPipelineSetup *wanted, GError **error);
void rs_document_close (RsDocument *self);
void rs_document_discard (RsDocument *self);

/* Ends a live run, or the loading of a file. */
void rs_document_stop (RsDocument *self);

/* Change a running capture from here on. The protocol may be NULL. */
void rs_document_set_baud (RsDocument *self, guint baud);
void rs_document_speak (RsDocument *self, const RsProtocol *protocol);
const RsLiveFacts *rs_document_live_facts (RsDocument *self);

/* Reads the same bytes again, as a changed copy of its own source says. */
void rs_document_reread (RsDocument *self, const RsSource *source);

/* After RS_EXPORT_CAPTURE, a capture that is not running is the new file. Until the callback, nothing but
 * stopping may change what the document holds. Finish with rs_export_finish(). */
void rs_document_export (RsDocument *self, RsExportFormat format, const char *path,
                         GAsyncReadyCallback callback, gpointer user_data);

RsDocumentState rs_document_state (RsDocument *self);
gboolean rs_document_is_live (RsDocument *self);
gboolean rs_document_is_unsaved (RsDocument *self);
gboolean rs_document_is_writing (RsDocument *self);

/* From 0 to 1, while it is loading. */
double rs_document_progress (RsDocument *self);

/* Fit to show: the file's name, or the ports. */
const char *rs_document_name (RsDocument *self);

/* The path of the user's file; NULL for a capture that is in none. */
const char *rs_document_file (RsDocument *self);
const RsSource *rs_document_source (RsDocument *self);
RsRows *rs_document_rows (RsDocument *self);

/* NULL while there are none. They last until the next "concluded". */
const RsConclusions *rs_document_conclusions (RsDocument *self);

/* The running capture's, if it is a connection to a display; otherwise NULL. */
RsConnection *rs_document_talking_connection (RsDocument *self);

/* 0 is no record. */
void rs_document_select (RsDocument *self, guint n);
guint rs_document_selected (RsDocument *self);

/* The current record, or NULL. */
const RsRecord *rs_document_get_selected (RsDocument *self, RsStored *stored);

void rs_document_tell (RsDocument *self, RsSeverity severity, const char *format, ...) G_GNUC_PRINTF (3, 4);
