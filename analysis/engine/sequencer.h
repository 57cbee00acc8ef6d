/* Merges the lanes into one order, and holds a piece back only while that order is in doubt. */
#pragma once

#include "analysis/engine/conversation.h"

#define RS_N_LANES (RS_DIR_UNKNOWN + 1)

typedef struct {
  RsLane lanes[RS_N_LANES];
  RsConversation conversation;
  gint64 now_ns;
  gint64 silence_ns; /* after which a partial frame is given up */
  gint64 held_until_ns;
} RsSequencer;

/* On zeroed memory. The conversation's first group of members is the caller's to fill in. */
void rs_sequencer_init (RsSequencer *sequencer);
void rs_sequencer_clear (RsSequencer *sequencer);

void rs_sequencer_advance (RsSequencer *sequencer, gint64 time_ns);
void rs_sequencer_add (RsSequencer *sequencer, const RsChunk *data);

/* Ends every lane with such a break, and gives out all that is held. */
void rs_sequencer_drain (RsSequencer *sequencer, RsBreak kind);

gint64 rs_sequencer_deadline (const RsSequencer *sequencer);

/* Gives out a frame that ends this line's bytes, where a longer one or an optional ending was being waited
 * for. */
void rs_sequencer_end_turn (RsSequencer *sequencer, RsDir dir);
