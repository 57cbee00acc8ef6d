/* Sends a tape again at its pace, and compares the replies with those that it recorded. inject/exchange.h
 * says what it needs from the caller. */
#pragma once

#include "inject/exchange.h"
#include "inject/tape.h"

typedef struct RsReplay RsReplay;

typedef struct {
  /* How many of the tape's entries have gone out, each time that this grows. */
  void (*progress) (guint sent, guint total, gpointer user_data);
  /* `error` is set if the port was lost. It may free the replay. */
  void (*done) (const GError *error, gpointer user_data);
  gpointer user_data;
} RsReplayHandlers;

/* Starts at once, so wait until the source is ready. Borrows the tape; it is the caller who asks before a
 * tape with a reset. A `speed` of 2 is twice the recorded pace. */
RsReplay *rs_replay_new (RsLive *live, RsTape *tape, double speed, const RsReplayHandlers *handlers);
void rs_replay_free (RsReplay *replay);

void rs_replay_take_record (RsReplay *replay, const RsRecord *record);

/* A line for each request so far whose reply differs from the recorded one. Free with g_strfreev().
 * `compared` gets the number of requests whose replies are known on both sides. */
char **rs_replay_differences (const RsReplay *replay, guint *compared);
