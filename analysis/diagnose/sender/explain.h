/* Undoes what senders do to commands, finds the command that was meant, and says how sure that is. */
#pragma once

#include "analysis/diagnose/sender/bugs.h"
#include "analysis/diagnose/sender/valid.h"
#include "dissectors/protocols.h"

typedef struct {
  const RsProtocol *protocol; /* NULL where the bytes are no frame even when undone */
  RsWire wire;
  gboolean is_guess;   /* other commands would look the same; for a cut frame, only the beginning is known */
  gboolean is_swapped; /* the two bytes of its checksum were exchanged too */
  int bits;            /* of evidence, less what the search for it has cost */
  int own_bits;        /* the part of that which needs no protocol */
} RsMeant;

typedef struct {
  guint bugs;       /* a bit for each that explains the bytes */
  gboolean one_bit; /* a single flipped bit explains them too */
  RsWire core;      /* the bytes without their wrapping */
  RsMeant meant[RS_N_BUGS];
} RsExplanation;

/* `spoken` is tried first, and may be NULL. If it is sure, no other is tried for the bugs that compete.
 * Where one of `leading_bugs` explains the bytes, the slow search for lost bytes is left out. */
void rs_explain (RsBytes bytes, const RsProtocols *protocols, const RsProtocol *spoken, gboolean is_sure,
                 guint leading_bugs, RsExplanation *result);

/* Adds the bugs that compete, as far as this protocol makes sense of the bytes with them. */
void rs_explain_in (const RsProtocol *protocol, RsBytes bytes, guint leading_bugs, RsExplanation *result);

/* The bits of evidence that a sound request is in this protocol. */
int rs_request_bits (const RsProtocol *protocol, RsBytes bytes);

/* The valid frame that one of the bugs of rs_bug_do() turns into these bytes. It leaves `bits` to the caller.
 */
gboolean rs_restore (const RsProtocol *protocol, RsRole role, RsBug bug, RsBytes bytes, RsMeant *meant);
