/* A protocol's rules on the time between requests, Modbus T1 to T4, and within a frame. */
#pragma once

#include "analysis/record.h"

typedef struct {
  guint64 n; /* 0 while there has been none */
  gint64 time_ns;
} RsMoment;

/* Zero it. */
typedef struct {
  RsMoment poll, command, cycle;
  RsMoment first_try; /* of the last poll, which differs where that was a retry */
  RsWire first_poll;
} RsPacing;

/* Judges a request, and remembers it. Returns the findings that it looked for. */
guint32 rs_pacing_judge (RsPacing *pacing, const RsRecord *request, gboolean is_retry, gint64 tolerance_ns,
                         RsFindings *findings);

/* Adds byte-gaps to a frame that took longer to arrive than its rate and the adapter explain. */
void rs_pacing_judge_gaps (RsRecord *record, gint64 tolerance_ns, RsFindings *findings);

/* "300 ms after #12" */
void rs_pacing_add_since (RsText *text, gint64 elapsed_ns, guint64 n);
