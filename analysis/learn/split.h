/* Splits a lesson's bursts into frames, and finds the framing of each direction while it does. */
#pragma once

#include "analysis/learn/lesson.h"
#include "analysis/learn/rules.h"

#define RS_ACK 0x06
#define RS_NAK 0x15

typedef struct RsPiece RsPiece;

/* A frame, or what lay between two. It borrows its bytes from the lesson. */
struct RsPiece {
  RsBytes bytes;
  guint pair, count;      /* the index and the count of its RsBurstPair */
  const RsPiece *request; /* of a reply, where that is clear */
  gboolean is_sound;      /* it keeps the framing */

  /* The outline fills these in. */
  gboolean is_read;
  RsBytes code, data;
  guint8 code_in_data; /* how many bytes of a long word the code's slot has no room for */
};

typedef struct {
  GArray *pieces; /* of RsPiece */
  gboolean is_framed;
  RsFraming framing;
} RsSide;

static inline RsPiece *
rs_side_first (const RsSide *side)
{
  return (RsPiece *) (gpointer) side->pieces->data;
}

static inline RsPiece *
rs_side_end (const RsSide *side)
{
  return side->pieces->len ? rs_side_first (side) + side->pieces->len : rs_side_first (side);
}

/* `sides` are by RsRole. Clear each with rs_side_clear(). */
void rs_split_lesson (const RsLesson *lesson, RsSide sides[2]);
void rs_side_clear (RsSide *side);
