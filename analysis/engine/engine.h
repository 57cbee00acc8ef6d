/* Chunks in, records out. Time is an input: the engine never reads a clock, so a live run and a later reading
 * of its file give the same records. Its memory is fixed. */
#pragma once

#include "analysis/record.h"

typedef struct RsEngine RsEngine;

/* What the user states, over what the source says. Only the protocols are needed. */
typedef struct {
  const RsProtocol *protocol;
  const RsProtocols *protocols; /* those to look for; NULL for the set that `protocol` is in */
  guint baud;
  RsLineFormat line;
  guint timeout_ms;
  gboolean has_tolerance;
  guint tolerance_ms;
  gboolean swap;
  gboolean no_reply;    /* the source holds only the controller's side, and the display gave no answer */
  gboolean roles_fixed; /* TX is a request and RX a reply, whatever they look like */
  gboolean frames_only; /* what is no frame is garbage, and never a message of an unknown protocol */

  /* If set, gets every chunk but the ticks, with the above applied and before its records: what to save. */
  RsChunkFunc save;
  RsNoticeFunc notice; /* may be NULL */
} RsEngineOptions;

/* `user_data` goes to all these functions, which must not call into the engine other than to read from it. */
RsEngine *rs_engine_new (const RsEngineOptions *options, RsRecordFunc func, gpointer user_data);
void rs_engine_free (RsEngine *engine);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsEngine, rs_engine_free)

void rs_engine_feed (RsEngine *engine, const RsChunk *chunk);

/* For one who answers: takes the bytes so far for a frame, if they make one, and does not wait for more of
 * it. */
void rs_engine_end_turn (RsEngine *engine, RsDir dir);

/* Gives out whatever is held back. A request that is still in time gets no verdict. */
void rs_engine_finish (RsEngine *engine);

/* A live source should feed a tick just after this time. RS_TIME_NEVER while nothing is open. */
gint64 rs_engine_deadline (const RsEngine *engine);

/* Those in force, which records point to as well. They belong to the engine. */
const RsSettings *rs_engine_settings (const RsEngine *engine);
