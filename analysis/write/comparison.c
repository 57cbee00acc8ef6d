/* A comparison of two captures, as text and as JSON. */
#include "analysis/write/color.h"
#include "analysis/write/json-tree.h"
#include "analysis/write/prose.h"
#include "analysis/write/results.h"

#define PAIRS_SHOWN 20
#define NUMBERS_SHOWN 5
/* Of a long command, a window is shown that starts a little before its first difference. */
#define BYTES_SHOWN 20
#define BYTES_BEFORE 6
#define WORDS_SHOWN 195
#define LEAD "              "

static void
append_words (GString *out, const RsSent *command)
{
  char words[WORDS_SHOWN];
  RsText text = RS_TEXT_ON (words);

  rs_sent_add_words (command, &text);
  g_string_append_printf (out, "%s%s\n", words[0] ? "    " : "", words);
}

static void
append_command (GString *out, const char *side, const RsSent *command, const gboolean *marks, gsize from,
                gboolean color)
{
  const RsWire *wire = &command->sent.wire;
  gsize to = MIN (wire->len, from + BYTES_SHOWN);
  g_autoptr (GString) carets = g_string_new (from ? LEAD "    " : LEAD);

  g_string_append_printf (out, "  %-4s #%-5" G_GUINT64_FORMAT " %s", side, command->sent.n,
                          from ? "... " : "");
  for (gsize at = from; at < to; at++) {
    char hex[3];

    g_snprintf (hex, sizeof hex, "%02X", wire->data[at]);
    g_string_append (out, at > from ? " " : "");
    rs_prose_append_painted (out, color && marks[at], rs_color_of_severity (RS_SEVERITY_ERROR), hex);
    g_string_append (carets, marks[at] ? "^^ " : "   ");
  }
  g_string_append (out, to < wire->len ? " ..." : "");
  append_words (out, command);
  if (*g_strchomp (carets->str))
    g_string_append_printf (out, "%s\n", carets->str);
}

static void
append_pair (GString *out, const RsPair *pair, gboolean color)
{
  gboolean good_marks[RS_FRAME_MAX] = { 0 }, bad_marks[RS_FRAME_MAX] = { 0 };
  RsBytes good = pair->good ? rs_wire_bytes (&pair->good->sent.wire) : RS_BYTES_NONE,
          bad = rs_wire_bytes (&pair->bad.sent.wire);
  gsize same = 0;

  if (good.len && bad.len)
    rs_bytes_difference (good, bad, good_marks, bad_marks);
  while (same < MIN (good.len, bad.len) && good.data[same] == bad.data[same])
    same++;

  gsize from = same >= BYTES_SHOWN && pair->likeness.kind != RS_LIKENESS_SAME ? same - BYTES_BEFORE : 0;

  if (good.len)
    append_command (out, "good", pair->good, good_marks, from, color);
  else
    g_string_append (out, "  good        (nothing like it)\n");
  if (pair->likeness.kind == RS_LIKENESS_SAME)
    g_string_append_printf (out, "  bad  #%-5" G_GUINT64_FORMAT " (the same)\n", pair->bad.sent.n);
  else if (bad.len)
    append_command (out, "bad", &pair->bad, bad_marks, from, color);
  else
    g_string_append (out, "  bad         (nothing like it)\n");
  g_string_append_c (out, '\n');
}

/* Where there are too many, those that differ go first. */
static void
append_pairs (GString *out, const GArray *pairs, gboolean color)
{
  guint shown = 0;

  for (guint i = 0; i < pairs->len && shown < PAIRS_SHOWN; i++) {
    const RsPair *pair = &g_array_index (pairs, RsPair, i);

    if (pairs->len <= PAIRS_SHOWN || (pair->likeness.kind != RS_LIKENESS_SAME && pair->bad.sent.wire.len)) {
      append_pair (out, pair, color);
      shown++;
    }
  }
  if (shown < pairs->len)
    g_string_append_printf (out, "  (%u more commands are not shown)\n\n", pairs->len - shown);
}

static void
append_numbers (GString *out, const char *before, const RsEvidence *evidence)
{
  g_string_append (out, evidence->kept ? before : "");
  rs_evidence_append_numbers (evidence, NUMBERS_SHOWN, out);
}

void
rs_comparison_append_text (GString *out, const RsComparison *comparison, gboolean color)
{
  append_pairs (out, comparison->pairs, color);
  for (guint i = 0; i < comparison->differences->len; i++) {
    const RsDifference *difference = comparison->differences->pdata[i];

    rs_prose_append_painted (
        out, color, rs_color_of_severity (difference->is_harmless ? RS_SEVERITY_WARNING : RS_SEVERITY_ERROR),
        difference->summary);
    g_string_append_printf (out, "%s\n  Difference %s",
                            difference->is_harmless ? "  (the display answers all the same)" : "",
                            rs_difference_name (difference));
    append_numbers (out, "; good ", &difference->good);
    append_numbers (out, "; bad ", &difference->bad);
    g_string_append_c (out, '\n');
    rs_prose_append_wrapped (out, "  Fix: ", difference->fix);
    g_string_append (out, i + 1 < comparison->differences->len || comparison->remarks->len ? "\n" : "");
  }
  if (!comparison->differences->len)
    g_string_append (out, "No difference found that could make a command fail.\n");
  for (guint i = 0; i < comparison->remarks->len; i++)
    rs_prose_append_wrapped (out, "Note: ", comparison->remarks->pdata[i]);
}

void
rs_comparison_append_json (GString *out, const RsComparison *comparison)
{
  json_t *differences = json_array ();

  for (guint i = 0; i < comparison->differences->len; i++) {
    const RsDifference *difference = comparison->differences->pdata[i];

    json_array_append_new (
        differences,
        json_pack ("{ss so so so so}", "code", rs_difference_name (difference), "summary",
                   rs_json_string (difference->summary), "fix", rs_json_string (difference->fix), "good",
                   rs_json_records (&difference->good), "bad", rs_json_records (&difference->bad)));
  }
  rs_json_append_line (out, json_pack ("{so so}", "differences", differences, "remarks",
                                       rs_json_strings (comparison->remarks)));
}
