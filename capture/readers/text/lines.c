#include "capture/readers/text/lines.h"

#include "capture/escapes.h"
#include "capture/notation.h"

#include <string.h>

#define END ((gunichar) -1)
#define ESCAPE '\033'
#define DOS_END_OF_FILE '\032'
#define BYTE_ORDER_MARK 0xFEFF

struct RsLines {
  RsInput *input;
  RsEncoding encoding;
  GString *line;
  guint64 number;
  guint trailing_blanks;
  gboolean keeps_all, keeps_strings, after_cr, ended;
  gboolean in_string, after_backslash;
  GError *error;
  gsize at, len;
  guint8 buffer[16384];
};

static gunichar
unit_at (RsEncoding encoding, const guint8 *bytes)
{
  gunichar unit = 0;

  for (guint i = 0; i < encoding.unit; i++)
    unit = unit << 8 | bytes[encoding.big_endian ? i : encoding.unit - 1 - i];
  return MIN (unit, 0x10FFFF);
}

static gboolean
is_control (gunichar c)
{
  return c < ' ' && !g_ascii_isspace (c) && c != ESCAPE && c != DOS_END_OF_FILE;
}

RsEncoding
rs_encoding_guess (const guint8 *head, gsize len)
{
  static const RsEncoding wide[] = { { 4, FALSE }, { 4, TRUE }, { 2, FALSE }, { 2, TRUE } };

  for (gsize i = 0; i < G_N_ELEMENTS (wide); i++) {
    gsize units = len / wide[i].unit, ascii = 0;

    for (gsize n = 0; n < units; n++) {
      gunichar c = unit_at (wide[i], head + n * wide[i].unit);

      ascii += c < 0x80 && !is_control (c);
    }
    if (units > 0 && (unit_at (wide[i], head) == BYTE_ORDER_MARK || ascii * 4 > units * 3))
      return wide[i];
  }
  return (RsEncoding){ 1 };
}

gboolean
rs_encoding_is_text (RsEncoding encoding, const guint8 *head, gsize len)
{
  gsize units = len / encoding.unit, controls = 0;

  for (gsize n = 0; n < units; n++)
    controls += is_control (unit_at (encoding, head + n * encoding.unit));
  return controls * 50 <= units;
}

RsLines *
rs_lines_new (RsInput *input, RsEncoding encoding)
{
  RsLines *lines = g_new0 (RsLines, 1);

  lines->input = input;
  lines->encoding = encoding;
  lines->line = g_string_new (NULL);
  return lines;
}

void
rs_lines_free (RsLines *lines)
{
  g_string_free (lines->line, TRUE);
  g_clear_error (&lines->error);
  g_free (lines);
}

void
rs_lines_keep_all (RsLines *lines)
{
  lines->keeps_all = TRUE;
}

void
rs_lines_keep_strings (RsLines *lines)
{
  lines->keeps_strings = TRUE;
}

guint
rs_lines_trailing_blanks (const RsLines *lines)
{
  return lines->trailing_blanks;
}

guint64
rs_lines_number (const RsLines *lines)
{
  return lines->number;
}

static gboolean
have (RsLines *lines, gsize count)
{
  while (lines->len - lines->at < count && !lines->ended) {
    lines->len -= lines->at;
    memmove (lines->buffer, lines->buffer + lines->at, lines->len);
    lines->at = 0;

    gssize got = rs_input_read (lines->input, lines->buffer + lines->len, sizeof lines->buffer - lines->len,
                                &lines->error);

    lines->ended = got <= 0;
    lines->len += MAX (got, 0);
  }
  return lines->len - lines->at >= count;
}

/* Which code page it is does not matter: Windows' all agree on the characters that can stand among bytes. */
static gunichar
from_code_page (guint8 byte)
{
  static const gunichar punctuation[] = { 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014 };

  if (byte == 0x85) /* an ellipsis, where Unicode has a line break */
    return 0x2026;
  return byte >= 0x91 && byte <= 0x97 ? punctuation[byte - 0x91] : byte;
}

static gunichar
next_char (RsLines *lines)
{
  if (!have (lines, lines->encoding.unit))
    return END;

  gunichar c = unit_at (lines->encoding, lines->buffer + lines->at);
  gsize size = lines->encoding.unit;

  if (size == 1 && c >= 0x80) {
    gsize sequence = (guchar) g_utf8_skip[c];
    gunichar decoded = have (lines, sequence)
                           ? g_utf8_get_char_validated ((char *) lines->buffer + lines->at, (gssize) sequence)
                           : END;

    size = decoded < (gunichar) -2 ? sequence : 1;
    c = size > 1 ? decoded : from_code_page (c);
  }
  lines->at += size;
  return c;
}

static char
to_ascii (gunichar c)
{
  if (c >= ' ' && c < 0x80)
    return (char) c;
  if (c == '\t' || c == ESCAPE || c == '\a')
    return (char) c;
  if (c == '\f' || c == '\v' || c == DOS_END_OF_FILE)
    return ' ';
  if (c == 0x241B) /* how a copy from a terminal shows the start of a colour code */
    return ESCAPE;
  if (c == 0x2190 || c == 0x2192)
    return c == 0x2190 ? '<' : '>';
  if (c >= 0xFF01 && c <= 0xFF5E) /* the full-width forms of East Asian keyboards */
    return (char) (c - 0xFF01 + '!');

  char plain = c < ' ' ? '\0' : rs_notation_plain_char (c);

  return plain ? plain : RS_LINES_OTHER;
}

/* The length of the terminal sequence here, or 0. syslog and `cat -v` spell its first character out. */
static gsize
sequence_length (const char *text)
{
  gsize len = *text == ESCAPE                    ? 1
              : g_str_has_prefix (text, "#033[") ? 4
              : g_str_has_prefix (text, "^[[")   ? 2
                                                 : 0;

  if (len == 1 && text[1] == ']') { /* a window title */
    len = 2 + strcspn (text + 2, "\a\033");
    return len + (text[len] == ESCAPE && text[len + 1] == '\\' ? 2 : text[len] == '\a');
  }
  if (len == 1 && text[1] == '(' && text[2])
    return 3;
  if (len == 0 || text[len] != '[')
    return 0;
  len += 1 + strspn (text + len + 1, G_CSET_DIGITS ";:?");
  return len + (text[len] != '\0');
}

static char *
strip_sequences (char *line)
{
  char *out = strpbrk (line, "\033\a#^");

  for (const char *in = out; in && *in;) {
    gsize skip = sequence_length (in);

    if (skip == 0)
      *out++ = *in == ESCAPE || *in == '\a' ? RS_LINES_OTHER : *in;
    in += MAX (skip, 1);
  }
  if (out)
    *out = '\0';
  return line;
}

static void
append (RsLines *lines, gunichar c)
{
  static const gunichar first_picture = 0x2400; /* U+2400 to U+241F picture the control characters */
  char ascii = to_ascii (c);
  gboolean is_kept = lines->in_string ? c >= 0x80 : lines->keeps_all && ascii == RS_LINES_OTHER && c;

  if (lines->keeps_strings) {
    lines->in_string ^= c == '"' && !lines->after_backslash;
    lines->after_backslash = c == '\\' && !lines->after_backslash;
  }
  if (is_kept && g_unichar_validate (c))
    g_string_append_unichar (lines->line, c);
  else if (ascii == RS_LINES_OTHER && c >= first_picture && c < first_picture + ' ')
    g_string_append_printf (lines->line, "<%s>", rs_escape_name (c - first_picture));
  else
    g_string_append_c (lines->line, ascii);
}

/* Reads a line onto the end of the buffer. */
static gboolean
read_on (RsLines *lines, GError **error)
{
  GString *line = lines->line;
  gsize start = line->len;

  lines->in_string = lines->after_backslash = FALSE;
  for (;;) {
    gunichar c = next_char (lines);
    gboolean ends_crlf = c == '\n' && lines->after_cr;

    lines->after_cr = c == '\r';
    if (c == END && (lines->error || line->len == start)) {
      if (lines->error)
        g_propagate_error (error, g_steal_pointer (&lines->error));
      return FALSE;
    }
    if (ends_crlf || c == BYTE_ORDER_MARK)
      continue;
    if (c == END || c == '\n' || c == '\r' || c == 0x85 || c == 0x2028 || c == 0x2029)
      break;
    if (line->len >= RS_LINE_MAX)
      return rs_input_fail (lines->input, error,
                            "line %" G_GUINT64_FORMAT
                            " is longer than the limit of %d characters; break it into lines",
                            lines->number + 1, RS_LINE_MAX);
    append (lines, c);
  }

  gsize len = start + strlen (lines->keeps_all ? line->str + start : strip_sequences (line->str + start));

  for (lines->trailing_blanks = 0; len > 0 && g_ascii_isspace (line->str[len - 1]); len--)
    lines->trailing_blanks += line->str[len - 1] == ' ';
  g_string_truncate (line, len);
  lines->number++;
  return TRUE;
}

char *
rs_lines_next (RsLines *lines, GError **error)
{
  g_string_truncate (lines->line, 0);
  return read_on (lines, error) ? lines->line->str : NULL;
}

gboolean
rs_lines_join_next (RsLines *lines, char **line, GError **error)
{
  gsize len = lines->line->len;

  g_string_append_c (lines->line, ' ');

  gboolean joined = read_on (lines, error);

  *line = (joined ? lines->line : g_string_truncate (lines->line, len))->str;
  return joined;
}
