#include "gui/model/records/plain-filter.h"

#include "analysis/filter/filter.h"
#include "capture/notation.h"

static gboolean
is_filter (const RsProtocols *protocols, const char *text)
{
  g_autoptr (RsFilter) filter = rs_filter_new (protocols, text, NULL);

  return filter ||
         g_regex_match_simple ("[<>!&|(){}\"~]|==|\\s=|=\\s|(^|\\s)(and|or|not|in|contains|matches)(\\s|$)",
                               text, G_REGEX_CASELESS, 0);
}

/* From the start of a word, so that "ack" is no "backlight", and to the end of a number, so that 3 is not 30.
 */
static void
add_command_test (GString *filter, const char *words)
{
  g_autofree char *literal = g_regex_escape_string (words, -1);

  g_string_append_printf (filter, "command matches \"%s", g_ascii_isalnum (*words) ? "\\b" : "");
  for (const char *at = literal; *at; at++)
    if (*at != ' ' || at[1] != ' ')
      g_string_append_c (filter, *at);
  g_string_append (filter, g_ascii_isdigit (words[strlen (words) - 1]) ? "\\b\"" : "\"");
}

static void
add_bytes_test (GString *filter, const char *words)
{
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  if (rs_notation_parse_typed (words, bytes, NULL) && bytes->len <= RS_FRAME_MAX)
    for (guint i = 0; i < bytes->len; i++)
      g_string_append_printf (filter, "%s%02x", i ? ":" : " or bytes contains ", bytes->data[i]);
}

static void
add_value_tests (GString *filter, const RsProtocols *protocols, const char *word)
{
  static const char *const names[] = { "finding", "severity", "dir", "kind", "protocol" };
  g_autofree char *lower = g_ascii_strdown (word, -1);

  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    g_auto (GStrv) values = rs_filter_words (protocols, names[i]);

    if (g_strv_contains ((const char *const *) values, lower))
      g_string_append_printf (filter, " or %s == %s", names[i], lower);
  }
}

char *
rs_filter_from_plain_words (const RsProtocols *protocols, const char *text)
{
  g_autofree char *words = g_strstrip (g_strdup (text));

  if (!*words || is_filter (protocols, words))
    return g_strdup (text);

  GString *filter = g_string_new (NULL);

  add_command_test (filter, words);
  add_bytes_test (filter, words);
  add_value_tests (filter, protocols, words);
  return g_string_free (filter, FALSE);
}
