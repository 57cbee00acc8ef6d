/* What differs between a capture that works and one that does not. */
#pragma once

#include "analysis/compare/lineup.h"

/* The differences that are no cause of a diagnosis. */
enum { RS_DIFFERENCE_MISSING_COMMAND = RS_N_CAUSES, RS_DIFFERENCE_OTHER_BYTES };

/* All text is plain UTF-8 with no control characters. */
typedef struct {
  guint code; /* an RsCauseCode, or one of those two */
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

const char *rs_difference_name (const RsDifference *difference);
