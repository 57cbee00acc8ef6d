/* A protocol's commands to search, and a control for each field of the chosen one. It emits "changed". */
#pragma once

#include "dissectors/protocol.h"

#include <gtk/gtk.h>

#define RS_TYPE_COMMAND_FORM (rs_command_form_get_type ())
G_DECLARE_FINAL_TYPE (RsCommandForm, rs_command_form, RS, COMMAND_FORM, GtkBox)

void rs_command_form_set_protocol (RsCommandForm *self, const RsProtocol *protocol);

/* "set volume 30"; NULL while no command is chosen. Free with g_free(). */
char *rs_command_form_dup_words (RsCommandForm *self);
