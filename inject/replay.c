#include "inject/replay.h"

#include "capture/clock.h"

#include <gio/gio.h>

/* How much later than the recorded one a last reply may be, where that one was already late. */
#define LATE_SLACK_NS (100 * RS_NS_PER_MS)

struct RsReplay {
  RsLive *live;
  RsTape *tape;
  double speed;
  RsReplayHandlers handlers;
  RsExchange *exchange;
  RsTimer *timer;
  gint64 start_ns;
  guint next_piece;
  guint sent_entries;
  guint seen_bytes; /* of the tape, in the records of this run */
  GArray *results;  /* an RsTapeEntry for each of the tape's that has been seen, with the n of this run */
};

static const RsTapeEntry *
entry_at (const GArray *entries, guint index)
{
  return &g_array_index (entries, RsTapeEntry, index);
}

static const RsTapePiece *
piece_at (const RsReplay *replay, guint index)
{
  return &g_array_index (replay->tape->pieces, RsTapePiece, index);
}

/* Each time is reckoned from the start, so that delays do not add up. */
static gint64
due_ns (const RsReplay *replay, guint index)
{
  return replay->start_ns +
         (gint64) MIN ((double) piece_at (replay, index)->time_ns / replay->speed, RS_TIME_MAX);
}

static void
report_progress (RsReplay *replay, guint sent_bytes)
{
  const GArray *entries = replay->tape->entries;
  guint before = replay->sent_entries;

  while (replay->sent_entries < entries->len && entry_at (entries, replay->sent_entries)->offset < sent_bytes)
    replay->sent_entries++;
  if (replay->sent_entries > before)
    replay->handlers.progress (replay->sent_entries, entries->len, replay->handlers.user_data);
}

static void
send_piece (RsReplay *replay)
{
  const RsTapePiece *piece = piece_at (replay, replay->next_piece);

  /* A port slower than the schedule sets the pace. */
  if (rs_port_backlog (rs_live_port (replay->live, 0))) {
    rs_timer_set (replay->timer, RS_NS_PER_MS);
    return;
  }
  if (replay->next_piece++ == 0)
    replay->start_ns = rs_live_now (replay->live);
  rs_exchange_send (replay->exchange, (RsBytes){ replay->tape->bytes->data + piece->offset, piece->len });
  report_progress (replay, piece->offset + piece->len);
  if (replay->next_piece < replay->tape->pieces->len)
    rs_timer_set (replay->timer, due_ns (replay, replay->next_piece) - rs_live_now (replay->live));
}

static void
on_timer (gpointer user_data)
{
  RsReplay *replay = user_data;

  if (replay->next_piece < replay->tape->pieces->len)
    send_piece (replay);
  else
    replay->handlers.done (NULL, replay->handlers.user_data);
}

static void
on_settled (RsAnswer answer, const char *text, gpointer user_data)
{
  RsReplay *replay = user_data;
  guint last = replay->tape->pieces->len - 1;

  if (answer == RS_ANSWER_NO_PORT) {
    g_autoptr (GError) error = g_error_new_literal (G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED, text);

    rs_timer_unset (replay->timer);
    replay->handlers.done (error, replay->handlers.user_data);
  } else if (replay->next_piece > last) {
    gint64 tail_ns = replay->tape->length_ns - piece_at (replay, last)->time_ns + LATE_SLACK_NS;

    rs_timer_set (replay->timer, answer == RS_ANSWER_MISSING
                                     ? due_ns (replay, last) + tail_ns - rs_live_now (replay->live)
                                     : 0);
  }
}

/* Records of this run and of the tape are matched by where they start in the bytes, since another pace may
 * frame damaged ones differently. */
static void
take_sent (RsReplay *replay, const RsRecord *record)
{
  const GArray *entries = replay->tape->entries;
  guint start = replay->seen_bytes;

  replay->seen_bytes += record->frame.bytes.len;
  while (replay->results->len < entries->len &&
         entry_at (entries, replay->results->len)->offset < replay->seen_bytes) {
    gboolean aligned = entry_at (entries, replay->results->len)->offset == start;
    RsTapeEntry result = {
      .n = aligned ? record->n : 0,
      .is_known = !aligned || record->kind != RS_KIND_REQUEST || record->meaning.need != RS_NEED_REPLY,
    };

    g_array_append_val (replay->results, result);
  }
}

static void
take_received (RsReplay *replay, const RsRecord *record)
{
  for (guint i = replay->results->len; i-- > 0;) {
    RsTapeEntry *result = &g_array_index (replay->results, RsTapeEntry, i);

    if (result->n == record->request)
      rs_tape_note_reply (replay->tape, result, record);
    if (result->n && result->n <= record->request)
      return;
  }
}

void
rs_replay_take_record (RsReplay *replay, const RsRecord *record)
{
  if (rs_record_is_sent (record))
    take_sent (replay, record);
  else if (record->request)
    take_received (replay, record);
  rs_exchange_take_record (replay->exchange, record);
}

static char *
describe_reply (const RsTapeEntry *entry)
{
  return entry->replied ? g_strdup_printf ("%s (%s)", entry->replied, entry->replied_hex)
                        : g_strdup ("no reply");
}

char **
rs_replay_differences (const RsReplay *replay, guint *compared)
{
  GPtrArray *lines = g_ptr_array_new ();

  *compared = 0;
  for (guint i = 0; i < replay->results->len; i++) {
    const RsTapeEntry *before = entry_at (replay->tape->entries, i), *now = entry_at (replay->results, i);

    if (!before->is_known || !now->is_known)
      continue;
    ++*compared;
    if (g_strcmp0 (before->replied_hex, now->replied_hex) == 0)
      continue;

    g_autofree char *recorded = describe_reply (before);
    g_autofree char *received = describe_reply (now);

    g_ptr_array_add (lines, g_strdup_printf ("#%" G_GUINT64_FORMAT " %s: recorded %s, now %s", before->n,
                                             before->command, recorded, received));
  }
  g_ptr_array_add (lines, NULL);
  return (char **) g_ptr_array_free (lines, FALSE);
}

RsReplay *
rs_replay_new (RsLive *live, RsTape *tape, double speed, const RsReplayHandlers *handlers)
{
  RsReplay *replay = g_new0 (RsReplay, 1);

  replay->live = live;
  replay->tape = tape;
  replay->speed = speed;
  replay->handlers = *handlers;
  replay->exchange = rs_exchange_new (live, on_settled, replay);
  replay->results = g_array_new (FALSE, FALSE, sizeof (RsTapeEntry));
  replay->timer = rs_timer_new (on_timer, replay);
  rs_timer_set (replay->timer, 0);
  return replay;
}

void
rs_replay_free (RsReplay *replay)
{
  rs_timer_free (replay->timer);
  g_array_unref (replay->results);
  rs_exchange_free (replay->exchange);
  g_free (replay);
}
