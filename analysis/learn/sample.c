#include "analysis/learn/sample.h"

#include <stdlib.h>

/* Damage changes at most one in so many of the bytes at one place, and seldom twice to the same value. */
#define DAMAGED_ONE_IN 5
#define ALIKE_ONE_IN 32

struct RsSample {
  guint count;
  guint32 hashes[RS_SAMPLE_MAX];
  guint times[RS_SAMPLE_MAX];
  RsWire messages[RS_SAMPLE_MAX];
};

RsSample *
rs_sample_new (void)
{
  return g_new0 (RsSample, 1);
}

void
rs_sample_free (RsSample *sample)
{
  g_free (sample);
}

/* FNV-1a. */
guint32
rs_message_hash (RsBytes message)
{
  guint32 hash = 2166136261U;

  for (gsize i = 0; i < message.len; i++)
    hash = (hash ^ message.data[i]) * 16777619U;
  return hash;
}

/* A full sample keeps its first half. In the other, a newcomer replaces a message that came only once, so
 * that later traffic is seen too, and whatever repeats stays. */
void
rs_sample_add_times (RsSample *sample, RsBytes message, guint times)
{
  if (!message.len || message.len > RS_LEARN_FRAME_MAX)
    return;

  guint32 hash = rs_message_hash (message);

  for (guint i = 0; i < sample->count; i++)
    if (sample->hashes[i] == hash && rs_bytes_equal (rs_wire_bytes (&sample->messages[i]), message)) {
      sample->times[i] += MIN (times, G_MAXUINT - sample->times[i]);
      return;
    }

  guint place =
      sample->count < RS_SAMPLE_MAX ? sample->count++ : RS_SAMPLE_MAX / 2 + (hash >> 8) % (RS_SAMPLE_MAX / 2);

  if (sample->times[place] > 1)
    return;
  sample->hashes[place] = hash;
  sample->times[place] = times;
  rs_wire_set (&sample->messages[place], message);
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
rs_sample_select (const RsSample *sample, gsize min_len, RsSelection *selection)
{
  selection->count = selection->weight = 0;
  for (guint i = 0; i < sample->count; i++)
    if (sample->messages[i].len >= min_len)
      rs_selection_add (selection, &(RsSampled){ rs_wire_bytes (&sample->messages[i]), sample->hashes[i],
                                                 rs_weight_of_count (sample->times[i]) });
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
    if (value != votes->winner && votes->of[value] > 1 + votes->total / ALIKE_ONE_IN)
      return FALSE;
  return votes->total && votes->total - votes->of[votes->winner] <= votes->total / DAMAGED_ONE_IN;
}
