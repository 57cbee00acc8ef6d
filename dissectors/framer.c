/* Finds sound frames. Every protocol may claim the bytes, and the best claim wins. */
#include "dissectors/candidate.h"

/* Among strangers to the line, being in the line's role is worth this much evidence, and so is a valid value.
 */
#define ROLE_BITS 12
/* Whoever has written a description is likely to have its device on the line. */
#define OWN_FILE_BITS 4
/* However long the search has been, this much is proof. */
#define AMPLE_BITS 32

/* From the worst claim to the best. A known direction outranks the dialect, since the same five bytes are a
 * refusal in one dialect and a query in another. A guessed direction does not. */
typedef enum {
  CLAIM_NONE,
  CLAIM_ENVELOPE, /* no known command, or an unlikely one */
  CLAIM_STRANGER,
  CLAIM_VAGUE,
  CLAIM_DIALECT_BY_GUESS,
  CLAIM_OTHER_ROLE,
  CLAIM_DIALECT,
  CLAIM_FIRST,
} Claim;

static Claim
claim_of (const RsGuess *guess, const RsFrameCandidate *candidate)
{
  const RsProtocol *first = rs_guess_first (guess);
  const RsShape *shape = &candidate->shape;

  if (shape->fit < RS_FIT_ENVELOPE)
    return CLAIM_NONE;
  if (shape->fit == RS_FIT_ENVELOPE || (shape->unlikely && !candidate->is_spoken))
    return CLAIM_ENVELOPE;
  if (shape->vague)
    return CLAIM_VAGUE;
  if (candidate->protocol == first)
    return candidate->role == guess->role ? CLAIM_FIRST : CLAIM_OTHER_ROLE;
  if (candidate->role == guess->role && first &&
      (candidate->is_spoken || rs_protocols_related (candidate->protocol, first)))
    return guess->role_is_guess ? CLAIM_DIALECT_BY_GUESS : CLAIM_DIALECT;
  return CLAIM_STRANGER;
}

/* The evidence in a sound frame of the same protocol right behind this one; -1 while that is undecided. */
static int
bits_of_next (const RsProtocol *protocol, RsBytes rest, gboolean closed)
{
  int bits = 0;

  if (!rest.len)
    return closed ? 0 : -1;
  for (RsRole role = RS_ROLE_REQUEST; role <= RS_ROLE_REPLY; role++) {
    RsShape shape = protocol->ops->measure (protocol, rest, role, closed ? RS_MEASURE_CLOSED : 0);

    if (shape.fit == RS_FIT_COMMAND && shape.length > rest.len && !closed)
      return -1;
    if (shape.fit == RS_FIT_COMMAND && shape.intact && !shape.unlikely)
      bits = MAX (bits, shape.bits);
  }
  return bits;
}

/* Among messages of an unknown protocol, part of one may look like a frame, as where both have the same CRC.
 * So a frame must be the whole of its message, or be followed by another. */
static RsFramerResult
prove_whole (const RsGuess *guess, const RsFrameCandidate *candidate, RsBytes bytes, const RsEdges *edges)
{
  const RsShape *shape = &candidate->shape;

  if (guess->company < RS_COMPANY_UNKNOWN || candidate->is_spoken ||
      (guess->company == RS_COMPANY_UNKNOWN && (candidate->protocol->is_text || shape->bits >= AMPLE_BITS)))
    return RS_FRAMER_FRAME;
  if (guess->company == RS_COMPANY_DIALOGUE && !edges->after_frame)
    return RS_FRAMER_NONE;
  if (rs_edges_pause_at (edges, bytes, shape->length))
    return RS_FRAMER_FRAME;

  int next = bits_of_next (candidate->protocol, rs_bytes_from (bytes, shape->length), edges->closed);

  return next < 0 ? RS_FRAMER_MORE : next ? RS_FRAMER_FRAME : RS_FRAMER_NONE;
}

/* Whether a stranger's frame is less likely by chance than the number of places that were tried for it. Its
 * surroundings are only waited for if its own bytes do not suffice. */
static RsFramerResult
prove (const RsFrameCandidate *candidate, RsBytes bytes, const RsEdges *edges)
{
  const RsShape *shape = &candidate->shape;
  int needed = (int) MIN (AMPLE_BITS, RS_PROOF_BITS + (edges->missed ? g_bit_storage (edges->missed) : 0));
  int bits = shape->bits + (candidate->protocol->file ? OWN_FILE_BITS : 0);

  if (candidate->is_spoken)
    return RS_FRAMER_FRAME;
  if (bits < RS_PROOF_BITS)
    return RS_FRAMER_NONE;
  needed -= bits + (edges->after_silence ? RS_EDGE_BITS : 0);
  if (needed <= 0)
    return RS_FRAMER_FRAME;
  if (rs_edges_pause_at (edges, bytes, shape->length))
    return needed <= RS_EDGE_BITS ? RS_FRAMER_FRAME : RS_FRAMER_NONE;

  int next = bits_of_next (candidate->protocol, rs_bytes_from (bytes, shape->length), edges->closed);

  return next < 0 ? RS_FRAMER_MORE : next >= needed ? RS_FRAMER_FRAME : RS_FRAMER_NONE;
}

typedef struct {
  RsFrameCandidate best;
  Claim claim;
  guint bits;
  Claim pending;       /* the best that more bytes could bring */
  gboolean own_code;   /* the line's protocol knows the command */
  gboolean own_head;   /* and its head speaks for itself */
  gboolean suits_line; /* a head that speaks for itself, in the line's role, even if the rest is damaged */
} Search;

static void
consider (const RsGuess *guess, const RsFrameCandidate *candidate, RsBytes bytes, const RsEdges *edges,
          Search *search)
{
  const RsShape *shape = &candidate->shape;
  gboolean in_role = candidate->role == guess->role;
  Claim claim = claim_of (guess, candidate);
  guint bits = shape->bits + (in_role ? ROLE_BITS : 0) + (candidate->is_spoken ? AMPLE_BITS : 0) +
               (shape->bad_value ? 0 : ROLE_BITS);
  RsFramerResult result = claim == CLAIM_NONE         ? RS_FRAMER_NONE
                          : shape->length > bytes.len ? (edges->closed ? RS_FRAMER_NONE : RS_FRAMER_MORE)
                          : shape->intact             ? prove (candidate, bytes, edges)
                                                      : RS_FRAMER_NONE;

  if (result == RS_FRAMER_FRAME)
    result = prove_whole (guess, candidate, bytes, edges);
  if (shape->known && in_role) {
    gboolean has_head = shape->telling && !shape->weak;

    search->own_code |= candidate->is_spoken;
    search->own_head |= has_head && candidate->is_spoken;
    search->suits_line |= has_head && !guess->role_is_guess;
  }
  if (result == RS_FRAMER_MORE)
    search->pending = MAX (search->pending, claim);
  if (result == RS_FRAMER_FRAME &&
      (claim > search->claim || (claim == search->claim && bits > search->bits))) {
    search->best = *candidate;
    search->claim = claim;
    search->bits = bits;
  }
}

/* Whether a damaged frame is likelier than the best sound one, which is a stranger's. One byte of XOR is met
 * by chance once in 256 times. */
static gboolean
stranger_yields (const RsGuess *guess, const Search *search)
{
  const RsFrameCandidate *best = &search->best;

  /* An unlikely or unknown frame yields to a command of the line's own with a wrong length. */
  if (search->claim == CLAIM_ENVELOPE && search->own_code)
    return TRUE;
  /* A binary frame with no checksum yields to a head of the line's own. */
  if (search->own_head && !best->protocol->is_text && !best->protocol->envelopes[best->role]->checksum)
    return TRUE;
  /* A weak frame in the wrong role yields to any head in the right one. */
  return best->shape.weak && best->role != guess->role && search->suits_line;
}

static RsFramerResult
search_sound (const RsGuess *guess, RsBytes bytes, const RsEdges *edges, RsFrame *frame)
{
  Search search = { .claim = CLAIM_NONE };
  RsFrameCandidate candidate;

  for (int turn = 0; turn <= !guess->role_is_fixed; turn++) {
    candidate.role = turn ? rs_role_opposite (guess->role) : guess->role;

    /* A protocol that is being spoken may start with more bytes than a stranger. */
    const RsProtocol *const *next = rs_guess_first (guess)
                                        ? guess->protocols->items
                                        : guess->protocols->starting[candidate.role][rs_bytes_u8 (bytes, 0)];

    while ((candidate.protocol = *next++)) {
      if (rs_candidate_measure (&candidate, guess, bytes, edges))
        consider (guess, &candidate, bytes, edges, &search);
    }
  }
  if (search.pending != CLAIM_NONE && search.pending >= search.claim)
    return RS_FRAMER_MORE;

  const RsFrameCandidate *best = &search.best;

  if (search.claim == CLAIM_NONE || (!best->is_spoken && stranger_yields (guess, &search)))
    return RS_FRAMER_NONE;
  return rs_candidate_take (best, RS_STATE_INTACT, bytes, best->shape.length, frame);
}

RsFramerResult
rs_framer_sound (const RsGuess *given, RsBytes bytes, const RsEdges *edges, RsFrame *frame)
{
  RsGuess guess = rs_guess_after (given, edges);
  RsFrameCandidate first = { rs_guess_first (&guess), guess.role };

  /* Nearly every frame has the best claim that there is, and then no other need be heard. */
  if (first.protocol && rs_candidate_measure (&first, &guess, bytes, edges) &&
      claim_of (&guess, &first) == CLAIM_FIRST) {
    if (first.shape.intact)
      return rs_candidate_take (&first, RS_STATE_INTACT, bytes, first.shape.length, frame);
    if (first.shape.length > bytes.len && !edges->closed)
      return RS_FRAMER_MORE;
  }
  return search_sound (&guess, bytes, edges, frame);
}

static RsShape
measure (const RsProtocol *protocol, RsRole role, RsBytes bytes)
{
  return protocol->ops->measure (protocol, bytes, role, RS_MEASURE_CLOSED | RS_MEASURE_SPOKEN);
}

guint
rs_framer_evidence (const RsProtocol *protocol, RsRole role, RsBytes bytes)
{
  RsShape shape = measure (protocol, role, bytes);

  return shape.fit >= RS_FIT_ENVELOPE && shape.intact && shape.length == bytes.len ? shape.bits : 0;
}

guint
rs_framer_mistyped_evidence (const RsProtocol *protocol, RsBytes bytes)
{
  RsShape shape = rs_measure_sloppy (protocol, bytes, TRUE);

  return shape.length == bytes.len ? shape.bits : 0;
}

gsize
rs_framer_length (const RsProtocol *protocol, RsRole role, RsBytes bytes)
{
  RsShape shape = measure (protocol, role, bytes);

  return shape.fit >= RS_FIT_ENVELOPE && shape.intact ? shape.length : 0;
}

gboolean
rs_framer_fits (const RsProtocol *protocol, RsRole role, RsBytes bytes)
{
  RsShape shape = measure (protocol, role, bytes);

  return shape.fit == RS_FIT_COMMAND && shape.length == bytes.len &&
         (!shape.vague || role == RS_ROLE_REQUEST);
}

gboolean
rs_framer_is_plain (const RsProtocol *protocol, RsRole role, RsBytes bytes)
{
  RsShape shape = measure (protocol, role, bytes);

  return shape.fit == RS_FIT_COMMAND && shape.length == bytes.len && shape.intact && !shape.is_variant;
}

gboolean
rs_framer_knows (const RsProtocol *protocol, RsRole role, RsBytes bytes)
{
  return measure (protocol, role, bytes).known;
}

gboolean
rs_framer_begins (const RsProtocol *protocol, RsRole role, RsBytes bytes)
{
  RsShape shape = measure (protocol, role, bytes);

  return shape.fit == RS_FIT_COMMAND && shape.length > bytes.len;
}

gsize
rs_framer_count_sound (const RsProtocols *protocols, RsBytes bytes)
{
  return rs_framer_count_sound_as (&(RsGuess){ protocols, .role_is_guess = TRUE }, bytes);
}

gsize
rs_framer_count_sound_as (const RsGuess *first, RsBytes bytes)
{
  RsGuess guess = *first;
  RsEdges edges = RS_EDGES_ALONE;
  RsBytes rest = bytes;
  gsize count = 0;
  RsFrame frame;

  while (rest.len) {
    gboolean found = rs_framer_sound (&guess, rest, &edges, &frame) == RS_FRAMER_FRAME;

    if (found) {
      count += frame.bytes.len;
      guess.current = frame.protocol;
      guess.role = guess.role_is_fixed ? guess.role : rs_role_opposite (frame.role);
    }
    edges.after_frame = found;
    edges.after_silence = FALSE;
    edges.after_text = !found && g_ascii_isprint (rest.data[0]);
    edges.missed = found ? 0 : edges.missed + 1;
    rest = rs_bytes_from (rest, found ? frame.bytes.len : 1);
  }
  return count;
}
