#include "analysis/evidence.h"

#include "dissectors/parts/login.h"

void
rs_exhibit_set (RsExhibit *exhibit, const RsRecord *record, guint32 findings)
{
  exhibit->n = record->n;
  exhibit->time_ns = record->time_ns;
  exhibit->kind = record->kind;
  exhibit->dir = record->dir;
  exhibit->protocol = record->frame.protocol;
  exhibit->state = record->frame.state;
  exhibit->note[0] = '\0';

  /* Exhibits go into reports, which are made to be passed on. A finding's text may quote the secret too. */
  const RsFrame *frame =
      record->meaning.has_no_secret ? &(RsFrame){ .bytes = record->frame.bytes } : &record->frame;
  gboolean is_masked = rs_mask_secrets (frame, &exhibit->wire);

  for (guint i = 0; i < record->findings->count && !exhibit->note[0]; i++) {
    const RsFinding *finding = &record->findings->items[i];
    RsText note = RS_TEXT_ON (exhibit->note);

    /* Away from its code, "1A, should be 54" would not say what it is about. */
    if (findings & 1U << finding->code && is_masked)
      rs_text_printf (&note, "%s; a secret in it is shown as zeros", rs_finding_name (finding->code));
    else if (findings & 1U << finding->code)
      rs_text_printf (&note, "%s%s", finding->code == RS_FINDING_BAD_CHECKSUM ? "checksum " : "",
                      finding->text);
  }
}

RsFrame
rs_exhibit_frame (const RsExhibit *exhibit)
{
  return (RsFrame){ exhibit->protocol, exhibit->kind == RS_KIND_REPLY ? RS_ROLE_REPLY : RS_ROLE_REQUEST,
                    exhibit->state, rs_wire_bytes (&exhibit->wire) };
}

RsExhibit *
rs_evidence_add (RsEvidence *evidence)
{
  evidence->count++;
  return evidence->kept < RS_EXHIBITS_MAX ? &evidence->exhibits[evidence->kept++] : NULL;
}

void
rs_evidence_add_record (RsEvidence *evidence, const RsRecord *record, guint32 findings)
{
  RsExhibit *exhibit = rs_evidence_add (evidence);

  if (exhibit)
    rs_exhibit_set (exhibit, record, findings);
}

void
rs_evidence_add_exhibit (RsEvidence *evidence, const RsExhibit *exhibit)
{
  RsExhibit *copy = rs_evidence_add (evidence);

  if (copy)
    *copy = *exhibit;
}

void
rs_evidence_merge (RsEvidence *evidence, const RsEvidence *other)
{
  evidence->count += other->count;
  for (const RsExhibit *exhibit = other->exhibits; exhibit < other->exhibits + other->kept; exhibit++) {
    guint at = evidence->kept;

    while (at > 0 && evidence->exhibits[at - 1].n > exhibit->n)
      at--;
    if (at == RS_EXHIBITS_MAX)
      return;
    evidence->kept = MIN (evidence->kept + 1, RS_EXHIBITS_MAX);
    memmove (&evidence->exhibits[at + 1], &evidence->exhibits[at],
             (evidence->kept - at - 1) * sizeof *exhibit);
    evidence->exhibits[at] = *exhibit;
  }
}

guint
rs_evidence_count_repeats (const RsEvidence *evidence)
{
  guint repeats = 0;

  for (guint i = 0; i < evidence->kept; i++) {
    RsBytes bytes = rs_wire_bytes (&evidence->exhibits[i].wire);
    guint first = 0;

    while (!rs_bytes_equal (bytes, rs_wire_bytes (&evidence->exhibits[first].wire)))
      first++;
    repeats += first < i && bytes.len > 1;
  }
  return repeats;
}

void
rs_evidence_append_numbers (const RsEvidence *evidence, guint most, GString *out)
{
  guint shown = MIN (most, evidence->kept);

  for (guint i = 0; i < shown; i++)
    g_string_append_printf (out, "%s#%" G_GUINT64_FORMAT, i ? ", " : "", evidence->exhibits[i].n);
  if (evidence->count > shown)
    g_string_append (out, " ...");
}
