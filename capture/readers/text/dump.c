/* Dumps with an offset before each row: xxd, hexdump -C, od -tx1, and Wireshark's view of a TCP stream, which
 * indents one direction. */
#include "capture/readers/text/formats.h"
#include "capture/readers/text/row.h"

#include <string.h>

#define REPEAT_MAX (16 << 20) /* bytes that one "*" may stand for */
#define OD_DIGITS 7

typedef struct {
  gboolean started;
  guint64 next; /* the offset that the next row should have */
} Stream;

typedef struct {
  Stream streams[2]; /* flush left, and indented */
  guint radix;       /* of the offsets; 0 until two rows have shown it */
  gboolean repeats;
  GByteArray *last;
} Dump;

/* The number of digits in the offset that begins the line, or 0. */
static gsize
offset_length (const char *line)
{
  gsize digits = strspn (line, RS_HEX_DIGITS);
  const char *after = line + digits;

  if (digits < 4 || digits > 16)
    return 0;
  if (*after == ':')
    return g_ascii_isspace (after[1]) ? digits : 0;

  gsize gap = strspn (after, " \t"), group = strspn (after + gap, RS_HEX_DIGITS);

  return gap > 0 && (digits == OD_DIGITS || (group == 2 && digits + gap >= 6)) ? digits : 0;
}

static gboolean
probe (const char *line)
{
  line += strspn (line, " \t");

  gsize digits = offset_length (line);

  return digits > 0 && *line == '0' && g_ascii_isxdigit (line[digits + strspn (line + digits, ": \t")]);
}

static guint64
read_offset (Dump *self, const Stream *stream, const char *text, gsize digits)
{
  static const guint radixes[] = { 16, 8, 10 };
  gboolean telling = stream->started && !self->repeats && stream->next >= 10;

  for (gsize i = 0; i < G_N_ELEMENTS (radixes) && telling && !self->radix; i++)
    if (g_ascii_strtoull (text, NULL, radixes[i]) == stream->next)
      self->radix = radixes[i];
  return g_ascii_strtoull (text, NULL, self->radix ? self->radix : digits == OD_DIGITS ? 8 : 16);
}

/* A list may number its messages 0001, 0002. */
static gboolean
is_line_number (const Stream *stream, const char *text, gsize digits)
{
  guint64 number = g_ascii_strtoull (text, NULL, 16);

  return digits < 6 && number > 0 && (stream->started ? number < stream->next : number == 1);
}

/* Accounts for the bytes between the last row and this offset. */
static void
move_to (RsLog *log, Dump *self, Stream *stream, RsDir dir, guint64 offset)
{
  guint64 gap = offset - stream->next;

  if (!stream->started || gap == 0 || offset == 0)
    ; /* in step, or the start of another dump */
  else if (offset < stream->next)
    rs_log_damage (log, dir, "the offset goes backwards, so rows are doubled or out of order");
  else if (!self->repeats || !self->last || gap % self->last->len)
    rs_log_damage (log, dir, "%" G_GUINT64_FORMAT " bytes are missing before this offset", gap);
  else if (gap > REPEAT_MAX)
    rs_log_fail (log, "the \"*\" above stands for more than the limit of %d bytes", REPEAT_MAX);
  else
    rs_log_repeat (log, dir, self->last->data, self->last->len, gap / self->last->len);
  self->repeats = FALSE;
  *stream = (Stream){ TRUE, offset };
}

static void
read_line (RsLog *log, gpointer state, char *line)
{
  Dump *self = state;
  const Dump *surveyed = rs_log_surveyed (log);
  const Dump *known = surveyed ? surveyed : self;
  gboolean indented = strspn (line, " ") >= 4;
  Stream *stream = &self->streams[indented];
  GByteArray *bytes = rs_log_scratch (log);
  gsize digits = offset_length (g_strchug (line));
  const char *data = line + digits + strspn (line + digits, ": \t");
  RsRow row = digits ? rs_row_read (data, bytes) : RS_ROW_NONE;
  gboolean has_ends = known->streams[0].started && known->streams[1].started;
  gsize bare = strspn (line, RS_HEX_DIGITS);

  if (self->last && g_str_equal (line, "*")) {
    self->repeats = TRUE;
  } else if (stream->started && bare >= 6 && !line[bare]) {
    move_to (log, self, stream, RS_DIR_UNKNOWN, read_offset (self, stream, line, bare));
  } else if (row == RS_ROW_NONE || is_line_number (stream, line, digits)) {
    rs_log_skip (log);
  } else if (row == RS_ROW_SWAPPED || (line[digits] != ':' && strspn (data, RS_HEX_DIGITS) > 2)) {
    rs_log_fail (log, "this dump shows words, whose byte order is unsure; use hexdump -C or plain xxd");
  } else {
    RsDir dir = has_ends ? rs_log_end (log, indented ? "indented" : "flush left") : RS_DIR_UNKNOWN;

    move_to (log, self, stream, dir, read_offset (self, stream, line, digits));
    rs_log_data (log, dir, bytes->data, bytes->len, 0);
    if (row == RS_ROW_BROKEN)
      rs_log_damage (log, dir, "cut short or damaged after byte %u", bytes->len);
    stream->next += bytes->len;
    self->last = self->last ? g_byte_array_set_size (self->last, 0) : g_byte_array_new ();
    g_byte_array_append (self->last, bytes->data, bytes->len);
  }
}

static void
finish (RsLog *log, gpointer state)
{
  if (((Dump *) state)->repeats)
    rs_log_damage (log, RS_DIR_UNKNOWN,
                   "the dump is cut short after \"*\", so the number of repeats is unknown");
}

static void
clear (gpointer state)
{
  g_clear_pointer (&((Dump *) state)->last, g_byte_array_unref);
}

const RsLogFormat rs_dump_format = {
  "hexdump", probe, read_line, finish, clear, sizeof (Dump), { .sides = RS_SIDES_UNSURE },
};
