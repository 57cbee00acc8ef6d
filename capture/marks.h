/* Undoes the marks that a tty in PARMRK mode puts into its input: FF FF is a real FF, FF 00 x is the damaged
 * byte x, and FF 00 00 is a break. A mark may straddle two reads. */
#pragma once

#include "capture/chunk.h"

/* All zero is the start of a stream. */
typedef struct {
  gboolean are_off; /* the tty is not in that mode */
  gboolean has_parity;
  guint8 counted; /* RsLineErrors that the driver has counted, and that no byte has carried yet */
  guint8 held;    /* how much of FF 00 has been seen */
  gboolean has_seen_damage;
} RsMarks;

/* Takes one run of bytes from the front of `input`, of which only the first can be damaged. `run` needs room
 * for `*len` + 1 bytes. Returns the run's length, which is 0 once the input is used up. */
gsize rs_marks_next (RsMarks *marks, const guint8 **input, gsize *len, guint8 *run, gboolean *damaged);

/* The RsLineErrors of a damaged byte, since the marks do not tell them apart. `counted` holds those whose
 * counters in the driver have risen, where it has counters. */
guint8 rs_marks_explain (guint8 byte, guint8 counted, gboolean has_parity);

/* Both together: the next run, and the RsLineErrors of its first byte. Some drivers, such as cdc-acm, count
 * errors and mark no byte. Their errors go to the first byte that is read afterwards. */
gsize rs_marks_read (RsMarks *marks, const guint8 **input, gsize *len, guint8 *run, guint8 *errors);
