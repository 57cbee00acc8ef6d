#include "analysis/stats.h"

#include "analysis/engine/pending.h"
#include "analysis/ledger.h"
#include "dissectors/field.h"

#include <math.h>

/* Latencies are counted to three significant digits of a microsecond count: 0 to 999, then 900 bins a decade.
 */
#define EXACT_BINS 1000
#define DECADE_BINS 900
#define N_BINS (EXACT_BINS + 7 * DECADE_BINS)
#define HISTOGRAM_BINS 10

#define RECENT_MAX (4 * RS_PENDING_MAX)

typedef struct {
  guint64 n;
  RsCounts *command, *display;
} Recent;

struct RsTally {
  RsStats totals; /* without the arrays and what is worked out at the end */
  gint64 start_ns, end_ns, char_ns;
  gint64 min_ns, max_ns;
  guint64 bins[N_BINS];
  GHashTable *commands; /* by name and verb, with NULL for all that are unknown, an RsCommandCounts */
  GHashTable *displays; /* by key_of_display(), an RsDisplayStats with no state */
  RsDisplayStats *last_display;
  Recent recent[RECENT_MAX]; /* each at its n modulo the size */
  RsLedger *ledger;
};

static void
command_counts_clear (gpointer counts)
{
  g_free (((RsCommandCounts *) counts)->name);
}

static void
command_counts_free (gpointer counts)
{
  command_counts_clear (counts);
  g_free (counts);
}

RsTally *
rs_tally_new (void)
{
  RsTally *tally = g_new0 (RsTally, 1);

  tally->commands = g_hash_table_new_full (NULL, NULL, NULL, command_counts_free);
  tally->displays = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  tally->ledger = rs_ledger_new (NULL, NULL);
  tally->start_ns = RS_NO_TIME;
  tally->min_ns = G_MAXINT64;
  return tally;
}

void
rs_tally_free (RsTally *tally)
{
  g_hash_table_unref (tally->commands);
  g_hash_table_unref (tally->displays);
  rs_ledger_free (tally->ledger);
  g_free (tally);
}

static guint
bin_of (gint64 ns)
{
  gint64 us = ns / 1000, unit = 1;
  guint decade = 0;

  for (; us >= EXACT_BINS * unit; unit *= 10)
    decade++;
  return (guint) MIN (N_BINS - 1, decade * DECADE_BINS + (us + unit / 2) / unit);
}

static double
ms_of_bin (guint bin)
{
  guint decade = bin < EXACT_BINS ? 0 : (bin - EXACT_BINS) / DECADE_BINS + 1;

  return (bin - decade * DECADE_BINS) * pow (10, decade) / 1000;
}

static RsCounts *
counts_of_command (RsTally *tally, const RsMeaning *meaning)
{
  const RsCommand *command = meaning->command;
  /* A command's rows share their name. */
  const char *key = command ? command->name + (meaning->verb == RS_VERB_GET) : NULL;
  RsCommandCounts *counts = g_hash_table_lookup (tally->commands, key);

  if (!counts) {
    counts = g_new0 (RsCommandCounts, 1);
    counts->name =
        command ? g_strconcat (rs_verb_name (meaning->verb), " ", command->name, NULL) : g_strdup ("other");
    g_hash_table_insert (tally->commands, (gpointer) key, counts);
  }
  return &counts->counts;
}

/* In the order in which they are shown. */
static guint
key_of_display (const RsProtocol *protocol, int address)
{
  return protocol->index * (RS_ADDRESS_MAX + 2) + (guint) (address - RS_NO_ADDRESS);
}

static RsCounts *
counts_of_display (RsTally *tally, const RsProtocol *protocol, int address)
{
  RsDisplayStats *display = tally->last_display;
  gpointer key = GUINT_TO_POINTER (key_of_display (protocol, address));

  if (!display || display->protocol != protocol || display->address != address)
    display = g_hash_table_lookup (tally->displays, key);
  if (!display) {
    display = g_memdup2 (&(RsDisplayStats){ protocol, address }, sizeof *display);
    g_hash_table_insert (tally->displays, key, display);
  }
  tally->last_display = display;
  return &display->counts;
}

static void
count_outcome (RsCounts *counts, const RsRecord *record)
{
  counts->replies += record->kind == RS_KIND_REPLY && !rs_record_is_aside (record);
  counts->refused += record->kind == RS_KIND_REPLY && record->meaning.verb == RS_VERB_REFUSAL;
  counts->unanswered += record->kind == RS_KIND_EVENT;
  counts->unanswered -= counts->unanswered && rs_record_has (record, RS_FOUND (LATE_REPLY));
}

static void
count_exchange (RsTally *tally, const RsRecord *record)
{
  RsCounts *display = counts_of_display (tally, record->frame.protocol, record->meaning.address);
  Recent *recent = &tally->recent[(record->request ? record->request : record->n) % RECENT_MAX];

  if (record->kind == RS_KIND_REQUEST) {
    *recent = (Recent){ record->n, counts_of_command (tally, &record->meaning), display };
    recent->command->requests++;
    display->requests++;
  } else if (record->request && recent->n == record->request) {
    count_outcome (recent->command, record);
    count_outcome (recent->display, record);
  } else {
    count_outcome (display, record);
  }
}

void
rs_tally_add (RsTally *tally, const RsRecord *record)
{
  tally->totals.kinds[record->kind]++;
  tally->totals.bytes[record->dir] += record->frame.bytes.len;
  for (guint i = 0; i < record->findings->count; i++)
    tally->totals.findings[record->findings->items[i].code]++;
  if (record->settings->times != RS_TIMES_NONE) {
    tally->start_ns =
        tally->start_ns == RS_NO_TIME ? record->time_ns : MIN (tally->start_ns, record->time_ns);
    tally->end_ns = MAX (tally->end_ns, record->end_ns);
    tally->char_ns =
        record->settings->medium == RS_MEDIUM_NETWORK ? 0 : rs_settings_char_ns (record->settings);
  }
  if (record->latency_ns != RS_NO_TIME) {
    /* Two adapters can make a latency negative. */
    gint64 latency_ns = MAX (0, record->latency_ns);

    tally->totals.latencies++;
    tally->bins[bin_of (latency_ns)]++;
    tally->min_ns = MIN (tally->min_ns, latency_ns);
    tally->max_ns = MAX (tally->max_ns, latency_ns);
  }
  if (record->frame.protocol && !rs_record_has (record, RS_FOUND (ECHO)))
    count_exchange (tally, record);
  rs_ledger_add (tally->ledger, record);
}

/* The least latency that this share of them does not exceed. */
static double
percentile (const RsTally *tally, const RsStats *stats, guint percent)
{
  guint64 wanted = (stats->latencies * percent + 99) / 100, seen = 0;
  guint bin = 0;

  while ((seen += tally->bins[bin]) < wanted)
    bin++;
  return CLAMP (ms_of_bin (bin), stats->min_ms, stats->max_ms);
}

double
rs_round_step (double at_least)
{
  double power = pow (10, floor (log10 (at_least)));

  return power * (at_least <= power ? 1 : at_least <= 2 * power ? 2 : at_least <= 5 * power ? 5 : 10);
}

static void
conclude_latencies (const RsTally *tally, RsStats *stats)
{
  stats->min_ms = (double) tally->min_ns / RS_NS_PER_MS;
  stats->max_ms = (double) tally->max_ns / RS_NS_PER_MS;
  stats->median_ms = percentile (tally, stats, 50);
  stats->p95_ms = percentile (tally, stats, 95);

  double width = rs_round_step (MAX (0.1, (stats->max_ms - stats->min_ms) / HISTOGRAM_BINS));
  double first = floor (stats->min_ms / width);

  for (guint i = 0; i <= (guint) (floor (stats->max_ms / width) - first); i++) {
    RsLatencyBin bin = { (first + i) * width, (first + i + 1) * width, 0 };

    g_array_append_val (stats->histogram, bin);
  }
  for (guint bin = 0; bin < N_BINS; bin++) {
    guint at = (guint) (floor (CLAMP (ms_of_bin (bin), stats->min_ms, stats->max_ms) / width) - first);

    g_array_index (stats->histogram, RsLatencyBin, at).count += tally->bins[bin];
  }
}

static int
compare_commands (gconstpointer a, gconstpointer b)
{
  const RsCommandCounts *first = a, *second = b;

  if (first->counts.requests != second->counts.requests)
    return first->counts.requests > second->counts.requests ? -1 : 1;

  int order = strcmp (first->name, second->name);

  /* Two protocols may use one name, and the order must not depend on where their tables lie in memory. */
  return order ? order : memcmp (&first->counts, &second->counts, sizeof first->counts);
}

static void
conclude_commands (const RsTally *tally, RsStats *stats)
{
  GHashTableIter iter;
  gpointer value;

  g_hash_table_iter_init (&iter, tally->commands);
  while (g_hash_table_iter_next (&iter, NULL, &value)) {
    RsCommandCounts counts = *(RsCommandCounts *) value;

    counts.name = g_strdup (counts.name);
    g_array_append_val (stats->commands, counts);
  }
  g_array_sort (stats->commands, compare_commands);
}

static void
setting_clear (gpointer data)
{
  RsSetting *setting = data;

  g_free (setting->name);
  g_free (setting->text);
  g_free (setting->word);
}

static GArray *
state_of (const RsTally *tally, const RsProtocol *protocol, int address)
{
  const GPtrArray *entries = rs_ledger_entries (tally->ledger);
  g_autoptr (GPtrArray) own = g_ptr_array_new ();
  GArray *state = g_array_new (FALSE, FALSE, sizeof (RsSetting));

  g_array_set_clear_func (state, setting_clear);
  for (guint i = 0; i < entries->len; i++) {
    const RsLedgerEntry *entry = entries->pdata[i];

    if (entry->protocol == protocol && entry->address == address && entry->now.n)
      g_ptr_array_add (own, entries->pdata[i]);
  }
  RS_FOR_EACH_COMMAND (command, protocol) {
    for (guint i = 0; i < own->len; i++) {
      const RsLedgerEntry *entry = own->pdata[i];
      char buffer[200], spelt[200];
      RsText text = RS_TEXT_ON (buffer), word = RS_TEXT_ON (spelt);

      if (entry->command != command)
        continue;
      rs_held_add_reading (&entry->now, &text);
      if (!entry->now.text)
        rs_field_add_word (entry->now.field, entry->now.number, &word);
      g_array_append_vals (state,
                           &(RsSetting){ rs_ledger_entry_name (entry), g_strdup (buffer), entry->now.n,
                                         entry->now.reported, command, entry->now.field,
                                         *spelt ? g_strdup (spelt) : NULL },
                           1);
    }
  }
  return state;
}

static void
display_clear (gpointer display)
{
  g_array_unref (((RsDisplayStats *) display)->state);
}

static int
compare_displays (gconstpointer a, gconstpointer b)
{
  const RsDisplayStats *first = a, *second = b;

  return (int) key_of_display (first->protocol, first->address) -
         (int) key_of_display (second->protocol, second->address);
}

static void
conclude_displays (const RsTally *tally, RsStats *stats)
{
  GHashTableIter iter;
  gpointer each;

  for (g_hash_table_iter_init (&iter, tally->displays); g_hash_table_iter_next (&iter, NULL, &each);) {
    RsDisplayStats display = *(const RsDisplayStats *) each;

    if (!display.counts.requests && !display.counts.replies)
      continue;
    display.state = state_of (tally, display.protocol, display.address);
    g_array_append_val (stats->displays, display);
  }
  g_array_sort (stats->displays, compare_displays);
}

RsStats *
rs_tally_conclude (const RsTally *tally)
{
  RsStats *stats = g_memdup2 (&tally->totals, sizeof tally->totals);
  gint64 span_ns = tally->start_ns == RS_NO_TIME ? 0 : tally->end_ns - tally->start_ns;

  stats->duration_s = (double) span_ns / RS_NS_PER_S;
  for (RsDir dir = RS_DIR_TX; dir <= RS_DIR_UNKNOWN; dir++)
    stats->load[dir] = span_ns && tally->char_ns
                           ? MIN (1, (double) stats->bytes[dir] * (double) tally->char_ns / (double) span_ns)
                           : -1;
  stats->commands = g_array_new (FALSE, FALSE, sizeof (RsCommandCounts));
  stats->displays = g_array_new (FALSE, FALSE, sizeof (RsDisplayStats));
  stats->histogram = g_array_new (FALSE, FALSE, sizeof (RsLatencyBin));
  g_array_set_clear_func (stats->commands, command_counts_clear);
  g_array_set_clear_func (stats->displays, display_clear);
  conclude_commands (tally, stats);
  conclude_displays (tally, stats);
  if (stats->latencies)
    conclude_latencies (tally, stats);
  return stats;
}

void
rs_stats_free (RsStats *stats)
{
  g_array_unref (stats->commands);
  g_array_unref (stats->displays);
  g_array_unref (stats->histogram);
  g_free (stats);
}
