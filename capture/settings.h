/* What is known about how a capture was taken, and the text that a capture file keeps it in. */
#pragma once

#include <glib.h>

#define RS_NS_PER_MS G_GINT64_CONSTANT (1000000)
#define RS_NS_PER_S G_GINT64_CONSTANT (1000000000)
#define RS_BAUD_MAX 12000000
/* Those that a list of choices offers, as initialisers. */
#define RS_OFFERED_BAUDS "1200", "2400", "4800", "9600", "19200", "38400", "57600", "115200"
#define RS_DEFAULT_TOLERANCE_MS 25

typedef struct {
  guint8 data_bits; /* 5 to 8; 0 where the format is unknown */
  char parity;      /* N, E, O, M or S */
  guint8 stop_bits;
} RsLineFormat;

#define RS_LINE_8N1 ((RsLineFormat){ 8, 'N', 1 })

typedef enum {
  RS_TIMES_FINE,
  RS_TIMES_SECONDS, /* shown, but too coarse to judge */
  RS_TIMES_NONE,
} RsTimes;

/* Which directions the source would have shown, had they carried anything. */
typedef enum {
  RS_SIDES_BOTH,
  RS_SIDES_TX,
  RS_SIDES_RX,
  RS_SIDES_UNSURE, /* a plain dump of bytes: only its content can tell */
} RsSides;

typedef enum {
  RS_MEDIUM_SERIAL,
  RS_MEDIUM_VIRTUAL, /* a pty or the simulator: bytes take no time */
  RS_MEDIUM_NETWORK,
} RsMedium;

/* What the time of TX bytes stands for. */
typedef enum {
  RS_STAMPS_HEARD,     /* they have crossed the wire */
  RS_STAMPS_WRITTEN,   /* the display's port has just taken them */
  RS_STAMPS_FORWARDED, /* a proxy has them, and passes them on if it can */
} RsStamps;

/* Plain data. All zero is a valid value: a timed serial capture of both sides, of which no more is known. */
typedef struct {
  guint baud; /* 0 where unknown */
  RsLineFormat line;
  char protocol[32]; /* what the user said that the display speaks, or empty */
  guint timeout_ms;  /* 0 for the default */
  gboolean has_tolerance;
  guint tolerance_ms;
  RsTimes times;
  RsSides sides;
  RsMedium medium;
  gboolean messages;     /* each chunk is a line of a log, so a message probably ends with it */
  gboolean guessed_dirs; /* the source names two ends, but not which of them is the controller */
  gboolean unended;      /* the logger took the line end off each message of text */
  RsStamps tx_stamps;
  gboolean remote; /* a network lies between the serial line and the clock */
} RsSettings;

/* "rsdump 1 baud=9600 line=8N1 ...". Free with g_free(). */
char *rs_settings_format (const RsSettings *settings);

/* Returns FALSE, and leaves `settings` alone, if the text is no settings record. Unknown keys are ignored. */
gboolean rs_settings_parse (const guint8 *text, gsize len, RsSettings *settings);

/* Reads "8N1" and its like, in any case. */
gboolean rs_line_format_parse (const char *text, RsLineFormat *line);

/* "8N1" */
typedef struct {
  char text[4];
} RsLineName;

static inline RsLineName
rs_line_name (RsLineFormat line)
{
  return (RsLineName){ { (char) ('0' + line.data_bits), line.parity, (char) ('0' + line.stop_bits) } };
}

/* Whether a UART at the one rate understands the other. */
gboolean rs_baud_is_near (guint actual, guint wanted);

/* How long an adapter may hold bytes back. */
gint64 rs_tolerance_ns (const RsSettings *settings);

/* How often it may do so within one frame: once for a full buffer, and once more for the rest. */
#define RS_FRAME_DELAYS 2

/* Whether the times are those of a serial line, give or take an adapter's delay. */
gboolean rs_settings_show_wire (const RsSettings *settings);

/* No device starts to answer sooner than this after the end of a request; 0 where the capture cannot show it.
 */
gint64 rs_settings_turnaround_ns (const RsSettings *settings);

/* How long one character takes on the wire; 0 where the baud is unknown. */
gint64 rs_settings_char_ns (const RsSettings *settings);

/* How long so many bytes on TX are still on the wire after their time stamp. */
gint64 rs_settings_sending_ns (const RsSettings *settings, gsize len);
