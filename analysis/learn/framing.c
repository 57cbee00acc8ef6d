/* Finds the markers, and judges whether they and the rules make a framing. */
#include "analysis/learn/rules.h"

/* Fewer different messages than this show nothing, unless the other direction has a framing. */
#define MESSAGES_MIN 3
/* Anything shorter is an acknowledgement, which stands outside the framing. */
#define FRAME_MIN 3
/* What a marker is worth in each different message. Garbage often has a common first byte too. */
#define MARKER_BITS 3
#define TERMINATOR_BITS 8
#define FRAMING_BITS 16
/* In a text protocol, damage leaves at most one message in so many with other bytes. */
#define BINARY_ONE_IN 5

static gboolean
is_text_byte (guint byte)
{
  return g_ascii_isprint (byte) || byte == '\r' || byte == '\n' || byte == 0x02 || byte == 0x03;
}

/* The first and the last byte may be any marker or checksum of seven bits. */
static gboolean
is_text (RsBytes message)
{
  for (gsize i = 0; i < message.len; i++)
    if (i == 0 || i == message.len - 1 ? message.data[i] >= 0x80 : !is_text_byte (message.data[i]))
      return FALSE;
  return TRUE;
}

static gboolean
are_text (const RsSelection *messages)
{
  guint weight = 0;

  for (const RsSampled *message = messages->items; message < rs_selection_end (messages); message++)
    weight += is_text (message->bytes) ? message->weight : 0;
  return (messages->weight - weight) * BINARY_ONE_IN <= messages->weight;
}

/* A UART that runs faster than the sender reads each bit twice or more, so no bit differs from both of its
 * neighbours. Four in five other bytes have such a bit. */
static gboolean
are_stretched (const RsSelection *messages)
{
  guint stretched = 0, total = 0;

  for (const RsSampled *message = messages->items; message < rs_selection_end (messages); message++)
    for (gsize i = 0; i < message->bytes.len; i++, total++) {
      guint edges = message->bytes.data[i] ^ message->bytes.data[i] << 1;

      stretched += !(edges & edges >> 1 & 0x7F);
    }
  return rs_is_nearly_all (stretched, total);
}

static void
find_end (const RsSelection *messages, RsFraming *framing)
{
  RsMarker *end = &framing->end;

  while (end->len < RS_MARKER_MAX) {
    RsVotes votes = { 0 };

    for (const RsSampled *message = messages->items; message < rs_selection_end (messages); message++)
      rs_votes_add (&votes, rs_bytes_u8 (message->bytes, message->bytes.len - 1 - end->len), message->weight);

    /* Text ends in control characters, or in one sign. What stands before may be a query's "?". */
    gboolean is_terminator =
        end->len ? g_ascii_iscntrl (votes.winner) : !g_ascii_isalnum (votes.winner) && votes.winner != ' ';

    if (!rs_votes_agree (&votes) || (framing->is_text && !is_terminator))
      return;
    memmove (end->data + 1, end->data, end->len++);
    end->data[0] = (guint8) votes.winner;
  }
}

static void
find_start (const RsSelection *messages, RsFraming *framing)
{
  RsMarker *start = &framing->start;

  while (start->len < RS_MARKER_MAX &&
         !(framing->length.slot.size && start->len == framing->length.slot.at)) {
    RsVotes votes = { 0 };

    for (const RsSampled *message = messages->items; message < rs_selection_end (messages); message++)
      rs_votes_add (&votes, rs_bytes_u8 (message->bytes, start->len), message->weight);

    /* Under a right checksum, an exception is no damage. */
    gboolean is_covered = framing->checksum && start->len >= framing->sum.skip;

    if (!rs_votes_agree (&votes) || (is_covered && votes.different > 1) ||
        (framing->is_text && g_ascii_isalnum (votes.winner)))
      return;
    start->data[start->len++] = (guint8) votes.winner;
  }
}

static guint
find_size (const RsSelection *messages)
{
  RsVotes sizes = { 0 };

  for (const RsSampled *message = messages->items; message < rs_selection_end (messages); message++)
    rs_votes_add (&sizes, (guint) message->bytes.len, message->weight);
  return rs_votes_agree (&sizes) ? sizes.winner : 0;
}

static void
select_sound (const RsSelection *messages, const RsFraming *framing, RsSelection *sound)
{
  sound->count = sound->weight = 0;
  for (const RsSampled *message = messages->items; message < rs_selection_end (messages); message++)
    if (rs_framing_check (framing, message->bytes, NULL) == RS_KEEPS_FRAMING)
      rs_selection_add (sound, message);
}

/* With no rule to prove it, a framing needs markers that say where a frame starts and where it ends. */
static gboolean
is_delimited (const RsSelection *messages, const RsFraming *framing)
{
  if (framing->is_text)
    return framing->end.len > 0;
  if (are_stretched (messages))
    return FALSE;
  if (framing->end.len && framing->size)
    return TRUE;
  for (gsize at = 1; at < RS_HEAD_MAX && framing->start.len; at++)
    if (framing->end.len || framing->size || rs_byte_tells_size (messages, at))
      return TRUE;
  return FALSE;
}

gboolean
rs_framing_infer_beside (const RsCorpus *corpus, const RsFraming *known, RsFraming *framing)
{
  RsSelection messages, sound;
  RsFraming found = { 0 };

  *framing = found;
  rs_corpus_select (corpus, known && known->is_text ? FRAME_MIN - 1 : FRAME_MIN, &messages);
  if (messages.count < (known ? 1 : MESSAGES_MIN))
    return FALSE;
  found.is_text = are_text (&messages) && !(known && !known->is_text);
  find_end (&messages, &found);
  found.bits = rs_find_checksum (&messages, known, &found);
  select_sound (&messages, &found, &sound);
  if (!found.is_text)
    found.bits += rs_find_length (&sound, known, &found);

  gboolean has_rule = found.bits > 0;

  find_start (&sound, &found);
  found.size = found.is_text || found.length.slot.size ? 0 : find_size (&sound);
  select_sound (&messages, &found, &sound);
  if (!has_rule && !(rs_is_most (sound.weight, messages.weight) && is_delimited (&sound, &found)))
    return FALSE;
  found.bits +=
      (MAX (sound.count, 1) - 1) *
      (MARKER_BITS * found.start.len + (found.is_text ? TERMINATOR_BITS : MARKER_BITS) * found.end.len);
  if (!sound.count || (found.bits < FRAMING_BITS && !(known && (has_rule || sound.weight >= MESSAGES_MIN))))
    return FALSE;
  *framing = found;
  return TRUE;
}

gboolean
rs_framing_infer (const RsCorpus *corpus, RsFraming *framing)
{
  return rs_framing_infer_beside (corpus, NULL, framing);
}

RsFramingFit
rs_framing_check (const RsFraming *framing, RsBytes message, RsWire *right)
{
  gboolean has_usual_size = !framing->size || message.len == framing->size;

  if (message.len < MAX (framing->start.len, framing->end.len) || message.len > RS_LEARN_FRAME_MAX ||
      !rs_bytes_have_prefix (message, rs_marker_bytes (&framing->start), FALSE) ||
      !rs_bytes_equal (rs_bytes_from (message, message.len - framing->end.len),
                       rs_marker_bytes (&framing->end)) ||
      (framing->length.slot.size && rs_declared_size (&framing->length, message) != (gssize) message.len))
    return RS_BREAKS_FRAMING;
  if (!framing->checksum)
    return has_usual_size && (!framing->is_text || is_text (message)) ? RS_KEEPS_FRAMING : RS_BREAKS_FRAMING;

  RsFramingFit fit = rs_check_checksum (framing, message, right);

  /* A message of another size may be a cut one, unless both of its markers are there. */
  return fit == RS_BREAKS_CHECKSUM && !has_usual_size && !(framing->start.len && framing->end.len)
             ? RS_BREAKS_FRAMING
             : fit;
}
