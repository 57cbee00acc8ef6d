#include "analysis/compare/notes.h"

void
rs_difference_free (gpointer data)
{
  RsDifference *difference = data;

  g_free (difference->summary);
  g_free (difference->fix);
  g_free (difference);
}

void
rs_compare_note (RsComparing *comparing, guint code, const RsSent *good, const RsSent *bad, char *summary,
                 char *fix)
{
  GPtrArray *differences = comparing->result->differences;
  RsDifference *difference = NULL;

  for (guint i = 0; i < differences->len; i++)
    if (((RsDifference *) differences->pdata[i])->code == code)
      difference = differences->pdata[i];
  if (difference) {
    g_free (summary);
    g_free (fix);
  } else {
    difference = g_new0 (RsDifference, 1);
    *difference = (RsDifference){ code, summary, fix, .is_harmless = TRUE };
    g_ptr_array_add (differences, difference);
  }
  difference->is_harmless &= bad && bad->is_answered;
  if (good)
    rs_evidence_add_exhibit (&difference->good, &good->sent);
  if (bad)
    rs_evidence_add_exhibit (&difference->bad, &bad->sent);
}

void
rs_compare_note_pair (RsComparing *comparing, RsCauseCode code, const RsPair *pair, char *summary, char *fix)
{
  rs_compare_note (comparing, code, pair->good, &pair->bad, summary, fix);
}

char *
rs_compare_say_bytes (const char *before, const RsSent *command)
{
  RsBytes bytes = rs_wire_bytes (&command->sent.wire);
  char spelt[4 * RS_FRAME_MAX + 3];
  RsText text = RS_TEXT_ON (spelt);

  (rs_bytes_are_text (bytes) ? rs_text_add_quoted : rs_text_add_bytes) (&text, bytes);
  return g_strconcat (before, " ", spelt, ".", NULL);
}
