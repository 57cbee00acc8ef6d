/* The inside of a corpus, and the counting that the searches for a framing share. */
#pragma once

#include "analysis/learn/framing.h"

#define RS_CORPUS_MAX 256
/* The longest frame that a description may have. */
#define RS_LEARN_FRAME_MAX 260
/* A value that comes no more often than once in so many is taken for damage. */
#define RS_STRAY_ONE_IN 32
/* Markers, address, length and code are looked for in this many bytes. */
#define RS_HEAD_MAX 8

typedef struct {
  RsBytes bytes;
  guint32 hash;
  guint weight;
} RsSampled;

/* Different messages, in an order that has nothing to do with time. It borrows their bytes. */
typedef struct {
  guint count, weight;
  RsSampled items[RS_CORPUS_MAX];
} RsSelection;

static inline const RsSampled *
rs_selection_end (const RsSelection *selection)
{
  return selection->items + selection->count;
}

/* For a byte or the size of a frame. All zero is no votes. */
typedef struct {
  guint total, different;
  guint winner;
  guint of[RS_LEARN_FRAME_MAX + 1];
} RsVotes;

/* A message that repeats is less likely to be damage, but a poll must not outvote all other commands. */
static inline guint
rs_weight_of_count (guint count)
{
  return g_bit_storage (count);
}

/* The messages of at least `min_len` bytes. */
void rs_corpus_select (const RsCorpus *corpus, gsize min_len, RsSelection *selection);

void rs_selection_add (RsSelection *selection, const RsSampled *item);

void rs_votes_add (RsVotes *votes, guint value, guint weight);

/* Whether all agree, but for the few and scattered exceptions that damage makes. */
gboolean rs_votes_agree (const RsVotes *votes);

/* Whether `part` is enough to make a rule, of which the rest are breaches: three in five. */
static inline gboolean
rs_is_most (guint64 part, guint64 whole)
{
  return part && part * 5 >= whole * 3;
}

static inline gboolean
rs_is_nearly_all (guint64 part, guint64 whole)
{
  return part && part * 8 >= whole * 7;
}
