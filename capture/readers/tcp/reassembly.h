/* Turns the segments of one conversation into its two streams: in order, each byte once, holes marked,
 * and without Telnet's commands.
 *
 * Segments leave in the order in which they came. One that is ahead of its stream holds up those behind it,
 * until the missing bytes turn up or it has waited long enough. */
#pragma once

#include "capture/readers/tcp/segment.h"

typedef struct RsReassembly RsReassembly;

RsReassembly *rs_reassembly_new (void);
void rs_reassembly_free (RsReassembly *reassembly);

/* Copies the segment. Take all chunks before adding the next. */
void rs_reassembly_add (RsReassembly *reassembly, RsDir dir, const RsSegment *segment);

/* The rate that RFC 2217 had set by the last chunk, or 0. */
guint rs_reassembly_baud (const RsReassembly *reassembly);

/* Returns FALSE if nothing is ready. `now_ns` is the time of the last packet, or RS_TIME_NEVER at the end. */
gboolean rs_reassembly_next (RsReassembly *reassembly, gint64 now_ns, RsChunk *chunk);
