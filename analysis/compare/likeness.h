/* How one command differs from another. */
#pragma once

#include "analysis/compare/transcript.h"
#include "analysis/diagnose/sender/bugs.h"

/* A checksum has at most two bytes, and at most two follow it. */
#define RS_CHECKSUM_ZONE 4

/* From the closest to the furthest. */
typedef enum {
  RS_LIKENESS_SAME,
  RS_LIKENESS_BUGS, /* the good command, put through some of the senders' bugs */
  RS_LIKENESS_ADDRESS,
  RS_LIKENESS_PROTOCOL,
  RS_LIKENESS_REGISTER,
  RS_LIKENESS_RATE,
  RS_LIKENESS_INVERTED,
  RS_LIKENESS_SIMILAR,
  RS_LIKENESS_NONE,
} RsLikenessKind;

typedef struct {
  RsLikenessKind kind;
  guint bugs;
  double speed;   /* with RS_LIKENESS_RATE: the bad sender's over the good one's */
  guint distance; /* the bytes to add, drop or change */
} RsLikeness;

RsLikeness rs_likeness (const RsSent *good, const RsSent *bad);

/* Whether the bad bytes are what the tap would make of the good ones at another rate, or upside down. It is
 * slow. */
gboolean rs_likeness_on_the_line (const RsSent *good, const RsSent *bad, RsLikeness *likeness);

/* The fewest bytes to add, drop or change. Those of each side are marked, unless the arrays are NULL. */
guint rs_bytes_difference (RsBytes good, RsBytes bad, gboolean *good_marks, gboolean *bad_marks);
