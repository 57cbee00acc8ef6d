#include "analysis/engine/lane.h"

/* So that steady noise on one line does not hold back the listing of the other. */
#define GARBAGE_MAX_NS (2 * RS_NS_PER_S)

/* Binary messages often hold a CR or an LF, but seldom after three characters of text. */
#define LINE_MIN_LEN 4

static void
compact (RsLane *lane)
{
  gsize by = lane->start, len = rs_lane_len (lane);

  if (len) {
    memmove (lane->data, lane->data + by, len);
    memmove (lane->errors, lane->errors + by, len);
    memmove (lane->breaks, lane->breaks + by, len);
    memmove (lane->times, lane->times + by, len * sizeof *lane->times);
  }
  lane->start = 0;
  lane->salvaged -= by;
  lane->scanned -= by;
  lane->open -= by;
  lane->line -= by;
  lane->len = len;
  /* Cutting these again could give other frames, since the conversation may have moved on. */
  if (lane->has_sound)
    lane->sound.bytes.data -= by;
  if (lane->has_piece) {
    lane->piece.frame.bytes.data -= by;
    lane->piece.byte_times -= by;
    if (lane->piece.byte_errors)
      lane->piece.byte_errors -= by;
  }
}

void
rs_lane_append (RsLane *lane, RsBytes bytes, gint64 time_ns, guint8 errors)
{
  if (lane->start == lane->len || lane->len + bytes.len > RS_LANE_SIZE)
    compact (lane);

  gsize at = lane->len;

  memcpy (lane->data + at, bytes.data, bytes.len);
  /* In whole strides, which become a few wide stores. */
  for (gsize stride = at; stride < at + bytes.len; stride += RS_LANE_STRIDE) {
    memset (lane->errors + stride, 0, RS_LANE_STRIDE);
    memset (lane->breaks + stride, RS_BREAK_NONE, RS_LANE_STRIDE);
    for (gsize i = 0; i < RS_LANE_STRIDE; i++)
      lane->times[stride + i] = time_ns;
  }
  lane->errors[at] = errors;
  lane->has_errors = errors || (at && lane->has_errors);
  lane->has_breaks = at && lane->has_breaks;
  lane->len += bytes.len;
  lane->last_ns = time_ns;
}

void
rs_lane_break (RsLane *lane, RsBreak kind)
{
  if (lane->len > lane->start) {
    lane->breaks[lane->len - 1] = MAX (lane->breaks[lane->len - 1], kind);
    lane->has_breaks = TRUE;
  } else {
    lane->in_garbage = lane->after_frame = FALSE;
  }
}

RsBytes
rs_lane_last_run (const RsLane *lane)
{
  gsize at = lane->len;

  while (at > lane->start && lane->breaks[at - 1] == RS_BREAK_NONE && lane->len - at < RS_FRAME_MAX)
    at--;
  return (RsBytes){ lane->data + at, lane->len - at };
}

/* Moves `cursor` to the first byte that such a break follows, or to the last byte. Returns the offset after
 * it. */
static gsize
find_break (const RsLane *lane, gsize *cursor, RsBreak kind)
{
  gsize at = lane->has_breaks ? *cursor : lane->len - 1;

  while (at + 1 < lane->len && lane->breaks[at] < kind)
    at++;
  *cursor = at;
  return at + 1;
}

static const RsPiece *
make_piece (RsLane *lane, const RsFrame *frame)
{
  gsize start = lane->start, last = start + frame->bytes.len - 1;

  lane->has_piece = TRUE;
  lane->piece = (RsPiece){
    .frame = *frame,
    .dir = lane->dir,
    .time_ns = lane->times[start],
    .end_ns = lane->times[last],
    .byte_times = lane->times + start,
    .byte_errors = lane->has_errors ? lane->errors + start : NULL,
    .after_pause = !lane->in_garbage && !lane->after_frame,
    .cut_by_end =
        lane->breaks[last] == RS_BREAK_END && (!frame->protocol || frame->state == RS_STATE_TRUNCATED),
  };
  return &lane->piece;
}

/* The garbage before the frame, if there is any, and else the frame. */
static const RsPiece *
garbage_or (RsLane *lane, const RsFrame *frame)
{
  if (frame && lane->salvaged == lane->start)
    return make_piece (lane, frame);
  make_piece (lane, &(RsFrame){ .bytes = { lane->data + lane->start, lane->salvaged - lane->start } });
  lane->piece.stands_alone = !frame && !lane->after_frame;
  return &lane->piece;
}

/* Whether a line of text ends just before this byte. */
static gboolean
follows_line (const RsLane *lane, gsize at)
{
  RsBytes line = { lane->data + lane->start, at - lane->start };

  return rs_byte_ends_line (lane->data[at - 1]) && !rs_byte_ends_line (lane->data[at]) && !lane->is_binary &&
         line.len >= LINE_MIN_LEN && rs_bytes_are_text (line);
}

static gboolean
garbage_is_complete (const RsLane *lane)
{
  gsize at = lane->salvaged;

  if (at == lane->start)
    return FALSE;
  if (lane->breaks[at - 1] != RS_BREAK_NONE || at - lane->start == RS_RECORD_MAX)
    return TRUE;
  return at < lane->len &&
         (lane->times[at] - rs_lane_time (lane) > GARBAGE_MAX_NS ||
          (lane->guess.company != RS_COMPANY_KNOWN &&
           (lane->times[at] - lane->times[at - 1] > lane->pause_ns || follows_line (lane, at))));
}

/* What comes before a byte. */
static RsEdges
edges_at (const RsLane *lane, gsize at)
{
  gboolean is_first = at == lane->start;
  gboolean after_silence =
      is_first ? !lane->in_garbage && !lane->after_frame : lane->breaks[at - 1] != RS_BREAK_NONE;

  return (RsEdges){
    .after_frame = after_silence || (is_first && lane->after_frame),
    .after_silence = after_silence,
    .after_text = !is_first && g_ascii_isprint (lane->data[at - 1]),
    .pauses = lane->has_breaks ? lane->breaks + at : NULL,
  };
}

static void
scan (RsLane *lane, const RsGuess *guess, gsize end, gboolean closed)
{
  for (; !lane->has_sound && lane->scanned < end; lane->scanned++) {
    RsBytes bytes = { lane->data + lane->scanned, end - lane->scanned };
    RsEdges edges = edges_at (lane, lane->scanned);

    edges.closed = edges.before_silence = closed;
    edges.missed = lane->unsound + lane->scanned - lane->start;

    RsFramerResult result = rs_recall_sound (lane->memo, guess, bytes, &edges, &lane->sound);

    lane->has_sound = result == RS_FRAMER_FRAME;
    if (result != RS_FRAMER_NONE)
      return;
  }
}

void
rs_lane_end_turn (RsLane *lane, const RsGuess *guess)
{
  if (!rs_lane_is_open (lane) || lane->has_sound || lane->scanned == lane->len)
    return;

  RsBytes bytes = { lane->data + lane->scanned, lane->len - lane->scanned };
  RsEdges edges = edges_at (lane, lane->scanned);
  RsFrame frame;

  edges.closed = edges.before_silence = TRUE;
  edges.missed = lane->unsound + lane->scanned - lane->start;
  if (rs_recall_sound (lane->memo, guess, bytes, &edges, &frame) == RS_FRAMER_FRAME &&
      frame.bytes.len == bytes.len)
    rs_lane_break (lane, RS_BREAK_SILENCE);
}

static RsFramerResult
salvage (RsLane *lane, const RsGuess *guess, RsFrame *frame)
{
  gsize at = lane->salvaged;

  lane->line = MAX (lane->line, at);

  gsize end = MIN (find_break (lane, &lane->line, RS_BREAK_LINE), lane->scanned);
  RsEdges edges = edges_at (lane, at);

  edges.before_silence = lane->breaks[end - 1] != RS_BREAK_NONE;
  edges.closed = edges.before_silence || lane->has_sound;
  edges.missed = lane->garbage + at - lane->start;
  return rs_framer_salvage (guess, (RsBytes){ lane->data + at, end - at }, &edges, frame);
}

static gboolean
speaks_text (const RsGuess *guess)
{
  return (guess->current && guess->current->is_text) || (guess->expected && guess->expected->is_text);
}

/* How far the scan has run ahead depends on the chunks, so what it found under another guess must not count.
 * Whose turn it is only matters to the replies in text. */
static void
follow_guess (RsLane *lane, const RsGuess *guess)
{
  if (G_UNLIKELY (lane->scanned > lane->start || lane->has_sound) &&
      (guess->current != lane->guess.current || guess->company != lane->guess.company ||
       (guess->role != lane->guess.role && speaks_text (guess)))) {
    lane->salvaged = lane->scanned = lane->line = lane->start;
    lane->has_sound = FALSE;
  }
  lane->guess = *guess;
}

const RsPiece *
rs_lane_peek (RsLane *lane, const RsGuess *guess)
{
  if (lane->has_piece)
    return &lane->piece;
  follow_guess (lane, guess);

  gsize end = find_break (lane, &lane->open, RS_BREAK_SILENCE);

  scan (lane, guess, end, lane->breaks[end - 1] >= RS_BREAK_SILENCE);
  if (G_LIKELY (lane->has_sound && lane->scanned == lane->start))
    return make_piece (lane, &lane->sound);
  for (;; lane->salvaged++) {
    RsFrame frame;

    if (garbage_is_complete (lane))
      return garbage_or (lane, NULL);
    if (lane->salvaged == lane->scanned)
      return lane->has_sound ? garbage_or (lane, &lane->sound) : NULL;

    RsFramerResult result = salvage (lane, guess, &frame);

    if (result != RS_FRAMER_NONE)
      return result == RS_FRAMER_FRAME ? garbage_or (lane, &frame) : NULL;
  }
}

void
rs_lane_drop (RsLane *lane)
{
  gsize end = lane->start + lane->piece.frame.bytes.len;
  gboolean goes_on = lane->breaks[end - 1] == RS_BREAK_NONE;

  lane->in_garbage = goes_on && !lane->piece.frame.protocol;
  lane->after_frame = goes_on && lane->piece.frame.protocol;
  if (!lane->piece.frame.protocol && lane->piece.frame.bytes.len >= LINE_MIN_LEN)
    lane->is_binary = !rs_bytes_are_text (lane->piece.frame.bytes);
  lane->has_piece = FALSE;
  lane->unsound += lane->piece.frame.bytes.len;
  lane->garbage += lane->piece.frame.protocol ? 0 : lane->piece.frame.bytes.len;
  if (lane->has_sound && end > lane->scanned)
    lane->unsound = lane->garbage = 0;
  lane->has_sound &= end <= lane->scanned;
  lane->start = lane->salvaged = end;
  lane->scanned = MAX (lane->scanned, end);
  lane->open = MAX (lane->open, end);
  lane->line = MAX (lane->line, end);
}

gboolean
rs_lane_sees_whole (const RsLane *lane, const RsGuess *guess, const RsChunk *data, RsPiece *piece)
{
  RsEdges edges = edges_at (lane, lane->start);

  edges.pauses = NULL;
  edges.missed = lane->unsound;
  if (rs_recall_sound (lane->memo, guess, (RsBytes){ data->data, data->len }, &edges, &piece->frame) !=
          RS_FRAMER_FRAME ||
      piece->frame.bytes.len != data->len)
    return FALSE;
  *piece =
      (RsPiece){ piece->frame, lane->dir, data->time_ns, data->time_ns, .after_pause = edges.after_silence };
  return TRUE;
}

void
rs_lane_pass (RsLane *lane, const RsPiece *whole)
{
  lane->in_garbage = FALSE;
  lane->after_frame = TRUE;
  lane->unsound = lane->garbage = 0;
  lane->last_ns = whole->time_ns;
}
