/* The rules by which controllers compute checksums wrongly: another method, other bytes, or the other order.
 */
#pragma once

#include "dissectors/envelope.h"

#define RS_CHECKSUM_RULES_MAX 256

enum { RS_RULE_UNKNOWN = -1, RS_RULE_CONSTANT = -2 };

/* Zero it. */
typedef struct {
  guint64 count, constant, by_rule[RS_CHECKSUM_RULES_MAX];
  guint first;
} RsChecksumVotes;

/* Counts each rule that gives the checksum of a whole request. */
void rs_checksum_vote (RsChecksumVotes *votes, const RsProtocol *protocol, RsBytes request);

/* The number of the rule that most keep, or one of the two above. */
int rs_checksum_likeliest_rule (const RsChecksumVotes *votes);

/* Whether any rule gives the checksum of a whole frame. */
gboolean rs_checksum_has_rule (const RsLayout *layout, RsBytes frame);

/* "the sum of all the bytes before it" */
void rs_checksum_add_rule (guint rule, RsText *text);
void rs_checksum_add_right_rule (const RsLayout *layout, RsText *text);
