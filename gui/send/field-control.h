/* The right control for a field of a command: a list of its names, a number within its range, or text. */
#pragma once

#include "dissectors/table.h"

#include <gtk/gtk.h>

/* It starts on a valid value. */
GtkWidget *rs_field_control_new (const RsField *field, void (*changed) (GtkWidget *control));

/* The value as a command spells it; NULL to leave the field out. Free with g_free(). */
char *rs_field_control_dup_word (GtkWidget *control);

/* NULL leaves the field out, where it may be, and otherwise brings back the first value. FALSE if the control
 * cannot show the word. */
gboolean rs_field_control_set_word (GtkWidget *control, const char *word);
