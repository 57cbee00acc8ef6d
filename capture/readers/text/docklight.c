/* Docklight's plain text log:  21.12.2026 10:15:00.010 [TX] - 04 01 19 1C  */
#include "capture/escapes.h"
#include "capture/notation.h"
#include "capture/readers/text/formats.h"
#include "capture/readers/text/row.h"

#include <string.h>

#define CHANNEL_MAX 40

typedef struct {
  gboolean started;
  RsDir dir;
  gboolean is_ascii;
  guint64 goes_on_at; /* the number of the line on which the text goes on after a <CR> or <LF> */
} Docklight;

/* Returns where the data begins, or NULL. */
static const char *
read_heading (const char *line, RsStamp *stamp, char channel[CHANNEL_MAX])
{
  const char *at = rs_stamp_parse (line + strspn (line, " \t"), stamp);

  if (!at || *(at += strspn (at, " \t")) != '[')
    return NULL;

  gsize len = strcspn (++at, "]");

  if (len == 0 || len >= CHANNEL_MAX || !at[len])
    return NULL;
  g_strlcpy (channel, at, len + 1);
  at += len + 1 + strspn (at + len + 1, " \t");
  return *at == '-' && (!at[1] || g_ascii_isspace (at[1])) ? at + 1 + strspn (at + 1, " \t") : NULL;
}

static gboolean
probe (const char *line)
{
  static const char *const levels[] = { "trace", "debug", "info", "warn", "warning", "error", NULL };
  char channel[CHANNEL_MAX];
  RsStamp stamp;

  if (!read_heading (line, &stamp, channel))
    return FALSE;

  /* Many programs' own logs have the same shape. */
  g_autofree char *name = g_ascii_strdown (channel, -1);

  return !g_strv_contains (levels, name);
}

static gboolean
read_decimal (const char *text, GByteArray *bytes)
{
  for (; *text; text += 3 + strspn (text + 3, " \t")) {
    guint64 value = g_ascii_strtoull (text, NULL, 10);
    guint8 byte = value;

    if (strspn (text, G_CSET_DIGITS) != 3 || value > 255)
      return FALSE;
    g_byte_array_append (bytes, &byte, 1);
  }
  return TRUE;
}

/* Docklight logs in hex, decimal or binary, always with leading zeros. */
static gboolean
read_bytes (const char *text, GByteArray *bytes)
{
  return read_decimal (text, bytes) || rs_row_read (text, bytes) == RS_ROW_WHOLE;
}

/* The ASCII log names control characters, as in <SOH>. It has no sure way to show a byte above 7F. */
static void
read_text (RsLog *log, Docklight *self, const char *text)
{
  GByteArray *bytes = rs_log_scratch (log);

  if (*text == '.' || strchr (text, RS_LINES_OTHER)) {
    rs_log_fail (log, "this log is in ASCII mode, which loses bytes; have Docklight log in HEX");
    return;
  }
  for (const char *at = text; *at;) {
    guint8 byte = *at;
    gsize name = *at == '<' ? rs_escape_read (at, RS_ESCAPES_NAMES, &byte) : 0;

    g_byte_array_append (bytes, &byte, 1);
    at += MAX (name, 1);
  }
  if (g_str_has_suffix (text, "<CR>") || g_str_has_suffix (text, "<LF>"))
    self->goes_on_at = rs_log_line_number (log) + 1;
  rs_log_data (log, self->dir, bytes->data, bytes->len, 0);
}

static void
read_line (RsLog *log, gpointer state, char *line)
{
  Docklight *self = state;
  GByteArray *bytes = rs_log_scratch (log);
  char channel[CHANNEL_MAX];
  RsStamp stamp;
  const char *data = read_heading (line, &stamp, channel);
  const Docklight *surveyed = rs_log_surveyed (log);

  if (!data && self->goes_on_at == rs_log_line_number (log) && !rs_stamp_parse_date (line, &stamp)) {
    read_text (log, self, line);
    return;
  }
  if (!data) {
    /* Data goes on below a comment that a Receive Sequence inserted. */
    data = g_strchug (line);
    if (self->started && !rs_stamp_parse_date (data, &stamp) && read_bytes (data, bytes) &&
        strlen (data) >= 3 * bytes->len - 1)
      rs_log_data (log, self->dir, bytes->data, bytes->len, 0);
    else
      rs_log_skip (log);
    return;
  }
  self->started = TRUE;
  self->dir = rs_log_end (log, channel);
  rs_log_set_time (log, &stamp);

  self->is_ascii |= strchr (data, '<') && rs_escapes_find (data, strlen (data)).named > 0;
  if (self->is_ascii || (surveyed && surveyed->is_ascii) || *data == '.' ||
      (strchr (data, RS_LINES_OTHER) && rs_row_read (data, bytes) == RS_ROW_NONE)) {
    read_text (log, self, data);
  } else if (read_bytes (data, bytes) ||
             (bytes->len == 0 && rs_notation_parse (data, -1, bytes, NULL) && bytes->len > 1)) {
    rs_log_data (log, self->dir, bytes->data, bytes->len, 0);
  } else if (bytes->len > 0 && strlen (data) > 1) {
    rs_log_data (log, self->dir, bytes->data, bytes->len, 0);
    rs_log_damage (log, self->dir, "cut short or damaged after byte %u", bytes->len);
  } else {
    rs_log_damage (log, self->dir, "cut short, or in ASCII mode; have Docklight log in HEX");
  }
}

const RsLogFormat rs_docklight_format = {
  "docklight", probe, read_line, .state_size = sizeof (Docklight), .settings = { .messages = TRUE },
};
