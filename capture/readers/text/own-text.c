/* rsdump's own listing, with any time column, and with or without a system log's prefix:
 *
 *      2  10:15:00.050  RX  sicp 1  report power on    05 01 19 02 1F   40 ms after #1
 */
#include "capture/notation.h"
#include "capture/readers/text/formats.h"
#include "capture/readers/text/own.h"

#include <string.h>

#define PREFIX_MAX 256

typedef struct {
  RsOwn own;
  gint64 elapsed_ns; /* the sum of -t delta */
  /* A record's findings stand below it, so it waits for the next. */
  gboolean has_record;
  RsOwnRecord record;
  GByteArray *bytes;
} Listing;

/* "lg 1  get", but not "aa 01  a comment". */
static gboolean
starts_with_name (const char *text)
{
  gsize len = strspn (text, G_CSET_a_2_z G_CSET_DIGITS "-");
  const char *rest = text + len;

  if (rest[0] == ' ' && g_ascii_isdigit (rest[1]))
    rest += 1 + strspn (rest + 1, G_CSET_DIGITS);
  return strspn (text, "0123456789abcdefx-") < len && g_str_has_prefix (rest, "  ") &&
         g_ascii_islower (rest[2]);
}

/* Returns what follows the direction, or NULL. */
static const char *
read_columns (const char *text, RsOwnRecord *record, gboolean *is_delta)
{
  static const char *const marks[] = {
    [RS_DIR_TX] = "TX  ", [RS_DIR_RX] = "RX  ", [RS_DIR_UNKNOWN] = "??  "
  };
  char *after_n;

  *record = RS_OWN_RECORD;
  if (!g_ascii_isdigit (*text))
    return NULL;
  record->n = g_ascii_strtoull (text, &after_n, 10);
  if (!g_str_has_prefix (after_n, "  "))
    return NULL;
  text = after_n + strspn (after_n, " ");

  const char *end = rs_stamp_parse_any (text, &record->stamp);

  *is_delta = *text == '+';
  record->has_stamp = end != NULL;
  text = end ? end + strspn (end, " ") : text;
  record->is_event = g_str_has_prefix (text, "--  ");
  for (gsize dir = 0; dir < G_N_ELEMENTS (marks); dir++)
    if (g_str_has_prefix (text, marks[dir]))
      record->dir = dir;

  /* A protocol's name follows, where a log written by hand has its bytes. */
  if (!record->is_event && !g_str_has_prefix (text, marks[record->dir]))
    return NULL;
  text += strlen ("TX  ");
  return strspn (text, G_CSET_a_2_z) >= 4 || starts_with_name (text) ? text : NULL;
}

static const char *
find_record (const char *line, RsOwnRecord *record, gboolean *is_delta)
{
  for (const char *at = line; *at && at < line + PREFIX_MAX; at += strcspn (at, RS_BLANKS)) {
    const char *rest = read_columns (at += strspn (at, RS_BLANKS), record, is_delta);

    if (rest)
      return rest;
  }
  return NULL;
}

static gboolean
probe (const char *line)
{
  RsOwnRecord record;
  gboolean is_delta;

  return find_record (line, &record, &is_delta) != NULL;
}

/* "error no-reply: text" */
static gboolean
read_finding (char *line, RsOwnRecord *record)
{
  static const char *const severities[] = { "error ", "warning ", "note " };

  for (gsize i = 0; i < G_N_ELEMENTS (severities); i++) {
    char *code = strstr (line, severities[i]);
    char *colon = code ? code + strlen (severities[i]) : NULL;

    if (colon && *(colon += strspn (colon, G_CSET_a_2_z "-")) == ':') {
      *colon = '\0';
      rs_own_note_finding (record, code, g_strchug (colon + 1));
      return TRUE;
    }
  }
  return FALSE;
}

/* A frame of a text protocol, which ends at `end`. Within it, a quote always has a backslash before it. */
static gboolean
read_quoted (const char *text, const char *end, GByteArray *bytes)
{
  const char *start = end - 2;

  while (start > text + 2 && (*start != '"' || start[-1] == '\\'))
    start--;

  g_autofree char *quoted = g_strndup (start, end - start);

  return !g_str_has_prefix (text, "garbage ") && g_str_has_prefix (start - 2, "  \"") &&
         rs_notation_parse_text (quoted, bytes, NULL);
}

/* They are the last column but for the pairing: single-spaced pairs, or text in quotes. */
static gboolean
read_bytes (const char *text, GByteArray *bytes)
{
  const char *end = text + strlen (text), *hash = strrchr (text, '#');

  if (hash && !strchr (hash, '"'))
    for (end = hash; end > text + 1 && !(end[-1] == ' ' && end[-2] == ' ');)
      end--;
  while (end > text && end[-1] == ' ')
    end--;
  if (end > text + 4 && end[-1] == '"')
    return read_quoted (text, end, bytes);

  const char *start = end;

  while (start > text + 3 && g_ascii_isxdigit (start[-1]) && g_ascii_isxdigit (start[-2]) && start[-3] == ' ')
    start -= 3;
  return start < end && start[-1] == ' ' && rs_notation_parse (start, end - start, bytes, NULL);
}

static void
deliver (RsLog *log, Listing *self)
{
  if (self->has_record)
    rs_own_deliver (log, &self->own, &self->record, self->bytes->data, self->bytes->len);
  self->has_record = FALSE;
}

static void
read_line (RsLog *log, gpointer state, char *line)
{
  Listing *self = state;
  RsOwnRecord record;
  gboolean is_delta;
  const char *rest = find_record (line, &record, &is_delta);

  if (!rest) {
    /* The field tree and the hex dump only repeat the record's bytes. */
    if (!self->has_record || (!read_finding (line, &self->record) && !strstr (line, "        ")))
      rs_log_skip (log);
    return;
  }
  deliver (log, self);
  if (is_delta || (self->elapsed_ns && record.has_stamp && record.stamp.ns < 0))
    record.stamp.ns = self->elapsed_ns = CLAMP (self->elapsed_ns + record.stamp.ns, 0, RS_TIME_MAX);
  self->bytes = self->bytes ? g_byte_array_set_size (self->bytes, 0) : g_byte_array_new ();
  self->record = record;
  self->has_record = TRUE;
  if (record.is_event)
    read_finding (line + (rest - line), &self->record);
  else if (!read_bytes (rest, self->bytes))
    rs_log_damage (log, record.dir, "the record's bytes are cut short or wrapped");
}

static void
finish (RsLog *log, gpointer state)
{
  deliver (log, state);
  rs_own_finish (log, state);
}

static void
clear (gpointer state)
{
  g_clear_pointer (&((Listing *) state)->bytes, g_byte_array_unref);
}

const RsLogFormat rs_own_text_format = {
  "rsdump", probe, read_line, finish, clear, sizeof (Listing), { .sides = RS_SIDES_UNSURE, .messages = TRUE },
};
