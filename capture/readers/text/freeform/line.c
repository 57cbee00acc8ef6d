#include "capture/readers/text/freeform/line.h"

#include "capture/escapes.h"
#include "capture/readers/text/freeform/silence.h"

#include <string.h>

/* Each piece before the bytes costs a try at the rest of the line, so a long line may have fewer. */
#define HEADING_STEPS(len) ((len) < 4096 ? 128U : 24U)
/* How far after the bytes a second label is looked for. */
#define TRAILER_WORDS 6

static gboolean
is_comment (const RsHeading *heading, const char *text, const char *at)
{
  if (at > text && !g_ascii_isspace (at[-1]))
    return FALSE;
  return g_str_has_prefix (at, "//") ||
         (*at == '#' && !g_ascii_isdigit (at[1]) && (heading->dir == RS_DIR_UNKNOWN || at[1] == ' '));
}

/* After the bytes may stand their label, or another message with its own. */
static void
read_trailer (RsLogLine *line, const char *text, const char *at)
{
  RsHeading *heading = &line->heading;
  gboolean is_for = FALSE;

  for (guint words = 0; words < TRAILER_WORDS; words++) {
    const char *word = at + strcspn (at, RS_LETTERS "#/");
    gsize len = strspn (word, RS_LETTERS);
    RsDir dir = RS_DIR_UNKNOWN;
    RsLabel label = rs_label_find (word, len, &dir);

    if (len == 0 || (word > text && word[-1] == '('))
      return;
    at = word + len;
    if (label == RS_LABEL_FIRM && words == 0 && !at[strspn (at, "\"])")] && heading->dir == RS_DIR_UNKNOWN)
      heading->dir = dir;
    if (label >= RS_LABEL_ROLE && at[0] && at[1] && (dir != heading->dir || *at == ':') &&
        (label == RS_LABEL_FIRM || heading->dir != RS_DIR_UNKNOWN)) {
      line->rest = word;
      line->rest_came_first = is_for && dir == RS_DIR_TX;
      return;
    }
    is_for = rs_word_is_in (word, len, " for to ");
  }
}

/* Whether three pairs of hex digits, which the line's bytes do not have, stand before any comment. */
static gboolean
finds_more (const RsLogLine *line, const char *at)
{
  RsForm form = line->payloads[RS_FORM_HEX].clue > RS_CLUE_FAINT ? RS_FORM_HEX : RS_FORM_STRING;
  const GByteArray *own = line->payloads[form].bytes;
  guint8 run[3];

  for (gsize count = 0; own && *(at += strspn (at, RS_BLANKS ",:([")) && !strchr ("#/|", *at);) {
    gsize len = strcspn (at, RS_BLANKS ",:)]");
    gboolean is_pair = len == 2 && rs_is_hex_pair (at);

    if (is_pair)
      run[count] = rs_hex_pair (at);
    count = is_pair ? count + 1 : 0;
    if (count == sizeof run)
      return own->len == 0 || !memmem (own->data, own->len, run, sizeof run);
    at += MAX (len, 1);
  }
  return FALSE;
}

/* In text, only "RX:" and its like can be told from the message. */
static const char *
find_second_label (const char *body)
{
  for (const char *at = body; *(at += strcspn (at, RS_BLANKS));) {
    gsize len = strspn (at += strspn (at, RS_BLANKS), RS_LETTERS);
    RsDir dir;

    if (at[len] == ':' && at[len + 1] == ' ' && rs_label_find (at, len, &dir) == RS_LABEL_FIRM)
      return at;
  }
  return NULL;
}

/* Reads the heading, and offers the lists and quoted strings on the way. Returns where it stopped. `found` is
 * whether that is the end of one which was plainly the line's message. */
static const char *
scan (RsLogLine *line, const char *text, gboolean *found)
{
  RsHeading *heading = &line->heading;
  guint steps = HEADING_STEPS (strlen (text));
  const char *at = text, *next;

  for (; *(at += strspn (at, RS_BLANKS)) && steps > 0 && !is_comment (heading, text, at);
       at = next, steps--) {
    if (heading->is_closed && at > heading->body + 1 && at == find_second_label (at - 1) && heading->pending)
      break;
    if ((next = rs_heading_read_figure (heading, at)))
      continue;

    const char *string = rs_strings_offer_quoted (line, text, at);

    next = rs_numbers_offer (line, text, at);
    *found = line->fault || rs_log_line_clue (line, RS_N_FORMS) >= RS_CLUE_LABELLED;
    /* A quoted string that has no label before it may have one inside. */
    if (string && (*found || heading->dir != RS_DIR_UNKNOWN))
      next = next ? MAX (next, string) : string;
    if (*found) {
      rs_heading_end (heading);
      return next;
    }
    if (!next)
      next = rs_heading_read_word (heading, text, at);
  }
  heading->words += *at != '\0' && heading->dir == RS_DIR_UNKNOWN;
  return at;
}

void
rs_log_line_read (RsLogLine *line, const char *text, guint blanks)
{
  RsLogLine fresh = { rs_heading_start (text) };
  gboolean found = FALSE;

  for (RsForm form = 0; form < RS_N_FORMS; form++)
    if (line->payloads[form].bytes)
      fresh.payloads[form].bytes = g_byte_array_set_size (line->payloads[form].bytes, 0);
  g_clear_error (&line->fault);
  *line = fresh;

  const char *stop = scan (line, text, &found);
  const RsHeading *heading = &line->heading;
  RsClue clue = rs_log_line_clue (line, RS_N_FORMS);

  if (found)
    read_trailer (line, text, stop);
  else if (*stop && heading->is_closed && g_ascii_isalpha (*stop))
    line->rest = stop;
  line->has_more = found && !line->rest && !line->fault && finds_more (line, stop);
  line->is_empty = !heading->body[strspn (heading->body, RS_BLANKS)];
  line->tells_of_silence = !found && rs_silence_is_told (text, heading);
  if (clue < RS_CLUE_EVIDENT && !line->tells_of_silence && !line->payloads[RS_FORM_STRING].is_marked &&
      (found || !*stop || heading->dir != RS_DIR_UNKNOWN ||
       (stop > heading->body + strspn (heading->body, RS_BLANKS) && is_comment (heading, text, stop))))
    rs_strings_offer_body (line, text, line->rest ? line->rest : text + strlen (text),
                           line->rest ? 0 : blanks);
}

void
rs_log_line_clear (RsLogLine *line)
{
  for (RsForm form = 0; form < RS_N_FORMS; form++)
    g_clear_pointer (&line->payloads[form].bytes, g_byte_array_unref);
  g_clear_error (&line->fault);
}
