/* Takes out of a port's input what the other end did not say: Telnet's negotiation, and for a display the
 * echo of its own replies. It starts afresh with each peer, and tells the user once of each that it finds. */
#pragma once

#include "capture/port.h"

typedef struct RsInputFilter RsInputFilter;

/* Borrows the port. `own_dir` is what this end sends: TX as a controller, RX as a display, else unknown. */
RsInputFilter *rs_input_filter_new (const RsPort *port, RsDir own_dir, RsNoticeFunc notice,
                                    gpointer user_data);
void rs_input_filter_free (RsInputFilter *filter);

/* Replaces `*data` and `*len` by what is left, which lasts until the next call. With no bytes and
 * RS_TIME_NEVER it gives out those that it holds back. */
void rs_input_filter_apply (RsInputFilter *filter, const guint8 **data, gsize *len, gint64 time_ns);

/* When held bytes are due, or RS_TIME_NEVER. */
gint64 rs_input_filter_deadline (const RsInputFilter *filter);

/* As rs_echo_note_sent(). */
void rs_input_filter_note_reply (RsInputFilter *filter, const RsChunk *sent, gboolean is_request_too);
