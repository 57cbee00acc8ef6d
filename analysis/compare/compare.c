/* Names the differences between the commands that are lined up. */
#include "analysis/compare/notes.h"

#include <math.h>

/* An address stands among the first bytes of a command. */
#define HEAD_LEN 6

static void
compare_settings (RsComparing *comparing)
{
  const RsSettings *good = &comparing->good->settings, *bad = &comparing->bad->settings;
  RsLineFormat right = good->line, wrong = bad->line;

  if (good->medium == RS_MEDIUM_NETWORK || bad->medium == RS_MEDIUM_NETWORK)
    return;
  if (good->baud && bad->baud && good->baud != bad->baud)
    rs_compare_note (
        comparing, RS_CAUSE_WRONG_BAUD, NULL, NULL,
        g_strdup_printf ("The good capture is at %u baud, and the bad one at %u.", good->baud, bad->baud),
        g_strdup_printf ("Set the controller's port to %u baud.", good->baud));
  if (right.data_bits && wrong.data_bits &&
      (right.data_bits != wrong.data_bits || right.parity != wrong.parity ||
       right.stop_bits != wrong.stop_bits))
    rs_compare_note (comparing, RS_CAUSE_WRONG_LINE_FORMAT, NULL, NULL,
                     g_strdup_printf ("The good capture is at %s, and the bad one at %s.",
                                      rs_line_name (right).text, rs_line_name (wrong).text),
                     g_strdup_printf ("Set the controller's port to %s.", rs_line_name (right).text));
  if (!good->baud || !bad->baud)
    g_ptr_array_add (comparing->result->remarks,
                     g_strdup ("The rates were not compared, since a capture does not say its own."));
}

static char *
say_address (const RsSent *command)
{
  RsFrame frame = rs_exhibit_frame (&command->sent);
  RsMeaning meaning;

  rs_decode_meaning (&frame, &meaning, NULL);
  return meaning.address == RS_NO_ADDRESS ? g_strdup ("no address")
                                          : g_strdup_printf ("address %d", meaning.address);
}

static void
note_address (RsComparing *comparing, const RsPair *pair)
{
  g_autofree char *right = say_address (pair->good), *wrong = say_address (&pair->bad);

  rs_compare_note_pair (comparing, RS_CAUSE_WRONG_ADDRESS, pair,
                        g_strdup_printf ("The good capture uses %s, and the bad one %s.", right, wrong),
                        rs_compare_say_bytes ("Use the good one's: send", pair->good));
}

static void
note_register (RsComparing *comparing, const RsPair *pair)
{
  RsFrame good = rs_exhibit_frame (&pair->good->sent), bad = rs_exhibit_frame (&pair->bad.sent);
  RsCells right, wrong;

  rs_request_cells (&good, &right);
  rs_request_cells (&bad, &wrong);
  rs_compare_note_pair (
      comparing, RS_CAUSE_WRONG_REGISTER, pair,
      right.table != wrong.table
          ? g_strdup ("The bad capture uses another function, and so another table of registers.")
      : right.start != wrong.start
          ? g_strdup_printf ("The good capture starts at register %u, and the bad one at %u.", right.start,
                             wrong.start)
          : g_strdup_printf ("The good capture asks for %u registers, and the bad one for %u.", right.count,
                             wrong.count),
      rs_compare_say_bytes ("Ask as the good one does: send", pair->good));
}

static void
note_rate (RsComparing *comparing, const RsPair *pair)
{
  guint baud = comparing->bad->settings.baud;

  rs_compare_note_pair (
      comparing, RS_CAUSE_WRONG_BAUD, pair,
      baud ? g_strdup_printf ("The bad capture is what the tap makes of the same commands at %.0f baud.",
                              round (baud * pair->likeness.speed))
           : g_strdup_printf (
                 "The bad capture is what the tap makes of the same commands at %.3g times the rate.",
                 pair->likeness.speed),
      g_strdup ("Set the controller's port to the rate of the good capture."));
}

static void
note_pairs (RsComparing *comparing)
{
  RS_FOR_EACH_PAIR (pair, comparing) {
    RsLikenessKind kind = pair->likeness.kind;

    for (RsBug bug = 0; kind == RS_LIKENESS_BUGS && bug < RS_N_BUGS; bug++)
      if (pair->likeness.bugs & 1U << bug)
        rs_compare_note_pair (comparing, rs_bugs[bug].cause, pair, g_strdup (rs_bugs[bug].summary),
                              rs_bugs[bug].fix_takes_bytes
                                  ? rs_compare_say_bytes (rs_bugs[bug].fix, pair->good)
                                  : g_strdup (rs_bugs[bug].fix));
    if (kind == RS_LIKENESS_ADDRESS)
      note_address (comparing, pair);
    else if (kind == RS_LIKENESS_REGISTER)
      note_register (comparing, pair);
    else if (kind == RS_LIKENESS_RATE)
      note_rate (comparing, pair);
    else if (kind == RS_LIKENESS_INVERTED)
      rs_compare_note_pair (
          comparing, RS_CAUSE_INVERTED_SIGNAL, pair,
          g_strdup ("The bad capture has the same commands upside down."),
          g_strdup ("Put a level converter such as a MAX3232 between TTL pins and an RS-232 port. On "
                    "RS-485, exchange A and B."));
    else if (kind == RS_LIKENESS_PROTOCOL)
      rs_compare_note_pair (comparing, RS_CAUSE_WRONG_PROTOCOL, pair,
                            g_strdup_printf ("The good capture speaks %s, and the bad one %s.",
                                             pair->good->sent.protocol->name, pair->bad.sent.protocol->name),
                            rs_compare_say_bytes ("Use the good one's protocol: send", pair->good));
  }
}

/* The one place in the head where a pair differs, its checksum aside; below 0 if there is not just one. */
static int
lone_difference (const RsPair *pair)
{
  const RsWire *good = &pair->good->sent.wire, *bad = &pair->bad.sent.wire;
  int found = -1;

  for (gsize at = 0; at < good->len && good->len == bad->len; at++) {
    if (good->data[at] == bad->data[at] || (found >= 0 && at + RS_CHECKSUM_ZONE >= good->len))
      continue;
    if (found >= 0 || at >= HEAD_LEN)
      return -1;
    found = (int) at;
  }
  return found;
}

/* With no protocol to say so, an address is the byte that is changed in the same way in every command. */
static gboolean
note_unknown_address (RsComparing *comparing)
{
  const RsPair *first = NULL;
  guint count = 0;
  int at = -1;

  RS_FOR_EACH_PAIR (pair, comparing) {
    if (!pair->good || !pair->bad.sent.wire.len)
      continue;
    first = first ? first : pair;
    at = count++ ? at : lone_difference (pair);
    if (pair->likeness.kind != RS_LIKENESS_SIMILAR || pair->good->is_sound || at < 0 ||
        lone_difference (pair) != at || pair->good->sent.wire.data[at] != first->good->sent.wire.data[at] ||
        pair->bad.sent.wire.data[at] != first->bad.sent.wire.data[at])
      return FALSE;
  }
  RS_FOR_EACH_PAIR (pair, comparing)
    if (count > 1 && pair->good && pair->bad.sent.wire.len)
      rs_compare_note_pair (
          comparing, RS_CAUSE_WRONG_ADDRESS, pair,
          g_strdup_printf ("Byte %d of every command is %02X in the good capture and %02X in the bad "
                           "one, as an address would be.",
                           at + 1, pair->good->sent.wire.data[at], pair->bad.sent.wire.data[at]),
          rs_compare_say_bytes ("Use the good one's: send", pair->good));
  return count > 1;
}

static gboolean
is_query (const RsSent *command)
{
  RsFrame frame = rs_exhibit_frame (&command->sent);
  RsMeaning meaning = { RS_VERB_UNKNOWN };

  if (command->is_sound)
    rs_decode_meaning (&frame, &meaning, NULL);
  return meaning.verb == RS_VERB_GET;
}

/* What the good capture sends before a command that fails in the bad one. A query changes nothing. */
static void
note_missing (RsComparing *comparing)
{
  const RsPair *failing = NULL;

  RS_FOR_EACH_PAIR (pair, comparing)
    if (!failing && pair->good && pair->bad.sent.wire.len && !pair->bad.is_answered)
      failing = pair;
  RS_FOR_EACH_PAIR (pair, comparing)
    if (failing && pair < failing && pair->good && !pair->bad.sent.wire.len && !is_query (pair->good))
      rs_compare_note (
          comparing, RS_DIFFERENCE_MISSING_COMMAND, pair->good, NULL,
          g_strdup ("The good capture sends something first that the bad one does not. It may wake the "
                    "display, or log in."),
          rs_compare_say_bytes ("Send it too, before the rest:", pair->good));
}

static void
note_other_bytes (RsComparing *comparing)
{
  gboolean is_only = !comparing->result->differences->len;

  RS_FOR_EACH_PAIR (pair, comparing)
    if (pair->likeness.kind == RS_LIKENESS_SIMILAR)
      rs_compare_note (
          comparing, RS_DIFFERENCE_OTHER_BYTES, pair->good, &pair->bad,
          g_strdup ("A command has other bytes, in no way that rsdump can name."),
          rs_compare_say_bytes ("Look the marked bytes up in the manual, or send just", pair->good));
  RS_FOR_EACH_PAIR (pair, comparing)
    if (!pair->good && (!pair->bad.is_answered || is_only))
      rs_compare_note (comparing, RS_DIFFERENCE_OTHER_BYTES, NULL, &pair->bad,
                       g_strdup ("The bad capture has a command like none in the good one."),
                       g_strdup ("Capture the same action from both, and compare again."));
}

static gboolean
has_cause (const RsDiagnosis *diagnosis, RsCauseCode code)
{
  for (guint i = 0; i < diagnosis->causes->len; i++)
    if (((const RsCause *) diagnosis->causes->pdata[i])->code == code)
      return TRUE;
  return FALSE;
}

/* The bad capture's own first cause, where the good one does not have it. Silence is the last thing to name,
 * since any other difference may be its reason. */
static void
note_diagnosis (RsComparing *comparing, gboolean with_silence)
{
  const GPtrArray *causes = comparing->bad->diagnosis->causes;
  const RsCause *cause = causes->len ? causes->pdata[0] : NULL;

  if (!cause || comparing->result->differences->len || has_cause (comparing->good->diagnosis, cause->code) ||
      (!with_silence &&
       (cause->code >= RS_CAUSE_WRONG_ADDRESS || cause->confidence == RS_CONFIDENCE_POSSIBLE)))
    return;
  rs_compare_note (
      comparing, cause->code, NULL, NULL,
      g_strconcat (with_silence ? "The commands are the same, but not what comes of them. " : "",
                   cause->summary, NULL),
      g_strdup (cause->code == RS_CAUSE_SILENT_DISPLAY
                    ? "Look at what else differs: the cable, crossed or straight; the levels, TTL or "
                      "RS-232; and the port's settings."
                : cause->steps->len ? "\"rsdump diagnose\" on the bad capture lists what to try."
                                    : cause->fix));
  ((RsDifference *) comparing->result->differences->pdata[0])->bad = cause->evidence;
}

static int
compare_harm (gconstpointer a, gconstpointer b)
{
  return (*(const RsDifference *const *) a)->is_harmless - (*(const RsDifference *const *) b)->is_harmless;
}

RsComparison *
rs_compare (const RsTranscript *good, const RsTranscript *bad)
{
  RsComparison *result = g_new0 (RsComparison, 1);
  RsComparing comparing = { rs_transcript_get (good), rs_transcript_get (bad), result };
  gboolean is_whole;

  result->pairs = rs_line_up (comparing.good, comparing.bad, &is_whole);
  result->differences = g_ptr_array_new_with_free_func (rs_difference_free);
  result->remarks = g_ptr_array_new_with_free_func (g_free);
  compare_settings (&comparing);
  note_pairs (&comparing);

  gboolean is_address = note_unknown_address (&comparing), is_slow = rs_compare_note_slow_bytes (&comparing);

  note_missing (&comparing);
  /* The pieces of a slow command follow each other closely. */
  if (!is_slow)
    rs_compare_note_haste (&comparing);
  note_diagnosis (&comparing, FALSE);
  if (!is_address)
    note_other_bytes (&comparing);
  note_diagnosis (&comparing, TRUE);
  /* The sort is stable, so the order above holds among the rest. */
  g_ptr_array_sort (result->differences, compare_harm);
  if (!is_whole)
    g_ptr_array_add (
        result->remarks,
        g_strdup (
            "Only the first " G_STRINGIFY (RS_TRANSCRIPT_MAX) " commands of each capture, and " G_STRINGIFY (
                RS_LINEUP_MAX) " different ones, were compared."));
  return result;
}

void
rs_comparison_free (RsComparison *comparison)
{
  g_array_unref (comparison->pairs);
  g_ptr_array_unref (comparison->differences);
  g_ptr_array_unref (comparison->remarks);
  g_free (comparison);
}

const char *
rs_difference_name (const RsDifference *difference)
{
  return difference->code == RS_DIFFERENCE_MISSING_COMMAND ? "missing-command"
         : difference->code == RS_DIFFERENCE_OTHER_BYTES   ? "other-bytes"
                                                           : rs_cause_names[difference->code];
}
