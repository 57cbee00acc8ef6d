#include "capture/readers/tcp/reassembly.h"

#include "capture/telnet.h"

#include <string.h>

#define HOLE_WAIT_NS (10 * RS_NS_PER_S) /* several retransmissions of a slow embedded stack */
#define START_WAIT_NS (RS_NS_PER_S / 10)
#define HELD_PIECES_MAX 256
#define HELD_BYTES_MAX (1 << 20)
#define WINDOW (1 << 20) /* a sequence number further off than this belongs to another connection */

typedef struct {
  guint32 next; /* the sequence number of the next byte to deliver */
  guint32 first;
  guint8 started, closed;
} Stream;

typedef struct {
  Stream streams[2]; /* by RsDir */
  RsTelnetFilter telnet;
} Connection;

/* Part of a stream. One without bytes only shows that the stream has come this far. */
typedef struct {
  Connection *connection;
  RsDir dir;
  gint64 time_ns;
  guint32 seq;
  guint8 flags;
  gsize len, missing;
  guint8 data[];
} Piece;

struct RsReassembly {
  Connection *connections; /* by the client's port */
  GQueue held;
  gsize held_bytes;
  Piece *delivered;
  gint64 last_ns;
  guint baud;
  char text[80];
};

RsReassembly *
rs_reassembly_new (void)
{
  RsReassembly *self = g_new0 (RsReassembly, 1);

  self->connections = g_new0 (Connection, G_MAXUINT16 + 1);
  return self;
}

void
rs_reassembly_free (RsReassembly *reassembly)
{
  g_queue_clear_full (&reassembly->held, g_free);
  g_free (reassembly->delivered);
  g_free (reassembly->connections);
  g_free (reassembly);
}

static void
hold (RsReassembly *self, const Piece *head, const guint8 *data)
{
  Piece *piece = g_malloc (sizeof *piece + head->len);

  *piece = *head;
  memcpy (piece->data, data, head->len);
  g_queue_push_tail (&self->held, piece);
  self->held_bytes += head->len;
}

void
rs_reassembly_add (RsReassembly *reassembly, RsDir dir, const RsSegment *segment)
{
  Connection *connection = &reassembly->connections[dir == RS_DIR_TX ? segment->from.port : segment->to.port];
  gboolean is_syn = (segment->flags & RS_TCP_SYN) != 0, is_reset = segment->flags & RS_TCP_RST;

  if (segment->flags & RS_TCP_ACK && !is_syn && !is_reset)
    hold (reassembly, &(Piece){ connection, rs_dir_opposite (dir), segment->time_ns, segment->ack },
          segment->data);
  hold (reassembly,
        &(Piece){ connection, dir, segment->time_ns, segment->seq + is_syn, segment->flags,
                  is_reset ? 0 : segment->len, is_reset ? 0 : segment->missing },
        segment->data);
}

static Stream *
stream_of (const Piece *piece)
{
  return &piece->connection->streams[piece->dir];
}

static gint64
distance (guint32 from, guint32 to)
{
  return (gint32) (to - from);
}

static void
drop_head (RsReassembly *self)
{
  g_free (self->delivered);
  self->delivered = g_queue_pop_head (&self->held);
  self->held_bytes -= self->delivered->len;
}

/* Moves the head behind the last piece that has bytes which should come before it. Its reader could not have
 * had it any sooner, so it takes that piece's time. */
static gboolean
yield_to_earlier_bytes (RsReassembly *self)
{
  Piece *head = g_queue_peek_head (&self->held);
  const Stream *stream = stream_of (head);

  for (GList *link = self->held.head->next; link; link = link->next) {
    const Piece *piece = link->data;
    gint64 lead = distance (piece->seq, head->seq);

    if (stream_of (piece) == stream && piece->len > 0 && lead > 0 && lead < WINDOW &&
        (!stream->started || distance (stream->next, piece->seq + piece->len) > 0)) {
      head->time_ns = MAX (head->time_ns, piece->time_ns);
      g_queue_insert_after (&self->held, link, g_queue_pop_head (&self->held));
      return TRUE;
    }
  }
  return FALSE;
}

static gboolean
may_wait (const RsReassembly *self, const Piece *head, gint64 now_ns)
{
  return now_ns - head->time_ns < (stream_of (head)->started ? HOLE_WAIT_NS : START_WAIT_NS) &&
         self->held.length < HELD_PIECES_MAX && self->held_bytes < HELD_BYTES_MAX;
}

/* The bytes were sent at some time after the last chunk, which is as much as is known. */
static gboolean
report_hole (RsReassembly *self, const Piece *piece, gint64 count, RsChunk *chunk)
{
  g_snprintf (self->text, sizeof self->text,
              "the capture lacks %" G_GINT64_FORMAT " byte%s of the TCP stream", count,
              count == 1 ? "" : "s");
  piece->connection->telnet.streams[piece->dir] = (RsTelnet){ 0 };
  self->last_ns = self->last_ns ? self->last_ns : piece->time_ns;
  *chunk =
      (RsChunk){ RS_CHUNK_LOST, piece->dir, self->last_ns, (const guint8 *) self->text, strlen (self->text) };
  return TRUE;
}

static void
note_handshake (Piece *piece)
{
  Stream *stream = stream_of (piece);

  if (piece->flags & RS_TCP_RST)
    piece->connection->streams[RS_DIR_TX].closed = piece->connection->streams[RS_DIR_RX].closed = TRUE;
  if (piece->flags & RS_TCP_SYN && (!stream->started || stream->closed || stream->first != piece->seq)) {
    if (piece->dir == RS_DIR_TX)
      *piece->connection = (Connection){ 0 };
    *stream = (Stream){ piece->seq, piece->seq, TRUE };
  }
  piece->flags &= ~RS_TCP_SYN;
}

/* An empty piece may be one ahead for a FIN that was not captured, and after a reset it may be anywhere. */
static gboolean
tells_nothing (const Piece *piece, gint64 gap)
{
  const Stream *stream = stream_of (piece);

  return piece->len + piece->missing == 0 &&
         (!stream->started || stream->closed || gap <= 1 || gap > G_MAXUINT16);
}

/* Delivers what is new in a piece that is not ahead of its stream, and drops it when nothing of it is left.
 */
static gboolean
deliver (RsReassembly *self, Piece *piece, RsChunk *chunk)
{
  Stream *stream = stream_of (piece);
  RsTelnetFilter *telnet = &piece->connection->telnet;
  gsize old = distance (piece->seq, stream->next), sent = piece->len + piece->missing;
  gboolean has_chunk = old < sent;

  if (old < piece->len) {
    guint8 *data = piece->data + old;
    gsize len = rs_telnet_strip (telnet, piece->dir, data, piece->len - old, data);

    has_chunk = len > 0;
    self->baud = telnet->baud ? telnet->baud : self->baud;
    stream->next = piece->seq + piece->len;
    self->last_ns = MAX (self->last_ns, piece->time_ns);
    *chunk = (RsChunk){ RS_CHUNK_DATA, piece->dir, self->last_ns, data, len };
  } else if (old < sent) {
    stream->next = piece->seq + sent;
    self->last_ns = MAX (self->last_ns, piece->time_ns);
    report_hole (self, piece, (gint64) (sent - old), chunk);
  }
  if (old >= piece->len || piece->missing == 0) {
    stream->closed |= piece->flags & RS_TCP_FIN;
    drop_head (self);
  }
  return has_chunk;
}

guint
rs_reassembly_baud (const RsReassembly *reassembly)
{
  return reassembly->baud;
}

gboolean
rs_reassembly_next (RsReassembly *reassembly, gint64 now_ns, RsChunk *chunk)
{
  Piece *head;

  while ((head = g_queue_peek_head (&reassembly->held))) {
    note_handshake (head);

    Stream *stream = stream_of (head);
    gint64 gap = distance (stream->next, head->seq);

    if (tells_nothing (head, gap)) {
      stream->closed |= head->flags & RS_TCP_FIN;
      drop_head (reassembly);
    } else if (stream->started && ABS (gap) > WINDOW) {
      *stream = (Stream){ 0 };
    } else if (stream->started && gap <= 0) {
      if (deliver (reassembly, head, chunk))
        return TRUE;
    } else if (!yield_to_earlier_bytes (reassembly)) {
      gboolean started = stream->started;

      if (may_wait (reassembly, head, now_ns))
        return FALSE;
      stream->started = TRUE;
      stream->next = head->seq;
      if (started)
        return report_hole (reassembly, head, gap, chunk);
    }
  }
  return FALSE;
}
