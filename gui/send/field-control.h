/* The right control for a field of a command: a list of its names, a number within its range, or text. */
#pragma once

#include "dissectors/table.h"

#include <gtk/gtk.h>

/* It starts on a valid value. `changed` is called with `owner` as its first argument. */
GtkWidget *rs_field_control_new (const RsField *field, GCallback changed, gpointer owner);

/* The value as a command spells it; NULL to leave the field out. Free with g_free(). */
char *rs_field_control_dup_word (GtkWidget *control);
