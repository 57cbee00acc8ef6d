/* Finds for each command of the bad capture the one of the good capture that it stands for. */
#pragma once

#include "analysis/compare/likeness.h"

/* Of each capture, so many different commands are lined up. */
#define RS_LINEUP_MAX 128

/* Each command appears once, however often it was sent. */
typedef struct {
  const RsSent *good; /* NULL where the good capture has nothing like it */
  RsSent bad;         /* with no bytes where the bad one has nothing like the good command */
  RsLikeness likeness;
  gboolean was_in_pieces; /* it took several of the bad capture's commands to make this one */
} RsPair;

/* RsPair items, in the order of the good capture and then of the bad. They point into `good`. `is_whole`
 * becomes FALSE if commands were left out. */
GArray *rs_line_up (const RsTranscribed *good, const RsTranscribed *bad, gboolean *is_whole);
