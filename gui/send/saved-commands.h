/* A button for each command that the user has saved in a protocol. A click emits "clicked" (words, hex), of
 * which one is NULL; saving or removing one emits "changed". */
#pragma once

#include "gui/model/live/outgoing.h"
#include "gui/model/preferences.h"

#include <gtk/gtk.h>

#define RS_TYPE_SAVED_COMMANDS (rs_saved_commands_get_type ())
G_DECLARE_FINAL_TYPE (RsSavedCommands, rs_saved_commands, RS, SAVED_COMMANDS, GtkBox)

void rs_saved_commands_bind (RsSavedCommands *self, RsPreferences *preferences);

/* NULL stands for the bytes that are sent in no protocol. */
void rs_saved_commands_set_protocol (RsSavedCommands *self, const RsProtocol *protocol);

gboolean rs_saved_commands_has (RsSavedCommands *self, const RsOutgoing *outgoing);
void rs_saved_commands_toggle (RsSavedCommands *self, const RsOutgoing *outgoing);
