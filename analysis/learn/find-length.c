/* Finds what tells the size of a binary frame: a length field, or else a code. */
#include "analysis/learn/rules.h"

/* A length leaves out at most the head, the checksum and the end marker, and some count a little more. */
#define UNCOUNTED_MIN (-4)
#define UNCOUNTED_MAX (RS_HEAD_MAX + 2 + RS_MARKER_MAX)
/* Any constant fits frames of one size. So the evidence is each further size, and each message of one. */
#define SIZE_BITS 6
#define MESSAGE_BITS 2
/* Without a checksum to vouch for the frames, it takes three sizes, or four messages of a second. */
#define PROOF_BITS 14
/* A byte with a new value in every message tells every size, and so proves nothing. */
#define MESSAGES_FOR_A_CODE 3

gssize
rs_declared_size (const RsLengthRule *rule, RsBytes bytes)
{
  guint number = rs_bytes_uint (bytes, rule->slot.at, rule->slot.size);

  return (gssize) (rule->low_byte_first ? GUINT16_SWAP_LE_BE (number) : number) + rule->uncounted;
}

static gboolean
keeps (const RsFraming *framing, const RsLengthRule *rule, RsBytes message)
{
  return rs_declared_size (rule, message) == (gssize) message.len &&
         rule->slot.at + rule->slot.size + rs_checksum_width (framing) <= message.len;
}

static void
settle_uncounted (const RsSelection *messages, RsLengthRule *rule)
{
  RsVotes votes = { 0 };

  for (const RsSampled *message = messages->items; message < rs_selection_end (messages); message++) {
    gssize uncounted = (gssize) message->bytes.len - rs_declared_size (rule, message->bytes);

    if (uncounted >= UNCOUNTED_MIN && uncounted <= UNCOUNTED_MAX)
      rs_votes_add (&votes, (guint) (uncounted - UNCOUNTED_MIN), message->weight);
  }
  rule->uncounted = (int) votes.winner + UNCOUNTED_MIN;
}

/* The weight of the messages that keep the rule; 0 unless most do, also of those with a less usual size. */
static guint
try_rule (const RsSelection *messages, const RsFraming *framing, const RsLengthRule *rule, guint *bits)
{
  RsVotes sizes = { 0 };
  guint others = 0, other_hits = 0;

  for (const RsSampled *message = messages->items; message < rs_selection_end (messages); message++)
    if (keeps (framing, rule, message->bytes))
      rs_votes_add (&sizes, (guint) message->bytes.len, message->weight);
  if (!rs_is_most (sizes.total, messages->weight))
    return 0;
  for (const RsSampled *message = messages->items; message < rs_selection_end (messages); message++)
    if (message->bytes.len != sizes.winner) {
      others++;
      other_hits += keeps (framing, rule, message->bytes);
    }
  *bits = (sizes.different - 1) * SIZE_BITS + other_hits * MESSAGE_BITS;
  return !others || rs_is_most (other_hits, others) ? sizes.total : 0;
}

guint
rs_find_length (const RsSelection *messages, const RsFraming *known, RsFraming *framing)
{
  /* Two bytes come first, to win a tie: a 00 beside a length is most often its high byte. */
  static const RsLengthRule forms[] = { { { 0, 2 } }, { { 0, 2 }, TRUE }, { { 0, 1 } } };
  guint best_weight = 0, best_bits = 0, bits = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (forms); i++)
    for (guint16 at = 0; at + forms[i].slot.size <= RS_HEAD_MAX; at++) {
      RsLengthRule rule = { { at, forms[i].slot.size }, forms[i].low_byte_first };

      settle_uncounted (messages, &rule);

      guint weight = try_rule (messages, framing, &rule, &bits);

      if (weight > best_weight && bits >= (framing->checksum ? SIZE_BITS : PROOF_BITS)) {
        framing->length = rule;
        best_weight = weight;
        best_bits = bits;
      }
    }
  if (known && known->length.slot.size &&
      try_rule (messages, framing, &known->length, &bits) >= MAX (best_weight, 1)) {
    framing->length = known->length;
    best_bits = MAX (bits, 1);
  }
  return best_bits;
}

gboolean
rs_byte_tells_size (const RsSelection *messages, gsize at)
{
  gsize sizes[256] = { 0 };
  guint values = 0, hits = 0;

  for (const RsSampled *message = messages->items; message < rs_selection_end (messages); message++) {
    gsize *size = &sizes[rs_bytes_u8 (message->bytes, at)];

    values += !*size;
    hits += *size == message->bytes.len;
    *size = message->bytes.len;
  }
  return values > 1 && values * MESSAGES_FOR_A_CODE <= messages->count &&
         rs_is_nearly_all (hits, messages->count - values);
}
