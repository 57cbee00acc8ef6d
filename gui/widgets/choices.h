/* Drop-down lists of baud rates and of other strings. */
#pragma once

#include <gtk/gtk.h>

#define RS_USUAL_BAUD 9600

void rs_baud_choice_fill (GtkDropDown *choice);
guint rs_baud_choice_get (GtkDropDown *choice);

/* A rate that is not in the list joins it, and 0 changes nothing. */
void rs_baud_choice_set (GtkDropDown *choice, guint baud);

/* For any drop-down list of strings: the selected one or "", and whether there is such a one to select. */
const char *rs_choice_text (GtkDropDown *choice);
gboolean rs_choice_select (GtkDropDown *choice, const char *text);
void rs_choice_select_or_add (GtkDropDown *choice, const char *text);
