/* Text on a line: in quotes, with escapes, or just as it stands. */
#include "capture/escapes.h"
#include "capture/readers/text/freeform/line.h"
#include "capture/readers/text/lines.h"

#include <gio/gio.h>
#include <string.h>

/* No protocol's text is longer, and no dump's row. */
#define PLAIN_TEXT_MAX 256
/* So many words in lower case are a remark. */
#define PROSE_WORDS 3

static gboolean
is_prose (const char *start, const char *end)
{
  guint words = 0;

  for (const char *at = start; at < end; at += strspn (at, RS_BLANKS)) {
    gsize len = strcspn (at, RS_BLANKS), letters = strspn (at + 1, G_CSET_a_2_z) + g_ascii_isalpha (*at);

    words += letters >= 2 && letters + 1 >= len && strspn (at, "abcdefABCDEF") < letters;
    at += len;
  }
  return words >= PROSE_WORDS;
}

/* `place` is what the heading says for it. */
static RsClue
judge (const RsLogLine *line, const RsEscapes *escapes, const char *start, const char *end, RsClue place)
{
  gboolean is_labelled = line->heading.dir != RS_DIR_UNKNOWN;
  /* Prose has "#7" and "[12]" too. */
  gboolean is_rare =
      escapes->kinds & (RS_ESCAPES_C | RS_ESCAPES_LABVIEW | RS_ESCAPES_DOLLAR | RS_ESCAPES_PERCENT);
  gboolean has_line_end = escapes->ends_line && escapes->end + 2 >= end &&
                          (is_rare || escapes->end - start < 4 || escapes->end[-4] != ' ');

  if (line->heading.is_void)
    return RS_CLUE_NONE;
  if (escapes->numbered >= 2 && (is_rare || place >= RS_CLUE_LABELLED))
    return RS_CLUE_EVIDENT;
  if (is_prose (start, end) && !(escapes->count && place >= RS_CLUE_LABELLED))
    return RS_CLUE_FAINT;
  if (is_labelled && (has_line_end || escapes->named >= 2))
    return RS_CLUE_EVIDENT;
  return is_labelled || has_line_end || escapes->named >= 2 || (escapes->count && escapes->first == start)
             ? place
             : RS_CLUE_FAINT;
}

static void
offer_string (RsLogLine *line, const char *text, const char *start, const char *end, RsPayload payload)
{
  if (!rs_log_line_offer (line, RS_FORM_STRING, RS_SPELLING_STRING, start, end, payload) &&
      payload.clue == RS_CLUE_EVIDENT)
    rs_log_line_blame (line, RS_SPELLING_STRING, text, start, end);
}

/* The end of a string, and of those that source code joins to it, as in "\x05" "DM". */
static const char *
find_closing_quote (const char *open)
{
  for (const char *c = open + 1; *c; c += *c == '\\' && c[1] ? 2 : 1) {
    /* A logger that does not escape quotes leaves them in the middle of the string. */
    if (*c != *open || g_ascii_isalnum (c[1]) || c[1] == '\\')
      continue;

    const char *next = c + 1 + strspn (c + 1, " +");

    if (*next != *open || !strchr (next + 1, *open))
      return c;
    c = next;
  }
  return NULL;
}

const char *
rs_strings_offer_quoted (RsLogLine *line, const char *text, const char *at)
{
  const char *open = at + (*at == 'b' || *at == 'u');
  gboolean is_python = *at == 'b';

  if ((*open != '"' && *open != '\'') || (at > text && g_ascii_isalnum (at[-1])))
    return NULL;

  const char *close = find_closing_quote (open);
  RsDir dir;

  if (!close && is_python && rs_heading_clue (&line->heading) >= RS_CLUE_LABELLED)
    rs_log_line_blame (line, RS_SPELLING_STRING, text, at, at + strlen (at));
  /* A key of JSON and a cell that names the direction belong to the heading. */
  if (!close || close[1] == ':' || rs_label_find (open + 1, close - open - 1, &dir) == RS_LABEL_FIRM)
    return line->fault ? at + strlen (at) : NULL;

  RsEscapes escapes = rs_escapes_find (open + 1, close - open - 1);
  RsClue place = rs_heading_clue (&line->heading);

  /* Quotes set it off from a caption. */
  if (place == RS_CLUE_FAINT && line->heading.dir != RS_DIR_UNKNOWN && (is_python || escapes.count))
    place = RS_CLUE_LABELLED;

  RsPayload payload = { judge (line, &escapes, open + 1, close, place),
                        .is_marked = is_python || (escapes.count && escapes.kinds != RS_ESCAPES_PERCENT) };

  if (is_python && place >= RS_CLUE_ALONE)
    payload.clue = MAX (payload.clue, place);
  offer_string (line, text, is_python ? at : open, close + 1, payload);
  /* The same bytes may follow in hex, where the string has characters that stand for no one byte. */
  if (line->fault && close[1] == ' ' && close[2] == '(')
    g_clear_error (&line->fault);
  return close + 1;
}

/* Even "#" may be a byte, so a comment must follow the last escape and be set off plainly. */
static const char *
find_comment (const char *from, const char *end, gboolean has_ended)
{
  for (const char *gap = from + strcspn (from, RS_BLANKS); gap < end;) {
    const char *word = gap + strspn (gap, RS_BLANKS), *figure = word + strspn (word, "([+");
    gboolean is_wide = word - gap > 1 || *gap == '\t';

    if (word >= end || (has_ended && gap == from) || g_str_has_prefix (word, "// ") ||
        g_str_has_prefix (word, "/* ") || g_str_has_prefix (word, "# ") ||
        (is_wide && strspn (word + 1, G_CSET_a_2_z) >= 1) ||
        (figure > word && rs_heading_quantity_length (figure)))
      return gap;
    gap = word + strcspn (word, RS_BLANKS);
  }
  return end;
}

/* Terminals show a control character as a dot, and a binary frame begins with some, perhaps after a start
 * byte that happens to be a letter. */
static gboolean
is_ascii_mode (const char *text)
{
  return strspn (text + g_ascii_isupper (*text), ".\x7F") >= 2;
}

/* A caption with no colon ends where the word with the first escape begins. */
static const char *
skip_caption (const char *start, const RsEscapes *escapes)
{
  const char *word = escapes->first;

  while (word > start && !strchr (RS_BLANKS "=([", word[-1]))
    word--;
  return word;
}

void
rs_strings_offer_body (RsLogLine *line, const char *text, const char *end, guint blanks)
{
  RsHeading heading = line->heading;
  const char *start = heading.body + strspn (heading.body, RS_BLANKS);
  gboolean is_labelled = heading.dir != RS_DIR_UNKNOWN, is_enclosed = FALSE;
  guint8 byte;

  if (start >= end || *start == '"' || *start == '\'')
    return;
  /* NetLinx Studio and others put brackets around it. */
  if (*start == '[' && end[-1] == ']' && end - start > 2 && (is_labelled || start[1] == '$') &&
      !rs_escape_read (start, RS_ESCAPES_NAMES | RS_ESCAPES_BRACKETS, &byte)) {
    is_enclosed = TRUE;
    start++;
    end--;
  }
  /* The words of the text itself do not count as a caption. */
  heading.pending = 0;
  heading.words = is_labelled || heading.kind ? heading.words : 0;

  RsEscapes escapes = rs_escapes_find (start, end - start);
  RsClue place = rs_heading_clue (&heading);
  const char *stop =
      is_enclosed ? end : find_comment (escapes.count ? escapes.end : start, end, escapes.ends_line);

  if (escapes.count) {
    const char *from = !heading.is_closed && escapes.numbered >= 2 ? skip_caption (start, &escapes) : start;

    offer_string (line, text, from, stop,
                  (RsPayload){ judge (line, &escapes, from, stop, place), .is_marked = TRUE });
  }
  if (place == RS_CLUE_ALONE && is_labelled && is_ascii_mode (start) && !line->fault)
    g_set_error (&line->fault, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                 "this is in ASCII mode, which loses bytes; log in hex");
  if (place == RS_CLUE_NONE || stop - start > PLAIN_TEXT_MAX ||
      memchr (start, RS_LINES_OTHER, stop - start) || line->fault)
    return;

  RsPayload *plain = &line->payloads[RS_FORM_TEXT];

  plain->is_unlikely = is_prose (start, stop);
  plain->clue = !is_labelled || plain->is_unlikely ? RS_CLUE_FAINT
                : heading.is_closed                ? place
                                                   : RS_CLUE_LABELLED;
  plain->is_marked = is_enclosed;
  plain->bytes = g_byte_array_append (plain->bytes ? plain->bytes : g_byte_array_new (),
                                      (const guint8 *) start, stop - start);
  /* Some protocols pad with spaces. One alone is more likely the logger's. */
  for (guint i = 0; stop == end && !is_enclosed && blanks > 1 && i < MIN (blanks, PLAIN_TEXT_MAX); i++)
    g_byte_array_append (plain->bytes, (const guint8 *) " ", 1);
}
