/* Sends commands, runs scripts and replays captures: on the connection that is being captured, or else on a
 * port that the user picks. Whatever resets a display asks first. */
#pragma once

#include "gui/model/document.h"
#include "gui/model/preferences.h"

#include <gtk/gtk.h>

#define RS_TYPE_SEND_PANEL (rs_send_panel_get_type ())
G_DECLARE_FINAL_TYPE (RsSendPanel, rs_send_panel, RS, SEND_PANEL, GtkBox)

void rs_send_panel_bind (RsSendPanel *self, RsDocument *document, RsPreferences *preferences);

/* Puts the bytes in the form, and with `now` sends them. */
void rs_send_panel_offer (RsSendPanel *self, RsBytes bytes, gboolean now);

/* The records of these numbers (guint32, in order), or all for NULL. */
void rs_send_panel_replay (RsSendPanel *self, GArray *numbers);

void rs_send_panel_set_address (RsSendPanel *self, int address);
void rs_send_panel_focus (RsSendPanel *self);

/* Closes the port that the user picked. */
void rs_send_panel_disconnect (RsSendPanel *self);
