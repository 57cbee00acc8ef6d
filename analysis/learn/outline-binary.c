/* Says what each byte in the head of a binary frame is. The framing is proved; this is informed guessing. */
#include "analysis/learn/outline.h"

/* A place with more values than a table has codes holds data or a counter. So does one that seldom repeats.
 */
#define CODES_MAX 64
#define CODES_FEW 12
/* Rarer values do not count towards those. */
#define CODE_ONE_IN 1024
/* A byte that fails to tell the size of more than one frame in so many is no code. */
#define SURPRISES_ONE_IN 16
/* So many bytes of such a counter may stand before the code. */
#define COUNTER_MAX 2
/* Displays are numbered from 1, and markers are seldom so small. */
#define LIKELY_ADDRESS_MAX 0x3F
#define REPLY_BIT 0x80
#define NOWHERE (-1)

typedef struct {
  RsOutline *outline;
  RsRole role;
  RsDirection *side;
  RsVotes sizes;               /* of the bodies */
  RsVotes places[RS_HEAD_MAX]; /* the bytes at each */
  int room;                    /* the places that all but stray frames have */
  guint frames;

  RsLengthRule length;
  int code, address; /* places, or NOWHERE */
  guint code_offset;
} Head;

static guint
byte_at (const RsFragment *piece, int at)
{
  return rs_bytes_u8 (piece->bytes, at);
}

static void
survey (RsOutline *outline, RsRole role, Head *head)
{
  RsDirection *side = &outline->sides[role];

  *head = (Head){ outline, role, side, .length = side->framing.length, .code = NOWHERE, .address = NOWHERE };
  for (const RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++) {
    if (!piece->is_sound)
      continue;

    RsBytes body = rs_body_of (side, piece);

    head->frames += MIN (piece->count, CODES_MAX);
    rs_votes_add (&head->sizes, (guint) body.len, rs_weight_of_count (piece->count));
    for (gsize at = 0; at < MIN (body.len, RS_HEAD_MAX); at++)
      rs_votes_add (&head->places[at], body.data[at], rs_weight_of_count (piece->count));
  }

  /* Only a rule tells a short frame from one that was cut off. */
  guint strays = side->framing.checksum || head->length.slot.size ? 0 : head->sizes.total / RS_STRAY_ONE_IN;

  while (head->room < RS_HEAD_MAX && head->sizes.total - head->places[head->room].total <= strays &&
         head->places[head->room].total)
    head->room++;
}

static gboolean
is_length (const Head *head, int at)
{
  return at >= head->length.slot.at && at < head->length.slot.at + head->length.slot.size;
}

static gboolean
is_constant (const Head *head, int at)
{
  const RsFraming *framing = &head->side->framing;

  return framing->checksum && at >= framing->sum.skip ? head->places[at].different == 1
                                                      : rs_votes_agree (&head->places[at]);
}

static gboolean
has_many_values (const Head *head, int at)
{
  guint values = 0;

  for (guint value = 0; value <= G_MAXUINT8; value++)
    values += head->places[at].of[value] > head->places[at].total / CODE_ONE_IN;
  return values > CODES_MAX || (values > CODES_FEW && values * 2 > head->frames);
}

static guint
highest_value (const Head *head, int at)
{
  guint value = G_MAXUINT8;

  while (value && head->places[at].of[value] <= head->places[at].total / RS_STRAY_ONE_IN)
    value--;
  return value;
}

/* The first place from `at` on that varies. */
static int
next_varying (const Head *head, int at)
{
  while (at < head->room && (is_length (head, at) || is_constant (head, at)))
    at++;
  return at;
}

/* How often the size of a frame, or of its reply, is not that of the last one with the same byte here. */
static guint
count_surprises (const Head *head, const Head *replies, int at)
{
  gsize sizes[2][256] = { 0 };
  guint surprises = 0;

  for (guint i = 0; i < (replies ? 2 : 1); i++) {
    const RsDirection *side = i ? replies->side : head->side;

    for (const RsFragment *piece = rs_direction_first (side); piece < rs_direction_end (side); piece++) {
      const RsFragment *asked = i ? piece->request : piece;

      if (!piece->is_sound || !asked || !asked->is_sound)
        continue;

      gsize *size = &sizes[i][byte_at (asked, at)];

      surprises += *size && *size != piece->bytes.len;
      *size = piece->bytes.len;
    }
  }
  return surprises;
}

/* The place where replies repeat this byte of their requests, with `offset` added; the nearest if several do.
 */
static int
find_echo (const Head *replies, int asked_at, guint offset)
{
  int found = NOWHERE;

  for (int at = 0; at < replies->room; at++) {
    guint pairs = 0, hits = 0;

    for (const RsFragment *piece = rs_direction_first (replies->side);
         piece < rs_direction_end (replies->side); piece++)
      if (piece->is_sound && piece->request && piece->request->is_sound) {
        pairs++;
        hits += byte_at (piece, at) == byte_at (piece->request, asked_at) + offset;
      }
    /* Some replies may be refusals, but an offset is too easily met by chance to allow for those. */
    if ((offset ? rs_is_nearly_all : rs_is_most) (hits, pairs) && !is_length (replies, at) &&
        at != replies->code && (found == NOWHERE || ABS (at - asked_at) < ABS (found - asked_at)))
      found = at;
  }
  return found;
}

/* Whether two places with few values are an address and a code, rather than a code and a value. */
static gboolean
is_address_and_code (const Head *head, const Head *replies, int first, int second)
{
  guint by_first = count_surprises (head, replies, first),
        by_second = count_surprises (head, replies, second);

  if (replies && find_echo (replies, first, REPLY_BIT) != NOWHERE)
    return FALSE;
  if (replies && find_echo (replies, second, REPLY_BIT) != NOWHERE)
    return TRUE;
  if (MAX (by_first, by_second) > MAX (2 * MIN (by_first, by_second), head->sizes.total / SURPRISES_ONE_IN))
    return by_second < by_first;
  return highest_value (head, first) <= LIKELY_ADDRESS_MAX &&
         head->places[second].different >= head->places[first].different &&
         highest_value (head, second) > highest_value (head, first) &&
         (head->sizes.winner > (guint) second + 1 || (replies && find_echo (replies, first, 0) != NOWHERE)) &&
         (!replies || find_echo (replies, second, 0) != NOWHERE);
}

static void
find_code (Head *head, const Head *replies)
{
  int varying = next_varying (head, 0), first = varying;

  for (int i = 0; i < COUNTER_MAX && first < head->room && has_many_values (head, first); i++)
    first = next_varying (head, first + 1);
  if (first < head->room && !has_many_values (head, first)) {
    int second = next_varying (head, first + 1);

    head->code = second < head->room && !has_many_values (head, second) &&
                         is_address_and_code (head, replies, first, second)
                     ? second
                     : first;
    return;
  }
  for (int at = 1; at < varying; at++)
    head->code = is_length (head, at) ? head->code : at;
  rs_outline_doubt (head->outline, "No byte of the %s varies as a code does. Capture several commands.",
                    rs_direction_name (head->role));
}

static int
place_of_data (const Head *head)
{
  int after_length = head->length.slot.at + head->length.slot.size;
  int after_marker = head->code == NOWHERE ? MIN (head->side->framing.start.len, head->room) : 0;

  return MAX (MAX (head->code, head->address) + 1, MAX (after_length, after_marker));
}

/* In frames of one size, a length is a constant like any other, and only its value gives it away. */
static void
guess_length (Head *head)
{
  const RsFraming *framing = &head->side->framing;
  int body = (int) head->sizes.winner, size = (int) framing->size;

  for (int at = 1; size && at < head->room && at <= head->code + 1; at++) {
    int value = (int) head->places[at].winner, data = body - MAX (at, head->code) - 1;

    /* A 1 is more often an address. */
    if (at != head->code && is_constant (head, at) && value > 1 &&
        (value == size || value == size - at - 1 || value == body - at - 1 || value == data))
      head->length = (RsLengthRule){ { (guint16) at, 1 }, FALSE, size - value };
  }
  if (size && head->length.slot.size)
    rs_outline_doubt (head->outline, "All %s have one size, so {length} may be just a fixed byte.",
                      rs_direction_name (head->role));
}

static void
find_address (Head *head)
{
  int constant = NOWHERE;

  for (int at = place_of_data (head); at-- > 0;) {
    guint value = head->places[at].winner;

    if (at == head->code || is_length (head, at))
      continue;
    if (!is_constant (head, at) && !has_many_values (head, at))
      head->address = at;
    else if (is_constant (head, at) && at && value && value <= LIKELY_ADDRESS_MAX && constant == NOWHERE)
      constant = at;
  }
  if (head->address != NOWHERE) {
    rs_outline_doubt (head->outline, "Which byte is {address} and which is {code} is a guess.");
  } else if (constant != NOWHERE) {
    head->address = constant;
    rs_outline_doubt (head->outline, "{address} was always 0x%02X, so it may be just a fixed byte.",
                      head->places[constant].winner);
  } else {
    rs_outline_doubt (head->outline, "No address was seen to vary. One of the fixed bytes may be one.");
  }
  if (head->address != NOWHERE)
    head->outline->addresses = head->places[head->address];
}

/* For replies that cannot be paired: the first place whose values are those of a place in the requests. */
static int
find_same_values (const Head *replies, const RsVotes *asked, guint offset)
{
  for (int at = 0; at < replies->room; at++) {
    guint hits = 0;

    for (guint value = offset; value <= G_MAXUINT8; value++)
      hits += asked->of[value - offset] ? replies->places[at].of[value] : 0;
    if (rs_is_nearly_all (hits, replies->places[at].total) && !is_length (replies, at) &&
        at != replies->code && replies->places[at].different * 2 > asked->different)
      return at;
  }
  return NOWHERE;
}

static int
find_in_replies (const Head *replies, const Head *requests, int asked_at, guint offset)
{
  guint paired = 0;

  if (asked_at == NOWHERE)
    return NOWHERE;
  for (const RsFragment *piece = rs_direction_first (replies->side); piece < rs_direction_end (replies->side);
       piece++)
    paired += piece->request != NULL;
  return rs_is_most (paired, replies->side->pieces->len)
             ? find_echo (replies, asked_at, offset)
             : find_same_values (replies, &requests->places[asked_at], offset);
}

static void
follow_requests (Head *replies, const Head *requests)
{
  static const guint offsets[] = { 0, REPLY_BIT, 0x40, 0x20, 0x10, 1 };

  for (gsize i = 0; i < G_N_ELEMENTS (offsets) && replies->code == NOWHERE; i++) {
    replies->code_offset = offsets[i];
    replies->code = find_in_replies (replies, requests, requests->code, offsets[i]);
    /* Any two constants differ by something. */
    if (offsets[i] && offsets[i] != REPLY_BIT && replies->code != NOWHERE &&
        is_constant (replies, replies->code))
      replies->code = NOWHERE;
  }
  if (replies->code == NOWHERE)
    rs_outline_doubt (replies->outline,
                      "Replies do not repeat the code, so each is read beside its request.");
  if (requests->length.slot.size)
    guess_length (replies);

  int address = find_in_replies (replies, requests, requests->address, 0);

  replies->address = address <= place_of_data (replies) ? address : NOWHERE;
}

static void
add_length (const Head *head, GString *yaml)
{
  const RsLengthRule *rule = &head->length;
  int tail = (int) rs_checksum_width (&head->side->framing) + head->side->framing.end.len;
  int after = rule->slot.at + rule->slot.size, beyond_data = place_of_data (head) + tail - rule->uncounted;

  g_string_append_printf (yaml, " {length%s",
                          rule->slot.size == 1   ? ""
                          : rule->low_byte_first ? ":u16le"
                                                 : ":u16");
  if (!beyond_data)
    g_string_append (yaml, " of data");
  else if (!rule->uncounted)
    g_string_append (yaml, " of all");
  else if (rule->uncounted == after)
    g_string_append (yaml, " of rest");
  else if (rule->uncounted != after + tail)
    g_string_append_printf (yaml, " of data %+d", beyond_data);
  g_string_append_c (yaml, '}');
}

/* Returns the name by which a checksum can start there, or NULL. */
static const char *
add_place (const Head *head, int at, GString *yaml)
{
  guint8 usual = (guint8) head->places[at].winner;

  if (is_length (head, at)) {
    if (at > head->length.slot.at)
      return NULL;
    add_length (head, yaml);
    return "length";
  }
  if (at == head->code) {
    g_string_append_printf (yaml, head->code_offset ? " {code +0x%02X}" : " {code}", head->code_offset);
    return "code";
  }
  if (at == head->address) {
    g_string_append (yaml, " {address}");
    return "address";
  }
  if (is_constant (head, at)) {
    rs_outline_add_bytes (head->outline, (RsBytes){ &usual, 1 }, yaml);
  } else {
    g_autofree char *name = g_strdup_printf ("byte%d", at + 1);

    rs_outline_add_field (head->outline, name, "u8", usual, yaml);
    rs_outline_doubt (head->outline, "{%s} varies, and may be a counter or a status.", name);
  }
  return NULL;
}

static void
write_template (const Head *head)
{
  const RsFraming *framing = &head->side->framing;
  GString *yaml = head->outline->templates[head->role];
  int data_at = place_of_data (head);
  const char *first = framing->sum.skip == data_at ? "data" : NULL;

  for (int at = 0; at < data_at; at++) {
    const char *name = add_place (head, at, yaml);

    first = at == framing->sum.skip ? name : first;
  }
  /* Where no request was seen, the template must serve for a query too. */
  if (head->length.slot.size || !framing->size || head->sizes.different > 1 || !head->outline->knows_requests)
    g_string_append (yaml, " {data}");
  else if ((int) head->sizes.winner > data_at)
    g_string_append_printf (yaml, " {data:%d}", (int) head->sizes.winner - data_at);
  if (!head->length.slot.size && !framing->size)
    rs_outline_doubt (head->outline, "The %s show no length field, so each command must give its size.",
                      rs_direction_name (head->role));
  rs_outline_add_tail (head->outline, head->role, first, yaml);
  g_string_erase (yaml, 0, yaml->str[0] == ' ');
}

static void
divide_pieces (const Head *head)
{
  int data_at = place_of_data (head);

  for (RsFragment *piece = rs_direction_first (head->side); piece < rs_direction_end (head->side); piece++) {
    piece->is_read = piece->is_sound && (int) rs_body_of (head->side, piece).len >= data_at;
    if (!piece->is_read)
      continue;
    piece->code = head->code == NOWHERE ? RS_BYTES_NONE : rs_bytes_slice (piece->bytes, head->code, 1);
    piece->data = rs_bytes_from (rs_body_of (head->side, piece), data_at);
  }
}

void
rs_outline_binary (RsOutline *outline)
{
  g_autofree Head *heads = g_new (Head, 2);
  Head *lead = &heads[outline->knows_requests ? RS_ROLE_REQUEST : RS_ROLE_REPLY];
  Head *replies =
      outline->knows_requests && outline->sides[RS_ROLE_REPLY].is_framed ? &heads[RS_ROLE_REPLY] : NULL;

  for (RsRole role = RS_ROLE_REQUEST; role <= RS_ROLE_REPLY; role++)
    survey (outline, role, &heads[role]);
  find_code (lead, replies);
  guess_length (lead);
  find_address (lead);
  write_template (lead);
  divide_pieces (lead);
  if (replies) {
    follow_requests (replies, lead);
    write_template (replies);
    divide_pieces (replies);
  }
}
