/* What the writers of results share. */
#pragma once

#include <glib.h>

/* The words after `lead`, wrapped so that they stand under each other, and a newline. */
void rs_prose_append_wrapped (GString *out, const char *lead, const char *words);

/* `text` in that colour, if `color` is set. */
void rs_prose_append_painted (GString *out, gboolean color, const char *paint, const char *text);

/* Any bytes as the content of an HTML or XML element or attribute. */
void rs_prose_append_markup (GString *out, const char *text);

/* With a point, whatever the locale, and no more decimals than it needs. */
void rs_prose_append_number (GString *out, double number, int decimals);
