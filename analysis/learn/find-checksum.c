/* Finds the checksum of some messages by trying every rule on them. */
#include "analysis/learn/rules.h"

/* The evidence that a rule needs, beyond the 2^8 or so rules that are tried on most messages. */
#define PROOF_BITS 20
#define RULES_BITS 8
/* A rule is given up once it has so many misses for each hit, which makes the search fast. */
#define HOPELESS_MISSES 12

typedef struct {
  RsFraming framing;
  guint hits, bits;
} Trial;

gsize
rs_checksum_width (const RsFraming *framing)
{
  return framing->checksum ? framing->checksum->size * (framing->sum.format >= RS_SUM_UPPER_HEX ? 2 : 1) : 0;
}

/* The bytes that the checksum covers; none where the message is too short. */
static RsBytes
covered (const RsFraming *framing, RsBytes message)
{
  gsize outside = framing->sum.skip + framing->sum.gap + rs_checksum_width (framing) + framing->end.len;

  return rs_bytes_slice (message, framing->sum.skip, message.len - MIN (outside, message.len));
}

static gsize
place_of_checksum (const RsFraming *framing, RsBytes message)
{
  return message.len - framing->end.len - rs_checksum_width (framing);
}

/* The checksum that the message carries, or -1 where it has something else than hex digits. */
static int
carried (const RsFraming *framing, RsBytes message)
{
  gsize at = place_of_checksum (framing, message), width = rs_checksum_width (framing);
  int number = 0;

  if (framing->sum.format == RS_SUM_HIGH_FIRST)
    return (int) rs_bytes_uint (message, at, width);
  if (framing->sum.format == RS_SUM_LOW_FIRST)
    return GUINT16_SWAP_LE_BE (rs_bytes_u16 (message, at));
  for (gsize i = 0; i < width; i++) {
    int digit = g_ascii_xdigit_value ((char) rs_bytes_u8 (message, at + i));

    if (digit < 0)
      return -1;
    number = number * 16 + digit;
  }
  return number;
}

static void
put_checksum (const RsFraming *framing, guint sum, RsWire *message)
{
  const char *digits = framing->sum.format == RS_SUM_UPPER_HEX ? "0123456789ABCDEF" : "0123456789abcdef";
  gsize at = place_of_checksum (framing, rs_wire_bytes (message)), width = rs_checksum_width (framing);

  if (framing->sum.format < RS_SUM_UPPER_HEX)
    rs_wire_put (message, at, width,
                 framing->sum.format == RS_SUM_LOW_FIRST ? GUINT16_SWAP_LE_BE (sum) : sum);
  else
    for (gsize i = width; i-- > 0; sum >>= 4)
      rs_wire_put (message, at + i, 1, digits[sum & 0xF]);
}

RsFramingFit
rs_check_checksum (const RsFraming *framing, RsBytes message, RsWire *right)
{
  RsBytes summed = covered (framing, message);

  if (!summed.len)
    return RS_BREAKS_FRAMING;

  guint sum = framing->checksum->compute (summed);

  if ((int) sum == carried (framing, message))
    return RS_KEEPS_FRAMING;
  if (right) {
    rs_wire_set (right, message);
    put_checksum (framing, sum, right);
  }
  return RS_BREAKS_CHECKSUM;
}

/* A byte of a right checksum is evidence only the first time that it has that value, since a constant can fit
 * by one stroke of luck. Nor is a copy of a byte that it covers: x is the sum and the XOR of 00 and x. */
static guint
bits_of_hit (RsBytes summed, guint sum, gsize size, gboolean seen[2][256])
{
  guint bits = 0;

  for (gsize i = 0; i < size && summed.len > 1; i++, sum >>= 8) {
    guint byte = sum & 0xFF;

    if (seen[i][byte] || memchr (summed.data, (int) byte, summed.len))
      continue;
    seen[i][byte] = TRUE;
    bits += 8;
  }
  return bits;
}

/* Fills in the trial, and returns whether most messages keep its rule. */
static gboolean
try_rule (const RsSelection *messages, Trial *trial)
{
  const RsFraming *framing = &trial->framing;
  gboolean seen[2][256] = { 0 };
  guint weight = 0, misses = 0, top_bit_misses = 0;

  trial->hits = trial->bits = 0;
  for (const RsSampled *message = messages->items; message < rs_selection_end (messages); message++) {
    RsBytes summed = covered (framing, message->bytes);
    guint sum = framing->checksum->compute (summed);
    int difference = summed.len ? (int) sum ^ carried (framing, message->bytes) : -1;

    if (difference) {
      top_bit_misses += difference == 0x80;
      if (++misses >= HOPELESS_MISSES * (trial->hits + 1))
        return FALSE;
      continue;
    }
    trial->hits++;
    weight += message->weight;
    trial->bits += bits_of_hit (summed, sum, framing->checksum->size, seen);
  }
  /* The freedom to choose which messages are the exceptions: about log2 of "count choose misses". */
  if (misses)
    trial->bits -= MIN (trial->bits, misses * g_bit_storage (messages->count / misses) + misses - 1);
  /* Some devices keep a checksum to seven bits, which is another rule and no fault. */
  if (top_bit_misses > 1 && rs_is_nearly_all (top_bit_misses, misses))
    return FALSE;
  return rs_is_most (trial->hits, messages->count) || rs_is_most (weight, messages->weight);
}

static void
consider (const RsSelection *messages, Trial *trial, Trial *best)
{
  if (!try_rule (messages, trial) || trial->bits < PROOF_BITS + RULES_BITS || trial->hits < best->hits)
    return;
  if (trial->hits > best->hits || trial->bits > best->bits) {
    *best = *trial;
  } else if (trial->bits == best->bits && !best->framing.rival) {
    best->framing.rival = trial->framing.checksum;
    best->framing.rival_skip = trial->framing.sum.skip;
  }
}

static void
try_ranges (const RsSelection *messages, Trial *trial, Trial *best)
{
  RsSumRule *rule = &trial->framing.sum;

  for (rule->gap = 0; rule->gap <= (rule->format >= RS_SUM_UPPER_HEX); rule->gap++)
    for (rule->skip = 0; rule->skip < RS_HEAD_MAX; rule->skip++)
      consider (messages, trial, best);
}

static void
try_checksums (const RsSelection *messages, Trial *trial, Trial *best)
{
  RsFraming *framing = &trial->framing;

  for (framing->checksum = rs_checksums; framing->checksum->name; framing->checksum++)
    for (RsSumFormat format = 0; format <= RS_SUM_UPPER_HEX; format++) {
      framing->sum.format = format;
      if (format == RS_SUM_HIGH_FIRST ||
          (format == RS_SUM_LOW_FIRST ? framing->checksum->size == 2 : framing->is_text))
        try_ranges (messages, trial, best);
    }
}

static void
keep_last (RsMarker *marker, gsize len)
{
  memmove (marker->data, marker->data + marker->len - len, len);
  marker->len = (guint8) len;
}

static gboolean
has_lower_case (const RsSelection *messages, const RsFraming *framing)
{
  for (const RsSampled *message = messages->items; message < rs_selection_end (messages); message++)
    if (rs_check_checksum (framing, message->bytes, NULL) == RS_KEEPS_FRAMING)
      for (gsize i = 0; i < rs_checksum_width (framing); i++)
        if (g_ascii_islower (rs_bytes_u8 (message->bytes, place_of_checksum (framing, message->bytes) + i)))
          return TRUE;
  return FALSE;
}

/* The rule of the other direction, which settles a tie too. */
static void
try_known (const RsSelection *messages, const RsFraming *known, Trial trial, Trial *best)
{
  if (trial.framing.end.len < known->end.len)
    return;
  keep_last (&trial.framing.end, known->end.len);
  trial.framing.checksum = known->checksum;
  trial.framing.sum = known->sum;
  if (try_rule (messages, &trial) && trial.hits >= best->hits) {
    trial.bits = MAX (trial.bits, 1);
    *best = trial;
  }
}

guint
rs_find_checksum (const RsSelection *messages, const RsFraming *known, RsFraming *framing)
{
  Trial best = { *framing };

  /* Bytes that seem to end every frame can be part of its checksum, as the high byte of a small sum is. */
  for (gsize end_len = framing->end.len + 1; end_len-- > 0;) {
    Trial trial = { *framing };

    keep_last (&trial.framing.end, end_len);
    try_checksums (messages, &trial, &best);
  }
  if (known && known->checksum)
    try_known (messages, known, (Trial){ *framing }, &best);
  *framing = best.framing;
  if (framing->sum.format >= RS_SUM_UPPER_HEX && has_lower_case (messages, framing))
    framing->sum.format = RS_SUM_LOWER_HEX;
  return best.bits;
}

void
rs_framing_add_checksum_rule (const RsFraming *framing, RsText *text)
{
  const RsSumRule *rule = &framing->sum;

  if (!framing->checksum)
    return;
  rs_text_printf (text, "%s of %sthe bytes before it", framing->checksum->title,
                  rule->skip || rule->gap ? "" : "all ");
  if (rule->skip)
    rs_text_add (text, ", without the first");
  if (rule->skip > 1)
    rs_text_printf (text, " %u", rule->skip);
  if (rule->gap)
    rs_text_add (text, rule->skip ? " and the last" : ", without the last");
  if (rule->format >= RS_SUM_UPPER_HEX)
    rs_text_add (text, ", in hex digits");
  else if (framing->checksum->size == 2)
    rs_text_add (text, rule->format == RS_SUM_LOW_FIRST ? ", low byte first" : ", high byte first");
}
