/* Takes turns on a connection to a display: sends what is queued, one after another, and replays a tape. It
 * lives in the thread of its live source, and posts RS_NEWS_ANSWERED, _REPLAYING and _REPLAYED. */
#pragma once

#include "gui/model/mailbox.h"
#include "inject/replay.h"

typedef struct RsTalker RsTalker;

/* `protocol` may be NULL; it says how to open a connection. */
RsTalker *rs_talker_new (RsLive *live, const RsProtocols *protocols, const RsProtocol *protocol,
                         RsMailbox *mailbox);

/* Posts the end of whatever is unfinished. */
void rs_talker_free (RsTalker *talker);

/* Nothing goes out before this. */
void rs_talker_set_ready (RsTalker *talker);
void rs_talker_take_record (RsTalker *talker, const RsRecord *record);

/* `number` comes back with the answer. Unless `is_verbatim`, the protocol's login goes first where one is
 * due. */
void rs_talker_send (RsTalker *talker, guint number, RsBytes bytes, gboolean is_verbatim);

/* Takes the tape over, and cancels any other. */
void rs_talker_replay (RsTalker *talker, RsTape *tape, double speed);
void rs_talker_cancel_replay (RsTalker *talker);
