/* A daisy chain of displays that remember what they are told. It knows no time and no port, and of protocols
 * only their tables and the words that all of them share, such as "power". */
#pragma once

#include "dissectors/frame.h"

typedef struct RsChain RsChain;

/* One display for each address, all switched on and at their defaults. */
RsChain *rs_chain_new (const RsProtocol *protocol, const guint16 *addresses, guint count);
void rs_chain_free (RsChain *chain);

typedef struct {
  RsWire ahead;         /* an echo or an interim reply; may be empty */
  RsWire reply;         /* empty for silence */
  gboolean switched_on; /* a display has carried out a command to switch on */
} RsReaction;

/* Passes a request down the chain. `at_best` is the outcome if the request itself is valid. */
void rs_chain_react (RsChain *chain, const RsFrame *request, RsOutcome at_best, RsReaction *reaction);
