/* Splits a lesson's bursts into frames, and finds the framing of each direction while it does. */
#pragma once

#include "analysis/learn/lesson.h"
#include "analysis/learn/rules.h"

#define RS_ACK 0x06
#define RS_NAK 0x15

typedef struct RsFragment RsFragment;

/* A frame, or what lay between two. It borrows its bytes from the lesson. */
struct RsFragment {
  RsBytes bytes;
  guint pair, count;         /* the index and the count of its RsBurstPair */
  const RsFragment *request; /* of a reply, where that is clear */
  gboolean is_sound;         /* it keeps the framing */

  /* The outline fills these in. */
  gboolean is_read;
  RsBytes code, data;
  guint8 code_in_data; /* how many bytes of a long word the code's slot has no room for */
};

typedef struct {
  GArray *pieces; /* of RsFragment */
  gboolean is_framed;
  RsFraming framing;
} RsDirection;

static inline RsFragment *
rs_direction_first (const RsDirection *side)
{
  return (RsFragment *) (gpointer) side->pieces->data;
}

static inline RsFragment *
rs_direction_end (const RsDirection *side)
{
  return side->pieces->len ? rs_direction_first (side) + side->pieces->len : rs_direction_first (side);
}

/* `sides` are by RsRole. Clear each with rs_direction_clear(). */
void rs_split_lesson (const RsLesson *lesson, RsDirection sides[2]);
void rs_direction_clear (RsDirection *side);
