#include "analysis/diagnose/sender/unwrap.h"

#include "dissectors/text.h"

#define SHORTEST_FRAME 4

/* Two random bytes are a character from 80 to FF once in 512 times. */
#define UTF8_CHARACTER_BITS 9
#define UTF16_TEXT_BITS 24
#define LINE_END_BITS 5

/* A digit from A up may have been typed as its decimal number, which is then read as hex. */
static int
digit_of_byte (guint byte)
{
  return byte <= 0x0F ? (int) byte : byte <= 0x15 ? (int) byte - 0x10 + 10 : -1;
}

static gboolean
unwrap_digit_bytes (RsBytes bytes, RsUnwrapped *result)
{
  for (gsize at = 0; at + 1 < bytes.len; at += 2) {
    int high = digit_of_byte (bytes.data[at]), low = digit_of_byte (bytes.data[at + 1]);

    if (high < 0 || low < 0)
      return FALSE;
    rs_wire_add (&result->inner, 1, high << 4 | low);
  }
  return bytes.len % 2 == 0 && result->inner.len >= SHORTEST_FRAME;
}

/* The byte that a sender took for this character, in Latin-1 or in the Windows code page that extends it. */
static int
byte_of_character (gunichar character)
{
  char utf8[6];
  gsize len = 0;

  if (character <= 0xFF)
    return (int) character;
  if (character == 0xFFFD)
    return 0xFD;

  g_autofree char *byte =
      g_convert (utf8, g_unichar_to_utf8 (character, utf8), "CP1252", "UTF-8", NULL, &len, NULL);

  return len == 1 ? (guint8) byte[0] : -1;
}

static gboolean
unwrap_utf8 (RsBytes bytes, RsUnwrapped *result)
{
  gboolean is_binary = FALSE;
  gsize wide = 0;

  for (gsize at = 0; at < bytes.len;) {
    const char *start = (const char *) bytes.data + at;
    gunichar character = *start ? g_utf8_get_char_validated (start, (gssize) (bytes.len - at)) : 0;
    int byte = g_unichar_validate (character) ? byte_of_character (character) : -1;

    if (byte < 0)
      return FALSE;
    rs_wire_add (&result->inner, 1, byte);
    result->is_lossy |= character == 0xFFFD;
    is_binary |= character == 0xFFFD || (g_unichar_iscntrl (character) && !rs_byte_ends_line (character) &&
                                         character != '\t' && !(at == 0 && character == 0x02));
    wide += character >= 0x80;
    at += g_utf8_next_char (start) - start;
  }
  /* Text may hold a degree sign or an accent on purpose. In binary, it also counts that no other byte has its
   * top bit set. */
  if (is_binary)
    result->bits = UTF8_CHARACTER_BITS * (bytes.len - result->inner.len) + (result->inner.len - wide) / 2;
  return wide > 0;
}

static gboolean
unwrap_utf16 (RsBytes bytes, RsUnwrapped *result)
{
  if (rs_bytes_u16 (bytes, 0) == 0xFFFE)
    bytes = rs_bytes_from (bytes, 2);
  for (gsize at = 0; at < bytes.len; at += 2) {
    if (rs_bytes_u8 (bytes, at + 1))
      return FALSE;
    rs_wire_add (&result->inner, 1, bytes.data[at]);
  }
  result->bits = rs_bytes_are_text (rs_wire_bytes (&result->inner)) ? UTF16_TEXT_BITS : 0;
  return bytes.len % 2 == 0 && result->inner.len >= SHORTEST_FRAME;
}

/* Even or odd parity in every byte, or the top bit always set, as mark parity and a second stop bit have it.
 */
static gboolean
unwrap_parity (RsBytes bytes, RsUnwrapped *result)
{
  gboolean seen[256] = { 0 };
  gsize odd = 0, high = 0, different = 0;

  for (gsize at = 0; at < bytes.len; at++) {
    odd += __builtin_parity (bytes.data[at]);
    high += bytes.data[at] >> 7;
    different += !seen[bytes.data[at]];
    seen[bytes.data[at]] = TRUE;
    rs_wire_add (&result->inner, 1, bytes.data[at] & 0x7F);
  }

  RsBytes inner = rs_wire_bytes (&result->inner);

  result->is_lossy = !rs_bytes_are_text (inner);
  /* Each new byte has the right top bit one time in two, and is printable three times in four. */
  if (!result->is_lossy)
    result->bits = 4 * different / 3 + (rs_byte_ends_line (inner.data[inner.len - 1]) ? LINE_END_BITS : 0);
  return bytes.len >= SHORTEST_FRAME - 1 && high && (odd == 0 || odd == bytes.len || high == bytes.len);
}

/* Takes one character at a time, since the frame may itself end in CR or LF. */
static gboolean
unwrap_added_end (RsBytes bytes, RsUnwrapped *result)
{
  rs_wire_set (&result->inner, rs_bytes_slice (bytes, 0, bytes.len - 1));
  return bytes.len > 1 && rs_without_line_end (bytes).len < bytes.len;
}

static gboolean
unwrap_cooked (RsBytes bytes, RsUnwrapped *result)
{
  for (gsize at = 0; at < bytes.len; at++)
    if (rs_bytes_u16 (bytes, at) != ('\r' << 8 | '\n'))
      rs_wire_add (&result->inner, 1, bytes.data[at]);
  return result->inner.len < bytes.len;
}

static gboolean
is_stray (guint byte)
{
  return byte == 0x00 || byte == 0xFF;
}

/* Likewise one at a time. */
static gboolean
unwrap_stray (RsBytes bytes, RsUnwrapped *result)
{
  gboolean is_before = is_stray (bytes.data[0]);

  rs_wire_set (&result->inner, rs_bytes_slice (bytes, is_before, bytes.len - 1));
  return bytes.len > SHORTEST_FRAME && (is_before || is_stray (bytes.data[bytes.len - 1]));
}

gboolean
rs_unwrap (RsBug bug, RsBytes bytes, RsUnwrapped *result)
{
  static gboolean (*const undo[RS_FIRST_RIVAL]) (RsBytes, RsUnwrapped *) = {
    [RS_BUG_HEX_TEXT] = rs_unspell_hex,
    [RS_BUG_TYPED_END] = rs_unspell_end,
    [RS_BUG_TYPED_MARKERS] = rs_unspell_markers,
    [RS_BUG_TYPED_ESCAPES] = rs_unspell_escapes,
    [RS_BUG_DECIMAL_TEXT] = rs_unspell_decimal,
    [RS_BUG_BYTE_AS_DIGIT] = rs_unspell_digits,
    [RS_BUG_DIGIT_AS_BYTE] = unwrap_digit_bytes,
    [RS_BUG_UTF8] = unwrap_utf8,
    [RS_BUG_UTF16] = unwrap_utf16,
    [RS_BUG_PARITY] = unwrap_parity,
    [RS_BUG_ADDED_END] = unwrap_added_end,
    [RS_BUG_COOKED] = unwrap_cooked,
    [RS_BUG_STRAY] = unwrap_stray,
  };

  result->inner.len = result->bits = 0;
  result->is_lossy = FALSE;
  return bytes.len && undo[bug](bytes, result) && result->inner.len;
}
