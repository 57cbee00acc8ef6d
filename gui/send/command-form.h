/* A protocol's commands to search, and a control for each field of the chosen one. Its signals:
 *
 *   changed            the user has chosen another command or value
 *   searched (text)    the user has typed a search, and the form has chosen what fits it best
 *   read (words)       the user wants this get sent, to fill in the values
 */
#pragma once

#include "dissectors/encode.h"

#include <gtk/gtk.h>

#define RS_TYPE_COMMAND_FORM (rs_command_form_get_type ())
G_DECLARE_FINAL_TYPE (RsCommandForm, rs_command_form, RS, COMMAND_FORM, GtkBox)

/* It may be NULL. The search is emptied. */
void rs_command_form_set_protocol (RsCommandForm *self, const RsProtocol *protocol);

/* Fields start on what the display is known to hold, and follow it until the user changes them. */
void rs_command_form_set_memory (RsCommandForm *self, RsMemory memory);

/* Asks the memory again, and returns whether a value changed. It emits nothing. */
gboolean rs_command_form_refill (RsCommandForm *self);

/* Shows a decoded request as well as it can, or for NULL no command. It emits nothing. */
void rs_command_form_show (RsCommandForm *self, const RsMeaning *meaning, const RsValues *values);

/* As if the search had just been typed. */
void rs_command_form_search (RsCommandForm *self);
void rs_command_form_focus_search (RsCommandForm *self);

/* FALSE if the command has none. */
gboolean rs_command_form_focus_fields (RsCommandForm *self);

/* "set volume 30"; NULL while no command is chosen. Free with g_free(). */
char *rs_command_form_dup_words (RsCommandForm *self);
