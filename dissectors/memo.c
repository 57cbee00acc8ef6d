#include "dissectors/memo.h"

/* At least twice as many as there can be entries, so that a search soon meets an empty one. */
#define SLOT_BITS 15
#define ENTRIES_MAX (1U << (SLOT_BITS - 1))
#define CACHE_LINE 64
#define WORD sizeof (guint64)
/* A frame, and its request, may each have this many bytes between the first eight and the last eight. */
#define MIDDLE_MAX 16

/* Two words that hold all of up to sixteen bytes. They may overlap, which is quicker than padding. */
typedef struct {
  guint64 head, tail;
} Ends;

typedef struct {
  const RsProtocol *protocol;
  guint64 sizes; /* with the role and the state */
  Ends frame, request;
} Key;

/* Its Middles follow the note, since most frames have none. */
typedef struct {
  Key key;
  guint64 note[];
} Entry;

typedef struct {
  guint8 frame[MIDDLE_MAX], request[MIDDLE_MAX];
} Middles;

struct RsMemo {
  gsize entry_size;
  guint count, capacity;
  guint16 slots[1 << SLOT_BITS]; /* an entry's number, from 1 */
  guint8 *entries;
};

RsMemo *
rs_memo_new (gsize note_size, gsize kib)
{
  RsMemo *memo = g_new0 (RsMemo, 1);
  gsize size = sizeof (Entry) + MAX (note_size, RS_MEMO_CLEARED) + sizeof (Middles);

  memo->entry_size = (size + CACHE_LINE - 1) / CACHE_LINE * CACHE_LINE;
  memo->capacity = MIN (kib * 1024 / memo->entry_size, ENTRIES_MAX);
  memo->entries = g_aligned_alloc (memo->capacity, memo->entry_size, CACHE_LINE);
  return memo;
}

void
rs_memo_free (RsMemo *memo)
{
  g_aligned_free (memo->entries);
  g_free (memo);
}

static inline guint64
load_word (const guint8 *at)
{
  guint64 word;

  memcpy (&word, at, sizeof word);
  return word;
}

static inline guint64
load_half (const guint8 *at)
{
  guint32 half;

  memcpy (&half, at, sizeof half);
  return half;
}

static inline Ends
ends_of (RsBytes bytes)
{
  if (!bytes.len)
    return (Ends){ 0 };

  const guint8 *end = bytes.data + bytes.len;

  if (bytes.len >= WORD)
    return (Ends){ load_word (bytes.data), load_word (end - WORD) };
  if (bytes.len >= WORD / 2)
    return (Ends){ load_half (bytes.data), load_half (end - WORD / 2) };
  return (Ends){ bytes.data[0], (guint) bytes.data[bytes.len / 2] << 8 | end[-1] };
}

static inline Key
key_of (const RsFrame *frame)
{
  return (Key){ frame->protocol,
                frame->bytes.len << 24 | frame->request.len << 16 | frame->state << 8 | frame->role,
                ends_of (frame->bytes), ends_of (frame->request) };
}

static inline gboolean
keys_are_equal (const Key *a, const Key *b)
{
  return a->frame.tail == b->frame.tail && a->frame.head == b->frame.head &&
         a->request.tail == b->request.tail && a->request.head == b->request.head && a->sizes == b->sizes &&
         a->protocol == b->protocol;
}

static inline RsBytes
middle_of (RsBytes bytes)
{
  return bytes.len > 2 * WORD ? (RsBytes){ bytes.data + WORD, bytes.len - 2 * WORD } : RS_BYTES_NONE;
}

static Middles *
middles_of (const RsMemo *memo, Entry *entry)
{
  return (Middles *) ((guint8 *) entry + memo->entry_size) - 1;
}

static gboolean
has_middles (const Middles *middles, const RsFrame *frame)
{
  return rs_bytes_have_prefix ((RsBytes){ middles->frame, MIDDLE_MAX }, middle_of (frame->bytes), FALSE) &&
         rs_bytes_have_prefix ((RsBytes){ middles->request, MIDDLE_MAX }, middle_of (frame->request), FALSE);
}

static Entry *
entry_at (const RsMemo *memo, guint number)
{
  return (Entry *) (memo->entries + (number - 1) * memo->entry_size);
}

static G_NO_INLINE gpointer
add_entry (RsMemo *memo, gsize slot, gsize slot_if_empty, const RsFrame *frame)
{
  if (memo->count == memo->capacity) {
    memset (memo->slots, 0, sizeof memo->slots);
    memo->count = 0;
    slot = slot_if_empty;
  }

  Entry *entry = entry_at (memo, memo->slots[slot] = ++memo->count);
  RsBytes middle = middle_of (frame->bytes), request_middle = middle_of (frame->request);

  entry->key = key_of (frame);
  if (middle.len)
    memcpy (middles_of (memo, entry)->frame, middle.data, middle.len);
  if (request_middle.len)
    memcpy (middles_of (memo, entry)->request, request_middle.data, request_middle.len);
  return memset (entry->note, 0, RS_MEMO_CLEARED);
}

/* Multiply-shift hashing, with arbitrary odd factors. A product's top bits depend on all bits of its factor.
 */
static inline gsize
first_slot (const Key *key, guint64 middles)
{
  return (key->frame.head * 0x9E3779B97F4A7C15U + key->frame.tail * 0xC2B2AE3D27D4EB4FU +
          key->request.head * 0x165667B19E3779F9U + key->request.tail * 0x85EBCA77C2B2AE63U +
          (key->sizes ^ middles << 16) * 0x27D4EB2F165667C5U) >>
         (64 - SLOT_BITS);
}

static inline gpointer
find_note (RsMemo *memo, const RsFrame *frame, gboolean is_long)
{
  Key key = key_of (frame);
  gsize first = first_slot (&key, is_long ? rs_bytes_hash (middle_of (frame->bytes)) +
                                                2ULL * rs_bytes_hash (middle_of (frame->request))
                                          : 0);
  gsize slot = first;

  for (; memo->slots[slot]; slot = (slot + 1) % G_N_ELEMENTS (memo->slots)) {
    Entry *entry = entry_at (memo, memo->slots[slot]);

    if (keys_are_equal (&entry->key, &key) && (!is_long || has_middles (middles_of (memo, entry), frame)))
      return entry->note;
  }
  return add_entry (memo, slot, first, frame);
}

static G_NO_INLINE gpointer
find_long_note (RsMemo *memo, const RsFrame *frame)
{
  return MAX (frame->bytes.len, frame->request.len) > 2 * WORD + MIDDLE_MAX ? NULL
                                                                            : find_note (memo, frame, TRUE);
}

gpointer
rs_memo_note (RsMemo *memo, const RsFrame *frame)
{
  return frame->bytes.len > 2 * WORD || frame->request.len > 2 * WORD ? find_long_note (memo, frame)
                                                                      : find_note (memo, frame, FALSE);
}
