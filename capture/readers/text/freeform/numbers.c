/* Lists of numbers on a line. The bytes of a list are written alike and set apart alike, so what differs at
 * either end of it is a counter, a length or a comment. */
#include "capture/escapes.h"
#include "capture/readers/text/freeform/line.h"

#include <gio/gio.h>
#include <string.h>

#define OPENERS "[({<\"'"
#define CLOSERS "])}>\"'"
#define SEPARATORS RS_BLANKS ",;:-.|" OPENERS CLOSERS

/* A list this long cannot be a number or a date, whatever stands before it. */
#define EVIDENT_PAIRS 4
#define EVIDENT_MARKED 3
/* A gap this wide sets a dump's characters off from its bytes. */
#define GUTTER_BLANKS 3

typedef struct {
  const char *start, *end;
  gsize width;        /* in digits */
  gboolean is_marked; /* 0x05, $05, 05h, <STX> */
  gboolean is_text;   /* 'PON', as AMX and C have it in a list */
  gboolean has_letter, is_padded, is_negative;
} Item;

typedef struct {
  Item first, last;
  const char *second; /* where the second item begins */
  guint count, bytes, pairs, marked, texts, lettered, padded, hundreds, negatives;
  gboolean first_gap_recurs;
} List;

static gboolean
read_quoted_text (const char *at, Item *item)
{
  const char *close = *at == '\'' ? strchr (at + 1, '\'') : NULL;

  while (close && close[1] == '\'')
    close = strchr (close + 2, '\'');
  *item = (Item){ at, close ? close + 1 : at, .is_text = TRUE };
  return close != NULL;
}

static gboolean
read_item (const char *at, Item *item)
{
  gsize prefix = *at == '$'                                                                 ? 1
                 : !g_ascii_strncasecmp (at, "0x", 2) || !g_ascii_strncasecmp (at, "&h", 2) ? 2
                                                                                            : 0;
  const char *digits = at + prefix, *end = digits;

  while (g_ascii_isxdigit (*end) && !(prefix && end > digits && !g_ascii_strncasecmp (end, "0x", 2)))
    end++;

  gsize width = end - digits;
  gboolean has_suffix = !prefix && width && width <= 3 && g_ascii_tolower (*end) == 'h';

  *item = (Item){ at,
                  end + has_suffix,
                  width,
                  prefix || has_suffix,
                  .has_letter = strspn (digits, G_CSET_DIGITS) < width,
                  .is_padded = width > 1 && *digits == '0' };
  if (width == 0 || *item->end == '_' || (g_ascii_isalnum (*item->end) && !(prefix && *item->end == '0')))
    return FALSE;
  /* "add" and "face" are words, where "AA" is a byte and "AABBCC" three. */
  return prefix || width <= 2 || (width % 2 == 0 && width > 4) || strcspn (digits, G_CSET_DIGITS) < width;
}

/* Java's bytes are signed: [1, 3, -124, 10]. */
static gboolean
read_negative (const char *at, Item *item)
{
  if (*at != '-' || !read_item (at + 1, item) || item->is_marked || item->has_letter || item->is_padded)
    return FALSE;
  item->start = at;
  item->is_negative = TRUE;
  return TRUE;
}

static gboolean
has_any (const char *from, const char *to, const char *marks)
{
  while (from < to && !strchr (marks, *from))
    from++;
  return from < to;
}

/* Two gaps are alike if they differ only in how many spaces they have. */
static gboolean
is_same_gap (const char *a, const char *a_end, const char *b, const char *b_end)
{
  while (a < a_end && b < b_end && *a == *b) {
    a += *a == ' ' ? strspn (a, " ") : 1;
    b += *b == ' ' ? strspn (b, " ") : 1;
  }
  return a >= a_end && b >= b_end;
}

/* Finds the item after the last one, if there is one. */
static gboolean
read_next (const List *list, Item *item)
{
  const char *gap = list->last.end;

  for (const char *at = gap;; at++) {
    guint8 byte;
    gsize name = at > gap ? rs_escape_read (at, RS_ESCAPES_NAMES, &byte) : 0;

    if (name && strspn (at + 1, RS_HEX_DIGITS) + 2 < name) {
      *item = (Item){ at, at + name, 2, .is_marked = list->last.is_marked };
      return TRUE;
    }
    if (*at == '\'' && has_any (gap, at, ",") && !has_any (gap, at, "'"))
      return read_quoted_text (at, item);
    if (at > gap && strchr (" ,", at[-1]) && !list->padded && !list->lettered && read_negative (at, item))
      return TRUE;
    if (!*at || !strchr (SEPARATORS, *at))
      return (at > gap || list->last.is_marked) && read_item (at, item);
  }
}

static char
shown_as (const char *pair)
{
  char c = (char) rs_hex_pair (pair);

  return g_ascii_isprint (c) ? c : '.';
}

/* Whether the same bytes begin again here, as characters. */
static gboolean
begins_gutter (const List *list, const char *at)
{
  return list->count > 2 && list->pairs == list->count && !list->marked &&
         g_ascii_isxdigit (list->second[0]) && at - list->last.end > 1 &&
         at - list->last.end > list->second - list->first.end && at[0] == shown_as (list->first.start) &&
         at[1] == shown_as (list->second);
}

/* Whether what looks like the next item is something else. `before` is the gap before the last one. */
static gboolean
ends_list (const List *list, const Item *item, const char *before)
{
  const Item *last = &list->last;
  const char *gap = last->end;
  gboolean is_new_gap = !before || !is_same_gap (before, last->start, gap, item->start);
  gboolean is_unlike =
      !item->is_text && !last->is_text &&
      (item->is_marked != last->is_marked || (!item->is_marked && item->width != last->width));
  Item after;
  RsStamp stamp;

  if (rs_heading_quantity_length (item->start) ||
      (is_new_gap && item->start[-1] != ':' && rs_stamp_parse (item->start, &stamp) && list->count < 3) ||
      (*item->end == '.' && g_ascii_isdigit (item->end[1]) && item->start[-1] != '.' && list->count > 1))
    return TRUE; /* a count, a time or a fraction */
  if (begins_gutter (list, item->start))
    return TRUE;
  if (item->width == 1 && item->has_letter && !item->is_marked && list->padded)
    return TRUE; /* the word "a" */
  if (!is_new_gap || item->is_text)
    return FALSE;
  if (has_any (gap, item->start, OPENERS) &&
      (is_unlike ||
       (list->count > 1 && !item->is_padded && g_ascii_strtoull (item->start, NULL, 10) == list->bytes)))
    return TRUE; /* another list, or the length of this one */
  if (list->count == 1)
    return has_any (gap, item->start, "<>") && !(*gap == '>' && has_any (gap, item->start, "<"));
  if (list->count == 2 && list->first.width != 2)
    return FALSE; /* the gap before was a counter's */
  if (item->start - gap < GUTTER_BLANKS && !has_any (gap, item->start, "|;,\t-"))
    return is_unlike && item->start - gap > 1 && list->pairs == list->count;

  List alone = { .last = *item };

  /* Beyond a wide gap, one number on its own is no byte. */
  return is_unlike || !read_next (&alone, &after) || after.width != item->width;
}

static void
add_item (List *list, const Item *item)
{
  list->last = *item;
  list->count++;
  list->bytes += (item->width + 1) / 2;
  list->pairs += item->width == 2;
  list->marked += item->is_marked;
  list->texts += item->is_text;
  list->lettered += item->has_letter;
  list->padded += item->is_padded;
  list->hundreds += item->width == 3;
  list->negatives += item->is_negative;
}

/* `at` is its first item. */
static gboolean
read_list (const char *at, List *list)
{
  const char *before = NULL;
  Item item;

  *list = (List){ 0 };
  if (!read_item (at, &list->first) &&
      !((read_quoted_text (at, &list->first) || read_negative (at, &list->first)) && *list->first.end == ','))
    return FALSE;
  for (add_item (list, &list->first); read_next (list, &item) && !ends_list (list, &item, before);) {
    before = list->last.end;
    if (list->count == 1)
      list->second = item.start;
    else
      list->first_gap_recurs |= is_same_gap (list->first.end, list->second, before, item.start);
    add_item (list, &item);
  }
  return list->count > list->texts;
}

/* "12) 04 01", "[4] 04 01" and "000010-04 01", where the gap after the number shows what it is. */
static gboolean
begins_with_counter (const List *list, gboolean follows_hash)
{
  const Item *first = &list->first;

  if (follows_hash && list->count > 2 && !first->has_letter && !first->is_padded)
    return TRUE;
  if (list->count < 2 || list->first_gap_recurs || first->is_text ||
      ((first->has_letter || first->is_marked) && first->width < 4) ||
      has_any (first->end, list->second, OPENERS))
    return FALSE;
  if (first->width == 2 && list->second == first->end + 1)
    return list->count > 2 && has_any (first->end, list->second, ":)]\t");
  return has_any (first->end, list->second, ":).];|\t") ||
         (first->width > 2 && list->count > 2 && has_any (first->end, list->second, ",-"));
}

/* What follows the list, past its brackets. */
static const char *
find_end (const List *list, const char *start)
{
  const char *end = list->last.end;

  for (const char *open = list->first.start; open-- > start;) {
    const char *next = end + strspn (end, RS_BLANKS ",");

    if (strchr (OPENERS, *open) && *next && strchr (CLOSERS, *next))
      end = next + 1;
  }
  return end + (*end && strchr ("])}>", *end));
}

/* "<01><03>ERROR timed out": libmodbus prints each byte as it comes, and then its complaint. */
static gboolean
is_cut_by_remark (const List *list)
{
  return list->pairs == list->count && g_str_has_prefix (list->last.end, ">ERROR ");
}

static gboolean
is_followed_by_words (const char *end)
{
  gsize gap = strspn (end, RS_BLANKS ",;)");

  return end[gap] && !(gap >= 2 && *end == ' ') && !strchr ("#/(|+", end[gap]) &&
         !g_str_has_prefix (end + gap, "..") && !rs_heading_quantity_length (end + gap);
}

/* A word of one or two letters after pairs is a damaged pair, and so is any word with more pairs behind it.
 */
static gboolean
is_interrupted (const List *list, const char *end, const char **stop)
{
  const char *word = end + 1;
  gsize len = *end && strchr (" ,:-", *end) ? strspn (word, RS_LETTERS G_CSET_DIGITS "?") : 0;
  List after;
  RsDir dir;

  if (len == 0 || list->count < 2 || list->pairs < list->count || word[len] == ':' ||
      (word[len] && !strchr (RS_BLANKS ",-", word[len])) || rs_label_find (word, len, &dir) ||
      rs_heading_quantity_length (word) || rs_word_is_in (word, len, " a at to is on of ok no or by "))
    return FALSE;
  *stop = word + len;
  return len <= 2 || (word[len] && read_list (word + len + 1, &after) && after.pairs >= EVIDENT_MARKED);
}

static RsClue
judge (const RsLogLine *line, const List *list, const char *end, gboolean is_decimal)
{
  const RsHeading *heading = &line->heading;
  RsClue place = rs_heading_clue (heading);
  gboolean is_labelled = heading->dir != RS_DIR_UNKNOWN, looks_hex = list->lettered || list->padded;
  gboolean has_words = is_followed_by_words (end);

  if (place == RS_CLUE_NONE)
    return place;
  if (is_cut_by_remark (list))
    return RS_CLUE_EVIDENT;
  /* "3 0x6B 1" is some function's arguments. Source code may mix its bases, but has commas. */
  if (list->marked && list->marked + list->texts < list->count && list->pairs < list->count &&
      !has_any (list->first.end, list->last.start, ","))
    return RS_CLUE_FAINT;
  if ((list->marked >= 2 && list->count >= EVIDENT_MARKED) || (!is_decimal && list->pairs >= EVIDENT_PAIRS) ||
      (!is_decimal && looks_hex && place >= RS_CLUE_LABELLED && list->bytes >= EVIDENT_PAIRS && !has_words))
    return RS_CLUE_EVIDENT;
  if (place == RS_CLUE_FAINT)
    return is_labelled && !has_words && list->count > 1 && (list->marked || list->bytes >= EVIDENT_PAIRS)
               ? RS_CLUE_LABELLED
               : RS_CLUE_FAINT;
  if (has_words)
    return is_labelled && list->pairs == list->count && (list->count > 1 || looks_hex) ? RS_CLUE_LABELLED
                                                                                       : RS_CLUE_FAINT;
  /* "Received: 8" may as well be a count. */
  return list->count == 1 && !list->marked && !looks_hex && list->first.width != 2 && is_labelled
             ? RS_CLUE_LABELLED
             : place;
}

/* The list without its first number, which only a space sets off. */
static void
offer_numbered (RsLogLine *line, const List *list, const char *end)
{
  const Item *first = &list->first;
  List rest;

  if (list->count < 2 || ((first->has_letter || first->is_marked) && first->width < 4) ||
      !read_list (list->second, &rest) || rest.texts || (rest.count == 1 && first->width <= 2))
    return;

  gboolean is_alike = rest.pairs == rest.count || rest.marked == rest.count;
  gboolean is_length = !first->is_padded && g_ascii_strtoull (first->start, NULL, 10) == rest.bytes;
  gboolean stands_out = is_alike && (first->width != 2 || rest.marked);
  RsPayload payload = { judge (line, &rest, end, FALSE), .is_doubtful = !stands_out && !is_length,
                        .is_unlikely = !stands_out || (first->width == 1 && !is_length && !rest.marked),
                        .has_counter = TRUE };

  if (rs_log_line_offer (line, RS_FORM_NUMBERED, RS_SPELLING_HEX, rest.first.start, rest.last.end, payload))
    line->payloads[RS_FORM_HEX].is_unlikely |= !payload.is_unlikely;
}

static gboolean
offer (RsLogLine *line, const List *list, const char *start, const char *end, gboolean has_counter)
{
  RsPayload payload = { judge (line, list, end, FALSE), .is_marked = list->marked > 0,
                        .has_counter = has_counter };
  gboolean may_be_decimal =
      !list->marked && !list->texts && !list->lettered && list->bytes <= 2 * list->count;
  /* 001 003 132 and 1 3 132 are decimal, where 04 01 191 is damaged. */
  gboolean is_regular = !list->padded || list->hundreds == list->count;
  gboolean looks_decimal = may_be_decimal && is_regular &&
                           (list->hundreds || list->negatives ||
                            (start < list->first.start && has_any (list->first.end, list->last.start, ",")));
  gboolean is_read = FALSE;

  /* In a string of dollars, brackets would be bytes. */
  if (*list->first.start == '$' && *start == '[') {
    start = list->first.start;
    end = list->last.end;
  }

  if (may_be_decimal) {
    RsPayload decimal = payload;

    decimal.clue = is_regular ? judge (line, list, end, TRUE) : MIN (payload.clue, RS_CLUE_FAINT);
    decimal.is_unlikely = !looks_decimal;
    is_read =
        rs_log_line_offer (line, RS_FORM_DECIMAL, RS_SPELLING_DECIMAL, start, end, decimal) && is_regular;
    if (looks_decimal && is_read)
      payload = (RsPayload){ decimal.clue, .is_unlikely = TRUE, .has_counter = has_counter };
  }
  is_read |=
      rs_log_line_offer (line, RS_FORM_HEX, list->marked || list->texts ? RS_SPELLING_ANY : RS_SPELLING_HEX,
                         start, end, payload);
  if (!looks_decimal || !is_read)
    offer_numbered (line, list, end);
  return is_read || (line->payloads[RS_FORM_NUMBERED].clue && !line->payloads[RS_FORM_NUMBERED].is_unlikely);
}

static gboolean
is_meant_as_bytes (const RsLogLine *line, const List *list)
{
  RsClue place = rs_heading_clue (&line->heading);

  if (list->count == 1)
    return place == RS_CLUE_ALONE && list->first.width > 4 &&
           (list->first.is_padded || list->first.width > 10);
  return place != RS_CLUE_NONE &&
         (MAX (list->pairs, list->marked) >= (place == RS_CLUE_ALONE ? 2 : EVIDENT_MARKED)) &&
         (list->padded || list->lettered || list->marked);
}

/* Quotes that open before a list must close behind it, or it is a part of some string. */
static gboolean
is_inside_string (const List *list, const char *start, const char *end)
{
  guint8 byte;
  const char *last = list->last.end;

  /* [AA][01]A[11] */
  if (list->count > 1 && *last && list->last.start[-2] == *last && strchr ("]>}", *last) && last[1] &&
      !strchr (RS_BLANKS ",;" CLOSERS, last[1]) && !is_cut_by_remark (list))
    return TRUE;
  return (has_any (start, list->first.start, "\"'") && !has_any (last, end, "\"'")) ||
         (last == end && rs_escape_read (end, RS_ESCAPES_C | RS_ESCAPES_NAMES | RS_ESCAPES_DOLLAR, &byte)) ||
         *end == '\\' || (*end == '%' && g_ascii_isxdigit (end[1]));
}

/* Where a long list has stopped at something odd, its tail must not pass for the line's bytes. */
static void
check_is_whole (RsLogLine *line, const List *list, const char *text)
{
  const char *before = line->last_list.end;

  if (before && before + strspn (before, RS_BLANKS ",;-") >= list->first.start &&
      line->last_list.count >= EVIDENT_PAIRS && line->last_list.count > list->count &&
      line->heading.dir != RS_DIR_UNKNOWN && !line->fault &&
      rs_heading_clue (&line->heading) >= RS_CLUE_LABELLED)
    g_set_error (&line->fault, G_IO_ERROR, G_IO_ERROR_INVALID_DATA,
                 "column %d: the numbers are not written alike from here on", (int) (before - text) + 1);
  line->last_list.end = list->last.end;
  line->last_list.count = list->count;
}

const char *
rs_numbers_offer (RsLogLine *line, const char *text, const char *at)
{
  static const char node_buffer[] = "<Buffer ";
  const char *start = at + (g_str_has_prefix (at, node_buffer) ? strlen (node_buffer) : 0), *first = start;
  gboolean has_counter = FALSE;
  List list;

  /* Python prints hexlify()'s digits as a string of bytes. */
  start += start[0] == 'b' && (start[1] == '\'' || start[1] == '"');
  for (first = start; !read_list (first, &list); first++)
    if (!*first || first > start + 4 || !strchr (first > start ? OPENERS " " : OPENERS, *first))
      return NULL;
  /* "<05 01" has an arrow, and no bracket. */
  if ((*start == '<' && !strchr (list.first.end, '>')) ||
      (at > text && g_ascii_isalnum (at[-1]) && first == at))
    return NULL;
  if (list.first.width == 1 && list.first.has_letter && !list.first.is_marked &&
      (list.padded || list.count == 1))
    return NULL; /* the word "a", or a log level */
  for (guint counters = 0; counters < 2 && begins_with_counter (&list, start > text && start[-1] == '#');
       counters++) {
    List rest;

    if (!read_list (list.second, &rest))
      break;
    start = list.second;
    list = rest;
    has_counter = TRUE;
  }

  const char *end = find_end (&list, start), *stop = end;

  if (is_inside_string (&list, start, end))
    return NULL;
  check_is_whole (line, &list, text);
  if (is_interrupted (&list, end, &stop) || !offer (line, &list, start, end, has_counter)) {
    if (is_meant_as_bytes (line, &list))
      rs_log_line_blame (line, RS_SPELLING_HEX, text, start, stop);
  } else if (list.pairs == list.count && start == list.first.start - 1 && (*start == '[' || *start == '<') &&
             (list.second == list.first.end + 2 || is_cut_by_remark (&list))) {
    /* libmodbus prints what it sends as [01][03], and what it receives as <01><03>. */
    line->heading.hint = *start == '[' ? RS_DIR_TX : RS_DIR_RX;
  }
  /* In "[modbus:184]" the bracket is the heading's. */
  return start == list.first.start && rs_log_line_clue (line, RS_N_FORMS) < RS_CLUE_LABELLED ? list.last.end
                                                                                             : end;
}
