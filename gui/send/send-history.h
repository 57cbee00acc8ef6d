/* What was sent and what came back, the latest first. It emits "picked" (RsOutgoing *) for a line that is
 * clicked. */
#pragma once

#include "gui/model/live/outgoing.h"

#include <gtk/gtk.h>

#define RS_TYPE_SEND_HISTORY (rs_send_history_get_type ())
G_DECLARE_FINAL_TYPE (RsSendHistory, rs_send_history, RS, SEND_HISTORY, GtkBox)

/* Returns the number of the new line. `outgoing` may be NULL. */
guint rs_send_history_add (RsSendHistory *self, const char *title, RsOutgoing *outgoing);
void rs_send_history_clear (RsSendHistory *self);

/* With `links`, each #n in the text leads to that frame of the open capture. */
void rs_send_history_answer (RsSendHistory *self, guint number, const char *text, gboolean well,
                             gboolean links);
