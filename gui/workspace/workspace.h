/* All the panes of an open capture, their layout, and the actions of the group "view". */
#pragma once

#include "gui/model/document.h"
#include "gui/model/preferences.h"

#include <gtk/gtk.h>

#define RS_TYPE_WORKSPACE (rs_workspace_get_type ())
G_DECLARE_FINAL_TYPE (RsWorkspace, rs_workspace, RS, WORKSPACE, GtkBox)

void rs_workspace_bind (RsWorkspace *self, RsDocument *document, RsPreferences *preferences);
void rs_workspace_remember (RsWorkspace *self, RsPreferences *preferences);
GActionGroup *rs_workspace_actions (RsWorkspace *self);
void rs_workspace_close_send_port (RsWorkspace *self);

/* For where work starts: the Send panel on a connection to a display, and otherwise the frame list. */
void rs_workspace_take_focus (RsWorkspace *self);
