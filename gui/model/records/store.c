#include "gui/model/records/store.h"

#define BLOCK_LEN 4096
#define ARENA_SIZE ((gsize) 256 * 1024)
#define RECENT_LEN 16384
#define NO_LANE (RS_DIR_UNKNOWN + 1)
#define UNTIMED_STEP_NS (100 * RS_NS_PER_MS)

/* What a record says. A controller repeats itself, so records share these. */
typedef struct {
  const RsSettings *settings;
  const RsProtocol *protocol, *spoken;
  const RsCommand *command;
  guint32 checked;
  gint32 address;
  guint16 n_commands, len, request_len, summary_len;
  guint8 kind, dir, role, state, verb, to_many, need, resets, tentative, cut_by_end, after_pause;
  guint8 data[]; /* the bytes, the request's bytes, the summary and its terminator */
} Content;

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
  const Content *recent[RECENT_LEN];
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

/* Room that is handed out again unless keep() follows. */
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

static guint8 *
put_bytes (guint8 *to, RsBytes bytes, guint32 *hash)
{
  for (gsize i = 0; i < bytes.len; i++)
    *hash = (*hash ^ (to[i] = bytes.data[i])) * 16777619U;
  return to + bytes.len;
}

static gsize
content_size (const Content *content)
{
  return offsetof (Content, data) + content->len + content->request_len + content->summary_len + 1;
}

static const Content *
add_content (RsStore *store, const RsRecord *record)
{
  const RsFrame *frame = &record->frame;
  const RsMeaning *meaning = &record->meaning;
  const Content head = {
    .settings = add_settings (store, record->settings),
    .command = meaning->command,
    .n_commands = meaning->n_commands,
    .checked = meaning->checked,
    .address = meaning->address,
    .len = frame->bytes.len,
    .request_len = frame->request.len,
    .summary_len = record->command_len,
    .kind = record->kind,
    .dir = record->dir,
    .protocol = frame->protocol,
    .spoken = record->spoken,
    .role = frame->role,
    .state = frame->state,
    .verb = meaning->verb,
    .to_many = meaning->to_many,
    .need = meaning->need,
    .resets = meaning->resets,
    .tentative = meaning->tentative,
    .cut_by_end = record->cut_by_end,
    .after_pause = record->after_pause,
  };
  gsize size = content_size (&head);
  Content *content = reserve (store, MAX (size, sizeof head));
  guint32 hash = 2166136261U + record->kind;

  *content = head;

  guint8 *summary = put_bytes (put_bytes (content->data, frame->bytes, &hash), frame->request, &hash);
  const Content **recent = &store->recent[(hash ^ hash >> 16) % RECENT_LEN];

  memcpy (summary, record->command, record->command_len);
  summary[record->command_len] = '\0';
  if (!*recent || content_size (*recent) != size || memcmp (*recent, content, size) != 0) {
    keep (store, size);
    *recent = content;
  }
  return *recent;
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
  const guint8 *request = content->data + content->len;

  get_findings (entry->findings, &stored->findings);
  stored->record = (RsRecord){
    .n = n,
    .kind = content->kind,
    .dir = content->dir,
    .time_ns = entry->time_ns,
    .end_ns = entry->end_ns,
    .frame = { .protocol = content->protocol,
               .role = content->role,
               .state = content->state,
               .bytes = { content->data, content->len },
               .request = { content->request_len ? request : NULL, content->request_len } },
    .meaning = { .verb = content->verb,
                 .command = content->command,
                 .n_commands = content->n_commands,
                 .address = content->address,
                 .to_many = content->to_many,
                 .need = content->need,
                 .resets = content->resets,
                 .tentative = content->tentative,
                 .checked = content->checked },
    .command = (const char *) request + content->request_len,
    .command_len = content->summary_len,
    .findings = &stored->findings,
    .request = entry->request,
    .latency_ns = entry->latency_ns,
    .gap_ns = entry->gap_ns,
    .settings = content->settings,
    .spoken = content->spoken,
    .cut_by_end = content->cut_by_end,
    .after_pause = content->after_pause,
  };
  return &stored->record;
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
