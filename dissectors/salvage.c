/* Finds frames that are not sound: unknown, mistyped, damaged or cut short. The best claim wins. */
#include "dissectors/candidate.h"

/* A stranger's faulty frame needs this much evidence, and two bits more whenever the garbage has doubled. */
#define BASE_BITS 8
/* What a mistyped text command must have of its own, since any word may be a command of some protocol. */
#define SLOPPY_BITS 16

/* From the worst claim to the best. An odd frame has a right checksum, and a broken one has not. A weak
 * protocol is one whose envelope could be met by chance. */
typedef enum {
  CLAIM_NONE,
  CLAIM_STRANGER_BROKEN,
  CLAIM_WEAK_ODD,
  CLAIM_STRONG_DAMAGED,
  CLAIM_STRONG_ODD,
  CLAIM_SPOKEN_BROKEN,
  CLAIM_SPOKEN_ODD,
  CLAIM_SPOKEN_MISTYPED,
} Claim;

typedef struct {
  const RsGuess *guess;
  RsBytes bytes;
  const RsEdges *edges;

  Claim claim;
  guint bits;
  RsFrame frame;
  Claim pending; /* the best that more bytes could bring */
} Search;

static void
await (Search *search, Claim claim)
{
  search->pending = MAX (search->pending, claim);
}

static void
offer (Search *search, const RsFrameCandidate *candidate, Claim claim, RsState state, gsize len,
       guint own_bits)
{
  const RsEdges *edges = search->edges;
  guint needed = BASE_BITS + (edges->missed ? 2 * g_bit_storage (edges->missed) : 0);
  guint bits = own_bits + (edges->after_silence ? RS_EDGE_BITS : 0);

  if (!candidate->is_spoken && (bits < needed || search->guess->company == RS_COMPANY_UNKNOWN)) {
    if (len == search->bytes.len && !edges->closed)
      await (search, claim);
    if (!rs_edges_pause_at (edges, search->bytes, len) || bits + RS_EDGE_BITS < needed)
      return;
  }
  /* The line's own protocols go by their order, and strangers by their evidence. */
  if (candidate->is_spoken)
    bits = 2U * (candidate->protocol == rs_guess_first (search->guess));
  bits += candidate->role == search->guess->role;
  if (claim > search->claim || (claim == search->claim && bits > search->bits)) {
    search->claim = claim;
    search->bits = bits;
    rs_candidate_take (candidate, state, search->bytes, len, &search->frame);
  }
}

/* A right checksum on an unknown command, an unfitting length or a wrong size field. */
static void
consider_odd (Search *search, const RsFrameCandidate *candidate, Claim claim)
{
  const RsShape *shape = &candidate->shape;
  RsBytes bytes = search->bytes;

  if (shape->intact)
    offer (search, candidate, claim, RS_STATE_INTACT, shape->length, shape->bits);
  else if (!search->edges->closed && (shape->length > bytes.len || bytes.len <= shape->alt_max))
    await (search, claim);
  else if (shape->alt_min && bytes.len >= shape->alt_min && bytes.len <= shape->alt_max &&
           rs_is_intact (candidate->protocol, candidate->role, bytes))
    offer (search, candidate, claim, RS_STATE_INTACT, bytes.len, shape->bits);
}

/* With no checksum to vouch for them, these need a head that speaks for itself, or their surroundings. */
static void
consider_broken (Search *search, const RsFrameCandidate *candidate)
{
  const RsShape *shape = &candidate->shape;
  const RsEdges *edges = search->edges;
  gsize len = search->bytes.len;
  gboolean in_step = candidate->is_spoken && edges->after_frame, is_command = shape->fit == RS_FIT_COMMAND;
  gboolean believed = shape->telling || (in_step && shape->known && is_command && !shape->vague);
  Claim cut_short = candidate->is_spoken ? CLAIM_SPOKEN_BROKEN : CLAIM_STRANGER_BROKEN;
  Claim damaged = candidate->is_spoken || shape->weak || !shape->known ? cut_short : CLAIM_STRONG_DAMAGED;

  if (!shape->length || shape->intact)
    return;
  if (!edges->closed && shape->length >= len) {
    await (search, damaged);
  } else if (shape->length <= len) {
    if (believed || (in_step && shape->length == len))
      offer (search, candidate, damaged, RS_STATE_DAMAGED, shape->length, shape->bits);
  } else if (edges->before_silence && edges->after_frame) {
    if ((believed && ((is_command && len >= 2) || candidate->is_spoken)) ||
        (candidate->is_spoken && edges->after_silence && is_command && len >= 2 && !shape->needs_edge))
      offer (search, candidate, cut_short, RS_STATE_TRUNCATED, len, shape->bits);
  }
}

static void
consider_mistyped (Search *search, const RsProtocol *protocol, gboolean is_spoken)
{
  RsFrameCandidate candidate = { protocol, RS_ROLE_REQUEST, is_spoken,
                                 rs_measure_sloppy (protocol, search->bytes, search->edges->closed) };
  const RsShape *shape = &candidate.shape;
  Claim claim = is_spoken ? CLAIM_SPOKEN_MISTYPED : CLAIM_STRANGER_BROKEN;

  if (shape->length > search->bytes.len)
    await (search, claim);
  else if (shape->length && (is_spoken || shape->bits >= SLOPPY_BITS))
    offer (search, &candidate, claim, RS_STATE_DAMAGED, shape->length, shape->bits);
}

static void
consider (Search *search, const RsProtocol *protocol, RsRole role)
{
  const RsGuess *guess = search->guess;
  gboolean is_spoken = protocol == guess->current || protocol == guess->expected;
  gboolean is_free = !guess->current && !guess->expected;
  RsFrameCandidate candidate = { protocol, role };
  const RsShape *shape = &candidate.shape;

  /* Amid garbage, only the line's own protocol is looked for, and only by its head. */
  if (!search->edges->after_frame && !is_spoken)
    return;
  if (protocol->is_text && role == RS_ROLE_REQUEST && search->edges->after_frame && (is_spoken || is_free))
    consider_mistyped (search, protocol, is_spoken);
  if (!rs_candidate_measure (&candidate, guess, search->bytes, search->edges) ||
      (shape->unlikely && !is_spoken))
    return;
  /* Text has no checksum to show that an unknown command is this protocol's. */
  if (!is_spoken && !protocol->envelopes[role]->checksum)
    return;
  if (search->edges->after_frame)
    consider_odd (search, &candidate,
                  is_spoken     ? CLAIM_SPOKEN_ODD
                  : shape->weak ? CLAIM_WEAK_ODD
                                : CLAIM_STRONG_ODD);
  /* Once the line has a protocol, it takes a right checksum to claim another. */
  if (is_spoken || is_free)
    consider_broken (search, &candidate);
}

RsFramerResult
rs_framer_salvage (const RsGuess *given, RsBytes bytes, const RsEdges *edges, RsFrame *frame)
{
  RsGuess guess = rs_guess_after (given, edges);
  Search search = { &guess, bytes, edges };

  if ((!edges->after_frame && !rs_guess_first (&guess)) || guess.company == RS_COMPANY_DIALOGUE)
    return RS_FRAMER_NONE;
  for (int turn = 0; turn <= guess.role_is_guess; turn++)
    RS_FOR_EACH_PROTOCOL (protocol, guess.protocols)
      consider (&search, protocol, turn ? rs_role_opposite (guess.role) : guess.role);
  if (search.pending != CLAIM_NONE && search.pending >= search.claim)
    return RS_FRAMER_MORE;
  *frame = search.frame;
  return search.claim == CLAIM_NONE ? RS_FRAMER_NONE : RS_FRAMER_FRAME;
}
