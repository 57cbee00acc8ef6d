#include "analysis/compare/lineup.h"

/* Modelling the line is slow, and a few commands show it. */
#define LINE_TRIES_MAX 16

static gboolean
is_same (const RsSent *a, const RsSent *b)
{
  return rs_bytes_equal (rs_wire_bytes (&a->sent.wire), rs_wire_bytes (&b->sent.wire));
}

/* NULL if there is none. */
static const RsSent *
find_same (const GPtrArray *commands, const RsSent *wanted)
{
  for (guint i = 0; i < commands->len; i++)
    if (is_same (commands->pdata[i], wanted))
      return commands->pdata[i];
  return NULL;
}

static GPtrArray *
list_different (const GArray *commands, gboolean *is_whole)
{
  GPtrArray *different = g_ptr_array_new ();

  for (guint i = 0; i < commands->len; i++) {
    RsSent *command = &g_array_index (commands, RsSent, i);

    if (find_same (different, command))
      continue;
    if (different->len < RS_LINEUP_MAX)
      g_ptr_array_add (different, command);
    else
      *is_whole = FALSE;
  }
  return different;
}

/* How many commands from `first` on make up one of the good capture's; 1 where no several do. */
static guint
join_pieces (const GPtrArray *good, const GArray *commands, guint first, RsSent *joined)
{
  RsSent whole = *joined = g_array_index (commands, RsSent, first);

  for (guint last = first + 1;
       last < commands->len && !whole.is_sound && !whole.is_answered && whole.sent.wire.len < RS_FRAME_MAX;
       last++) {
    const RsSent *piece = &g_array_index (commands, RsSent, last);

    rs_wire_append (&whole.sent.wire, rs_wire_bytes (&piece->sent.wire));
    whole.sent.protocol = NULL;
    whole.end_ns = piece->end_ns;
    whole.is_answered = piece->is_answered;
    if (find_same (good, &whole) && !find_same (good, joined)) {
      *joined = whole;
      return last - first + 1;
    }
  }
  return 1;
}

static void
find_partner (const GPtrArray *good, RsPair *pair, guint *line_tries)
{
  pair->good = find_same (good, &pair->bad);
  pair->likeness = (RsLikeness){ pair->good ? RS_LIKENESS_SAME : RS_LIKENESS_NONE };
  for (guint i = 0; i < good->len && pair->likeness.kind != RS_LIKENESS_SAME; i++) {
    RsLikeness likeness = rs_likeness (good->pdata[i], &pair->bad);

    if (likeness.kind < pair->likeness.kind ||
        (pair->good && likeness.kind == pair->likeness.kind && likeness.distance < pair->likeness.distance)) {
      pair->good = good->pdata[i];
      pair->likeness = likeness;
    }
  }
  if (pair->good || pair->bad.is_sound || (*line_tries)++ >= LINE_TRIES_MAX)
    return;
  for (guint i = 0; i < good->len && !pair->good; i++)
    if (rs_likeness_on_the_line (good->pdata[i], &pair->bad, &pair->likeness))
      pair->good = good->pdata[i];
}

/* NULL if there is none yet. */
static RsPair *
find_pair (const GArray *pairs, const RsSent *bad)
{
  for (guint i = 0; i < pairs->len; i++)
    if (is_same (&g_array_index (pairs, RsPair, i).bad, bad))
      return &g_array_index (pairs, RsPair, i);
  return NULL;
}

static int
compare_places (gconstpointer a, gconstpointer b)
{
  const RsPair *first = a, *second = b;
  guint64 one = first->good ? first->good->sent.n : G_MAXUINT64,
          other = second->good ? second->good->sent.n : G_MAXUINT64;

  return (one > other) - (one < other);
}

GArray *
rs_line_up (const RsTranscribed *good, const RsTranscribed *bad, gboolean *is_whole)
{
  GArray *pairs = g_array_new (FALSE, FALSE, sizeof (RsPair));
  guint line_tries = 0;

  *is_whole = good->count <= RS_TRANSCRIPT_MAX && bad->count <= RS_TRANSCRIPT_MAX;

  g_autoptr (GPtrArray) different = list_different (good->commands, is_whole);

  for (guint at = 0, pieces; at < bad->commands->len; at += pieces) {
    RsPair pair = { NULL };

    pieces = join_pieces (different, bad->commands, at, &pair.bad);
    pair.was_in_pieces = pieces > 1;
    if (find_pair (pairs, &pair.bad))
      continue;
    if (pairs->len == RS_LINEUP_MAX) {
      *is_whole = FALSE;
      break;
    }
    find_partner (different, &pair, &line_tries);
    g_array_append_val (pairs, pair);
  }
  for (guint i = 0; i < pairs->len; i++)
    g_ptr_array_remove (different, (gpointer) g_array_index (pairs, RsPair, i).good);
  for (guint i = 0; i < different->len; i++)
    g_array_append_vals (pairs, &(RsPair){ different->pdata[i], .likeness.kind = RS_LIKENESS_NONE }, 1);
  g_array_sort (pairs, compare_places);
  return pairs;
}
