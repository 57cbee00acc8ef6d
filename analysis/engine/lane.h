/* The bytes of one direction that are not yet in a record. Pieces are cut from its front on demand. */
#pragma once

#include "analysis/record.h"
#include "dissectors/recall.h"

#define RS_LANE_SIZE (4 * (gsize) RS_RECORD_MAX)
#define RS_LANE_APPEND_MAX 1024
#define RS_LANE_STRIDE 8

/* A frame or, with no protocol, a run of other bytes. It points into its lane until it is dropped. */
typedef struct {
  RsFrame frame;
  RsDir dir;
  gint64 time_ns, end_ns;
  const gint64 *byte_times;
  const guint8 *byte_errors; /* these two may be NULL */
  gboolean after_pause, cut_by_end;
  gboolean stands_alone; /* no frame touches it */
} RsPiece;

/* What follows a byte, each stronger than the one before. */
typedef enum {
  RS_BREAK_NONE,
  RS_BREAK_LINE,    /* a log's line or a turn ends; only a sound frame may go on */
  RS_BREAK_SILENCE, /* no frame goes on */
  RS_BREAK_END,     /* the capture ends */
} RsBreak;

/* Zero it and set the first three. Its offsets are into the arrays, with start <= salvaged <= scanned <= len.
 */
typedef struct {
  RsDir dir;
  RsMemo *memo;
  gint64 pause_ns; /* that ends a message of an unknown protocol */
  gsize start;     /* of what is not yet dropped */
  gsize salvaged;  /* from start to here is garbage */
  gsize scanned;   /* no sound frame starts before here */
  gsize open;      /* no silence follows a byte before here */
  gsize line;      /* no break at all follows a byte from `salvaged` to here */
  gsize len;
  gboolean has_sound, has_piece;
  RsFrame sound; /* starts at `scanned` */
  RsPiece piece;
  RsGuess guess; /* that it was scanned with */
  gboolean in_garbage, after_frame;
  gboolean is_binary;              /* the last long piece that was no frame was no text either */
  gsize unsound;                   /* bytes dropped since the last sound frame */
  gsize garbage;                   /* those among them that were not salvaged either */
  gboolean has_errors, has_breaks; /* whether it is worth looking for any */
  gint64 last_ns;
  guint8 data[RS_LANE_SIZE];
  guint8 errors[RS_LANE_SIZE + RS_LANE_STRIDE];
  guint8 breaks[RS_LANE_SIZE + RS_LANE_STRIDE];
  gint64 times[RS_LANE_SIZE + RS_LANE_STRIDE];
} RsLane;

static inline gsize
rs_lane_len (const RsLane *lane)
{
  return lane->len - lane->start;
}

/* Of a lane that is not empty. */
static inline gint64
rs_lane_time (const RsLane *lane)
{
  return lane->times[lane->start];
}

/* A full lane must have a piece dropped before the next append, and always has one. */
static inline gboolean
rs_lane_is_full (const RsLane *lane)
{
  return rs_lane_len (lane) > RS_LANE_SIZE / 2;
}

/* Its bytes since the last break. */
RsBytes rs_lane_last_run (const RsLane *lane);

/* Whether it has bytes that no silence has followed yet. */
static inline gboolean
rs_lane_is_open (const RsLane *lane)
{
  return lane->len > lane->start && lane->breaks[lane->len - 1] < RS_BREAK_SILENCE;
}

/* Whether the last byte was followed by a loss, or by the end of the capture. */
static inline gboolean
rs_lane_has_ended (const RsLane *lane)
{
  return lane->len > lane->start && lane->breaks[lane->len - 1] == RS_BREAK_END;
}

/* At most RS_LANE_APPEND_MAX bytes. `errors` are those of the first. */
void rs_lane_append (RsLane *lane, RsBytes bytes, gint64 time_ns, guint8 errors);

/* Marks what follows the last byte so far. */
void rs_lane_break (RsLane *lane, RsBreak kind);

/* The other side has begun to speak. If what is undecided is exactly a sound frame, no more of it is waited
 * for. */
void rs_lane_end_turn (RsLane *lane, const RsGuess *guess);

/* The first piece, or NULL until more bytes or a break decide it. */
const RsPiece *rs_lane_peek (RsLane *lane, const RsGuess *guess);
void rs_lane_drop (RsLane *lane);

/* For an empty lane: whether a chunk is exactly one sound frame. The piece points into the chunk, and has no
 * byte times. If the piece is used, call rs_lane_pass() in place of appending and dropping it. */
gboolean rs_lane_sees_whole (const RsLane *lane, const RsGuess *guess, const RsChunk *data, RsPiece *piece);
void rs_lane_pass (RsLane *lane, const RsPiece *whole);
