/* The analyses that one pass over the records feeds. The caller makes those that it wants, and asks each for
 * its result. */
#pragma once

#include "analysis/compare/transcript.h"
#include "analysis/learn/lesson.h"
#include "analysis/stats.h"
#include "analysis/write/report.h"

/* Owns its members, each of which may be NULL. */
typedef struct {
  RsDiagnoser *diagnoser;
  RsVerifier *verifier;
  RsTally *tally;
  RsPlots *plots;
  RsTranscript *transcript;
  RsListener *listener;
} RsAnalysers;

/* An RsRecordFunc on an RsAnalysers. */
void rs_analysers_add (const RsRecord *record, gpointer user_data);

void rs_analysers_clear (RsAnalysers *analysers);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC (RsAnalysers, rs_analysers_clear)
