#include "capture/readers/text/freeform/heading.h"

#include <string.h>

#define ALNUM RS_LETTERS G_CSET_DIGITS

/* They may follow a label and add nothing: "Received raw data". */
#define FILLERS                                                                                              \
  " a the data bytes byte char chars raw hex dec decimal binary ascii string str text buffer buf buff "      \
  "frame packet pkt message msg telegram payload serial uart port full line is was following "
#define PREPOSITIONS " to from for on at "
/* The bytes after these did not cross the wire. */
#define VOIDS " expected expect expecting waiting wait queued queue queueing queuing "
#define RETRIES " retry retrying resend resending resent retransmit again attempt "
#define COUNT_UNITS " byte bytes char chars characters octets "
#define TIME_UNITS " ms us ns sec secs seconds msec baud "
#define COUNT_NAMES " len length size count "

RsHeading
rs_heading_start (const char *text)
{
  return (RsHeading){ .dir = RS_DIR_UNKNOWN,
                      .role = RS_DIR_UNKNOWN,
                      .hint = RS_DIR_UNKNOWN,
                      .party = RS_DIR_UNKNOWN,
                      .body = text };
}

static void
mix (RsHeading *heading, const char *text, gsize len)
{
  /* In parentheses stands the name of a thread, which changes where the line's kind does not; or "(hex)". */
  if (heading->in_parentheses && !rs_word_is_in (text, len, FILLERS))
    return;
  for (gsize i = 0; i < len; i++)
    heading->hash = heading->hash * 31 + (guchar) g_ascii_tolower (text[i]);
}

static void
move_body (RsHeading *heading, const char *to)
{
  if (heading->is_closed)
    return;
  heading->body = to;
  heading->kind = heading->hash;
}

/* Moves the start of the message past something that cannot be part of it, such as a time. */
static const char *
pass (RsHeading *heading, const char *at, const char *end)
{
  if (at <= heading->body + strspn (heading->body, RS_BLANKS "[(\""))
    heading->body = end + strspn (end, "])\"");
  return end;
}

/* Figures */

static const char *
read_stamp (RsHeading *heading, const char *text)
{
  RsStamp stamp;
  const char *end = rs_stamp_parse (text, &stamp);

  /* A plain count of seconds leads a line; further on, it is some other number. */
  if (!end && !heading->has_stamp && (!heading->words || *text != '+') &&
      (end = rs_stamp_parse_seconds (text, &stamp))) {
    gboolean has_point = memchr (text, '.', end - text) != NULL;

    end += *end == 's' && !g_ascii_isalnum (end[1]);
    if (stamp.digits < (has_point || *end == ';' ? 1 : 3) || heading->words > 1 ||
        (*end && !strchr (has_point ? RS_BLANKS "]),;:|\"" : RS_BLANKS "];", *end)))
      end = NULL;
  }
  if (end && !heading->has_stamp) {
    heading->has_stamp = TRUE;
    heading->stamp = stamp;
  }
  return end;
}

/* 10:15, which is of no use as a time. In "04:01 19:1C" it is bytes. */
static const char *
skip_minutes (const char *text)
{
  const char *colon = text + strspn (text, G_CSET_DIGITS);

  if (colon == text || colon > text + 2 || *colon != ':' || strspn (colon + 1, G_CSET_DIGITS) != 2 ||
      colon[3] != ' ')
    return NULL;
  return strcspn (colon + 4, " :") == strcspn (colon + 4, " ") ? colon + 3 : NULL;
}

/* 192.0.2.10:1515, or a version. In 04.01.19.1C every part has two digits. */
static const char *
skip_address (const char *text)
{
  const char *end = text;
  guint parts = 0, pairs = 0;

  for (gsize digits; (!parts || *end == '.') && (digits = strspn (end + (parts > 0), G_CSET_DIGITS));
       parts++) {
    pairs += digits == 2;
    end += digits + (parts > 0);
  }
  if (parts != 4 || g_ascii_isalnum (*end) || (*end == '.' && g_ascii_isalnum (end[1])) ||
      (pairs == parts && (*text == '0' || strstr (text, ".0"))))
    return NULL;
  return *end == ':' && strspn (end + 1, G_CSET_DIGITS) > 2 ? end + 1 + strspn (end + 1, G_CSET_DIGITS) : end;
}

static const char *
find_unit (const char *at, gsize *len)
{
  const char *unit = at + strspn (at, G_CSET_DIGITS);

  if (unit > at && *unit == '.')
    unit += 1 + strspn (unit + 1, G_CSET_DIGITS);
  *len = unit > at ? strspn (unit + (*unit == ' '), RS_LETTERS) : 0;
  return unit + (*unit == ' ');
}

gsize
rs_heading_quantity_length (const char *at)
{
  gsize len;
  const char *unit = find_unit (at, &len);

  /* Nobody pads a count, so in "01 03 04 bytes" the word is a comment. */
  if (at[0] == '0' && g_ascii_isdigit (at[1]))
    return 0;
  return rs_word_is_in (unit, len, COUNT_UNITS TIME_UNITS) ? unit + len - at : 0;
}

static void
note_count (RsHeading *heading, const char *digits)
{
  if (heading->dir == RS_DIR_UNKNOWN || heading->is_void)
    return;
  heading->counts_zero |= !heading->has_count && digits[0] == '0' && !g_ascii_isalnum (digits[1]);
  heading->has_count = TRUE;
}

/* "7 bytes", "12 ms" or "len=7" */
static const char *
read_quantity (RsHeading *heading, const char *at)
{
  gsize len = rs_heading_quantity_length (at), unit_len, name_len = strspn (at, RS_LETTERS);
  const char *unit = find_unit (at, &unit_len);

  if (len && rs_word_is_in (unit, unit_len, COUNT_UNITS))
    note_count (heading, at);
  if (len)
    return at + len;

  const char *digits = at + name_len + strspn (at + name_len, " =:");
  const char *end = digits + strspn (digits, G_CSET_DIGITS);

  if (end == digits || g_ascii_isalpha (*end) || !rs_word_is_in (at, name_len, COUNT_NAMES))
    return NULL;
  note_count (heading, digits);
  return end;
}

/* The bits in "0b00010001 (0x11)". */
static const char *
skip_bits (const char *at)
{
  return g_str_has_prefix (at, "0b") && strspn (at + 2, "01") == 8 && g_str_has_prefix (at + 10, " (0x")
             ? at + 10
             : NULL;
}

/* The count in "RX [10]: ". */
static const char *
skip_count (const RsHeading *heading, const char *at)
{
  if (!strchr ("[(", *at) || heading->dir == RS_DIR_UNKNOWN || heading->is_closed || at[1] < '1' ||
      at[1] > '9')
    return NULL;

  const char *close = at + 1 + strspn (at + 1, G_CSET_DIGITS);

  return *close && strchr ("])", *close) && close[1 + strspn (close + 1, " ")] == ':' ? close + 1 : NULL;
}

const char *
rs_heading_read_figure (RsHeading *heading, const char *at)
{
  const char *inside = at + (*at == '[' || *at == '(' || *at == '"');
  const char *end = read_stamp (heading, inside + strspn (inside, " "));
  RsStamp date;

  if (end || (*at == '(' && (end = read_quantity (heading, inside))))
    return pass (heading, at, end + (inside > at && *end && strchr ("])\"", *end)));
  if ((end = skip_minutes (at)) || (end = skip_bits (at)) || (end = skip_count (heading, at)) ||
      (end = read_quantity (heading, at)))
    return pass (heading, at, end);
  if (!(end = skip_address (at)) && (!(end = rs_stamp_parse_date (at, &date)) || (end - at <= 8 && *end)))
    return NULL;
  /* 01-03-00-00-00-01 is no date. */
  if (*end && strchr ("-./", *end) && g_ascii_isxdigit (end[1]))
    return NULL;
  heading->words++;
  return pass (heading, at, end);
}

/* Words */

static void
set_label (RsHeading *heading, RsLabel label, RsDir dir, const char *end)
{
  if (heading->is_closed || heading->dir == RS_DIR_UNKNOWN)
    heading->caption = heading->clause;
  heading->label = label;
  heading->dir = dir;
  heading->is_tentative = label == RS_LABEL_LOOSE;
  heading->pending = heading->clause = 0;
  heading->is_closed = heading->after_preposition = FALSE;
  move_body (heading, end);
}

static gboolean
overrules (const RsHeading *heading, RsLabel label, const char *end)
{
  /* What follows the colon is the message, unless it is plainly a label again. */
  if (heading->is_closed)
    return label == RS_LABEL_FIRM && (heading->label < label || *end == ':');
  /* "Response to command" is a response, and so is "Command response". */
  return heading->after_preposition ? label > heading->label && label == RS_LABEL_FIRM
                                    : label >= heading->label;
}

static void
add_plain_word (RsHeading *heading)
{
  heading->words++;
  if (heading->depth)
    return;
  if (heading->is_tentative && !heading->after_preposition && !heading->is_closed) {
    heading->label = RS_LABEL_NONE;
    heading->dir = RS_DIR_UNKNOWN;
    heading->is_tentative = FALSE;
  }
  heading->clause++;
  heading->pending++;
  heading->caption += heading->dir != RS_DIR_UNKNOWN && !heading->is_closed;
}

/* "T" and "R" are labels only where nothing else stands before them. */
static RsLabel
find_label (const RsHeading *heading, const char *word, gsize len, RsDir *dir)
{
  if (len > 1 || heading->words || heading->depth || heading->dir != RS_DIR_UNKNOWN ||
      !strchr ("TSWR", *word) || !word[1] || !strchr (RS_BLANKS ":>", word[1]) ||
      word[1 + strspn (word + 1, RS_BLANKS)] == '(')
    return rs_label_find (word, len, dir);
  *dir = *word == 'R' ? RS_DIR_RX : RS_DIR_TX;
  return RS_LABEL_ROLE;
}

/* One word of "SerialSend5" or "rx_buffer". `end` is that of the whole name. */
static void
read_part (RsHeading *heading, const char *word, gsize len, const char *end, gboolean fills_brackets)
{
  RsDir dir = RS_DIR_UNKNOWN;
  RsLabel label = heading->depth && !fills_brackets ? RS_LABEL_NONE : find_label (heading, word, len, &dir);
  gboolean is_labelled = heading->dir != RS_DIR_UNKNOWN;

  mix (heading, word, len);
  heading->party = label == RS_LABEL_PARTY ? dir : RS_DIR_UNKNOWN;
  if (label == RS_LABEL_ROLE && !heading->after_preposition && !heading->is_closed)
    heading->role = dir;
  if (heading->is_void && label == RS_LABEL_FIRM && !heading->after_preposition)
    heading->is_void = FALSE;
  if (label > RS_LABEL_PARTY && !heading->is_void && overrules (heading, label, end)) {
    set_label (heading, label, dir, end + fills_brackets);
  } else if (is_labelled && (label > RS_LABEL_PARTY || rs_word_is_in (word, len, FILLERS))) {
    if (!heading->pending && (*end == ' ' || !*end))
      move_body (heading, end);
  } else {
    heading->is_retry |= rs_word_is_in (word, len, RETRIES);
    heading->after_preposition |= !heading->depth && rs_word_is_in (word, len, PREPOSITIONS);
    heading->is_void |= !heading->depth && !is_labelled && rs_word_is_in (word, len, VOIDS);
    add_plain_word (heading);
  }
}

/* Crestron's signals end in a dollar, and in "[uart:114]" the number tells one statement from another. */
static const char *
read_suffix (RsHeading *heading, const char *at)
{
  gsize digits = *at == ':' && heading->depth ? strspn (at + 1, G_CSET_DIGITS) : 0;

  if (*at == '$' && (!at[1] || strchr (RS_BLANKS ":", at[1])))
    return heading->body == at ? pass (heading, at, at + 1) : at + 1;
  if (digits < 3 || at[1 + digits] != ']')
    return at;
  mix (heading, at, 1 + digits);
  return at + 1 + digits;
}

static const char *
read_name (RsHeading *heading, const char *line, const char *at)
{
  const char *end = at + strspn (at, ALNUM "_");
  gboolean fills_brackets = at > line && strchr ("[(<", at[-1]) && *end && strchr ("])>", *end);

  for (const char *word = at, *stop; *(word += strspn (word, G_CSET_DIGITS "_")) && word < end; word = stop) {
    gsize capitals = strspn (word, G_CSET_A_2_Z);

    stop = word + capitals;
    if (capitals > 1 && g_ascii_islower (*stop) && !g_ascii_isupper (stop[1]) && g_ascii_islower (stop[1]))
      stop--; /* RTUSend */
    else
      stop += strspn (stop, G_CSET_a_2_z);
    read_part (heading, word, stop - word, end, fills_brackets && word == at && stop == end);
  }
  return read_suffix (heading, end);
}

/* Marks */

static void
close_clause (RsHeading *heading, const char *end)
{
  if (heading->depth)
    return;
  if (heading->dir != RS_DIR_UNKNOWN || *end == ' ' || !*end)
    move_body (heading, end);
  heading->is_closed = heading->dir != RS_DIR_UNKNOWN;
  heading->pending = heading->clause = 0;
  heading->after_preposition = FALSE;
}

static const char *
read_arrow (RsHeading *heading, const char *line, const char *at)
{
  gsize len = strspn (at, "<>-="), left = 0, right = 0;
  const char *end = at + len;

  for (const char *c = at; c < end; c++) {
    left += *c == '<';
    right += *c == '>';
  }
  /* A single one may be a bracket: <Buffer 01>, <CR> */
  if (!left == !right || (len == 1 && left && strchr (end, '>') && !g_ascii_isspace (*end)) ||
      (len == 1 && right && at > line && !g_ascii_isspace (at[-1]) && memchr (line, '<', at - line)))
    return NULL;
  if (heading->is_closed && heading->label > RS_LABEL_NONE && len == 1)
    return end; /* a display's prompt */

  RsDir dir = (right > 0) == (heading->party != RS_DIR_RX) ? RS_DIR_TX : RS_DIR_RX;
  /* Arduino's monitor puts "->" after the time on every line, and after words an arrow may mean anything. */
  gboolean is_plain = heading->party != RS_DIR_UNKNOWN || left + right > 1 ||
                      (heading->words ? len > 2 : !(heading->has_stamp && len == 2 && *at == '-'));

  mix (heading, at, len);
  if (heading->label < RS_LABEL_LOOSE && is_plain) {
    heading->clause = 0;
    set_label (heading, RS_LABEL_PARTY, dir, end);
  } else if (heading->dir == RS_DIR_UNKNOWN) {
    heading->hint = dir;
  }
  heading->is_closed = FALSE;
  move_body (heading, end);
  /* In "PC -> TV:" the heading goes on. */
  heading->is_closed = heading->dir != RS_DIR_UNKNOWN && heading->party == RS_DIR_UNKNOWN;
  heading->pending = heading->clause = 0;
  return end;
}

static const char *
read_mark (RsHeading *heading, const char *at)
{
  gboolean is_dash = (*at == '-' || *at == '|') && (at[1] == ' ' || at[1] == '[');

  if (*at == '[' || *at == '(') {
    heading->depth++;
    heading->in_parentheses |= *at == '(';
  } else if ((*at == ']' || *at == ')') && heading->depth && --heading->depth == 0) {
    heading->in_parentheses = FALSE;
    if (heading->dir == RS_DIR_UNKNOWN && !heading->clause)
      move_body (heading, at + 1);
  } else if (*at == ':' && at[1] == ':') {
    return at + 2;
  } else if (*at == ':' || is_dash ||
             (strchr ("=;,", *at) && heading->dir != RS_DIR_UNKNOWN && !heading->pending)) {
    close_clause (heading, at + 1);
  } else if (*at == RS_LINES_OTHER) {
    heading->words++;
  }
  return at + 1;
}

const char *
rs_heading_read_word (RsHeading *heading, const char *line, const char *at)
{
  const char *end;

  /* NetLinx Studio's notifications */
  if (g_str_has_prefix (at, "String To ") || g_str_has_prefix (at, "String From ")) {
    gboolean is_to = at[strlen ("String ")] == 'T';

    end = at + strlen (is_to ? "String To" : "String From");
    mix (heading, at, end - at);
    heading->clause = 0;
    set_label (heading, RS_LABEL_FIRM, is_to ? RS_DIR_TX : RS_DIR_RX, end);
    return end;
  }
  if (*at == '/' && g_ascii_isalpha (at[1])) {
    add_plain_word (heading);
    return at + strcspn (at, RS_BLANKS ":,)]\"'");
  }
  if (g_ascii_isalnum (*at))
    return read_name (heading, line, at);
  return (end = read_arrow (heading, line, at)) ? end : read_mark (heading, at);
}

RsClue
rs_heading_clue (const RsHeading *heading)
{
  if (heading->is_void)
    return RS_CLUE_NONE;
  if (heading->dir == RS_DIR_UNKNOWN)
    return !heading->words ? RS_CLUE_ALONE : RS_CLUE_FAINT;
  if (heading->pending)
    return RS_CLUE_FAINT;
  return heading->caption || heading->label == RS_LABEL_LOOSE || heading->label == RS_LABEL_ROLE
             ? RS_CLUE_LABELLED
             : RS_CLUE_ALONE;
}

void
rs_heading_end (RsHeading *heading)
{
  if (!heading->is_closed)
    heading->kind = heading->hash;
}
