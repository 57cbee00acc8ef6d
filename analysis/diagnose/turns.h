/* Gathers records into turns. Private to the diagnosis and the comparison. */
#pragma once

#include "analysis/diagnose/detector.h"

/* Findings that make the controller's bytes worth explaining. */
#define RS_SUSPECT                                                                                           \
  (RS_DAMAGE | RS_FOUND (BAD_SYNTAX) | RS_FOUND (MISPRINT) | RS_FOUND (UNKNOWN_COMMAND) |                    \
   RS_FOUND (BAD_VALUE) | RS_FOUND (WRONG_PROTOCOL))

/* Zero it, and set the first two. */
typedef struct {
  void (*func) (RsTurn *turn, gpointer user_data); /* it is left to set `is_sure` */
  gpointer user_data;
  RsTurn open;
  gboolean ends_with_message;
} RsTurns;

/* A record of the controller's may end the open turn, which then goes to the function. */
void rs_turns_add_sent (RsTurns *turns, const RsRecord *record);

/* Any other record, events too. */
void rs_turns_add_back (RsTurns *turns, const RsRecord *record);

/* A copy of the open turn as it would end now. FALSE if there is none. */
gboolean rs_turns_peek (const RsTurns *turns, RsTurn *turn);
