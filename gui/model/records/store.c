#include "gui/model/records/store.h"

#define BLOCK_LEN 4096
#define ARENA_SIZE ((gsize) 256 * 1024)
#define RECENT_LEN 16384
#define HASH_FACTOR G_GUINT64_CONSTANT (0x9E3779B97F4A7C15) /* 2^64 over the golden ratio */
#define NO_LANE (RS_DIR_UNKNOWN + 1)
#define UNTIMED_STEP_NS (100 * RS_NS_PER_MS)

/* What a record says. A controller repeats itself, so records share these. */
typedef struct {
  /* The record without what Entry and `data` hold. Many contents share one, such as every "set volume". */
  const RsRecord *pattern;
  guint8 data[]; /* the bytes, the request's bytes, the summary and its terminator */
} Content;

typedef struct {
  gconstpointer start;
  gsize size;
} Kept;

typedef struct {
  gint64 time_ns, end_ns, place_ns, latency_ns, gap_ns;
  const Content *content;
  const char *findings; /* a count, then a code and a string for each; NULL for none */
  guint32 request;
  gint answer; /* atomic, since it is set later */
} Entry;

typedef struct {
  Entry entries[BLOCK_LEN];
  guint8 marks[BLOCK_LEN]; /* severity << 2 | lane: apart, so that a million are quick to scan */
} Block;

struct RsStore {
  gint count; /* atomic */
  Block *blocks[RS_STORE_MAX / BLOCK_LEN + 1];

  /* The rest is the adding thread's. */
  GPtrArray *arenas;
  gsize arena_used;
  const RsSettings *settings;
  gint64 origin_ns, last_place_ns;
  Kept recent[RECENT_LEN]; /* by hash */
};

RsStore *
rs_store_new (void)
{
  RsStore *store = g_atomic_rc_box_new0 (RsStore);

  store->arenas = g_ptr_array_new_with_free_func (g_free);
  store->arena_used = ARENA_SIZE;
  return store;
}

RsStore *
rs_store_ref (RsStore *store)
{
  return g_atomic_rc_box_acquire (store);
}

static void
clear (gpointer data)
{
  RsStore *store = data;

  for (gsize i = 0; i < G_N_ELEMENTS (store->blocks); i++)
    g_free (store->blocks[i]);
  g_ptr_array_unref (store->arenas);
}

void
rs_store_unref (RsStore *store)
{
  g_atomic_rc_box_release_full (store, clear);
}

/* Room at the end of the arena. The next call returns the same room, unless keep() has claimed it. */
static gpointer
reserve (RsStore *store, gsize size)
{
  if (store->arena_used + size > ARENA_SIZE) {
    g_ptr_array_add (store->arenas, g_malloc (ARENA_SIZE));
    store->arena_used = 0;
  }
  return (char *) store->arenas->pdata[store->arenas->len - 1] + store->arena_used;
}

static void
keep (RsStore *store, gsize size)
{
  store->arena_used += (size + sizeof (gint64) - 1) / sizeof (gint64) * sizeof (gint64);
}

static const RsSettings *
add_settings (RsStore *store, const RsSettings *settings)
{
  /* NOLINTNEXTLINE(bugprone-suspicious-memory-comparison): unequal padding only costs a copy. */
  if (!store->settings || memcmp (store->settings, settings, sizeof *settings) != 0) {
    store->settings = memcpy (reserve (store, sizeof *settings), settings, sizeof *settings);
    keep (store, sizeof *settings);
  }
  return store->settings;
}

static guint64
hash_of (const guint8 *data, gsize size)
{
  guint64 hash = size;

  for (gsize at = 0; at < size; at += sizeof hash) {
    guint64 word = 0;

    memcpy (&word, data + at, MIN (sizeof word, size - at));
    hash = (hash ^ word) * HASH_FACTOR;
    hash ^= hash >> 32;
  }
  return hash;
}

/* Keeps what has been written to reserved room, unless an equal copy is known. Returns the one to use. */
static gconstpointer
share (RsStore *store, gconstpointer room, gsize size)
{
  Kept *kept = &store->recent[hash_of (room, size) % RECENT_LEN];

  if (kept->size != size || memcmp (kept->start, room, size) != 0) {
    keep (store, size);
    *kept = (Kept){ room, size };
  }
  return kept->start;
}

/* The record is copied whole, so a new member needs a line here only if it points to what will not last, or
 * seldom repeats. */
static const RsRecord *
add_pattern (RsStore *store, const RsRecord *record)
{
  const RsSettings *settings = add_settings (store, record->settings);
  RsRecord *pattern = memcpy (reserve (store, sizeof *record), record, sizeof *record);

  pattern->n = pattern->request = 0;
  pattern->time_ns = pattern->end_ns = pattern->latency_ns = pattern->gap_ns = 0;
  pattern->frame.bytes.data = pattern->frame.request.data = NULL;
  pattern->command = NULL;
  pattern->findings = NULL;
  pattern->byte_times = NULL;
  pattern->byte_errors = NULL;
  pattern->settings = settings;
  return share (store, pattern, sizeof *pattern);
}

static guint8 *
put_bytes (guint8 *to, RsBytes bytes)
{
  return bytes.len ? mempcpy (to, bytes.data, bytes.len) : to;
}

static const Content *
add_content (RsStore *store, const RsRecord *record)
{
  const RsFrame *frame = &record->frame;
  const RsRecord *pattern = add_pattern (store, record);
  gsize size = sizeof (Content) + frame->bytes.len + frame->request.len + record->command_len + 1;
  Content *content = reserve (store, size);
  guint8 *summary = put_bytes (put_bytes (content->data, frame->bytes), frame->request);

  content->pattern = pattern;
  memcpy (summary, record->command, record->command_len);
  summary[record->command_len] = '\0';
  return share (store, content, size);
}

static const char *
add_findings (RsStore *store, const RsFindings *findings)
{
  if (!findings->count)
    return NULL;

  char *start = reserve (store, sizeof *findings), *at = start;

  *at++ = (char) findings->count;
  for (guint i = 0; i < findings->count; i++) {
    *at++ = (char) findings->items[i].code;
    at = g_stpcpy (at, findings->items[i].text) + 1;
  }
  keep (store, at - start);
  return start;
}

static gint64
find_place (RsStore *store, const RsRecord *record)
{
  gint64 place_ns = record->time_ns - store->origin_ns;

  /* A step back of more than adapters can cause is a clock that was set, or another capture. */
  if (record->n == 1 || record->settings->times == RS_TIMES_NONE ||
      place_ns < store->last_place_ns - RS_NS_PER_S) {
    place_ns = record->n == 1 ? 0 : store->last_place_ns + UNTIMED_STEP_NS;
    store->origin_ns = record->time_ns - place_ns;
  }
  /* A file may jump ahead any number of times, and the sum must still fit. */
  place_ns = CLAMP (place_ns, store->last_place_ns, RS_TIME_MAX);
  return store->last_place_ns = place_ns;
}

static Entry *
entry_of (const RsStore *store, guint n)
{
  return &store->blocks[n / BLOCK_LEN]->entries[n % BLOCK_LEN];
}

gboolean
rs_store_add (RsStore *store, const RsRecord *record)
{
  if (record->n > RS_STORE_MAX)
    return FALSE;

  guint n = record->n;
  Block **block = &store->blocks[n / BLOCK_LEN];

  if (!*block)
    *block = g_new (Block, 1);
  *entry_of (store, n) = (Entry){
    .time_ns = record->time_ns,
    .end_ns = record->end_ns,
    .place_ns = find_place (store, record),
    .latency_ns = record->latency_ns,
    .gap_ns = record->gap_ns,
    .content = add_content (store, record),
    .findings = add_findings (store, record->findings),
    .request = record->request,
  };
  (*block)->marks[n % BLOCK_LEN] = rs_findings_severity (record->findings->mask) << 2 |
                                   (record->kind == RS_KIND_EVENT ? NO_LANE : record->dir);
  g_atomic_int_set (&store->count, n);
  if (record->request)
    g_atomic_int_set (&entry_of (store, record->request)->answer, n);
  return TRUE;
}

guint
rs_store_count (const RsStore *store)
{
  return g_atomic_int_get (&store->count);
}

static void
get_findings (const char *at, RsFindings *findings)
{
  findings->mask = 0;
  findings->count = at ? *at++ : 0;
  for (guint i = 0; i < findings->count; i++) {
    RsFinding *finding = &findings->items[i];

    finding->code = (guchar) *at++;
    findings->mask |= 1U << finding->code;
    at += g_stpcpy (finding->text, at) - finding->text + 1;
  }
}

const RsRecord *
rs_store_get (const RsStore *store, guint n, RsStored *stored)
{
  const Entry *entry = entry_of (store, n);
  const Content *content = entry->content;
  const guint8 *request = content->data + content->pattern->frame.bytes.len;
  RsRecord *record = &stored->record;

  get_findings (entry->findings, &stored->findings);
  *record = *content->pattern;
  record->n = n;
  record->request = entry->request;
  record->time_ns = entry->time_ns;
  record->end_ns = entry->end_ns;
  record->latency_ns = entry->latency_ns;
  record->gap_ns = entry->gap_ns;
  record->frame.bytes.data = content->data;
  record->frame.request.data = record->frame.request.len ? request : NULL;
  record->command = (const char *) request + record->frame.request.len;
  record->findings = &stored->findings;
  return record;
}

static guint
mark_of (const RsStore *store, guint n)
{
  return store->blocks[n / BLOCK_LEN]->marks[n % BLOCK_LEN];
}

RsSeverity
rs_store_severity (const RsStore *store, guint n)
{
  return mark_of (store, n) >> 2;
}

guint
rs_store_partner (const RsStore *store, guint n)
{
  const Entry *entry = entry_of (store, n);

  return entry->request ? entry->request : (guint) g_atomic_int_get (&entry->answer);
}

gint64
rs_store_place_ns (const RsStore *store, guint n)
{
  return entry_of (store, n)->place_ns;
}

guint
rs_store_find_place (const RsStore *store, guint count, gint64 place_ns)
{
  guint low = 1, high = count + 1;

  while (low < high) {
    guint middle = low + (high - low) / 2;

    if (rs_store_place_ns (store, middle) < place_ns)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

void
rs_store_sum (const RsStore *store, guint first, guint end, RsStoreSum *sum)
{
  guint counts[16] = { 0 };

  for (guint n = first; n < end; n++)
    counts[mark_of (store, n)]++;
  for (guint mark = 0; mark < G_N_ELEMENTS (counts); mark++) {
    sum->severities[mark >> 2] += counts[mark];
    if ((mark & 3) != NO_LANE)
      sum->frames[mark & 3] += counts[mark];
  }
}
