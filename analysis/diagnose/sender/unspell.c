/* Reads bytes back that a sender has spelt out as text. */
#include "analysis/diagnose/sender/unwrap.h"
#include "capture/notation.h"
#include "dissectors/text.h"

#define FEWEST_BYTES 3
#define FEWEST_TO_PROVE 4
#define AFFIX_MAX 6

/* Evidence, against a protocol that has such text on purpose. Hardly any has escapes, a few have hex pairs
 * with spaces, and many have packed hex; but those end their lines. */
#define ESCAPE_BITS 24
#define SPACED_BITS 14
#define PACKED_BITS 12
/* Binary data end in one of the short escapes by chance once in 2^14 times. */
#define TWO_BYTES_BITS 14

/* Without the line end or the 00 that a sender may add to its text. FALSE if the rest is not text. */
static gboolean
trim (RsBytes *text)
{
  while (text->len && (!text->data[text->len - 1] || g_ascii_isspace (text->data[text->len - 1])))
    text->len--;
  for (gsize i = 0; i < text->len; i++)
    if (!g_ascii_isprint (text->data[i]))
      return FALSE;
  return text->len > 0;
}

/* Below 0 if no two hex digits stand there. */
static int
hex_pair_at (RsBytes text, gsize at)
{
  int high = g_ascii_xdigit_value ((char) rs_bytes_u8 (text, at)),
      low = g_ascii_xdigit_value ((char) rs_bytes_u8 (text, at + 1));

  return high < 0 || low < 0 ? -1 : high << 4 | low;
}

/* Whether the text is one pattern over and over, with two hex digits at `first` in each `period`. */
static gboolean
read_pattern (RsBytes text, gsize first, gsize period, RsWire *spelt)
{
  spelt->len = 0;
  for (gsize at = 0; at < text.len; at++) {
    guint byte = text.data[at];

    if (at % period == first) {
      if (hex_pair_at (text, at) < 0)
        return FALSE;
      rs_wire_add (spelt, 1, hex_pair_at (text, at++));
    } else if (at < period ? g_ascii_isalnum (byte) && !strchr ("0xXhH", (int) byte)
                           : byte != text.data[at - period]) {
      return FALSE;
    }
  }
  return spelt->len >= FEWEST_BYTES;
}

static guint
pattern_bits (RsBytes text, gsize period, gboolean is_ended, RsBytes spelt)
{
  gboolean has_letter = FALSE;

  for (gsize i = 0; i < text.len; i++)
    has_letter |= g_ascii_isalpha (text.data[i]);
  if (period > 3 || (spelt.len >= FEWEST_TO_PROVE && rs_bytes_are_text (spelt) &&
                     rs_byte_ends_line (spelt.data[spelt.len - 1])))
    return ESCAPE_BITS;
  /* Digits alone may be a list of decimal numbers. */
  if (spelt.len < FEWEST_TO_PROVE || (!has_letter && (is_ended || period == 2)))
    return 0;
  return period == 3 ? SPACED_BITS : is_ended ? 0 : PACKED_BITS;
}

static gboolean
read_list (RsSpelling spelling, RsBytes text, RsWire *spelt)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  if (!rs_notation_parse_as (spelling, (const char *) text.data, (gssize) text.len, bytes, NULL))
    return FALSE;
  rs_wire_set (spelt, (RsBytes){ bytes->data, bytes->len });
  return bytes->len >= FEWEST_BYTES && bytes->len <= (text.len + 1) / 2;
}

static gboolean
contains (RsBytes text, const char *part)
{
  return g_strstr_len ((const char *) text.data, (gssize) text.len, part) != NULL;
}

gboolean
rs_unspell_hex (RsBytes text, RsUnwrapped *result)
{
  gboolean is_ended = rs_without_line_end (text).len < text.len;

  if (!trim (&text))
    return FALSE;
  for (gsize period = 2; period <= 2 + AFFIX_MAX; period++)
    for (gsize first = 0; first + 2 <= period; first++)
      if (read_pattern (text, first, period, &result->inner)) {
        result->bits = pattern_bits (text, period, is_ended, rs_wire_bytes (&result->inner));
        return TRUE;
      }
  /* A list in brackets, or one whose numbers have no leading zero. */
  if (!(contains (text, " ") || contains (text, ",")) || !read_list (RS_SPELLING_HEX, text, &result->inner))
    return FALSE;
  result->bits = contains (text, "0x") ? ESCAPE_BITS
                 : result->inner.len > FEWEST_TO_PROVE
                     ? pattern_bits (text, 3, TRUE, rs_wire_bytes (&result->inner))
                     : 0;
  return TRUE;
}

gboolean
rs_unspell_decimal (RsBytes text, RsUnwrapped *result)
{
  return trim (&text) && read_list (RS_SPELLING_DECIMAL, text, &result->inner);
}

gboolean
rs_unspell_digits (RsBytes text, RsUnwrapped *result)
{
  if (!trim (&text))
    return FALSE;
  for (gsize at = 0; at < text.len; at++) {
    if (!g_ascii_isxdigit (text.data[at]))
      return FALSE;
    rs_wire_add (&result->inner, 1, g_ascii_xdigit_value ((char) text.data[at]));
  }
  return TRUE;
}

typedef struct {
  guint byte;
  gsize len;         /* 0 where no escape stands */
  gboolean is_plain; /* any protocol may have these characters */
} Escape;

static gboolean
has_at (RsBytes text, gsize at, const char *part)
{
  return rs_bytes_have_prefix (rs_bytes_from (text, at), rs_bytes_of_string (part), TRUE);
}

/* The notations of programming languages, terminals, control systems and manuals. */
static Escape
escape_at (RsBytes text, gsize at)
{
  /* clang-format off */
  static const struct {
    const char *name;
    guint8 byte, is_plain;
  } names[] = {
    { "\\r", '\r' }, { "\\n", '\n' }, { "<CR>", '\r' }, { "<LF>", '\n' }, { "[CR]", '\r' }, { "[LF]", '\n' },
    { "{CR}", '\r' }, { "{LF}", '\n' }, { "(CR)", '\r' }, { "(LF)", '\n' }, { "^M", '\r' }, { "^J", '\n' },
    { "chr(13)", '\r' }, { "chr(10)", '\n' }, { "#013", '\r', TRUE }, { "#010", '\n', TRUE },
    { "/r", '\r', TRUE }, { "/n", '\n', TRUE },
    { "<STX>", 0x02 }, { "<ETX>", 0x03 }, { "[STX]", 0x02 }, { "[ETX]", 0x03 }, { "<SOH>", 0x01 }, { "<ESC>", 0x1B },
  };
  static const char *const hex[][2] = {
    { "\\x", "" }, { "\\u00", "" }, { "0x", "" }, { "\\", "" }, { "$", "" }, { "%", "" }, { "<", ">" }, { "[", "]" },
  };
  /* clang-format on */

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++)
    if (has_at (text, at, names[i].name))
      return (Escape){ names[i].byte, strlen (names[i].name), names[i].is_plain };
  for (gsize i = 0; i < G_N_ELEMENTS (hex); i++) {
    gsize digits = at + strlen (hex[i][0]);
    int byte = has_at (text, at, hex[i][0]) ? hex_pair_at (text, digits) : -1;

    if (byte >= 0 && has_at (text, digits + 2, hex[i][1]))
      return (Escape){ byte, digits + 2 + strlen (hex[i][1]) - at, i > 1 };
  }
  return (Escape){ 0 };
}

/* At the very end of a command, the bare name or number will do too. */
static Escape
line_end_at (RsBytes text, gsize at)
{
  static const char *const bare[] = { "0Dh", "0Ah", "0D", "0A", "CR", "LF" };
  Escape escape = escape_at (text, at);

  if (escape.len)
    return escape.byte == '\r' || escape.byte == '\n'
               ? (Escape){ escape.byte, escape.len, escape.is_plain && !strchr ("\\$%<[", text.data[at]) }
               : (Escape){ 0 };
  for (gsize i = 0; i < G_N_ELEMENTS (bare); i++)
    if (has_at (text, at, bare[i]))
      return (Escape){ i % 2 ? '\n' : '\r', strlen (bare[i]), TRUE };
  return (Escape){ 0 };
}

/* Whether one or two line ends are typed from here to the end. */
static gboolean
read_end_from (RsBytes text, gsize at, RsUnwrapped *result)
{
  Escape first = line_end_at (text, at);
  Escape second = first.len ? line_end_at (text, at + first.len) : first;

  if (!first.len || at + first.len + second.len != text.len || first.byte == second.byte)
    return FALSE;
  rs_wire_set (&result->inner, rs_bytes_slice (text, 0, at));
  rs_wire_add (&result->inner, 1, first.byte);
  rs_wire_add (&result->inner, second.len > 0, second.byte);
  result->bits = first.is_plain                                                            ? 0
                 : rs_bytes_are_text (rs_wire_bytes (&result->inner)) || text.len - at > 2 ? ESCAPE_BITS
                                                                                           : TWO_BYTES_BITS;
  return TRUE;
}

/* The sender may add a true line end after the typed one. */
gboolean
rs_unspell_end (RsBytes text, RsUnwrapped *result)
{
  const gsize longest = 2 * strlen ("chr(13)");

  text = rs_without_line_end (text);
  for (gsize at = text.len > longest ? text.len - longest : 1; at < text.len; at++)
    if (read_end_from (text, at, result))
      return TRUE;
  return FALSE;
}

gboolean
rs_unspell_escapes (RsBytes text, RsUnwrapped *result)
{
  if (!rs_bytes_are_text (text))
    return FALSE;
  for (gsize at = 0; at < text.len;) {
    Escape escape = escape_at (text, at);

    rs_wire_add (&result->inner, 1, escape.len ? escape.byte : text.data[at]);
    result->bits = escape.len && !escape.is_plain ? ESCAPE_BITS : result->bits;
    at += MAX (escape.len, 1);
  }
  return result->inner.len < text.len;
}

gboolean
rs_unspell_markers (RsBytes text, RsUnwrapped *result)
{
  return (contains (text, "STX") || contains (text, "ETX")) && rs_unspell_escapes (text, result);
}
