/* Every Modbus device has registers from 0 up, so a few of them do not show that it is the one whose map we
 * ship. A listing may guess that; a cause must not rest on it. Private to the diagnosis. */
#pragma once

#include "analysis/record.h"
#include "dissectors/recall.h"

/* Zero it, and free `memo` in the end. */
typedef struct {
  const RsProtocol *mapped, *plain; /* the last protocol with a map, and the same without it */
  RsMemo *memo;                     /* NULL until it is needed */
  RsRecord record;
  RsFindings findings;
  char summary[RS_SUMMARY_MAX];
} RsUnmapped;

/* The record itself, or a copy in `room` that is read without the map. */
const RsRecord *rs_record_unmapped (const RsRecord *record, RsUnmapped *room);
