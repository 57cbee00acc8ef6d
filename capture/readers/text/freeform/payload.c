/* Keeps the best of the ways in which a line might hold bytes, for each form. */
#include "capture/readers/text/freeform/line.h"

RsClue
rs_log_line_clue (const RsLogLine *line, RsForm limit)
{
  RsClue clue = RS_CLUE_NONE;

  for (RsForm form = 0; form < limit; form++)
    clue = MAX (clue, line->payloads[form].clue);
  return clue;
}

gboolean
rs_log_line_offer (RsLogLine *line, RsForm form, RsSpelling spelling, const char *start, const char *end,
                   RsPayload payload)
{
  RsPayload *kept = &line->payloads[form];
  GByteArray *bytes = kept->bytes ? kept->bytes : (kept->bytes = g_byte_array_new ());
  guint before = bytes->len;

  if (!rs_notation_parse_as (spelling, start, end - start, bytes, NULL) || bytes->len == before)
    return FALSE;
  /* Among a line's other numbers, the longer run is the likelier, and one that is marked as bytes. */
  if (payload.clue > kept->clue ||
      (payload.clue == kept->clue && bytes->len - before + payload.is_marked > before + kept->is_marked)) {
    *kept = payload;
    kept->bytes = g_byte_array_remove_range (bytes, 0, before);
  } else {
    g_byte_array_set_size (bytes, before);
  }
  return TRUE;
}

void
rs_log_line_blame (RsLogLine *line, RsSpelling spelling, const char *text, const char *start, const char *end)
{
  /* Blanks in place of the heading make the parser count the columns of the line. */
  g_autofree char *padded = g_strdup_printf ("%*s%.*s", (int) (start - text), "", (int) (end - start), start);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();

  if (!line->fault)
    rs_notation_parse_as (spelling, padded, -1, bytes, &line->fault);
}
