#include "analysis/learn/corpus.h"

#include <stdlib.h>

/* Damage changes at most one in so many of the bytes at one place. */
#define DAMAGED_ONE_IN 5

struct RsCorpus {
  guint count;
  guint32 hashes[RS_CORPUS_MAX];
  guint times[RS_CORPUS_MAX];
  RsWire messages[RS_CORPUS_MAX];
};

RsCorpus *
rs_corpus_new (void)
{
  return g_new0 (RsCorpus, 1);
}

void
rs_corpus_free (RsCorpus *corpus)
{
  g_free (corpus);
}

/* A full corpus keeps its first half. In the other, a newcomer replaces a message that came only once, so
 * that later traffic is seen too, and whatever repeats stays. */
void
rs_corpus_add (RsCorpus *corpus, RsBytes message, guint times)
{
  if (!message.len || message.len > RS_LEARN_FRAME_MAX)
    return;

  guint32 hash = rs_bytes_hash (message);

  for (guint i = 0; i < corpus->count; i++)
    if (corpus->hashes[i] == hash && rs_bytes_equal (rs_wire_bytes (&corpus->messages[i]), message)) {
      corpus->times[i] += MIN (times, G_MAXUINT - corpus->times[i]);
      return;
    }

  guint place =
      corpus->count < RS_CORPUS_MAX ? corpus->count++ : RS_CORPUS_MAX / 2 + (hash >> 8) % (RS_CORPUS_MAX / 2);

  if (corpus->times[place] > 1)
    return;
  corpus->hashes[place] = hash;
  corpus->times[place] = times;
  rs_wire_set (&corpus->messages[place], message);
}

void
rs_selection_add (RsSelection *selection, const RsSampled *item)
{
  selection->items[selection->count++] = *item;
  selection->weight += item->weight;
}

static int
compare_hashes (const void *a, const void *b)
{
  const RsSampled *first = a, *second = b;

  return (first->hash > second->hash) - (first->hash < second->hash);
}

void
rs_corpus_select (const RsCorpus *corpus, gsize min_len, RsSelection *selection)
{
  selection->count = selection->weight = 0;
  for (guint i = 0; i < corpus->count; i++)
    if (corpus->messages[i].len >= min_len)
      rs_selection_add (selection, &(RsSampled){ rs_wire_bytes (&corpus->messages[i]), corpus->hashes[i],
                                                 rs_weight_of_count (corpus->times[i]) });
  qsort (selection->items, selection->count, sizeof (RsSampled), compare_hashes);
}

void
rs_votes_add (RsVotes *votes, guint value, guint weight)
{
  votes->total += weight;
  if (value >= G_N_ELEMENTS (votes->of))
    return;
  votes->different += !votes->of[value];
  votes->of[value] += weight;
  if (votes->of[value] > votes->of[votes->winner])
    votes->winner = value;
}

gboolean
rs_votes_agree (const RsVotes *votes)
{
  for (guint value = 0; value < G_N_ELEMENTS (votes->of); value++)
    if (value != votes->winner && votes->of[value] > 1 + votes->total / RS_STRAY_ONE_IN)
      return FALSE;
  return votes->total && votes->total - votes->of[votes->winner] <= votes->total / DAMAGED_ONE_IN;
}
