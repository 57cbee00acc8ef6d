/* Steps a tap through the likely rates until what it hears is sound frames. It sends nothing, so it needs
 * traffic on the line.
 *
 * A short command at a much higher rate can pass a slow receiver without a single byte, while a fast receiver
 * makes bytes of anything. So a slow rate that stays silent is left for the fastest, until that hears
 * traffic. */
#pragma once

#include "capture/live.h"
#include "dissectors/protocols.h"

typedef struct RsAutobaud RsAutobaud;

/* Borrows the source, and starts from its present rate. The rates of `protocol`, which may be NULL, come
 * first. `notice` is told of each step, and of the rate that is found. */
RsAutobaud *rs_autobaud_new (RsLive *live, const RsProtocols *protocols, const RsProtocol *protocol,
                             RsNoticeFunc notice, gpointer user_data);
void rs_autobaud_free (RsAutobaud *autobaud);

/* Give it each chunk of the source. */
void rs_autobaud_take_chunk (RsAutobaud *autobaud, const RsChunk *chunk);
