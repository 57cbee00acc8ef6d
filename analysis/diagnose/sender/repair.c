/* The bugs that only a protocol can show: each is undone, and must leave a valid request. */
#include "analysis/diagnose/sender/checksums.h"
#include "analysis/diagnose/sender/explain.h"
#include "dissectors/framer.h"

#define SIZE_ERROR_MAX 8
#define ONE_BIT_MAX_LEN 48
#define RAW_NUMBERS_MAX 3
#define SIGNS_MAX_LEN 32

/* Evidence beyond the framer's, in bits. */
#define VALID_BITS 2         /* every value is in range */
#define FIRST_ADDRESS_BITS 4 /* most devices are at 1 */
#define EXACT_LENGTH_BITS 3  /* it ends just where its command does, although no size says so */
#define SMALL_READ_BITS 5    /* a count of two bytes is a small one */
#define KNOWN_CODE_BITS 3
#define STUMP_BITS 6 /* hardly any protocol has commands of two bytes */
#define MISPRINT_BITS 32

/* What each assumption costs, in bits. */
#define BUG_COST 2
#define RULE_COST 5    /* one of the usual wrong checksum rules */
#define NO_RULE_COST 4 /* or none of them */
#define LOST_BYTE_COST 4
#define GUESS_COST 4 /* where several frames fit, the bytes that tell them apart are no evidence */
#define SIGN_COST 8
#define MARKER_COST 7 /* a first byte above the first addresses is an address, and no start marker */

#define FIRST_ADDRESSES 16
#define SMALL_READ_MAX 125

static int
address_bits (const RsLayout *layout)
{
  if (layout->address.size && layout->address.at == 0 && layout->address_number > FIRST_ADDRESSES)
    return -MARKER_COST;
  return layout->address_number == 1 ? FIRST_ADDRESS_BITS : 0;
}

static gboolean
is_get (const RsFrame *frame)
{
  RsMeaning meaning;

  rs_decode_meaning (frame, &meaning, NULL);
  return meaning.verb == RS_VERB_GET;
}

int
rs_request_bits (const RsProtocol *protocol, RsBytes bytes)
{
  RsFrame frame = { protocol, RS_ROLE_REQUEST, RS_STATE_INTACT, bytes };
  RsLayout layout;
  RsCells cells;
  int bits = (int) rs_framer_evidence (protocol, RS_ROLE_REQUEST, bytes);

  if (!rs_request_layout (protocol, bytes, &layout) || !rs_is_valid (protocol, RS_ROLE_REQUEST, bytes))
    return bits - VALID_BITS;
  if (rs_request_cells (&frame, &cells) && cells.count <= SMALL_READ_MAX && is_get (&frame))
    bits += SMALL_READ_BITS;
  return bits + VALID_BITS + address_bits (&layout) +
         (layout.length.size || protocol->is_text ? 0 : EXACT_LENGTH_BITS);
}

static void
add (RsExplanation *result, RsBug bug, const RsProtocol *protocol, RsBytes meant, int bits)
{
  result->bugs |= 1U << bug;
  result->meant[bug] = (RsMeant){ protocol, .bits = bits - BUG_COST };
  rs_wire_set (&result->meant[bug].wire, meant);
}

/* The trial counts if it is a valid request once its length and checksum are put right. `cost` is the
 * evidence in it that the repair has made up. */
static void
add_if_valid (RsExplanation *result, RsBug bug, const RsProtocol *protocol, RsWire *trial, int cost)
{
  if (rs_seal (protocol, RS_ROLE_REQUEST, trial) &&
      rs_is_valid (protocol, RS_ROLE_REQUEST, rs_wire_bytes (trial)))
    add (result, bug, protocol, rs_wire_bytes (trial),
         rs_request_bits (protocol, rs_wire_bytes (trial)) - cost);
}

/* How much the size field is above the length that it should give. */
static int
size_error (const RsLayout *layout)
{
  return layout->length.size ? rs_layout_length_found (layout) - rs_layout_length_right (layout) : 0;
}

static int
checksum_bits (const RsLayout *layout)
{
  return 8 * layout->envelope->checksum->size;
}

static void
try_no_checksum (const RsProtocol *protocol, const RsPart *sum, RsBytes bytes, RsExplanation *result)
{
  gsize at = bytes.len - MIN (bytes.len, (gsize) sum->rest - sum->coding.size);
  RsLayout layout;
  RsWire trial;

  rs_wire_set (&trial, rs_bytes_slice (bytes, 0, at));
  rs_coding_write (sum->coding, 0, &trial);
  rs_wire_append (&trial, rs_bytes_from (bytes, at));
  /* The size field may count the checksum that is not there, or not. */
  if (rs_request_layout (protocol, rs_wire_bytes (&trial), &layout) && !layout.wrong_tail &&
      (size_error (&layout) == 0 || size_error (&layout) == -sum->coding.size))
    add_if_valid (result, RS_BUG_NO_CHECKSUM, protocol, &trial, checksum_bits (&layout));
}

static void
try_cut_at_zero (const RsProtocol *protocol, const RsLayout *head, RsBytes bytes, RsExplanation *result)
{
  gboolean is_marked = head->envelope->is_marked;
  RsWire trial;

  if (memchr (bytes.data, 0, bytes.len) || (bytes.len < 2 && !is_marked))
    return;
  rs_wire_set (&trial, bytes);
  rs_wire_add (&trial, 1, 0);

  RsBytes longer = rs_wire_bytes (&trial);
  gboolean is_known = rs_framer_knows (protocol, RS_ROLE_REQUEST, longer);
  RsLayout layout;

  rs_request_layout (protocol, longer, &layout);
  if (rs_framer_begins (protocol, RS_ROLE_REQUEST, longer) && !layout.wrong_tail) {
    add (result, RS_BUG_CUT_AT_ZERO, protocol, longer,
         MIN (head->bits, 8 * (int) bytes.len) + address_bits (head) +
             is_known * (KNOWN_CODE_BITS + (bytes.len == 2) * STUMP_BITS));
    result->meant[RS_BUG_CUT_AT_ZERO].is_guess = TRUE;
  } else if (rs_is_sound (protocol, RS_ROLE_REQUEST, longer)) {
    add (result, RS_BUG_CUT_AT_ZERO, protocol, longer, rs_request_bits (protocol, longer));
  }
}

static void
try_size (const RsProtocol *protocol, const RsLayout *layout, RsBytes bytes, RsExplanation *result)
{
  int error = size_error (layout);
  gboolean bytes_exchanged =
      layout->length.size == 2 && rs_layout_length_found (layout) == rs_layout_length_right (layout) << 8;
  RsWire trial;

  if (!error || (ABS (error) > SIZE_ERROR_MAX && !bytes_exchanged))
    return;
  rs_wire_set (&trial, bytes);
  rs_layout_seal (layout, &trial);
  /* The sender summed either what it sent, or what it should have sent. */
  if (rs_layout_is_intact (protocol, layout, bytes) ||
      rs_bytes_equal (rs_bytes_in (bytes, layout->checksum),
                      rs_bytes_in (rs_wire_bytes (&trial), layout->checksum)))
    add_if_valid (result, RS_BUG_SIZE, protocol, &trial, (int) g_bit_storage (2UL * SIZE_ERROR_MAX));
}

static void
try_whole_frame (const RsProtocol *protocol, const RsLayout *layout, RsBytes bytes, gboolean intact,
                 RsExplanation *result)
{
  RsFrame frame = { protocol, RS_ROLE_REQUEST, intact ? RS_STATE_INTACT : RS_STATE_DAMAGED, bytes };
  RsMeaning meaning;
  guint32 findings = rs_decode_meaning (&frame, &meaning, NULL);
  RsWire trial;

  if (findings & RS_FOUND (MISPRINT) && rs_repair (&frame, &trial)) {
    add (result, RS_BUG_MISPRINT, protocol, rs_wire_bytes (&trial), MISPRINT_BITS);
  } else if (intact && findings & RS_FOUND (BAD_LENGTH) && !size_error (layout) &&
             rs_framer_knows (protocol, RS_ROLE_REQUEST, bytes)) {
    gboolean repaired = rs_repair (&frame, &trial);

    add (result, RS_BUG_PAYLOAD, protocol, repaired ? rs_wire_bytes (&trial) : RS_BYTES_NONE,
         /* Many protocols have the same checksum, so it says little about which this is. */
         layout->bits + address_bits (layout) + KNOWN_CODE_BITS + MIN (8, checksum_bits (layout)));
  } else if (!intact && rs_framer_fits (protocol, RS_ROLE_REQUEST, bytes) && !layout->wrong_tail &&
             layout->checksum.size && rs_framer_knows (protocol, RS_ROLE_REQUEST, bytes)) {
    rs_wire_set (&trial, bytes);
    rs_layout_seal (layout, &trial);
    add (result, RS_BUG_CHECKSUM, protocol, rs_wire_bytes (&trial),
         rs_request_bits (protocol, rs_wire_bytes (&trial)) -
             (rs_checksum_has_rule (layout, bytes) ? RULE_COST : checksum_bits (layout) + NO_RULE_COST));
    /* Where a value is out of range, more than the checksum is wrong. */
    result->meant[RS_BUG_CHECKSUM].is_guess =
        !rs_is_valid (protocol, RS_ROLE_REQUEST, rs_wire_bytes (&trial));
  }
}

/* A 00 changes no sum and no XOR, so such a checksum is no evidence that one was lost. */
static int
lost_byte_cost (const RsProtocol *protocol, RsBug bug)
{
  return bug == RS_BUG_NO_ZEROS && protocol->envelopes[RS_ROLE_REQUEST]->checksum->size == 1 ? 8
                                                                                             : LOST_BYTE_COST;
}

static void
try_losses (const RsProtocol *protocol, RsBytes bytes, RsExplanation *result)
{
  static const RsBug losses[] = { RS_BUG_QUESTION_MARK, RS_BUG_FD, RS_BUG_XON_XOFF, RS_BUG_NO_ZEROS,
                                  RS_BUG_SEVEN_BITS };

  for (gsize i = 0; i < G_N_ELEMENTS (losses); i++) {
    RsMeant *meant = &result->meant[losses[i]];

    if (!rs_restore (protocol, RS_ROLE_REQUEST, losses[i], bytes, meant))
      continue;
    result->bugs |= 1U << losses[i];
    meant->bits = rs_request_bits (protocol, rs_wire_bytes (&meant->wire)) -
                  BUG_COST * (1 + meant->is_swapped) - meant->is_guess * GUESS_COST -
                  (int) (meant->wire.len - bytes.len) * lost_byte_cost (protocol, losses[i]);
  }
}

static gboolean
is_one_bit_off (const RsProtocol *protocol, RsBytes bytes)
{
  RsWire trial;

  rs_wire_set (&trial, bytes);
  for (gsize bit = 0; bytes.len <= ONE_BIT_MAX_LEN && bit < 8 * bytes.len; bit++) {
    trial.data[bit / 8] ^= 1U << bit % 8;
    if (rs_is_sound (protocol, RS_ROLE_REQUEST, rs_wire_bytes (&trial)))
      return TRUE;
    trial.data[bit / 8] ^= 1U << bit % 8;
  }
  return FALSE;
}

static void
try_summed (const RsProtocol *protocol, RsBytes bytes, guint leading_bugs, RsExplanation *result)
{
  RsLayout layout;
  gboolean is_whole = rs_request_layout (protocol, bytes, &layout);
  gboolean intact = is_whole && rs_layout_is_intact (protocol, &layout, bytes);

  if (is_whole && !layout.unlikely)
    try_size (protocol, &layout, bytes, result);
  if (!layout.envelope->checksum)
    return;
  if (!layout.unlikely)
    try_whole_frame (protocol, &layout, bytes, intact, result);
  if ((layout.len || layout.start.size) && !layout.unlikely) {
    try_cut_at_zero (protocol, &layout, bytes, result);
    if (!intact || size_error (&layout))
      try_no_checksum (protocol, layout.envelope->sum, bytes, result);
  }
  if (!(result->bugs & (RS_BUGGED (MISPRINT) | leading_bugs)))
    try_losses (protocol, bytes, result);
}

/* Text that is right but for the way in which it ends. */
static gboolean
try_line_ends (const RsProtocol *protocol, RsBytes bytes, RsExplanation *result)
{
  static const char *const ends[] = { "\r", "\r\n", "\n" };
  gsize text_len = bytes.len;

  while (text_len && g_ascii_iscntrl (bytes.data[text_len - 1]))
    text_len--;
  /* The first of those may belong to the command, as a marker or a checksum. */
  for (gsize len = text_len; len <= bytes.len; len++) {
    for (gsize i = 0; i < G_N_ELEMENTS (ends); i++) {
      RsWire trial;

      rs_wire_set (&trial, rs_bytes_slice (bytes, 0, len));
      rs_wire_append (&trial, rs_bytes_of_string (ends[i]));
      if (rs_is_valid (protocol, RS_ROLE_REQUEST, rs_wire_bytes (&trial))) {
        add (result, len == bytes.len ? RS_BUG_NO_END : RS_BUG_WRONG_END, protocol, rs_wire_bytes (&trial),
             rs_request_bits (protocol, rs_wire_bytes (&trial)));
        return TRUE;
      }
    }
  }
  return FALSE;
}

static gboolean
try_mistyped (const RsProtocol *protocol, RsBug bug, RsBytes bytes, RsExplanation *result)
{
  int bits = (int) rs_framer_mistyped_evidence (protocol, bytes);
  RsWire right;

  if (!bits)
    return FALSE;
  if (!rs_repair (&(RsFrame){ protocol, RS_ROLE_REQUEST, RS_STATE_DAMAGED, bytes }, &right))
    right.len = 0;
  else
    bits += rs_request_bits (protocol, rs_wire_bytes (&right)) -
            (int) rs_framer_evidence (protocol, RS_ROLE_REQUEST, rs_wire_bytes (&right));
  add (result, bug, protocol, rs_wire_bytes (&right), bits);
  return TRUE;
}

/* Text that becomes a command when one space, "=" or ":" is put in, or replaces another sign. */
static gboolean
try_signs (const RsProtocol *protocol, RsBytes bytes, RsExplanation *result)
{
  guint found = 0;

  if (bytes.len > SIGNS_MAX_LEN || !rs_bytes_are_text (bytes))
    return FALSE;
  for (gsize at = 0; at < bytes.len; at++) {
    for (gsize replaced = 0; replaced <= (g_ascii_ispunct (bytes.data[at]) || bytes.data[at] == ' ');
         replaced++) {
      for (const char *sign = " =:"; *sign; sign++) {
        RsWire trial;

        rs_wire_set (&trial, rs_bytes_slice (bytes, 0, at));
        rs_wire_add (&trial, 1, *sign);
        rs_wire_append (&trial, rs_bytes_from (bytes, at + replaced));
        if (rs_framer_is_plain (protocol, RS_ROLE_REQUEST, rs_wire_bytes (&trial)) &&
            rs_is_valid (protocol, RS_ROLE_REQUEST, rs_wire_bytes (&trial)) && found++ == 0)
          add (result, RS_BUG_MISTYPED, protocol, rs_wire_bytes (&trial),
               rs_request_bits (protocol, rs_wire_bytes (&trial)) - SIGN_COST);
      }
    }
  }
  if (found)
    result->meant[RS_BUG_MISTYPED].is_guess = found > 1;
  return found > 0;
}

static void
try_raw_numbers (const RsProtocol *protocol, RsBytes bytes, RsExplanation *result)
{
  /* The markers at either end are no numbers. */
  gsize first = !g_ascii_isalpha (rs_bytes_u8 (bytes, 0));
  gsize end = bytes.len - (bytes.len > 2 && rs_bytes_u16 (bytes, bytes.len - 2) == 0x0D0A
                               ? 2
                               : rs_byte_ends_line (bytes.data[bytes.len - 1]));
  RsMeant *meant = &result->meant[RS_BUG_RAW_NUMBER];

  for (int is_hex = 0; is_hex <= 1; is_hex++) {
    RsWire trial = { 0 };
    guint count = 0, most = 0;

    for (gsize at = 0; at < bytes.len; at++) {
      if (at < first || at >= end || g_ascii_isprint (bytes.data[at])) {
        rs_wire_add (&trial, 1, bytes.data[at]);
        continue;
      }
      rs_coding_write ((RsCoding){ .size = 1 + is_hex, .base = is_hex ? 16 : 10 }, bytes.data[at], &trial);
      most = MAX (most, bytes.data[at]);
      count++;
    }
    if (count && count <= RAW_NUMBERS_MAX &&
        try_mistyped (protocol, RS_BUG_RAW_NUMBER, rs_wire_bytes (&trial), result)) {
      /* From 10 up, the number depends on how the protocol writes it. */
      meant->is_guess = most > 9 || count > 1;
      return;
    }
  }
}

void
rs_explain_in (const RsProtocol *protocol, RsBytes bytes, guint leading_bugs, RsExplanation *result)
{
  if (protocol->is_text && !rs_is_valid (protocol, RS_ROLE_REQUEST, bytes) &&
      !try_line_ends (protocol, bytes, result) && !try_mistyped (protocol, RS_BUG_MISTYPED, bytes, result) &&
      !try_signs (protocol, bytes, result))
    try_raw_numbers (protocol, bytes, result);
  if (!rs_protocol_is_plain_text (protocol))
    try_summed (protocol, bytes, leading_bugs, result);
  result->one_bit =
      result->bugs && !rs_is_sound (protocol, RS_ROLE_REQUEST, bytes) && is_one_bit_off (protocol, bytes);
}
