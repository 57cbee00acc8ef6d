/* Remembers something about each frame that was seen lately. A controller polls, so most frames have come
 * before. A memo has a fixed size, and starts afresh when it is full. It serves one thread. */
#pragma once

#include "dissectors/frame.h"

typedef struct RsMemo RsMemo;

/* It takes at most `kib` for its notes, and touches that memory only as it fills. */
RsMemo *rs_memo_new (gsize note_size, gsize kib);
void rs_memo_free (RsMemo *memo);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsMemo, rs_memo_free)

/* The note for this frame: the same protocol, role, state, bytes and request. In a new one, the first
 * RS_MEMO_CLEARED bytes are zero. It lasts until the next call. NULL if the frame is too long to keep. */
gpointer rs_memo_note (RsMemo *memo, const RsFrame *frame);

#define RS_MEMO_CLEARED 8
