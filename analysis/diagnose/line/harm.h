/* Whether something odd in the replies hurts the controller: does it ask again, or go on to another command?
 */
#pragma once

#include "analysis/diagnose/detector.h"

/* Zero it. */
typedef struct {
  guint32 last_hash; /* of the last command, if its reply was odd; otherwise 0 */
  guint64 asked_again, went_on;
} RsHarm;

/* For every turn. */
static inline void
rs_harm_watch (RsHarm *harm, const RsTurn *turn, gboolean is_odd)
{
  if (!turn->sent.first.wire.len || !(harm->last_hash || is_odd))
    return;

  guint32 hash = rs_bytes_hash (rs_utterance_bytes (&turn->sent));

  harm->asked_again += harm->last_hash == hash;
  harm->went_on += harm->last_hash && harm->last_hash != hash;
  harm->last_hash = is_odd ? hash : 0;
}

static inline gboolean
rs_harm_is_ruled_out (const RsHarm *harm)
{
  return harm->went_on > harm->asked_again;
}
