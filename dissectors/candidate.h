/* What both tiers of the framer weigh. Private to them. */
#pragma once

#include "dissectors/framer.h"
#include "dissectors/ops.h"
#include "dissectors/protocols.h"

/* A pause just before a frame, or just after it, is worth this much evidence. */
#define RS_EDGE_BITS 8

/* After so many bytes with no sound frame, the last one's protocol has to prove itself again. */
#define RS_FORGET_AFTER 512

typedef struct {
  const RsProtocol *protocol;
  RsRole role;
  gboolean is_spoken;
  RsShape shape;
} RsFrameCandidate;

/* The guess, without what the line has since failed to bear out. */
static inline RsGuess
rs_guess_after (const RsGuess *guess, const RsEdges *edges)
{
  RsGuess now = *guess;

  if (edges->missed > RS_FORGET_AFTER)
    now.current = NULL;
  return now;
}

/* A request is first read as what the user named, and a reply as what it was asked in. */
static inline const RsProtocol *
rs_guess_first (const RsGuess *guess)
{
  return guess->expected && (guess->role == RS_ROLE_REQUEST || !guess->current) ? guess->expected
                                                                                : guess->current;
}

/* Fills in the rest of a candidate. FALSE if no frame of it can start here. */
static inline gboolean
rs_candidate_measure (RsFrameCandidate *candidate, const RsGuess *guess, RsBytes bytes, const RsEdges *edges)
{
  const RsProtocol *protocol = candidate->protocol;
  RsShape *shape = &candidate->shape;

  candidate->is_spoken = protocol == guess->current || protocol == guess->expected;
  if (!candidate->is_spoken &&
      (!rs_index_may_start (protocol->index_of_codes, candidate->role, rs_bytes_u8 (bytes, 0)) ||
       (protocol->is_device_map && guess->baud && !rs_protocol_allows_baud (protocol, guess->baud))))
    return FALSE;
  *shape = protocol->ops->measure (protocol, bytes, candidate->role,
                                   (edges->closed ? RS_MEASURE_CLOSED : 0) |
                                       (guess->unended ? RS_MEASURE_UNENDED : 0) |
                                       (candidate->is_spoken ? RS_MEASURE_SPOKEN : 0));
  /* A vague frame does not count out of turn. While it is unfinished, it may yet prove to be another. */
  if (shape->vague && candidate->role != guess->role && (shape->nameless || !guess->role_is_guess) &&
      (shape->length <= bytes.len || edges->closed))
    return FALSE;
  /* Only a sound frame shows that another device is spoken to: damage takes a frame off the map too. */
  if (shape->off_map && protocol != guess->expected && (shape->intact || !candidate->is_spoken))
    return FALSE;
  return shape->fit != RS_FIT_NONE &&
         !(shape->needs_edge && !edges->after_frame && (edges->after_text || !protocol->is_text));
}

/* Whether a pause follows the first `len` bytes. */
static inline gboolean
rs_edges_pause_at (const RsEdges *edges, RsBytes bytes, gsize len)
{
  return (len == bytes.len && edges->before_silence) ||
         (edges->pauses && len <= bytes.len && edges->pauses[len - 1]);
}

static inline RsFramerResult
rs_candidate_take (const RsFrameCandidate *candidate, RsState state, RsBytes bytes, gsize len, RsFrame *frame)
{
  *frame = (RsFrame){ candidate->protocol, candidate->role, state, { bytes.data, len } };
  return RS_FRAMER_FRAME;
}
