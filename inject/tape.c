#include "inject/tape.h"

#include <stdlib.h>

/* The pace for a capture that has no times fit to go by. It is longer than any protocol's pause. */
#define UNTIMED_GAP_NS (600 * RS_NS_PER_MS)
/* What the strings of an entry take at most, once those that repeat are shared. */
#define ENTRY_STRINGS_SIZE 64
#define REPLIES_MAX_LEN 4096

static gint64
last_time_ns (const RsTape *tape)
{
  return tape->pieces->len ? g_array_index (tape->pieces, RsTapePiece, tape->pieces->len - 1).time_ns : 0;
}

static void
add_piece (RsTape *tape, gint64 time_ns, RsBytes bytes)
{
  RsTapePiece piece = { MAX (time_ns, last_time_ns (tape)), tape->bytes->len, bytes.len };

  if (tape->pieces->len && piece.time_ns == last_time_ns (tape))
    g_array_index (tape->pieces, RsTapePiece, tape->pieces->len - 1).len += bytes.len;
  else
    g_array_append_val (tape->pieces, piece);
  g_byte_array_append (tape->bytes, bytes.data, bytes.len);
  tape->length_ns = MAX (tape->length_ns, piece.time_ns);
}

static void
add_chunk (const RsChunk *chunk, gpointer user_data)
{
  RsTape *tape = user_data;

  add_piece (tape, chunk->time_ns - tape->start_ns, (RsBytes){ chunk->data, chunk->len });
}

static gboolean
has_room (RsTape *tape)
{
  gsize size = tape->bytes->len + tape->pieces->len * sizeof (RsTapePiece) +
               tape->entries->len * (sizeof (RsTapeEntry) + ENTRY_STRINGS_SIZE);

  tape->is_full |= size > (gsize) RS_TAPE_MAX_MIB << 20;
  return !tape->is_full;
}

static void
add_sent (RsTape *tape, const RsRecord *record)
{
  gboolean is_request = record->kind == RS_KIND_REQUEST;
  RsTapeEntry entry = {
    record->n,
    tape->bytes->len,
    g_string_chunk_insert_const (tape->strings,
                                 record->command_len ? record->command : rs_kind_name (record->kind)),
    .is_known =
        is_request && record->meaning.need != RS_NEED_REPLY && record->settings->sides == RS_SIDES_BOTH,
  };

  if (!tape->entries->len) {
    tape->settings = *record->settings;
    tape->start_ns = record->time_ns;
  }
  /* Where the capture's clock steps back, the pace carries on from there. */
  tape->start_ns = MIN (tape->start_ns, record->time_ns - last_time_ns (tape));
  if (record->settings->times == RS_TIMES_FINE)
    rs_record_to_chunks (record, FALSE, add_chunk, tape);
  else
    add_piece (tape, tape->entries->len ? last_time_ns (tape) + UNTIMED_GAP_NS : 0, record->frame.bytes);
  g_array_append_val (tape->entries, entry);
  if (is_request && record->meaning.resets && !tape->reset_n)
    tape->reset_n = record->n;
}

static const char *
join (RsTape *tape, const char *before, const char *separator, const char *text)
{
  if (before && strlen (before) > REPLIES_MAX_LEN)
    return before;

  g_autofree char *joined = before ? g_strconcat (before, separator, text, NULL) : g_strdup (text);

  return g_string_chunk_insert_const (tape->strings, joined);
}

void
rs_tape_note_reply (RsTape *tape, RsTapeEntry *entry, const RsRecord *reply)
{
  char hex[3 * RS_FRAME_MAX + 1];
  RsText text = RS_TEXT_ON (hex);

  entry->is_known = TRUE;
  if (reply->kind != RS_KIND_REPLY)
    return;
  rs_text_add_bytes (&text, reply->frame.bytes);
  entry->replied = join (tape, entry->replied, ", ", reply->command_len ? reply->command : hex);
  entry->replied_hex = join (tape, entry->replied_hex, " ", hex);
}

static int
compare_n (const void *n, const void *entry)
{
  guint64 a = *(const guint64 *) n, b = ((const RsTapeEntry *) entry)->n;

  return (a > b) - (a < b);
}

static void
add_received (RsTape *tape, const RsRecord *record)
{
  RsTapeEntry *entry =
      bsearch (&record->request, tape->entries->data, tape->entries->len, sizeof *entry, compare_n);

  if (!entry)
    return;
  rs_tape_note_reply (tape, entry, record);
  if (record->kind == RS_KIND_REPLY && record->settings->times == RS_TIMES_FINE)
    tape->length_ns = MAX (tape->length_ns, record->end_ns - tape->start_ns);
}

void
rs_tape_add (RsTape *tape, const RsRecord *record, gboolean selected)
{
  if (record->spoken && !tape->protocol)
    tape->protocol = record->spoken;
  if (rs_record_is_sent (record)) {
    if (selected && !rs_record_has (record, RS_FOUND (ECHO)) && has_room (tape))
      add_sent (tape, record);
  } else if (record->request && tape->entries->len) {
    add_received (tape, record);
  } else if (record->dir == RS_DIR_UNKNOWN && selected) {
    tape->undirected += record->frame.bytes.len;
  }
}

RsTape *
rs_tape_new (void)
{
  RsTape *tape = g_new0 (RsTape, 1);

  tape->bytes = g_byte_array_new ();
  tape->pieces = g_array_new (FALSE, FALSE, sizeof (RsTapePiece));
  tape->entries = g_array_new (FALSE, FALSE, sizeof (RsTapeEntry));
  tape->strings = g_string_chunk_new (4096);
  return tape;
}

void
rs_tape_free (RsTape *tape)
{
  g_byte_array_unref (tape->bytes);
  g_array_unref (tape->pieces);
  g_array_unref (tape->entries);
  g_string_chunk_free (tape->strings);
  g_free (tape);
}

double
rs_tape_seconds (const RsTape *tape)
{
  return (double) last_time_ns (tape) / RS_NS_PER_S;
}

char *
rs_tape_describe_left_out (const RsTape *tape)
{
  if (!tape->undirected)
    return NULL;
  return g_strdup_printf ("left out %" G_GUINT64_FORMAT " %s, since nothing tells which side sent %s",
                          tape->undirected, tape->undirected == 1 ? "byte" : "bytes",
                          tape->undirected == 1 ? "it" : "them");
}
