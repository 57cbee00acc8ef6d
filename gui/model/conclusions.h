/* The diagnosis, the statistics and the verdicts of a capture at one moment. */
#pragma once

#include "analysis/analysers.h"

/* Never changed once made, so threads may share it. */
typedef struct {
  RsSettings settings;
  RsDiagnosis *diagnosis;
  RsStats *stats;
  RsVerdict *verdicts[2][RS_SIDE_BOTH + 1]; /* by strictness and RsSide */
} RsConclusions;

/* It needs the diagnoser, the verifier and the tally. */
RsConclusions *rs_conclusions_new (const RsAnalysers *analysers, const RsSettings *settings);
RsConclusions *rs_conclusions_ref (RsConclusions *conclusions);
void rs_conclusions_unref (RsConclusions *conclusions);
