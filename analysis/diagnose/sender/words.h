/* What the tally of spoilt commands hands to the wording of their causes. */
#pragma once

#include "analysis/diagnose/detector.h"
#include "analysis/diagnose/sender/explain.h"

typedef struct {
  RsWire sent, core;
  RsMeant meant;
  char note[RS_FINDING_TEXT_MAX];
} RsExample;

typedef enum { RS_RULE_UNKNOWN = -1, RS_RULE_CONSTANT = -2 } RsChecksumRule;

/* `rule` concerns RS_BUG_CHECKSUM alone: one of the two above, or a number from checksums.h. */
RsCause *rs_name_bug (RsInquiry *inquiry, RsBug bug, RsConfidence confidence, const RsEvidence *evidence,
                      const RsExample *example, int rule);
