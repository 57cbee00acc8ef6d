#include "analysis/learn/lesson.h"

#include "analysis/learn/corpus.h"

/* The first so many different pairs are kept. After those, only pairs with a new byte in their head are, up
 * to as many again. */
#define EARLY_PAIRS 2048
#define EARLY_BYTES ((gsize) 128 * 1024)
#define BURST_MAX (32 * 1024)

/* An adapter can hold a part of a frame back for tens of milliseconds, so only a silence surely ends one. */
#define SILENCE_NS (100 * RS_NS_PER_MS)
#define PAUSE_NS (3 * RS_NS_PER_MS)
#define ADAPTER_CHARS 32
#define PAUSE_CHARS 3
#define CHAR_NS_AT_9600 (RS_NS_PER_S / 960)

struct RsListener {
  RsLesson lesson;
  GHashTable *kept;                   /* the lesson's pairs */
  gboolean seen[2][RS_HEAD_MAX][256]; /* by role, place and value */

  RsBurstPair *pair; /* the one that is arriving */
  RsRole role;
  gint64 last_ns;

  const RsProtocol *spoken;
  guint64 spoken_bytes;
};

static RsBytes
bytes_of (const RsBurstPair *pair, RsRole role)
{
  return (RsBytes){ pair->bursts[role].bytes->data, pair->bursts[role].bytes->len };
}

static RsBurstPair *
new_pair (void)
{
  RsBurstPair *pair = g_new0 (RsBurstPair, 1);

  for (RsRole role = RS_ROLE_REQUEST; role <= RS_ROLE_REPLY; role++)
    pair->bursts[role] = (RsBurst){ g_byte_array_new (), g_byte_array_new () };
  pair->count = 1;
  return pair;
}

static void
free_pair (gpointer data)
{
  RsBurstPair *pair = data;

  for (RsRole role = RS_ROLE_REQUEST; role <= RS_ROLE_REPLY; role++) {
    g_byte_array_unref (pair->bursts[role].bytes);
    g_byte_array_unref (pair->bursts[role].pauses);
  }
  g_free (pair);
}

static guint
hash_pair (gconstpointer pair)
{
  return rs_bytes_hash (bytes_of (pair, RS_ROLE_REQUEST)) * 31 +
         rs_bytes_hash (bytes_of (pair, RS_ROLE_REPLY));
}

static gboolean
pairs_equal (gconstpointer a, gconstpointer b)
{
  return rs_bytes_equal (bytes_of (a, RS_ROLE_REQUEST), bytes_of (b, RS_ROLE_REQUEST)) &&
         rs_bytes_equal (bytes_of (a, RS_ROLE_REPLY), bytes_of (b, RS_ROLE_REPLY));
}

RsListener *
rs_listener_new (void)
{
  RsListener *listener = g_new0 (RsListener, 1);

  listener->lesson.pairs = g_ptr_array_new_with_free_func (free_pair);
  listener->kept = g_hash_table_new (hash_pair, pairs_equal);
  listener->pair = new_pair ();
  return listener;
}

void
rs_listener_free (RsListener *listener)
{
  g_hash_table_unref (listener->kept);
  g_ptr_array_unref (listener->lesson.pairs);
  free_pair (listener->pair);
  g_free (listener);
}

/* Whether the head has a byte that was not seen at its place before, as that of a new command has. */
static gboolean
note_head (RsListener *listener, RsRole role)
{
  RsBytes head = rs_bytes_slice (bytes_of (listener->pair, role), 0, RS_HEAD_MAX);
  gboolean is_new = FALSE;

  for (gsize at = 0; at < head.len; at++) {
    is_new |= !listener->seen[role][at][head.data[at]];
    listener->seen[role][at][head.data[at]] = TRUE;
  }
  return is_new;
}

static gboolean
keep_pair (RsListener *listener)
{
  RsBurstPair *pair = listener->pair, *same = g_hash_table_lookup (listener->kept, pair);
  GPtrArray *pairs = listener->lesson.pairs;
  gsize size = bytes_of (pair, RS_ROLE_REQUEST).len + bytes_of (pair, RS_ROLE_REPLY).len;

  if (same)
    same->count += same->count < G_MAXUINT;
  if (same || !size)
    return FALSE;

  gboolean is_new = note_head (listener, RS_ROLE_REQUEST);

  is_new |= note_head (listener, RS_ROLE_REPLY);
  pair->is_late = pairs->len >= EARLY_PAIRS || listener->lesson.kept_bytes >= EARLY_BYTES;
  if (pair->is_late &&
      (!is_new || pairs->len >= 2 * EARLY_PAIRS || listener->lesson.kept_bytes >= 2 * EARLY_BYTES)) {
    listener->lesson.is_partial = TRUE;
    return FALSE;
  }
  listener->lesson.kept_bytes += size;
  g_ptr_array_add (pairs, pair);
  g_hash_table_add (listener->kept, pair);
  return TRUE;
}

static void
end_pair (RsListener *listener)
{
  if (keep_pair (listener))
    listener->pair = new_pair ();
  for (RsRole role = RS_ROLE_REQUEST; role <= RS_ROLE_REPLY; role++) {
    g_byte_array_set_size (listener->pair->bursts[role].bytes, 0);
    g_byte_array_set_size (listener->pair->bursts[role].pauses, 0);
  }
}

static gint64
time_of_byte (const RsRecord *record, gsize at)
{
  return record->byte_times ? record->byte_times[at] : at ? record->end_ns : record->time_ns;
}

/* Takes the bytes from `at` on that arrived together, and returns how many they are. */
static gsize
add_chunk (RsListener *listener, const RsRecord *record, RsRole role, gsize at)
{
  gint64 time_ns = time_of_byte (record, at), char_ns = rs_settings_char_ns (record->settings);
  gint64 gap_ns = at && !record->byte_times ? 0 : time_ns - listener->last_ns;
  gsize len = 1;

  while (at + len < record->frame.bytes.len && time_of_byte (record, at + len) == time_ns)
    len++;
  char_ns = char_ns ? char_ns : CHAR_NS_AT_9600;
  if (role == listener->role ? (record->after_pause && !at) || gap_ns > SILENCE_NS + ADAPTER_CHARS * char_ns
                             : role == RS_ROLE_REQUEST)
    end_pair (listener);
  listener->role = role;
  listener->last_ns = time_ns;

  RsBurst *burst = &listener->pair->bursts[role];
  guint before = burst->bytes->len, room = (guint) MIN (len, BURST_MAX - before);

  listener->lesson.is_partial |= room < len;
  if (room) {
    g_byte_array_append (burst->bytes, record->frame.bytes.data + at, room);
    g_byte_array_set_size (burst->pauses, before + room);
    memset (burst->pauses->data + before, 0, room);
    burst->pauses->data[before] = gap_ns > PAUSE_NS + PAUSE_CHARS * char_ns;
  }
  return len;
}

void
rs_listener_add (RsListener *listener, const RsRecord *record)
{
  RsLesson *lesson = &listener->lesson;
  const RsFrame *frame = &record->frame;

  if (record->kind == RS_KIND_EVENT)
    return;
  lesson->settings = *record->settings;
  lesson->is_one_line |= record->dir == RS_DIR_UNKNOWN;
  lesson->bytes += frame->bytes.len;
  for (gsize i = 0; record->byte_errors && i < frame->bytes.len; i++)
    lesson->misread_bytes += (record->byte_errors[i] & (RS_LINE_FRAMING | RS_LINE_PARITY)) != 0;
  if (frame->protocol && frame->state == RS_STATE_INTACT &&
      !rs_record_has (record, RS_FOUND (UNKNOWN_COMMAND))) {
    listener->spoken = record->spoken;
    listener->spoken_bytes += frame->bytes.len;
  }

  /* On a line with no directions, the engine guesses one for what looks like a frame that it knows. */
  RsRole role = record->dir == RS_DIR_RX && !lesson->is_one_line ? RS_ROLE_REPLY : RS_ROLE_REQUEST;

  for (gsize at = 0; at < frame->bytes.len;)
    at += add_chunk (listener, record, role, at);
}

const RsLesson *
rs_listener_finish (RsListener *listener)
{
  end_pair (listener);
  if (rs_is_nearly_all (listener->spoken_bytes, listener->lesson.bytes))
    listener->lesson.known = listener->spoken;
  return &listener->lesson;
}
