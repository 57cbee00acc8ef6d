/* Finds the protocol, rate and address that a display answers, with queries that change nothing.
 * inject/exchange.h says what it needs from the caller, whose engine must not be told a baud. */
#pragma once

#include "inject/candidates.h"
#include "inject/exchange.h"

typedef struct RsProbe RsProbe;

/* What came back other than an answer, from the least telling to the most. */
typedef enum { RS_HEARD_NOTHING, RS_HEARD_OTHER_BYTES, RS_HEARD_ECHO } RsHeard;

typedef struct {
  /* `total` falls once a display is found, since the other addresses are then tried with its settings alone.
   */
  void (*trying) (const RsCandidate *candidate, guint done, guint total, gpointer user_data);
  void (*found) (const RsCandidate *candidate, gpointer user_data);
  /* `error` is set if the port was lost. It may free the probe. */
  void (*done) (RsHeard heard, const GError *error, gpointer user_data);
  gpointer user_data;
} RsProbeHandlers;

/* Starts at once, so wait until the source is ready. */
RsProbe *rs_probe_new (RsLive *live, const RsProbeOptions *options, const RsProbeHandlers *handlers);
void rs_probe_free (RsProbe *probe);

void rs_probe_take_record (RsProbe *probe, const RsRecord *record);
