#include "analysis/write/prose.h"

#include "analysis/write/color.h"
#include "dissectors/text.h"

#define WIDTH 100

void
rs_prose_append_wrapped (GString *out, const char *lead, const char *words)
{
  g_auto (GStrv) parts = g_strsplit (words, " ", -1);
  glong indent = g_utf8_strlen (lead, -1), column = indent;

  g_string_append (out, lead);
  for (char **word = parts; *word; word++) {
    glong width = g_utf8_strlen (*word, -1);

    if (word > parts && column + 1 + width > WIDTH) {
      g_string_append_printf (out, "\n%*s", (int) indent, "");
      column = indent;
    } else if (word > parts) {
      g_string_append_c (out, ' ');
      column++;
    }
    g_string_append (out, *word);
    column += width;
  }
  g_string_append_c (out, '\n');
}

void
rs_prose_append_painted (GString *out, gboolean color, const char *paint, const char *text)
{
  g_string_append_printf (out, "%s%s%s", color ? paint : "", text, color ? RS_COLOR_OFF : "");
}

void
rs_prose_append_markup (GString *out, const char *text)
{
  g_autofree char *shown = rs_text_shown (text);
  g_autofree char *escaped = g_markup_escape_text (shown, -1);

  g_string_append (out, escaped);
}

void
rs_prose_append_number (GString *out, double number, int decimals)
{
  char format[] = { '%', '.', (char) ('0' + decimals), 'f', '\0' };
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  gsize len = strlen (g_ascii_formatd (digits, sizeof digits, format, number));

  while (decimals && digits[len - 1] == '0')
    len--;
  g_string_append_len (out, digits, (gssize) len - (digits[len - 1] == '.'));
}
