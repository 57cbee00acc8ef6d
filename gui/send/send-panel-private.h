/* Shared by the Send panel's connection and its jobs. */
#pragma once

#include "gui/model/live/send-port.h"
#include "gui/send/composer.h"
#include "gui/send/job-bar.h"
#include "gui/send/send-history.h"
#include "gui/send/send-panel.h"
#include "gui/widgets/port-chooser.h"

struct _RsSendPanel {
  GtkBox parent;
  GtkLabel *connected;
  GtkWidget *port_row, *disconnect;
  RsPortChooser *port;
  GtkDropDown *baud;
  RsComposer *composer;
  RsSendHistory *history;
  RsJobBar *jobs;

  RsDocument *document;
  RsPreferences *preferences;
  RsSendPort *send_port;
  gboolean was_live;
  gboolean is_protocol_chosen; /* by the user, so that the capture no longer sets it */
  const RsProtocol *spoken;    /* what the capture was last seen to use */
  RsSettings settings;

  /* A job has the number of its line in the history. */
  RsOutgoing *unconfirmed; /* waits for the answer to a question */
  RsOutgoing *repeated;
  guint repeat_timer, repeat_number;
  RsJob long_job; /* a script or a replay; it has a number once the connection has it */
  char *long_title;
  gboolean is_script;
  GCancellable *preparing;
};

/* NULL, with a hint that says why, if there is nowhere to send to. */
RsConnection *rs_send_panel_connect (RsSendPanel *self);

/* The one that is open, or NULL. */
RsConnection *rs_send_panel_connection (RsSendPanel *self);

void rs_send_panel_send (RsSendPanel *self, RsOutgoing *outgoing);
void rs_send_panel_toggle_repeat (RsSendPanel *self);
void rs_send_panel_choose_script (RsSendPanel *self);
void rs_send_panel_cancel (RsSendPanel *self);

/* `is_captured` says that it comes from the capture's own connection, and not from the send port. */
void rs_send_panel_take_job_news (RsSendPanel *self, const RsNews *news, gboolean is_captured);

/* Drops the repeat and whatever has not reached a connection. It touches no widget. */
void rs_send_panel_forget_jobs (RsSendPanel *self);
