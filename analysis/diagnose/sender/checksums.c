#include "analysis/diagnose/sender/checksums.h"

#include "analysis/diagnose/sender/valid.h"
#include "analysis/learn/corpus.h"

/* A rule's number is made of where it starts, its place in rs_checksums, and its byte order. */
#define METHODS_MAX 16
#define STARTS_MAX (RS_CHECKSUM_RULES_MAX / METHODS_MAX / 2)

/* Lower numbers are the commoner rules. */
static void
count_rules (const RsLayout *layout, RsBytes frame, guint64 counts[RS_CHECKSUM_RULES_MAX])
{
  RsBytes before = rs_bytes_slice (frame, 0, layout->checksum.at);
  gboolean is_low_first = (layout->envelope->sum->coding.flags & RS_CODING_LOW_BYTE_FIRST) != 0;
  guint found = layout->checksum_found, head = MAX (layout->code.at, layout->summed.at);

  for (guint from = 0; from <= head && from < MIN (before.len, STARTS_MAX); from++) {
    for (guint method = 0; method < METHODS_MAX && rs_checksums[method].name; method++) {
      const RsChecksum *checksum = &rs_checksums[method];
      guint64 *pair = &counts[2 * (gsize) (from * METHODS_MAX + method)];

      if (checksum->size != layout->envelope->checksum->size)
        continue;

      guint result = checksum->compute (rs_bytes_from (before, from));

      pair[is_low_first] += result == found;
      pair[!is_low_first] += checksum->size == 2 && GUINT16_SWAP_LE_BE (result) == found;
    }
  }
}

void
rs_checksum_vote (RsChecksumVotes *votes, const RsProtocol *protocol, RsBytes request)
{
  RsLayout layout;

  if (!rs_request_layout (protocol, request, &layout))
    return;
  if (votes->count++ == 0)
    votes->first = layout.checksum_found;
  votes->constant += layout.checksum_found == votes->first;
  count_rules (&layout, request, votes->by_rule);
}

int
rs_checksum_likeliest_rule (const RsChecksumVotes *votes)
{
  int best = 0;

  for (int rule = 1; rule < RS_CHECKSUM_RULES_MAX; rule++)
    if (votes->by_rule[rule] > votes->by_rule[best])
      best = rule;
  if ((votes->constant >= 2 && votes->constant >= votes->by_rule[best] &&
       rs_is_most (votes->constant, votes->count)) ||
      (votes->count == 1 && votes->first == 0))
    return RS_RULE_CONSTANT;
  return rs_is_most (votes->by_rule[best], votes->count) ? best : RS_RULE_UNKNOWN;
}

gboolean
rs_checksum_has_rule (const RsLayout *layout, RsBytes frame)
{
  guint64 counts[RS_CHECKSUM_RULES_MAX] = { 0 }, any = 0;

  count_rules (layout, frame, counts);
  for (guint rule = 0; rule < RS_CHECKSUM_RULES_MAX; rule++)
    any |= counts[rule];
  return any != 0;
}

static void
add_words (const RsChecksum *checksum, gboolean is_low_first, guint from, RsText *text)
{
  RsSumFormat format = is_low_first ? RS_SUM_LOW_FIRST : RS_SUM_HIGH_FIRST;

  rs_framing_add_checksum_rule (&(RsFraming){ .checksum = checksum, .sum = { format, (guint8) from } }, text);
}

void
rs_checksum_add_rule (guint rule, RsText *text)
{
  add_words (&rs_checksums[rule / 2 % METHODS_MAX], rule % 2 == 1, rule / 2 / METHODS_MAX, text);
}

void
rs_checksum_add_right_rule (const RsLayout *layout, RsText *text)
{
  const RsEnvelope *envelope = layout->envelope;

  add_words (envelope->checksum, (envelope->sum->coding.flags & RS_CODING_LOW_BYTE_FIRST) != 0,
             layout->summed.at, text);
}
