/* Makes the command to send: from a form, from words, from bytes or from a saved button. Whichever of them
 * the user changes, the others follow, or are emptied where they cannot. Its signals:
 *
 *   protocol-chosen        by the user
 *   send (RsOutgoing *)    the user wants this sent
 */
#pragma once

#include "analysis/stats.h"
#include "gui/model/live/outgoing.h"
#include "gui/model/preferences.h"

#include <gtk/gtk.h>

#define RS_TYPE_COMPOSER (rs_composer_get_type ())
G_DECLARE_FINAL_TYPE (RsComposer, rs_composer, RS, COMPOSER, GtkBox)

/* Again for each new set of protocols. */
void rs_composer_bind (RsComposer *self, const RsProtocols *protocols, RsPreferences *preferences);

/* Forgets the command, the protocol and what the displays have told. */
void rs_composer_clear (RsComposer *self);

/* The protocol may be NULL. Bytes that were typed stay. */
void rs_composer_set_protocol (RsComposer *self, const RsProtocol *protocol);
const RsProtocol *rs_composer_protocol (RsComposer *self);
gboolean rs_composer_address (RsComposer *self, int *address, GError **error);
void rs_composer_set_address (RsComposer *self, int address);

/* Copies the displays' last known values, which the form starts from. NULL forgets them. */
void rs_composer_recall (RsComposer *self, const RsStats *stats);

void rs_composer_show_bytes (RsComposer *self, RsBytes bytes);
void rs_composer_show_outgoing (RsComposer *self, const RsOutgoing *outgoing);

/* What it shows; NULL if that cannot be sent. It stays the composer's. */
RsOutgoing *rs_composer_outgoing (RsComposer *self);

/* Replaces the line under the bytes, until the command changes. NULL brings back their meaning. */
void rs_composer_tell (RsComposer *self, const char *text, RsSeverity severity);

/* On where a command is typed, or on the Send button. */
void rs_composer_focus (RsComposer *self);
void rs_composer_focus_send (RsComposer *self);
