#include "capture/readers/text/freeform/kind.h"

#include <string.h>

/* Any long run of bytes holds a short frame by chance. */
#define SOUND_SHARE_MIN 0.5
/* Looking for frames is slow, so it ends after so many bytes of a kind. */
#define PROVEN_BYTES_MAX 2048
/* This many rising numbers are a counter, and so are two that differ by one. */
#define RISING_MIN 3

static double
share (const RsRecogniser *recogniser, RsLoggedMessage message)
{
  message.len = MIN (message.len, PROVEN_BYTES_MAX);

  double sound =
      message.len ? (double) rs_recognise_message (recogniser, &message) / (double) message.len : 0;

  return sound >= SOUND_SHARE_MIN ? sound : 0;
}

static RsLoggedMessage
as_message (const GByteArray *bytes, RsDir dir, gboolean unended, const GByteArray *request)
{
  return (RsLoggedMessage){
    bytes->data, bytes->len, dir, unended, request ? request->data : NULL, request ? request->len : 0
  };
}

static gboolean
may_lack_line_end (const RsLogLine *line, RsForm form)
{
  return form >= RS_FORM_STRING && !line->payloads[form].is_marked;
}

double
rs_kind_soundness (const RsLogLine *line, RsForm form, RsDir dir, const GByteArray *request,
                   const RsRecogniser *recogniser)
{
  return share (recogniser,
                as_message (line->payloads[form].bytes, dir, may_lack_line_end (line, form), request));
}

/* The labels may be those of the other end, so a frame of either direction counts. */
static double
share_either_way (const RsRecogniser *recogniser, RsLoggedMessage message)
{
  double sound = share (recogniser, message);

  if (sound >= 1 || message.dir == RS_DIR_UNKNOWN)
    return sound;
  message.dir = RS_DIR_UNKNOWN;

  double other = share (recogniser, message);

  return MAX (sound, other);
}

/* Takes a run of lines a line at a time, and joined. Returns how many lines it had. */
static guint
prove_run (RsEvidence *evidence, const RsKindLine *samples, guint count, RsForm form, RsDir dir,
           const RsRecogniser *recogniser, guint *budget)
{
  g_autoptr (GByteArray) joined = g_byte_array_new ();
  double apart = 0;
  guint lines = 0;
  gboolean needs_line_ends = FALSE;

  for (; lines < count && samples[lines].line->payloads[form].clue &&
         (!lines || samples[lines].follows_kin) && joined->len < *budget;
       lines++) {
    const RsLogLine *line = samples[lines].line;
    const GByteArray *bytes = line->payloads[form].bytes;
    RsLoggedMessage message = as_message (bytes, dir, FALSE, samples[lines].request);
    double sound = share_either_way (recogniser, message), unended = 0;

    message.unended = form >= RS_FORM_STRING;
    if (sound < 1 && message.unended)
      unended = share_either_way (recogniser, message);
    needs_line_ends |= unended > sound && may_lack_line_end (line, form);
    apart += MAX (sound, unended);
    g_byte_array_append (joined, bytes->data, bytes->len);
  }
  *budget -= MIN (*budget, joined->len);

  double together =
      lines > 1 && apart < lines
          ? lines * share_either_way (recogniser, as_message (joined, dir, FALSE, samples->request))
          : 0;

  evidence->is_mended_by_line_ends |= needs_line_ends && apart > together;
  evidence->is_mended_by_joining |= together >= apart + SOUND_SHARE_MIN;
  evidence->proof += MAX (apart, together);
  return MAX (lines, 1);
}

/* A line number of two digits looks like a byte, but for the way in which it rises. */
static gboolean
first_numbers_rise (const RsKindLine *samples, guint count)
{
  int last = -1, step = 0;

  for (guint i = 0; i < count; i++) {
    const RsPayload *whole = &samples[i].line->payloads[RS_FORM_HEX];

    if (!whole->clue || whole->bytes->data[0] <= last)
      return FALSE;
    step = whole->bytes->data[0] - last;
    last = whole->bytes->data[0];
  }
  return count >= RISING_MIN || (count == 2 && step == 1);
}

RsForm
rs_kind_likeliest (const RsLogLine *line, RsForm limit)
{
  RsForm best = RS_N_FORMS;
  guint best_rank = 0;

  for (RsForm form = 0; form < limit; form++) {
    const RsPayload *payload = &line->payloads[form];
    guint rank = !payload->clue ? 0 : payload->is_unlikely ? payload->clue : 2 * payload->clue + 1;

    if (rank > best_rank && !payload->is_doubtful) {
      best = form;
      best_rank = rank;
    }
  }
  return best;
}

static void
count_offers (RsEvidence *evidence, const RsKindLine *samples, guint count, RsForm form)
{
  for (guint i = 0, run = 0; i < count; i++) {
    const RsPayload *payload = &samples[i].line->payloads[form];

    run = !payload->clue ? 0 : samples[i].follows_kin ? run + 1 : 1;
    if (!payload->clue)
      continue;
    evidence->offers++;
    evidence->votes += rs_kind_likeliest (samples[i].line, RS_N_FORMS) == form;
    evidence->bytes += payload->bytes->len;
    evidence->marked += payload->is_marked;
    evidence->doubtful += payload->is_doubtful;
    evidence->longest_run = MAX (evidence->longest_run, run);
    evidence->clue = MAX (evidence->clue, payload->clue);
  }
}

static gboolean
lines_grow (const RsKindLine *samples, guint count, RsForm form)
{
  guint neighbours = 0, grown = 0;

  for (guint i = 1; i < count; i++) {
    const RsPayload *last = &samples[i - 1].line->payloads[form], *next = &samples[i].line->payloads[form];

    if (!samples[i].follows_kin || !last->clue || !next->clue)
      continue;
    neighbours++;
    grown += last->bytes->len < next->bytes->len &&
             !memcmp (last->bytes->data, next->bytes->data, last->bytes->len);
  }
  return grown >= 2 && 3 * grown >= 2 * neighbours;
}

RsKindEvidence
rs_kind_weigh (const RsKindLine *samples, guint count, RsDir dir, const RsRecogniser *recogniser)
{
  RsKindEvidence kind = { count };

  for (RsForm form = 0; form < RS_N_FORMS; form++) {
    RsEvidence *evidence = &kind.forms[form];
    guint budget = PROVEN_BYTES_MAX, proven = 0;

    count_offers (evidence, samples, count, form);
    evidence->grows = dir != RS_DIR_TX && lines_grow (samples, count, form);
    if (evidence->doubtful && first_numbers_rise (samples, count))
      evidence->doubtful = 0;
    while (proven < count && budget > 0 && 2 * evidence->doubtful < evidence->offers)
      proven += prove_run (evidence, samples + proven, count - proven, form, dir, recogniser, &budget);
    /* The lines that were not tried are taken to be like the others. */
    evidence->proof *= proven ? (double) count / proven : 0;
  }
  return kind;
}

static gboolean
is_likelier (const RsEvidence *a, const RsEvidence *b)
{
  if (a->proof < b->proof || a->proof > b->proof)
    return a->proof > b->proof;
  if (a->proof > 0 || MAX (a->clue, b->clue) == RS_CLUE_FAINT || a->offers == b->offers)
    return a->votes > b->votes;
  /* A form that looks right for some lines and does for all is better than one that fails on some. */
  return MIN (a->clue, RS_CLUE_ALONE) == MIN (b->clue, RS_CLUE_ALONE) ? a->offers > b->offers
                                                                      : a->clue > b->clue;
}

RsForm
rs_kind_choose (const RsKindEvidence *evidence, RsForm usual, gboolean allows_text)
{
  const RsEvidence *forms = evidence->forms;
  RsForm best = RS_N_FORMS;

  for (RsForm form = 0; form < RS_N_FORMS; form++) {
    gboolean is_possible = form == RS_FORM_TEXT ? allows_text && forms[form].votes
                                                : forms[form].votes || (!form && forms[form].offers);

    if ((forms[form].proof > 0 || is_possible) &&
        (best == RS_N_FORMS || is_likelier (&forms[form], &forms[best])))
      best = form;
  }
  if (best < RS_N_FORMS && usual < RS_N_FORMS && forms[best].proof <= forms[usual].proof &&
      forms[usual].offers == evidence->lines && !forms[usual].doubtful && !forms[best].marked &&
      forms[usual].clue >= MIN (forms[best].clue, RS_CLUE_ALONE) &&
      (usual != RS_FORM_HEX || forms[usual].votes))
    return usual;
  return best;
}
