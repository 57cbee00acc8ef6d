/* A comparison in the making. Private to it. */
#pragma once

#include "analysis/compare/compare.h"

typedef struct {
  const RsTranscribed *good, *bad;
  RsComparison *result;
} RsComparing;

#define RS_FOR_EACH_PAIR(pair, comparing)                                                                    \
  for (const RsPair *pair = (const RsPair *) (gconstpointer) (comparing)->result->pairs->data,               \
                    *pair##_first = pair;                                                                    \
       pair && pair < pair##_first + (comparing)->result->pairs->len; pair++)

/* Takes the two strings. A second difference of the same code only adds its commands to the first. Either
 * command may be NULL. */
void rs_compare_note (RsComparing *comparing, guint code, const RsSent *good, const RsSent *bad,
                      char *summary, char *fix);
void rs_compare_note_pair (RsComparing *comparing, RsCauseCode code, const RsPair *pair, char *summary,
                           char *fix);
void rs_difference_free (gpointer data);

/* "<before> 05 01 44 1E 5E." Free with g_free(). */
char *rs_compare_say_bytes (const char *before, const RsSent *command);

/* Pauses within commands, and between them. The first returns whether it found any. */
gboolean rs_compare_note_slow_bytes (RsComparing *comparing);
void rs_compare_note_haste (RsComparing *comparing);
