/* The parts of a template that binary and text protocols share. */
#include "analysis/learn/outline.h"

#define COMMENT_WIDTH 100

void
rs_outline_doubt (RsOutline *outline, const char *format, ...)
{
  g_autoptr (GString) comment = g_string_new ("# -");
  gsize line_start = 0;
  va_list args;

  va_start (args, format);
  g_autofree char *sentence = g_strdup_vprintf (format, args);
  va_end (args);

  g_auto (GStrv) words = g_strsplit (sentence, " ", -1);

  for (char **word = words; *word; word++) {
    if (comment->len - line_start + strlen (*word) >= COMMENT_WIDTH) {
      line_start = comment->len + 1;
      g_string_append (comment, "\n#  ");
    }
    g_string_append_printf (comment, " %s", *word);
  }
  if (!strstr (outline->doubts->str, comment->str))
    g_string_append_printf (outline->doubts, "%s\n", comment->str);
}

static void
add_space (const RsOutline *outline, GString *yaml)
{
  if (!outline->is_text && yaml->len && yaml->str[yaml->len - 1] != '"')
    g_string_append_c (yaml, ' ');
}

void
rs_outline_add_bytes (const RsOutline *outline, RsBytes bytes, GString *yaml)
{
  for (gsize i = 0; i < bytes.len; i++) {
    char escaped[sizeof "\\xFF"];
    RsText text = RS_TEXT_ON (escaped);

    add_space (outline, yaml);
    (outline->is_text ? rs_text_add_escaped : rs_text_add_bytes) (&text, rs_bytes_slice (bytes, i, 1));
    /* These mean something to a template, so they need a backslash that YAML leaves in place. */
    if (outline->is_text && bytes.data[i] && strchr ("{[]\\", bytes.data[i]))
      g_string_append (yaml, "\\\\");
    g_string_append (yaml, escaped);
  }
}

void
rs_outline_add_field (RsOutline *outline, const char *name, const char *format, guint usual, GString *yaml)
{
  g_autofree char *key = g_strdup_printf ("  %s:", name);

  add_space (outline, yaml);
  g_string_append_printf (yaml, "{%s}", name);
  if (!strstr (outline->fields->str, key))
    g_string_append_printf (outline->fields, "%s { format: %s, default: %u, initial: %u }\n", key, format,
                            usual, usual);
}

static const char *
format_of_checksum (const RsFraming *framing)
{
  static const char *const names[][2] = { [RS_SUM_HIGH_FIRST] = { "u8", "u16" },
                                          [RS_SUM_LOW_FIRST] = { "u8", "u16le" },
                                          [RS_SUM_UPPER_HEX] = { "HEX2", "HEX4" },
                                          [RS_SUM_LOWER_HEX] = { "hex2", "hex4" } };

  return names[framing->sum.format][framing->checksum->size - 1];
}

static void
add_checksum (RsOutline *outline, const RsFraming *framing, const char *first, GString *yaml)
{
  if (framing->sum.gap) {
    rs_outline_doubt (outline, "A description cannot say that a checksum leaves out the sign before it. It "
                               "stands as the field \"check\", which rsdump neither tests nor works out.");
    rs_outline_add_field (outline, "check", format_of_checksum (framing), 0, yaml);
    return;
  }
  add_space (outline, yaml);
  g_string_append_printf (yaml, "{%s", framing->checksum->name);
  if (framing->sum.format != (framing->checksum->low_byte_first ? RS_SUM_LOW_FIRST : RS_SUM_HIGH_FIRST))
    g_string_append_printf (yaml, ":%s", format_of_checksum (framing));
  if (framing->sum.skip && first)
    g_string_append_printf (yaml, " from %s", first);
  else if (framing->sum.skip)
    g_string_append_printf (yaml, " skip %u", framing->sum.skip);
  g_string_append_c (yaml, '}');
}

void
rs_outline_add_tail (RsOutline *outline, RsRole role, const char *first, GString *yaml)
{
  const RsFraming *framing = &outline->sides[role].framing;

  if (framing->checksum)
    add_checksum (outline, framing, first, yaml);
  else if (!outline->is_text)
    rs_outline_doubt (outline,
                      "No checksum is proved for the %s. They may have one by another rule, which is then "
                      "the end of their data, or have varied too little to show it.",
                      rs_direction_name (role));
  if (framing->rival)
    rs_outline_doubt (outline, "The checksums of the %s fit {%s skip %u} just as well.",
                      rs_direction_name (role), framing->rival->name, framing->rival_skip);
  rs_outline_add_bytes (outline, rs_marker_bytes (&framing->end), yaml);
}
