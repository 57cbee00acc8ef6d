/* What every source delivers: bytes as read() returned them, and the events around them. */
#pragma once

#include "capture/settings.h"

#define RS_TIME_NEVER G_MAXINT64
/* Sources keep times within 0 and this (the year 2106, pcap's limit), so that sums of times cannot overflow.
 */
#define RS_TIME_MAX (G_GINT64_CONSTANT (0xFFFFFFFF) * RS_NS_PER_S)

typedef enum {
  RS_DIR_TX, /* controller to display */
  RS_DIR_RX, /* display to controller */
  RS_DIR_UNKNOWN,
} RsDir;

/* What went wrong at a byte. */
typedef enum {
  RS_LINE_FRAMING = 1 << 0,
  RS_LINE_PARITY = 1 << 1,
  RS_LINE_BREAK = 1 << 2,
  RS_LINE_OVERRUN = 1 << 3, /* a buffer overflowed before this byte */
  RS_LINE_LOST = 1 << 4,    /* bytes are missing before this byte */
} RsLineErrors;

typedef enum {
  RS_CHUNK_DATA,     /* dir, data, len (at least 1); errors apply to data[0] */
  RS_CHUNK_SETTINGS, /* settings, which hold from here on */
  RS_CHUNK_CONTROL,  /* the control lines changed */
  RS_CHUNK_LOST,     /* a port went away: dir, and in data and len a line of UTF-8 that says what happened */
  RS_CHUNK_TICK,     /* nothing arrived until this time; never stored */
  RS_CHUNK_END,      /* the capture ended cleanly at this time */
  RS_CHUNK_NO_REPLY, /* the source itself says that nothing came back */
} RsChunkKind;

/* The pointers belong to the source, and last until it delivers its next chunk. */
typedef struct {
  RsChunkKind kind;
  RsDir dir;
  gint64 time_ns; /* since the Unix epoch; 0 where the source has no times */
  const guint8 *data;
  gsize len;
  guint8 errors;  /* RsLineErrors */
  guint8 control; /* the control lines, as the capture file stores them */
  const RsSettings *settings;
} RsChunk;

typedef void (*RsChunkFunc) (const RsChunk *chunk, gpointer user_data);

/* One line for the user that does not stop the work, such as a count of skipped lines. */
typedef void (*RsNoticeFunc) (const char *message, gpointer user_data);

/* The RsLineErrors in a 16550's line status register, whose bits USB chips and RFC 2217 use too. */
static inline guint8
rs_line_errors_of_status (guint8 status)
{
  return (status & 0x02 ? RS_LINE_OVERRUN : 0) | (status & 0x04 ? RS_LINE_PARITY : 0) |
         (status & 0x08 ? RS_LINE_FRAMING : 0) | (status & 0x10 ? RS_LINE_BREAK : 0);
}

static inline RsDir
rs_dir_opposite (RsDir dir)
{
  return dir == RS_DIR_UNKNOWN ? dir : dir == RS_DIR_TX ? RS_DIR_RX : RS_DIR_TX;
}
