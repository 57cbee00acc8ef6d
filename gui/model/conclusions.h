/* The diagnoser, the verifier and the tally as one, and what they conclude. */
#pragma once

#include "analysis/diagnose/diagnosis.h"
#include "analysis/stats.h"
#include "analysis/verify.h"

/* Never changed once made, so threads may share it. */
typedef struct {
  RsSettings settings;
  RsDiagnosis *diagnosis;
  RsStats *stats;
  RsVerdict *verdicts[2][RS_SIDE_BOTH + 1]; /* by strictness and RsSide */
} RsConclusions;

RsConclusions *rs_conclusions_ref (RsConclusions *conclusions);
void rs_conclusions_unref (RsConclusions *conclusions);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsConclusions, rs_conclusions_unref)

typedef struct RsJudges RsJudges;

RsJudges *rs_judges_new (const RsProtocols *protocols);
void rs_judges_free (RsJudges *judges);
void rs_judges_add (RsJudges *judges, const RsRecord *record);
RsConclusions *rs_judges_conclude (RsJudges *judges, const RsSettings *settings);
