#include "dissectors/parts/styles.h"

#include "dissectors/field.h"

/* Reads `count` numbers up to 255 with dots between them, the first into the highest byte. */
static gboolean
parse_dotted (const char *word, guint count, gint64 *value)
{
  g_auto (GStrv) parts = g_strsplit (word, ".", -1);
  guint64 part;

  *value = 0;
  for (char **each = parts; *each; each++) {
    if (g_strv_length (parts) != count || !g_ascii_string_to_unsigned (*each, 10, 0, 255, &part, NULL))
      return FALSE;
    *value = *value << 8 | (gint64) part;
  }
  return parts[0] != NULL;
}

static void
version_word (gint64 value, RsText *text)
{
  rs_text_add_int (text, value >> 8);
  rs_text_add_char (text, '.');
  rs_text_add_padded (text, value & 0xFF, 2, '0');
}

static gboolean
version_parse (const char *word, gint64 *value)
{
  return parse_dotted (word, 2, value);
}

static void
ip_word (gint64 value, RsText *text)
{
  for (int shift = 24; shift >= 0; shift -= 8) {
    rs_text_add_int (text, value >> shift & 0xFF);
    rs_text_add (text, shift ? "." : "");
  }
}

static gboolean
ip_parse (const char *word, gint64 *value)
{
  return parse_dotted (word, 4, value);
}

const RsValueStyle rs_value_styles[] = {
  { "hex", NULL, NULL, rs_parse_number, "a number, such as 16 or 0x0010" },
  { "version", version_word, NULL, version_parse, "a version such as 1.03" },
  { "ip-address", ip_word, NULL, ip_parse, "an address such as 192.0.2.7" },
  { "sicp-wall", rs_wall_word, rs_wall_say, rs_wall_parse,
    "1x1 to 5x5, or 1x1" RS_WALL_SUFFIX " to 15x10" RS_WALL_SUFFIX },
  { NULL },
};
