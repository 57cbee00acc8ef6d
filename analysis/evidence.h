/* The records behind a cause or a failed rule: how many there were, and copies of the first few. */
#pragma once

#include "analysis/record.h"

#define RS_EXHIBITS_MAX 10

/* Enough of a record to show it again, and to decode it. */
typedef struct {
  guint64 n;
  gint64 time_ns;
  RsKind kind;
  RsDir dir;
  const RsProtocol *protocol;
  RsState state;
  RsWire wire;                    /* long garbage is cut short */
  char note[RS_FINDING_TEXT_MAX]; /* what is wrong with it; may be empty */
} RsExhibit;

/* Zero it. */
typedef struct {
  guint64 count;
  guint kept;
  RsExhibit exhibits[RS_EXHIBITS_MAX];
} RsEvidence;

/* The note is the text of the record's first finding that is in `findings`. */
void rs_exhibit_set (RsExhibit *exhibit, const RsRecord *record, guint32 findings);
RsFrame rs_exhibit_frame (const RsExhibit *exhibit);

static inline void
rs_evidence_clear (RsEvidence *evidence)
{
  evidence->count = evidence->kept = 0;
}

/* Counts one more, and returns the exhibit to fill in, or NULL once there are enough. */
RsExhibit *rs_evidence_add (RsEvidence *evidence);
void rs_evidence_add_record (RsEvidence *evidence, const RsRecord *record, guint32 findings);
void rs_evidence_add_exhibit (RsEvidence *evidence, const RsExhibit *exhibit);

/* Adds another's, and keeps the order of the records. */
void rs_evidence_merge (RsEvidence *evidence, const RsEvidence *other);

/* How many of the exhibits have the same bytes as an earlier one. Single bytes repeat by chance. */
guint rs_evidence_count_repeats (const RsEvidence *evidence);

/* "#1, #3, #5 ..." */
void rs_evidence_append_numbers (const RsEvidence *evidence, guint most, GString *out);
