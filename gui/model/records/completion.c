#include "gui/model/records/completion.h"

#include "analysis/filter/filter.h"

#define WORD "[\\w.:-]"

/* What precedes the last word says whether that is a value, a name or an operator. */
static char **
find_candidates (const RsProtocols *protocols, const char *before)
{
  static const char *const operators[] = { "and", "or", "contains", "matches", "in", NULL };
  g_autoptr (GRegex) comparison = g_regex_new (
      "(" WORD "+)(\\s*([=!]=|[<>]=?)|\\s+(contains|matches)\\s|\\s+in\\s*{[^}]*)\\s*$", 0, 0, NULL);
  g_autoptr (GMatchInfo) match = NULL;

  if (g_regex_match (comparison, before, 0, &match)) {
    g_autofree char *name = g_match_info_fetch (match, 1);

    return rs_filter_words (protocols, name);
  }
  if (g_regex_match_simple ("(^|[(!&|]|(?<!" WORD ")(and|or|not)\\s)\\s*$", before, 0, 0))
    return rs_filter_names (protocols);
  return g_strdupv ((char **) operators);
}

static gboolean
is_in_quotes (const char *text)
{
  gboolean inside = FALSE;

  for (const char *at = text; *at; at++) {
    if (*at == '\\' && at[1])
      at++;
    else if (*at == '"')
      inside = !inside;
  }
  return inside;
}

char **
rs_complete_filter (const RsProtocols *protocols, const char *text, guint most, gsize *word_start)
{
  g_autoptr (GStrvBuilder) words = g_strv_builder_new ();
  gsize len = strlen (text), start = len;

  while (start > 0 && (g_ascii_isalnum (text[start - 1]) || strchr ("_.:-", text[start - 1])))
    start--;
  *word_start = start;
  if (len > RS_FILTER_MAX_LEN || is_in_quotes (text))
    return g_strv_builder_end (words);

  g_autofree char *before = g_strndup (text, start);
  g_auto (GStrv) candidates = find_candidates (protocols, before);

  for (char **candidate = candidates; *candidate && most; candidate++) {
    if (g_ascii_strncasecmp (*candidate, text + start, len - start) == 0 &&
        strlen (*candidate) > len - start) {
      g_strv_builder_add (words, *candidate);
      most--;
    }
  }
  return g_strv_builder_end (words);
}
