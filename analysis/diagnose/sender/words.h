/* What the tally of spoilt commands hands to the wording of their causes. */
#pragma once

#include "analysis/diagnose/detector.h"
#include "analysis/diagnose/sender/explain.h"

typedef struct {
  RsWire sent, core;
  RsMeant meant;
  char note[RS_FINDING_TEXT_MAX];
} RsExample;

/* `rule` concerns RS_BUG_CHECKSUM alone: see rs_checksum_likeliest_rule(). */
RsCause *rs_name_bug (RsInquiry *inquiry, RsBug bug, RsConfidence confidence, const RsEvidence *evidence,
                      const RsExample *example, int rule);
