/* Reads a text frame as an opening with perhaps an address, a word that is the code, a separator, and data.
 */
#include "analysis/learn/outline.h"

#define WORD_MAX 24
#define ADDRESS_DIGITS_MAX 4
/* The code of a reply may follow so many other words, as in "OK VOL 5". */
#define WORDS_BEFORE_MAX 2
/* Where all frames start with the same word, the next is the code if it has at least so many values. */
#define SECOND_WORDS_MIN 3
/* Up to one word in so many may end in a digit through damage, or as HDMI1 does. */
#define TIGHT_ONE_IN 8

typedef struct {
  RsOutline *outline;
  GHashTable *codes;  /* of the side that leads, as strings */
  guint word_index;   /* of the code there */
  gboolean is_tight;  /* values follow their word with no separator, so a word has no digits */
  gboolean is_uneven; /* they do so after words of several sizes, of which the code is then only the start */
  gsize code_size;    /* of the shortest word, where the slot needs a size; otherwise 0 */
} Reader;

static gboolean
is_word_byte (const Reader *reader, guint byte)
{
  return g_ascii_isalpha (byte) || byte == '_' || (!reader->is_tight && g_ascii_isdigit (byte));
}

static RsBytes
nth_word (const Reader *reader, RsBytes body, guint index)
{
  for (gsize at = 0, len; at < body.len; at += MAX (len, 1)) {
    for (len = 0; g_ascii_isalpha (body.data[at]) && is_word_byte (reader, rs_bytes_u8 (body, at + len));)
      len++;
    if (len && index-- == 0)
      return len <= WORD_MAX ? rs_bytes_slice (body, at, len) : RS_BYTES_NONE;
  }
  return RS_BYTES_NONE;
}

static char *
string_of (RsBytes word)
{
  return g_strndup (word.len ? (const char *) word.data : "", word.len);
}

static RsBytes
before (RsBytes body, RsBytes word)
{
  return rs_bytes_slice (body, 0, word.data - body.data);
}

static RsBytes
after (RsBytes body, RsBytes word)
{
  return rs_bytes_from (body, word.data - body.data + word.len);
}

static guint
count_words (const Reader *reader, const RsDirection *side, guint index)
{
  g_autoptr (GHashTable) words = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);

  for (const RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++)
    if (piece->is_sound)
      g_hash_table_add (words, string_of (nth_word (reader, rs_body_of (side, piece), index)));
  return g_hash_table_contains (words, "") ? 0 : g_hash_table_size (words);
}

static void
find_manner (Reader *reader, const RsDirection *side)
{
  guint frames = 0, tight = 0;

  if (count_words (reader, side, 0) == 1 && count_words (reader, side, 1) >= SECOND_WORDS_MIN)
    reader->word_index = 1;
  for (const RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++) {
    RsBytes body = piece->is_sound ? rs_body_of (side, piece) : RS_BYTES_NONE;
    RsBytes word = nth_word (reader, body, reader->word_index);

    frames += word.len > 0;
    tight += word.len && g_ascii_isdigit (word.data[word.len - 1]) && after (body, word).len <= 1;
  }
  reader->is_tight = tight * TIGHT_ONE_IN > frames;
}

static RsBytes
find_code (const Reader *reader, RsBytes body, gboolean leads)
{
  if (leads)
    return nth_word (reader, body, reader->word_index);
  for (guint index = 0; index <= WORDS_BEFORE_MAX; index++) {
    RsBytes word = nth_word (reader, body, index);
    g_autofree char *string = string_of (word);

    if (g_hash_table_contains (reader->codes, string))
      return word;
  }
  return RS_BYTES_NONE;
}

/* The last number in what stands before the code. */
static RsBytes
find_address (RsBytes opening)
{
  gsize end = opening.len, start;

  while (end && !g_ascii_isdigit (opening.data[end - 1]))
    end--;
  for (start = end; start && g_ascii_isdigit (opening.data[start - 1]);)
    start--;
  return end > start && end - start <= ADDRESS_DIGITS_MAX ? rs_bytes_slice (opening, start, end - start)
                                                          : RS_BYTES_NONE;
}

static void
add_opening (const Reader *reader, RsBytes opening, const char *slot, GString *yaml)
{
  RsBytes address = find_address (opening);

  rs_outline_add_bytes (reader->outline, address.len ? before (opening, address) : opening, yaml);
  if (address.len) {
    g_string_append (yaml, slot);
    rs_outline_add_bytes (reader->outline, after (opening, address), yaml);
  }
}

static gboolean
open_alike (RsBytes a, RsBytes b)
{
  RsBytes in_a = find_address (a), in_b = find_address (b);

  return in_a.len && in_b.len ? rs_bytes_equal (before (a, in_a), before (b, in_b)) &&
                                    rs_bytes_equal (after (a, in_a), after (b, in_b))
                              : rs_bytes_equal (a, b);
}

/* Marks the frames that have a code after the commonest opening, and returns that. The first loop is the
 * majority vote of Boyer and Moore. */
static RsBytes
find_opening (const Reader *reader, RsDirection *side, gboolean leads)
{
  RsBytes opening = RS_BYTES_NONE;
  guint lead = 0, sound = 0, alike = 0;

  for (RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++) {
    piece->code = piece->is_sound ? find_code (reader, rs_body_of (side, piece), leads) : RS_BYTES_NONE;
    sound += piece->is_sound;
    if (!piece->code.len)
      continue;
    opening = lead ? opening : before (piece->bytes, piece->code);
    lead = open_alike (opening, before (piece->bytes, piece->code)) ? lead + 1 : lead - 1;
  }
  for (RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++) {
    piece->is_read = piece->code.len && open_alike (opening, before (piece->bytes, piece->code));
    alike += piece->is_read;
  }
  for (RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++) {
    piece->is_read &= !leads || rs_is_most (alike, sound);
    piece->code = piece->is_read ? piece->code : RS_BYTES_NONE;
  }
  return opening;
}

/* The sign that all bodies end in, such as the "*" before a checksum. */
static gsize
find_closing (const RsDirection *side, guint8 *sign)
{
  RsVotes lasts = { 0 };

  for (const RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++)
    if (piece->is_sound)
      rs_votes_add (&lasts, rs_bytes_u8 (piece->bytes, rs_body_of (side, piece).len - 1), 1);
  *sign = (guint8) lasts.winner;
  return rs_votes_agree (&lasts) && !g_ascii_isalnum (*sign) && *sign != '?';
}

/* Whether a separator should follow the code: not where nothing does, or just a "?". */
static gboolean
is_parted (const RsFragment *piece)
{
  return piece->data.len && !rs_bytes_equal (piece->data, rs_bytes_of_string ("?"));
}

/* What nearly all data start with, up to its last sign: " ", "=" or " IS ". */
static void
find_separator (const RsDirection *side, RsWire *separator)
{
  gsize len = 0;

  for (separator->len = 0; separator->len < WORD_MAX;) {
    RsVotes next = { 0 };

    for (const RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++)
      if (piece->code.len && is_parted (piece))
        rs_votes_add (&next, rs_bytes_u8 (piece->data, separator->len), 1);
    if (!rs_votes_agree (&next) || !next.winner || strchr ("?-0123456789", (int) next.winner))
      break;
    rs_wire_add (separator, 1, next.winner);
    len = g_ascii_isalpha (next.winner) ? len : separator->len;
  }
  separator->len = len;
}

static void
add_address (const Reader *reader, const RsDirection *side, RsBytes opening, GString *yaml)
{
  RsVotes widths = { 0 };

  for (const RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++) {
    RsBytes address = piece->code.len ? find_address (before (piece->bytes, piece->code)) : RS_BYTES_NONE;
    g_autofree char *digits = string_of (address);

    if (address.len) {
      rs_votes_add (&widths, (guint) address.len, 1);
      rs_votes_add (&reader->outline->addresses, (guint) g_ascii_strtoull (digits, NULL, 10), 1);
    }
  }

  g_autofree char *slot = widths.winner > 1 && rs_votes_agree (&widths)
                              ? g_strdup_printf ("{address:dec%u}", widths.winner)
                              : g_strdup ("{address}");

  add_opening (reader, opening, slot, yaml);
  if (widths.total)
    rs_outline_doubt (reader->outline, "That the number before the code is an address is a guess.");
}

/* Takes the separator off the data. Where the code is only the start of a word, the rest of the word and the
 * separator start the data instead. */
static void
divide_piece (const Reader *reader, RsBytes separator, gboolean is_sized, RsFragment *piece)
{
  gsize parted = is_parted (piece) ? separator.len : 0;

  piece->is_read = !parted || rs_bytes_have_prefix (piece->data, separator, FALSE);
  if (is_sized)
    piece->is_read &=
        reader->is_uneven ? piece->code.len >= reader->code_size : piece->code.len == reader->code_size;
  if (piece->is_read && reader->is_uneven && piece->code.len > reader->code_size) {
    gsize beyond = piece->code.len - reader->code_size;

    piece->code_in_data = (guint8) (beyond + parted);
    piece->data = (RsBytes){ piece->code.data + reader->code_size, beyond + piece->data.len };
  } else if (reader->is_uneven) {
    /* The decoder skips a space after the code. */
    gsize spaces = rs_bytes_u8 (piece->data, 0) == ' ';

    piece->code_in_data = (guint8) (parted - MIN (parted, spaces));
    piece->data = rs_bytes_from (piece->data, spaces);
  } else {
    piece->data = rs_bytes_from (piece->data, parted);
  }
}

static void
find_code_size (Reader *reader, const RsDirection *side)
{
  RsVotes sizes = { 0 };

  for (const RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++)
    if (piece->code.len)
      rs_votes_add (&sizes, (guint) piece->code.len, 1);
  reader->is_uneven = !rs_votes_agree (&sizes);
  reader->code_size = sizes.winner;
  for (guint size = sizes.winner; reader->is_uneven && size > 0; size--)
    reader->code_size = sizes.of[size] > sizes.total / RS_STRAY_ONE_IN ? size : reader->code_size;
}

/* The template of the frames that have a code. */
static void
write_coded (Reader *reader, RsRole role, RsBytes opening, const char *tail)
{
  RsDirection *side = &reader->outline->sides[role];
  GString *yaml = reader->outline->templates[role];
  gboolean is_optional = FALSE, has_queries = FALSE;
  RsWire separator;

  find_separator (side, &separator);
  if (reader->is_tight && !separator.len && !reader->code_size)
    find_code_size (reader, side);

  gboolean is_sized = reader->is_uneven || (reader->code_size && !separator.len);

  for (RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++)
    if (piece->code.len) {
      is_optional |= !piece->data.len;
      has_queries |= piece->data.len && !is_parted (piece);
      divide_piece (reader, rs_wire_bytes (&separator), is_sized, piece);
    }
  add_address (reader, side, opening, yaml);
  g_string_append_printf (yaml, is_sized ? "{code:%zu}" : "{code}", reader->code_size);
  if (is_sized || !separator.len) {
    g_string_append_printf (yaml, "{data}%s", tail);
    return;
  }
  if (has_queries && role == RS_ROLE_REQUEST)
    g_string_printf (reader->outline->query, "%s{data}%s", yaml->str, tail);
  g_string_append (yaml, is_optional ? "[" : "");
  rs_outline_add_bytes (reader->outline, rs_wire_bytes (&separator), yaml);
  g_string_append_printf (yaml, "{data}%s%s", is_optional ? "]" : "", tail);
}

static void
outline_side (Reader *reader, RsRole role, gboolean leads)
{
  RsOutline *outline = reader->outline;
  RsDirection *side = &outline->sides[role];
  RsBytes opening = find_opening (reader, side, leads), start = rs_marker_bytes (&side->framing.start);
  g_autoptr (GString) tail = g_string_new (NULL);
  guint8 sign;
  gsize closing = find_closing (side, &sign);
  guint coded = 0;

  for (RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++) {
    if (!piece->is_sound)
      continue;

    RsBytes body = rs_body_of (side, piece);

    piece->data = piece->code.len ? after (body, piece->code) : rs_bytes_from (body, start.len);
    piece->data.len -= MIN (closing, piece->data.len);
    coded += piece->code.len > 0;
    if (leads && piece->code.len)
      g_hash_table_add (reader->codes, string_of (piece->code));
  }
  rs_outline_add_bytes (outline, (RsBytes){ &sign, closing }, tail);
  rs_outline_add_tail (outline, role, NULL, tail);
  if (coded)
    write_coded (reader, role, opening, tail->str);
  if (coded && leads)
    return;

  GString *bare = leads ? outline->templates[role] : outline->bare_reply;

  rs_outline_add_bytes (outline, start, bare);
  g_string_append_printf (bare, "{data}%s", tail->str);
  for (RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++)
    piece->is_read |= piece->is_sound && !piece->code.len;
  if (leads)
    rs_outline_doubt (outline, "No word in the %s looks like a code.", rs_direction_name (role));
}

void
rs_outline_text (RsOutline *outline)
{
  g_autoptr (GHashTable) codes = g_hash_table_new_full (g_str_hash, g_str_equal, g_free, NULL);
  Reader reader = { outline, codes };
  RsRole lead = outline->knows_requests ? RS_ROLE_REQUEST : RS_ROLE_REPLY;

  find_manner (&reader, &outline->sides[lead]);
  outline_side (&reader, lead, TRUE);
  if (outline->knows_requests && outline->sides[RS_ROLE_REPLY].is_framed)
    outline_side (&reader, RS_ROLE_REPLY, FALSE);
}
