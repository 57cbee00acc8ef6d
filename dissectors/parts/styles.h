/* The ways of writing a value that a description can name with `style`. */
#pragma once

#include "dissectors/table.h"

/* Ends with a NULL name. */
extern const RsValueStyle rs_value_styles[];

/* The size of a video wall, packed into one byte as SICP does it. */
#define RS_WALL_SUFFIX "-zero-bezel"
void rs_wall_word (gint64 value, RsText *text);
void rs_wall_say (gint64 value, RsText *text);
gboolean rs_wall_parse (const char *word, gint64 *value);
