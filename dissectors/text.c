#include "dissectors/text.h"

static const char upper_digits[] = "0123456789ABCDEF";
static const char lower_digits[] = "0123456789abcdef";

/* Makes room for `len` characters, or returns NULL. */
static char *
claim (RsText *text, gsize len)
{
  char *at = text->at;

  if (len > (gsize) (text->end - at))
    return NULL;
  at[len] = '\0';
  text->at = at + len;
  return at;
}

static guint64
add_sign (RsText *text, gint64 number)
{
  if (number >= 0)
    return number;
  rs_text_add_char (text, '-');
  return -(guint64) number;
}

void
rs_text_add_int (RsText *text, gint64 number)
{
  rs_text_add_padded (text, add_sign (text, number), 0, 0);
}

void
rs_text_add_fixed (RsText *text, gint64 number, guint decimals)
{
  guint64 size = add_sign (text, number);
  guint64 unit = 1;

  for (guint i = 0; i < decimals; i++)
    unit *= 10;
  rs_text_add_padded (text, size / unit, 0, 0);
  rs_text_add_char (text, '.');
  rs_text_add_digits (text, size % unit, decimals);
}

void
rs_text_add_code (RsText *text, guint number, gsize size)
{
  rs_text_add (text, "0x");
  for (gsize digit = 2 * size; digit-- > 0;)
    rs_text_add_char (text, upper_digits[number >> 4 * digit & 0xF]);
}

void
rs_text_add_bytes (RsText *text, RsBytes bytes)
{
  gsize len = MIN (bytes.len, (gsize) (text->end - text->at + 1) / 3);
  char *at = len ? claim (text, 3 * len - 1) : NULL;

  for (gsize i = 0; at && i < len; i++) {
    *at++ = upper_digits[bytes.data[i] >> 4];
    *at++ = upper_digits[bytes.data[i] & 0xF];
    *at++ = i + 1 < len ? ' ' : '\0';
  }
}

void
rs_text_add_packed (RsText *text, RsBytes bytes)
{
  gsize len = MIN (bytes.len, (gsize) (text->end - text->at) / 2);
  char *at = claim (text, 2 * len);

  for (gsize i = 0; at && i < len; i++) {
    *at++ = lower_digits[bytes.data[i] >> 4];
    *at++ = lower_digits[bytes.data[i] & 0xF];
  }
}

void
rs_text_add_escaped (RsText *text, RsBytes bytes)
{
  for (gsize i = 0; i < bytes.len; i++) {
    guint8 c = bytes.data[i];

    if (c == '\r' || c == '\n')
      rs_text_add (text, c == '\r' ? "\\r" : "\\n");
    else if (c == '\\' || c == '"')
      rs_text_add (text, c == '"' ? "\\\"" : "\\\\");
    else if (g_ascii_isprint (c))
      rs_text_add_char (text, (char) c);
    else
      rs_text_add_len (text, (char[]){ '\\', 'x', upper_digits[c >> 4], upper_digits[c & 0xF] }, 4);
  }
}

void
rs_text_add_shown (RsText *text, RsBytes bytes)
{
  while (bytes.len) {
    const char *start = (const char *) bytes.data;
    gunichar c = g_utf8_get_char_validated (start, (gssize) bytes.len);
    gboolean shown = g_unichar_validate (c) && g_unichar_isprint (c);
    gsize len = shown ? (gsize) (g_utf8_next_char (start) - start) : 1;

    if (shown)
      rs_text_add_len (text, start, len);
    else
      rs_text_add_escaped (text, rs_bytes_slice (bytes, 0, 1));
    bytes = rs_bytes_from (bytes, len);
  }
}

char *
rs_text_shown (const char *string)
{
  gsize len = strlen (string);
  RsText text = rs_text_on (g_malloc (4 * len + 1), 4 * len + 1);

  rs_text_add_shown (&text, (RsBytes){ (const guint8 *) string, len });
  return text.start;
}

void
rs_text_vprintf (RsText *text, const char *format, va_list args)
{
  int len = g_vsnprintf (text->at, text->end - text->at + 1, format, args);

  if (len >= 0 && len <= text->end - text->at) {
    text->at += len;
  } else {
    const char *whole;

    g_utf8_validate (text->at, -1, &whole);
    text->at += whole - text->at;
    *text->at = '\0';
  }
}

void
rs_text_printf (RsText *text, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  rs_text_vprintf (text, format, args);
  va_end (args);
}

void
rs_text_add_quoted (RsText *text, RsBytes bytes)
{
  rs_text_add_char (text, '"');
  rs_text_add_escaped (text, bytes);
  rs_text_add_char (text, '"');
}

gboolean
rs_bytes_are_text (RsBytes bytes)
{
  gsize printable = 0;

  for (gsize i = 0; i < bytes.len; i++) {
    guint byte = bytes.data[i];
    gboolean is_start_marker = i == 0 && (byte == 0x02 || byte == 0x1B);

    if (g_ascii_isprint (byte))
      printable++;
    else if (byte == 0x03 ? g_ascii_isprint (rs_bytes_u8 (bytes, i + 1))
                          : !rs_byte_ends_line (byte) && byte != '\t' && !is_start_marker)
      return FALSE;
  }
  return printable > 0;
}
