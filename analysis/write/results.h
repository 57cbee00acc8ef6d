/* A diagnosis, a comparison, a verdict or statistics, for a terminal or a program. Each appends whole lines.
 */
#pragma once

#include "analysis/compare/compare.h"
#include "analysis/diagnose/diagnosis.h"
#include "analysis/stats.h"
#include "analysis/verify.h"

void rs_cause_append_text (GString *out, const RsCause *cause, gboolean color);

/* `said` is a NULL-terminated list of codes that were printed in full before, and now get one line; or NULL.
 */
void rs_diagnosis_append_text (GString *out, const RsDiagnosis *diagnosis, const char *const *said,
                               gboolean color);
void rs_diagnosis_append_json (GString *out, const RsDiagnosis *diagnosis);

void rs_comparison_append_text (GString *out, const RsComparison *comparison, gboolean color);
void rs_comparison_append_json (GString *out, const RsComparison *comparison);

void rs_verdict_append_text (GString *out, const RsVerdict *verdict, gboolean color);
void rs_verdict_append_json (GString *out, const RsVerdict *verdict);
void rs_verdict_append_junit (GString *out, const RsVerdict *verdict, const char *source);

void rs_stats_append_text (GString *out, const RsStats *stats, gboolean color);
void rs_stats_append_json (GString *out, const RsStats *stats);
