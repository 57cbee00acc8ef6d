/* The rules by which controllers compute checksums wrongly: another method, other bytes, or the other order.
 */
#pragma once

#include "dissectors/envelope.h"

#define RS_CHECKSUM_RULES_MAX 256

/* Counts each rule that gives the checksum of a whole frame. Lower numbers are the commoner rules. */
void rs_checksum_count_rules (const RsLayout *layout, RsBytes frame, guint64 counts[RS_CHECKSUM_RULES_MAX]);

/* Whether any rule gives it. */
gboolean rs_checksum_has_rule (const RsLayout *layout, RsBytes frame);

/* "the sum of all the bytes before it" */
void rs_checksum_add_rule (guint rule, RsText *text);
void rs_checksum_add_right_rule (const RsLayout *layout, RsText *text);
