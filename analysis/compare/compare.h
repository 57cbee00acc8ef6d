/* What differs between a capture that works and one that does not. */
#pragma once

#include "analysis/compare/lineup.h"

/* All text is plain UTF-8 with no control characters. */
typedef struct {
  const char *code; /* a cause's, "missing-command" or "other-bytes" */
  char *summary, *fix;
  RsEvidence good, bad;
  gboolean is_harmless; /* the display answers those commands all the same */
} RsDifference;

/* It points into both transcripts. */
typedef struct {
  GArray *pairs;          /* RsPair */
  GPtrArray *differences; /* RsDifference, the likeliest reason first */
  GPtrArray *remarks;     /* sentences on what could not be compared */
} RsComparison;

RsComparison *rs_compare (const RsTranscript *good, const RsTranscript *bad);
void rs_comparison_free (RsComparison *comparison);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsComparison, rs_comparison_free)
