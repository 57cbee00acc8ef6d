/* What a probe tries, in which order, and with which harmless queries. */
#pragma once

#include "capture/port.h"
#include "dissectors/protocols.h"
#include "inject/addresses.h"

typedef struct {
  const RsProtocol *protocol;
  guint baud;  /* 0 where the port or the protocol has no rate */
  int address; /* or RS_NO_ADDRESS */
} RsCandidate;

/* With only the set, every protocol is tried at each of its rates and its usual addresses. */
typedef struct {
  const RsProtocols *protocols;
  const RsProtocol *protocol;
  guint baud;
  RsAddresses addresses;
  gboolean with_dialects; /* those related to the protocol are tried too */
} RsProbeOptions;

/* An array of RsCandidate, the likeliest first. */
GArray *rs_candidates_list (const RsProbeOptions *options, const RsPort *port);

/* The candidate's query of that rank, among those that no protocol could take for a set. FALSE past the last.
 */
gboolean rs_candidate_query (const RsCandidate *candidate, guint rank, RsWire *query);

/* "sicp at 9600 baud, address 1". Free with g_free(). */
char *rs_candidate_describe (const RsCandidate *candidate);
