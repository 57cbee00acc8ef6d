/* Takes what a simulated display has sent out of what it hears, on a line that hands every byte back, as
 * two-wire RS-485 does. It would otherwise answer its own replies. */
#pragma once

#include "capture/chunk.h"

typedef struct RsEcho RsEcho;

RsEcho *rs_echo_new (void);
void rs_echo_free (RsEcho *echo);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsEcho, rs_echo_free)

/* `is_request_too` says that a controller might send just these bytes. */
void rs_echo_note_sent (RsEcho *echo, const RsChunk *sent, gboolean is_request_too);

/* Returns the bytes that are no echo, which last until the next call. Those that may be the start of one are
 * held back; a call with no bytes after rs_echo_deadline() gives them out. */
const GByteArray *rs_echo_filter (RsEcho *echo, const guint8 *data, gsize len, gint64 time_ns);

/* RS_TIME_NEVER while nothing is held back. */
gint64 rs_echo_deadline (const RsEcho *echo);

/* Whether an echo has been taken out. */
gboolean rs_echo_was_heard (const RsEcho *echo);
