/* Where frames are glued together, the framing is needed to cut them, and the frames to find the framing. So
 * several guesses each make a rough cut, and the one that leads to the strongest framing wins. */
#include "analysis/learn/split.h"

#define PIECES_MAX 32768
/* Late pairs may show a new command, but are often damage, so they get only a corner of the corpus. */
#define LATE_MAX (RS_CORPUS_MAX / 8)
/* With fewer bursts, their last bytes may be just where the capture stopped. */
#define BURSTS_MIN 3
#define ACK_MAX 2
/* What is tried on frames that have no marker to cut them at. */
#define FIXED_SIZE_MAX 32
#define CHAIN_AT_MAX 3
#define CHAIN_UNCOUNTED_MIN (-2)
#define CHAIN_UNCOUNTED_MAX 8
/* A fixed size is tried if it divides all but one burst in so many. */
#define MISFITS_ONE_IN 8
/* In a score, so many pieces that are no frame cancel one that is. */
#define LEFTOVERS_A_FRAME 4

typedef struct {
  RsFraming framing; /* the part of one that is guessed */
  gboolean at_pauses;
} Cutter;

typedef struct {
  const RsLesson *lesson;
  RsRole role;
  const RsFraming *known; /* the other direction's, or NULL */
  RsDirection *best;
  guint64 best_score;
  RsDirection uncut; /* most cutters leave every burst whole, so that is studied only once */
} Search;

static const RsBurstPair *
pair_at (const Search *search, guint index)
{
  return g_ptr_array_index (search->lesson->pairs, index);
}

static RsBytes
burst_at (const Search *search, guint index)
{
  const GByteArray *bytes = pair_at (search, index)->bursts[search->role].bytes;

  return (RsBytes){ bytes->data, bytes->len };
}

static gboolean
has_marker (RsBytes bytes, gsize at, const RsMarker *marker)
{
  return rs_bytes_have_prefix (rs_bytes_from (bytes, at), rs_marker_bytes (marker), FALSE);
}

static gboolean
is_ack (guint byte)
{
  return byte == RS_ACK || byte == RS_NAK;
}

/* Whether the markers allow one frame to end at this place, and the next to start. */
static gboolean
is_joint (const RsFraming *framing, RsBytes bytes, gsize at)
{
  return at > framing->end.len && has_marker (bytes, at - framing->end.len, &framing->end) &&
         (at == bytes.len || (framing->is_text && framing->end.len) ||
          has_marker (bytes, at, &framing->start) ||
          ((framing->end.len || framing->checksum) && is_ack (rs_bytes_u8 (bytes, at))));
}

/* The size of the frame that the bytes start with, by the framing's rules, or 0. */
static gsize
size_by_rules (const RsFraming *framing, RsBytes bytes)
{
  gssize size =
      framing->length.slot.size ? rs_declared_size (&framing->length, bytes) : (gssize) framing->size;

  if (size > 0 && (gsize) size <= bytes.len) {
    RsFramingFit fit = rs_framing_check (framing, rs_bytes_slice (bytes, 0, size), NULL);

    if (fit == RS_KEEPS_FRAMING || (fit == RS_BREAKS_CHECKSUM && is_joint (framing, bytes, size)))
      return size;
  }
  if (!framing->checksum || framing->length.slot.size || (framing->is_text && framing->end.len))
    return 0;
  /* A part of a frame can have a right checksum by chance, so the whole is tried first. */
  if (rs_framing_check (framing, bytes, NULL) == RS_KEEPS_FRAMING && !framing->start.len)
    return bytes.len;
  for (gsize at = 1; at <= MIN (bytes.len, RS_LEARN_FRAME_MAX); at++)
    if (is_joint (framing, bytes, at) &&
        rs_framing_check (framing, rs_bytes_slice (bytes, 0, at), NULL) == RS_KEEPS_FRAMING)
      return at;
  return 0;
}

static gsize
size_of_piece (const Cutter *cutter, RsBytes bytes, const guint8 *pauses)
{
  const RsFraming *framing = &cutter->framing;
  gboolean is_marked = framing->start.len || framing->end.len;
  gboolean is_stray = !has_marker (bytes, 0, &framing->start);
  gsize size = size_by_rules (framing, bytes);

  if (!size && is_ack (bytes.data[0]) && (framing->start.len ? is_stray : framing->checksum != NULL))
    return 1;

  for (gsize at = 1; !size && at < bytes.len; at++)
    if ((cutter->at_pauses && pauses[at]) || (is_marked && is_joint (framing, bytes, at)) ||
        (is_stray && has_marker (bytes, at, &framing->start)))
      size = at;
  return size ? size : bytes.len;
}

static void
cut (const Search *search, const Cutter *cutter, RsDirection *side)
{
  g_array_set_size (side->pieces, 0);
  for (guint i = 0; i < search->lesson->pairs->len; i++) {
    const RsBurstPair *pair = pair_at (search, i);
    RsBytes burst = burst_at (search, i);

    for (gsize at = 0, size; at < burst.len && side->pieces->len < PIECES_MAX; at += size) {
      size = size_of_piece (cutter, rs_bytes_from (burst, at), pair->bursts[search->role].pauses->data + at);
      g_array_append_vals (side->pieces, &(RsFragment){ rs_bytes_slice (burst, at, size), i, pair->count },
                           1);
    }
  }
}

static gboolean
infer (const Search *search, RsDirection *side)
{
  if (side != &search->uncut && side->pieces->len == search->uncut.pieces->len) {
    side->framing = search->uncut.framing;
    return search->uncut.is_framed;
  }

  g_autoptr (RsCorpus) corpus = rs_corpus_new ();
  guint late = 0;

  for (const RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++)
    if (!pair_at (search, piece->pair)->is_late || late++ < LATE_MAX)
      rs_corpus_add (corpus, piece->bytes, piece->count);
  return rs_framing_infer_beside (corpus, search->known, &side->framing);
}

/* Marks the sound pieces. The score is 0 unless they hold most bytes. Rules count first, and then frames,
 * since several frames in a row can keep a checksum as one. */
static guint64
judge (const Search *search, RsDirection *side)
{
  const RsFraming *framing = &side->framing;
  guint64 rank = (framing->checksum ? 4 : 0) + (framing->length.slot.size ? 2 : framing->size ? 1 : 0);
  guint64 sound = 0, total = 0, frames = 0, leftovers = 0;

  for (RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++) {
    guint64 weight =
        pair_at (search, piece->pair)->is_late ? 0 : piece->bytes.len * rs_weight_of_count (piece->count);

    piece->is_sound = rs_framing_check (framing, piece->bytes, NULL) == RS_KEEPS_FRAMING;
    frames += piece->is_sound;
    leftovers += !piece->is_sound && !is_ack (piece->bytes.data[0]);
    sound += piece->is_sound ? weight : 0;
    total += piece->is_sound || piece->bytes.len > ACK_MAX ? weight : 0;
  }
  /* Cutting each frame a byte short can gain a damaged one, but leaves that byte over from all the others. */
  frames -= MIN (frames, leftovers / LEFTOVERS_A_FRAME);
  return sound && sound * 2 >= total ? rank << 32 | (frames + 1) : 0;
}

static void
try_cutter (Search *search, Cutter cutter)
{
  RsDirection side = { g_array_new (FALSE, FALSE, sizeof (RsFragment)) };
  const RsFraming *found = &side.framing;

  cut (search, &cutter, &side);
  /* Pieces that were cut by a length or a size all keep it, which proves nothing. */
  side.is_framed =
      infer (search, &side) && (found->checksum || !(cutter.framing.length.slot.size || cutter.framing.size));
  /* A start marker alone would cut frames that have it in their data. */
  if (side.is_framed && (found->checksum || found->length.slot.size || found->size || found->end.len)) {
    cut (search, &(Cutter){ *found, cutter.at_pauses }, &side);
    side.is_framed = infer (search, &side);
  }

  guint64 score = side.is_framed ? judge (search, &side) : 0;

  if (score > search->best_score) {
    RsDirection beaten = *search->best;

    *search->best = side;
    search->best_score = score;
    side = beaten;
  }
  rs_direction_clear (&side);
}

static guint
last_line_end (RsBytes burst)
{
  for (gsize at = burst.len; at-- > 0;)
    if (burst.data[at] == '\r' || burst.data[at] == '\n' || burst.data[at] == 0x03)
      return burst.data[at];
  return 0;
}

/* A burst starts with a frame and ends with one, so its first and last bytes may be markers. */
static void
try_markers (Search *search)
{
  RsVotes firsts = { 0 }, seconds = { 0 }, lasts = { 0 }, line_ends = { 0 };

  for (guint i = 0; i < search->lesson->pairs->len; i++) {
    RsBytes burst = burst_at (search, i);

    while (burst.len && is_ack (burst.data[0]))
      burst = rs_bytes_from (burst, 1);
    while (burst.len && is_ack (burst.data[burst.len - 1]))
      burst.len--;
    if (burst.len <= ACK_MAX)
      continue;
    rs_votes_add (&firsts, rs_bytes_u8 (burst, 0), 1);
    rs_votes_add (&seconds, rs_bytes_u8 (burst, 1), 1);
    rs_votes_add (&lasts, rs_bytes_u8 (burst, burst.len - 1), 1);
    rs_votes_add (&line_ends, last_line_end (burst), 1);
  }

  RsMarker first = { 1, { firsts.winner } }, last = { 1, { lasts.winner } };

  if (lasts.total < BURSTS_MIN && line_ends.winner)
    try_cutter (search, (Cutter){ { .end = { 1, { line_ends.winner } } } });
  try_cutter (search, (Cutter){ { .start = first, .end = last } });
  try_cutter (search, (Cutter){ { .start = { 2, { firsts.winner, seconds.winner } } } });
  try_cutter (search, (Cutter){ { .start = first } });
  try_cutter (search, (Cutter){ { .end = last } });
  if (search->known) {
    Cutter alike = { *search->known };

    alike.framing.start = alike.framing.start.len ? first : alike.framing.start;
    try_cutter (search, alike);
  }
}

/* The bytes in those bursts where a chain of such lengths leads from the start exactly to the end. */
static gsize
count_chained (const Search *search, const RsLengthRule *rule)
{
  gsize chained = 0;

  for (guint i = 0; i < search->lesson->pairs->len; i++) {
    RsBytes burst = burst_at (search, i);
    gsize at = 0;

    for (gssize size;
         at < burst.len && (size = rs_declared_size (rule, rs_bytes_from (burst, at))) > ACK_MAX;)
      at += size;
    chained += at == burst.len ? at : 0;
  }
  return chained;
}

static void
try_lengths (Search *search)
{
  Cutter best = { 0 };
  gsize most = 0;

  for (guint16 at = 0; at <= CHAIN_AT_MAX; at++)
    for (int uncounted = CHAIN_UNCOUNTED_MIN; uncounted <= CHAIN_UNCOUNTED_MAX; uncounted++) {
      RsLengthRule rule = { { at, 1 }, FALSE, uncounted };
      gsize chained = count_chained (search, &rule);

      if (chained > most) {
        most = chained;
        best.framing.length = rule;
      }
    }
  if (most)
    try_cutter (search, best);
}

static void
try_sizes (Search *search)
{
  for (guint size = ACK_MAX + 1; size <= FIXED_SIZE_MAX; size++) {
    guint misfits = 0;

    for (guint i = 0; i < search->lesson->pairs->len; i++)
      misfits += burst_at (search, i).len % size != 0;
    if (misfits * MISFITS_ONE_IN <= search->lesson->pairs->len)
      try_cutter (search, (Cutter){ { .size = size } });
  }
}

static guint64
split_side (const RsLesson *lesson, RsRole role, const RsFraming *known, RsDirection *side)
{
  Search search = { lesson, role, known, side };

  rs_direction_clear (side);
  *side = (RsDirection){ g_array_new (FALSE, FALSE, sizeof (RsFragment)) };
  cut (&search, &(Cutter){ 0 }, side);
  if (side->pieces->len) {
    search.uncut.pieces = g_array_copy (side->pieces);
    search.uncut.is_framed = infer (&search, &search.uncut);
    try_cutter (&search, (Cutter){ 0 });
    try_cutter (&search, (Cutter){ .at_pauses = TRUE });
    try_markers (&search);
    try_lengths (&search);
    try_sizes (&search);
    rs_direction_clear (&search.uncut);
  }
  return search.best_score;
}

static guint
count_in_pair (const RsDirection *side, const RsFragment *first, guint pair)
{
  guint count = 0;

  while (first + count < rs_direction_end (side) && first[count].pair == pair)
    count++;
  return count;
}

/* Where a burst has as many replies as the one before had requests, they belong together in their order. */
static void
pair_up (const RsLesson *lesson, RsDirection sides[2])
{
  RsFragment *request = rs_direction_first (&sides[RS_ROLE_REQUEST]),
             *reply = rs_direction_first (&sides[RS_ROLE_REPLY]);

  for (guint pair = 0; request && reply && pair < lesson->pairs->len; pair++) {
    guint requests = count_in_pair (&sides[RS_ROLE_REQUEST], request, pair);
    guint replies = count_in_pair (&sides[RS_ROLE_REPLY], reply, pair);

    for (guint i = 0; requests == replies && i < replies; i++)
      reply[i].request = &request[i];
    request += requests;
    reply += replies;
  }
}

void
rs_split_lesson (const RsLesson *lesson, RsDirection sides[2])
{
  guint64 scores[2];

  for (RsRole role = RS_ROLE_REQUEST; role <= RS_ROLE_REPLY; role++) {
    sides[role] = (RsDirection){ 0 };
    scores[role] = split_side (lesson, role, NULL, &sides[role]);
  }

  /* One side is often too monotonous to prove the rules that the other shows. */
  RsRole strong = scores[RS_ROLE_REPLY] > scores[RS_ROLE_REQUEST] ? RS_ROLE_REPLY : RS_ROLE_REQUEST;

  if (scores[strong])
    split_side (lesson, !strong, &sides[strong].framing, &sides[!strong]);
  pair_up (lesson, sides);
}

void
rs_direction_clear (RsDirection *side)
{
  g_clear_pointer (&side->pieces, g_array_unref);
}
