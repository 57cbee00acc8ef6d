/* Builds a string in a buffer that the caller owns, with no allocation. It is always terminated and always
 * whole UTF-8; what does not fit is dropped. This is for the text of a record, which has a bound and is made
 * for every frame. All other text is built in a GString. */
#pragma once

#include "dissectors/bytes.h"

typedef struct {
  char *start;
  char *at;
  char *end; /* the last byte, kept for the terminator */
} RsText;

static inline RsText
rs_text_on (char *buffer, gsize size)
{
  buffer[0] = '\0';
  return (RsText){ buffer, buffer, buffer + size - 1 };
}

#define RS_TEXT_ON(array) rs_text_on ((array), sizeof (array))

static inline gsize
rs_text_len (const RsText *text)
{
  return text->at - text->start;
}

/* Adds all of it or, so that no character is cut in half, none. */
static inline void
rs_text_add_len (RsText *text, const char *string, gsize len)
{
  char *at = text->at;

  if (G_LIKELY (len <= (gsize) (text->end - at))) {
    memcpy (at, string, len);
    at[len] = '\0';
    text->at = at + len;
  }
}

static inline void
rs_text_add (RsText *text, const char *string)
{
  rs_text_add_len (text, string, strlen (string));
}

static inline void
rs_text_add_char (RsText *text, char c)
{
  rs_text_add_len (text, &c, 1);
}

static inline void
rs_text_add_spaces (RsText *text, gssize count)
{
  char *at = text->at;

  if (count > 0 && count <= text->end - at) {
    memset (at, ' ', count);
    at[count] = '\0';
    text->at = at + count;
  }
}

static inline guint
rs_count_digits (guint64 number)
{
  guint digits = 0;

  for (; number >= 10000; number /= 10000)
    digits += 4;
  return digits + (number < 100 ? 1 + (number >= 10) : 3 + (number >= 1000));
}

/* The number's last `count` digits, with leading zeros. */
static inline void
rs_text_add_digits (RsText *text, guint64 number, guint count)
{
  static const char pairs[] =
      "00010203040506070809101112131415161718192021222324252627282930313233343536373839"
      "40414243444546474849505152535455565758596061626364656667686970717273747576777879"
      "8081828384858687888990919293949596979899";
  char *at = text->at;

  if (G_UNLIKELY (count > (gsize) (text->end - at)))
    return;
  at[count] = '\0';
  text->at = at + count;
  for (; count >= 2; count -= 2, number /= 100)
    memcpy (at + count - 2, pairs + 2 * (number % 100), 2);
  if (count)
    *at = pairs[2 * (number % 10) + 1];
}

/* At least `width` characters, padded on the left with spaces or zeros. */
static inline void
rs_text_add_padded (RsText *text, guint64 number, guint width, char pad)
{
  guint digits = rs_count_digits (number);

  if (pad == ' ')
    rs_text_add_spaces (text, (gssize) width - digits);
  rs_text_add_digits (text, number, pad == '0' ? MAX (digits, width) : digits);
}

void rs_text_add_int (RsText *text, gint64 number);

/* number / 10^decimals, with all its decimals. */
void rs_text_add_fixed (RsText *text, gint64 number, guint decimals);

/* 0x1F, with two digits for each byte of `size`. */
void rs_text_add_code (RsText *text, guint number, gsize size);

/* 05 01 1F */
void rs_text_add_bytes (RsText *text, RsBytes bytes);

/* 05011f */
void rs_text_add_packed (RsText *text, RsBytes bytes);

/* Printable ASCII as it is, and all else, backslash and quote included, as C escapes. */
void rs_text_add_escaped (RsText *text, RsBytes bytes);

/* The same, in double quotes. */
void rs_text_add_quoted (RsText *text, RsBytes bytes);

/* Whether the bytes are printable ASCII, with no more than the markers and line ends that text protocols
 * have.
 */
gboolean rs_bytes_are_text (RsBytes bytes);

/* UTF-8 as it is, but for control characters and invalid bytes, which become \x escapes. */
void rs_text_add_shown (RsText *text, RsBytes bytes);

/* The same for a string of any length, such as a file's name. Free with g_free(). */
char *rs_text_shown (const char *string);

void rs_text_printf (RsText *text, const char *format, ...) G_GNUC_PRINTF (2, 3);
void rs_text_vprintf (RsText *text, const char *format, va_list args) G_GNUC_PRINTF (2, 0);
