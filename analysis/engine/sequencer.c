#include "analysis/engine/sequencer.h"

/* The first copy of a request waits for the reply that would prove it an echo: until the timeout, but no
 * longer than this. That proof takes a few bytes, with the address that the request began with. */
#define ECHO_WAIT_MAX_NS (2 * RS_NS_PER_S)
#define ECHO_PROOF_LEN 4

/* Room for about 10,000 notes. With the memos of any one command, a run must stay within 16 MiB. */
#define MEMO_KIB 3072

/* A step back of more than this is a new clock, not two adapters racing. */
#define CLOCK_STEP_NS RS_NS_PER_S

void
rs_sequencer_init (RsSequencer *sequencer)
{
  sequencer->conversation.memo = rs_recall_new (MEMO_KIB);
  for (RsDir dir = RS_DIR_TX; dir < RS_N_LANES; dir++) {
    sequencer->lanes[dir].dir = dir;
    sequencer->lanes[dir].memo = sequencer->conversation.memo;
  }
  sequencer->conversation.last_end_ns = RS_NO_TIME;
  sequencer->held_until_ns = RS_TIME_NEVER;
}

void
rs_sequencer_clear (RsSequencer *sequencer)
{
  rs_memo_free (sequencer->conversation.memo);
}

static RsLane *
earliest_lane (RsSequencer *sequencer)
{
  RsLane *earliest = NULL;

  for (RsLane *lane = sequencer->lanes; lane < sequencer->lanes + RS_N_LANES; lane++)
    if (rs_lane_len (lane) && (!earliest || rs_lane_time (lane) < rs_lane_time (earliest)))
      earliest = lane;
  return earliest;
}

static const RsPiece *
peek (RsSequencer *sequencer, RsLane *lane)
{
  RsGuess guess = rs_conversation_guess (&sequencer->conversation, lane->dir);

  return rs_lane_peek (lane, &guess);
}

static void
release (RsSequencer *sequencer, RsLane *lane, const RsPiece *piece)
{
  RsReading reading = rs_conversation_read (&sequencer->conversation, piece);

  rs_conversation_add (&sequencer->conversation, piece, &reading);
  rs_lane_drop (lane);
}

static gboolean
hold (RsSequencer *sequencer, gint64 until_ns, gboolean draining)
{
  if (draining || sequencer->now_ns > until_ns)
    return FALSE;
  sequencer->held_until_ns = until_ns;
  return TRUE;
}

typedef enum { TURN_NOW, TURN_HELD, TURN_YIELDED } Turn;

static Turn
settle_order (RsSequencer *sequencer, const RsPiece *piece, gboolean draining)
{
  RsLane *lane = &sequencer->lanes[rs_dir_opposite (piece->dir)];
  gint64 until_ns = piece->time_ns + sequencer->conversation.tolerance_ns;

  if (!rs_lane_len (lane))
    return hold (sequencer, until_ns, draining) ? TURN_HELD : TURN_NOW;
  if (rs_lane_time (lane) > until_ns)
    return TURN_NOW;

  const RsPiece *other = peek (sequencer, lane);

  if (!other)
    return TURN_HELD;
  if (!rs_conversation_precedes (&sequencer->conversation, other, piece))
    return TURN_NOW;
  release (sequencer, lane, other);
  return TURN_YIELDED;
}

static Turn
settle_echo (RsSequencer *sequencer, const RsPiece *piece, RsReading *reading, gboolean draining)
{
  const RsLane *lane = &sequencer->lanes[piece->dir],
               *other = &sequencer->lanes[rs_dir_opposite (piece->dir)];
  RsBytes copy = piece->frame.bytes;
  gint64 until_ns = MIN (reading->request->deadline_ns, piece->time_ns + ECHO_WAIT_MAX_NS);

  if (rs_lane_len (other))
    until_ns = MIN (until_ns, rs_lane_time (other) - 1);
  if (rs_lane_len (lane) < copy.len + ECHO_PROOF_LEN)
    return hold (sequencer, until_ns, draining || rs_lane_has_ended (lane)) ? TURN_HELD : TURN_NOW;
  if (piece->byte_times[copy.len] <= until_ns && memchr (copy.data + copy.len, copy.data[0], ECHO_PROOF_LEN))
    *reading = (RsReading){ RS_ROLE_REQUEST, TRUE, reading->request };
  return TURN_NOW;
}

static void
pump (RsSequencer *sequencer, gboolean draining)
{
  RsConversation *conversation = &sequencer->conversation;
  RsLane *lane;

  sequencer->held_until_ns = RS_TIME_NEVER;
  while ((lane = earliest_lane (sequencer))) {
    rs_conversation_advance (conversation, rs_lane_time (lane));

    const RsPiece *piece = peek (sequencer, lane);

    if (!piece)
      return;

    RsReading reading = rs_conversation_read (conversation, piece);
    Turn turn = reading.doubt == RS_DOUBT_NONE    ? TURN_NOW
                : reading.doubt == RS_DOUBT_ORDER ? settle_order (sequencer, piece, draining)
                                                  : settle_echo (sequencer, piece, &reading, draining);

    if (turn == TURN_HELD)
      return;
    if (turn == TURN_NOW) {
      rs_conversation_add (conversation, piece, &reading);
      rs_lane_drop (lane);
    }
  }
  rs_conversation_advance (conversation, sequencer->now_ns);
}

void
rs_sequencer_drain (RsSequencer *sequencer, RsBreak kind)
{
  for (RsDir dir = RS_DIR_TX; dir < RS_N_LANES; dir++)
    if (rs_lane_is_open (&sequencer->lanes[dir]) || !rs_lane_len (&sequencer->lanes[dir]))
      rs_lane_break (&sequencer->lanes[dir], kind);
  pump (sequencer, TRUE);
}

/* Moves the clock, and marks the silences that have passed. */
static void
set_time (RsSequencer *sequencer, gint64 time_ns)
{
  gboolean timed = rs_conversation_is_timed (&sequencer->conversation);

  if (G_UNLIKELY (timed && time_ns < sequencer->now_ns - CLOCK_STEP_NS)) {
    rs_sequencer_drain (sequencer, RS_BREAK_END);
    rs_conversation_forget (&sequencer->conversation);
    sequencer->now_ns = time_ns;
  }
  sequencer->now_ns = MAX (sequencer->now_ns, time_ns);
  for (RsLane *lane = sequencer->lanes; timed && lane < sequencer->lanes + RS_N_LANES; lane++)
    if (sequencer->now_ns - lane->last_ns > sequencer->silence_ns)
      rs_lane_break (lane, RS_BREAK_SILENCE);
}

void
rs_sequencer_advance (RsSequencer *sequencer, gint64 time_ns)
{
  set_time (sequencer, time_ns);
  pump (sequencer, FALSE);
}

void
rs_sequencer_end_turn (RsSequencer *sequencer, RsDir dir)
{
  if (!rs_lane_is_open (&sequencer->lanes[dir]))
    return;
  pump (sequencer, FALSE);

  RsGuess guess = rs_conversation_guess (&sequencer->conversation, dir);

  if (earliest_lane (sequencer) == &sequencer->lanes[dir])
    rs_lane_end_turn (&sequencer->lanes[dir], &guess);
  pump (sequencer, FALSE);
}

/* A message of an unknown protocol ends when the other side speaks, unless that is only its echo. */
static void
mark_turn (RsSequencer *sequencer, const RsChunk *data)
{
  RsLane *other = &sequencer->lanes[rs_dir_opposite (data->dir)];
  RsBytes said = rs_lane_last_run (other);
  RsWire heard;

  if (data->time_ns - other->last_ns < rs_settings_turnaround_ns (sequencer->conversation.settings))
    return;
  rs_wire_set (&heard, rs_lane_last_run (&sequencer->lanes[data->dir]));
  rs_wire_append (&heard, (RsBytes){ data->data, data->len });
  if (said.len && memcmp (said.data, heard.data, MIN (said.len, heard.len)) != 0)
    rs_lane_break (other, RS_BREAK_LINE);
}

/* Most chunks are one whole frame, with nothing before it and no doubt about it. Those need no lane. */
static gboolean
add_whole (RsSequencer *sequencer, const RsChunk *data)
{
  RsConversation *conversation = &sequencer->conversation;
  RsLane *lane = &sequencer->lanes[data->dir];
  RsPiece piece;

  if (data->errors || conversation->settings->messages || !conversation->current || earliest_lane (sequencer))
    return FALSE;
  rs_conversation_advance (conversation, data->time_ns);

  RsGuess guess = rs_conversation_guess (conversation, data->dir);

  if (!rs_lane_sees_whole (lane, &guess, data, &piece))
    return FALSE;

  RsReading reading = rs_conversation_read (conversation, &piece);

  if (reading.doubt != RS_DOUBT_NONE)
    return FALSE;
  rs_conversation_add (conversation, &piece, &reading);
  rs_lane_pass (lane, &piece);
  rs_conversation_advance (conversation, sequencer->now_ns);
  return TRUE;
}

void
rs_sequencer_add (RsSequencer *sequencer, const RsChunk *data)
{
  const RsSettings *settings = sequencer->conversation.settings;
  RsLane *lane = &sequencer->lanes[data->dir];
  RsBytes rest = { data->data, data->len };
  guint8 errors = data->errors;
  /* Text with no line end could go on for ever, so nothing else would end its frame. */
  gboolean ends_frame = G_UNLIKELY (settings->unended) && g_ascii_isprint (data->data[data->len - 1]);

  set_time (sequencer, data->time_ns);
  /* With no times to go by, the other side speaking is the only sign of a pause. */
  if (settings->times != RS_TIMES_FINE && !rs_lane_len (lane))
    rs_sequencer_drain (sequencer, RS_BREAK_SILENCE);
  else if (data->dir != RS_DIR_UNKNOWN)
    rs_sequencer_end_turn (sequencer, rs_dir_opposite (data->dir));
  if (data->dir != RS_DIR_UNKNOWN && !rs_conversation_knows_protocol (&sequencer->conversation))
    mark_turn (sequencer, data);
  if (errors & (RS_LINE_LOST | RS_LINE_OVERRUN))
    rs_lane_break (lane, RS_BREAK_END);
  if (add_whole (sequencer, data))
    return;

  for (; rest.len; rest = rs_bytes_from (rest, RS_LANE_APPEND_MAX), errors = 0) {
    rs_lane_append (lane, rs_bytes_slice (rest, 0, RS_LANE_APPEND_MAX), data->time_ns, errors);
    if (settings->messages && rest.len <= RS_LANE_APPEND_MAX)
      rs_lane_break (lane, ends_frame ? RS_BREAK_SILENCE : RS_BREAK_LINE);
    pump (sequencer, FALSE);
    /* Rather out of order than without bound. */
    while (G_UNLIKELY (rs_lane_is_full (lane)))
      release (sequencer, lane, peek (sequencer, lane));
  }
}

gint64
rs_sequencer_deadline (const RsSequencer *sequencer)
{
  gint64 timeout_ns = rs_conversation_deadline (&sequencer->conversation);
  gint64 deadline_ns = sequencer->held_until_ns;

  if (!rs_conversation_is_timed (&sequencer->conversation))
    return RS_TIME_NEVER;
  /* A timeout that has passed is waiting for one of the other two. */
  if (timeout_ns >= sequencer->now_ns)
    deadline_ns = MIN (deadline_ns, timeout_ns);
  for (const RsLane *lane = sequencer->lanes; lane < sequencer->lanes + RS_N_LANES; lane++)
    if (rs_lane_is_open (lane))
      deadline_ns = MIN (deadline_ns, lane->last_ns + sequencer->silence_ns);
  return deadline_ns;
}
