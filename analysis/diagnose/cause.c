/* Building causes. */
#include "analysis/diagnose/detector.h"

#define LABEL_WIDTH 9
#define BYTES_SHOWN 24
#define TEXT_SHOWN 64
#define SHOWN_MAX (4 * TEXT_SHOWN + 8)

#define FORMAT_INTO(target, last)                                                                            \
  G_STMT_START                                                                                               \
  {                                                                                                          \
    va_list args;                                                                                            \
    va_start (args, last);                                                                                   \
    (target) = g_strdup_vprintf (last, args);                                                                \
    va_end (args);                                                                                           \
  }                                                                                                          \
  G_STMT_END

static void
step_free (gpointer step)
{
  g_free (((RsFixStep *) step)->text);
  g_free (step);
}

RsCause *
rs_inquiry_add (RsInquiry *inquiry, RsCauseCode code, RsConfidence confidence, const RsEvidence *evidence,
                const char *summary, ...)
{
  RsCause *cause = g_new0 (RsCause, 1);
  guint64 total = MAX (inquiry->facts->utterances, evidence->count);

  cause->code = code;
  cause->confidence = confidence;
  cause->evidence = *evidence;
  cause->details = g_ptr_array_new_with_free_func (g_free);
  cause->steps = g_ptr_array_new_with_free_func (step_free);
  FORMAT_INTO (cause->summary, summary);
  rs_cause_basis (cause, "%" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT " command%s", evidence->count, total,
                  total == 1 ? "" : "s");
  g_ptr_array_add (inquiry->diagnosis->causes, cause);
  return cause;
}

void
rs_cause_free (RsCause *cause)
{
  g_ptr_array_unref (cause->details);
  g_ptr_array_unref (cause->steps);
  g_free (cause->summary);
  g_free (cause->basis);
  g_free (cause->fix);
  g_free (cause);
}

void
rs_inquiry_remark (RsInquiry *inquiry, const char *format, ...)
{
  char *remark;

  FORMAT_INTO (remark, format);
  g_ptr_array_add (inquiry->diagnosis->remarks, remark);
}

void
rs_inquiry_suggest (RsInquiry *inquiry, RsRemedyKind remedy, const char *remark)
{
  rs_inquiry_remark (inquiry, "%s", remark);
  inquiry->diagnosis->remedies |= 1U << remedy;
}

RsConfidence
rs_confidence_of (const RsEvidence *evidence)
{
  return evidence->count >= RS_CERTAIN_FROM ? RS_CONFIDENCE_CERTAIN : RS_CONFIDENCE_LIKELY;
}

const char *
rs_confidence_name (RsConfidence confidence)
{
  static const char *const names[] = { "possible", "likely", "certain" };

  return names[confidence];
}

void
rs_cause_fix (RsCause *cause, const char *format, ...)
{
  g_free (cause->fix);
  FORMAT_INTO (cause->fix, format);
}

void
rs_cause_basis (RsCause *cause, const char *format, ...)
{
  g_free (cause->basis);
  FORMAT_INTO (cause->basis, format);
}

void
rs_cause_remedy (RsCause *cause, RsRemedy remedy, const char *format, ...)
{
  RsFixStep *step = g_new0 (RsFixStep, 1);

  FORMAT_INTO (step->text, format);
  step->remedy = remedy;
  g_ptr_array_add (cause->steps, step);
}

void
rs_cause_step_compare (RsCause *cause)
{
  rs_cause_remedy (cause, (RsRemedy){ RS_REMEDY_COMPARE },
                   "If it works from the maker's own tool, capture that too, and see what "
                   "differs:\nrsdump compare GOOD BAD");
}

void
rs_cause_detail (RsCause *cause, const char *label, const char *format, ...)
{
  g_autofree char *text = NULL;

  FORMAT_INTO (text, format);
  g_ptr_array_add (cause->details, g_strdup_printf ("%-*s %s", LABEL_WIDTH, label, text));
}

static void
add_some_bytes (RsText *text, RsBytes bytes)
{
  gboolean is_text = bytes.len > 2 && rs_bytes_are_text (bytes);
  gsize shown = is_text ? TEXT_SHOWN : BYTES_SHOWN;

  (is_text ? rs_text_add_quoted : rs_text_add_bytes) (text, rs_bytes_slice (bytes, 0, shown));
  rs_text_add (text, bytes.len > shown ? " ..." : "");
}

void
rs_cause_detail_bytes (RsCause *cause, const char *label, RsBytes bytes)
{
  char buffer[SHOWN_MAX];
  RsText text = RS_TEXT_ON (buffer);

  add_some_bytes (&text, bytes);
  rs_cause_detail (cause, label, "%s", buffer);
}

void
rs_cause_detail_frame (RsCause *cause, const char *label, const RsFrame *frame)
{
  char buffer[SHOWN_MAX + 200];
  RsText text = RS_TEXT_ON (buffer);

  add_some_bytes (&text, frame->bytes);
  if (frame->protocol) {
    char words[160];
    RsText summary = RS_TEXT_ON (words);
    RsMeaning meaning = rs_summarise_frame (frame, &summary, NULL);

    rs_text_printf (&text, "    %s", frame->protocol->name);
    if (meaning.address != RS_NO_ADDRESS)
      rs_text_printf (&text, " %d", meaning.address);
    rs_text_printf (&text, "  %s", words);
  }
  rs_cause_detail (cause, label, "%s", buffer);
}

void
rs_cause_detail_first (RsCause *cause, const char *note_label)
{
  const RsExhibit *first = &cause->evidence.exhibits[0];
  RsFrame frame = rs_exhibit_frame (first);

  rs_cause_detail_frame (cause, "It sent", &frame);
  if (note_label && first->note[0])
    rs_cause_detail (cause, note_label, "%s", first->note);
}

void
rs_evidence_add_exchange (RsEvidence *evidence, const RsExchange *exchange)
{
  RsExhibit *exhibit = rs_evidence_add (evidence);
  const RsRecord *outcome = exchange->outcome;

  if (!exhibit)
    return;
  *exhibit = exchange->request;

  RsText note = RS_TEXT_ON (exhibit->note);

  if (outcome && outcome->kind == RS_KIND_REPLY)
    rs_text_printf (&note, "%s (#%" G_GUINT64_FORMAT ")", outcome->command, outcome->n);
  else if (outcome)
    rs_text_add (&note, "no answer");
}
