#include "capture/readers/text/freeform/study.h"

#include "capture/readers/text/freeform/context.h"
#include "capture/readers/text/freeform/kind.h"

#include <string.h>

#define STUDIED_LINES 2000 /* from the first that holds bytes */
#define STUDIED_SIZE (256 << 10)
#define KINDS_MAX 4096
/* One number alone on a line may be a count, but this many such lines in a row are bytes. */
#define BYTE_RUN_MIN 3
/* Fewer bytes make a sound frame by chance too easily to outweigh the words around them. */
#define FAINT_BYTES_MIN 4
/* Which end the log is from shows in its first messages. */
#define SIDED_LINES 64

typedef struct {
  GArray *samples; /* of RsKindLine, while the study lasts */
  RsDir dir;       /* as the log has it */
  RsKindEvidence evidence;
  RsForm form;
  RsClue clue; /* the best of any form */
  gboolean is_data;
} Kind;

struct RsStudy {
  const RsRecogniser *recogniser;
  GHashTable *kinds; /* by key_of() */
  GArray *lines;     /* of RsLogLine, while the study lasts */
  RsLogTraits traits;

  gboolean hinted[RS_DIR_UNKNOWN + 1];
  gboolean has_strong[RS_DIR_UNKNOWN + 1]; /* a kind that plainly holds that direction's bytes */
  gboolean has_numbers, has_text;
  RsForm usual;
};

/* Judging one kind */

static RsDir
dir_of (const RsStudy *study, const RsLogLine *line)
{
  gboolean trusts_hints = study->hinted[RS_DIR_TX] && study->hinted[RS_DIR_RX];

  return line->heading.dir == RS_DIR_UNKNOWN && trusts_hints ? line->heading.hint : line->heading.dir;
}

static gpointer
key_of (const RsStudy *study, const RsLogLine *line)
{
  return GUINT_TO_POINTER (line->heading.kind << 2 | dir_of (study, line));
}

static const RsEvidence *
evidence_of (const Kind *kind)
{
  static const RsEvidence none;

  return kind->form < RS_N_FORMS ? &kind->evidence.forms[kind->form] : &none;
}

static gboolean
is_proven (const Kind *kind)
{
  const RsEvidence *evidence = evidence_of (kind);

  if (evidence->clue > RS_CLUE_FAINT)
    return evidence->proof > 0 && (evidence->bytes > evidence->offers || evidence->is_mended_by_joining);
  return 2 * evidence->proof >= evidence->offers && evidence->proof > 0 &&
         (evidence->bytes >= FAINT_BYTES_MIN * evidence->offers || evidence->is_mended_by_joining);
}

/* "Received: 12" */
static gboolean
may_be_counts (const Kind *kind)
{
  const RsEvidence *evidence = evidence_of (kind), *decimal = &kind->evidence.forms[RS_FORM_DECIMAL];

  return decimal->offers == kind->evidence.lines && decimal->bytes == decimal->offers &&
         decimal->clue > RS_CLUE_FAINT && !evidence->marked;
}

static gboolean
is_strong (const Kind *kind)
{
  return is_proven (kind) ||
         (evidence_of (kind)->clue >= RS_CLUE_ALONE && kind->form != RS_FORM_TEXT && !may_be_counts (kind));
}

static gboolean
holds_data (const RsStudy *study, const Kind *kind)
{
  const RsEvidence *evidence = evidence_of (kind);
  gboolean is_two_sided = study->has_strong[RS_DIR_TX] && study->has_strong[RS_DIR_RX];

  if (is_proven (kind) || evidence->clue <= RS_CLUE_FAINT)
    return is_proven (kind);
  /* A log that labels both directions has other reasons to print bytes with no label. */
  if (kind->dir == RS_DIR_UNKNOWN)
    return is_strong (kind)
               ? !is_two_sided || !g_array_index (kind->samples, RsKindLine, 0).line->heading.words
               : evidence->longest_run >= BYTE_RUN_MIN;
  if (is_strong (kind) || study->has_strong[kind->dir])
    return is_strong (kind);
  if (evidence->clue >= RS_CLUE_ALONE)
    return TRUE;
  if (kind->form >= RS_FORM_STRING)
    return evidence->marked || study->has_text || (kind->form == RS_FORM_STRING && !study->has_numbers);
  return evidence->bytes > evidence->offers || evidence->marked || evidence->longest_run >= BYTE_RUN_MIN;
}

static void
choose_form (const RsStudy *study, Kind *kind)
{
  kind->form = rs_kind_choose (&kind->evidence, study->usual, study->has_text || !study->has_numbers);
}

static void
weigh (const RsStudy *study, Kind *kind)
{
  kind->evidence = rs_kind_weigh ((const RsKindLine *) (gconstpointer) kind->samples->data,
                                  kind->samples->len, kind->dir, study->recogniser);
  choose_form (study, kind);
}

static Kind *
add_sample (RsStudy *study, gpointer key, RsKindLine sample)
{
  Kind *kind = g_hash_table_lookup (study->kinds, key);

  if (!kind)
    g_hash_table_insert (study->kinds, key, kind = g_new0 (Kind, 1));
  if (!kind->samples)
    kind->samples = g_array_new (FALSE, FALSE, sizeof (RsKindLine));
  kind->dir = dir_of (study, sample.line);
  kind->clue = MAX (kind->clue, rs_log_line_clue (sample.line, RS_N_FORMS));
  g_array_append_val (kind->samples, sample);
  return kind;
}

/* Reading one line */

static gboolean
looks_like_bytes (const RsLogLine *line, RsForm form)
{
  const RsPayload *payload = &line->payloads[form];

  if (form == RS_FORM_TEXT)
    return payload->clue >= RS_CLUE_ALONE;
  return payload->clue >= RS_CLUE_LABELLED && (payload->bytes->len > 1 || payload->is_marked);
}

/* A line of a kind that holds data, which may yet be in another form, or a remark. */
static RsLineUse
read_data (const RsStudy *study, const Kind *kind, const RsLogLine *line, RsDir dir)
{
  gboolean is_text = kind->form >= RS_FORM_STRING;
  const RsPayload *payload = &line->payloads[kind->form];
  RsForm own = rs_kind_likeliest (line, is_text ? RS_N_FORMS : RS_FORM_TEXT);
  RsClue own_clue = own < RS_N_FORMS ? line->payloads[own].clue : RS_CLUE_NONE;

  if (payload->is_unlikely && own_clue > RS_CLUE_FAINT && own != kind->form &&
      rs_kind_soundness (line, own, RS_DIR_UNKNOWN, NULL, study->recogniser) >
          rs_kind_soundness (line, kind->form, RS_DIR_UNKNOWN, NULL, study->recogniser))
    return (RsLineUse){ RS_USE_DATA, dir, own };
  if (payload->clue > RS_CLUE_FAINT && (is_text || own != RS_FORM_STRING || !line->payloads[own].is_marked ||
                                        payload->clue == RS_CLUE_EVIDENT))
    return (RsLineUse){ RS_USE_DATA, dir, kind->form };
  if (kind->form == RS_FORM_STRING && line->payloads[RS_FORM_TEXT].clue >= MAX (own_clue, RS_CLUE_ALONE))
    return (RsLineUse){ RS_USE_DATA, dir, RS_FORM_TEXT };
  if (own_clue > RS_CLUE_FAINT)
    return (RsLineUse){ RS_USE_DATA, dir, own };
  if (payload->clue && ((evidence_of (kind)->clue == RS_CLUE_FAINT && !payload->is_unlikely) ||
                        (is_text && dir != RS_DIR_UNKNOWN) ||
                        rs_kind_soundness (line, kind->form, RS_DIR_UNKNOWN, NULL, study->recogniser) >= 1))
    return (RsLineUse){ RS_USE_DATA, dir, kind->form };
  return (RsLineUse){ dir != RS_DIR_UNKNOWN && line->payloads[RS_FORM_TEXT].clue >= RS_CLUE_ALONE
                          ? RS_USE_LOST
                          : RS_USE_NONE,
                      dir };
}

static RsLineUse
read_as (const RsStudy *study, const Kind *kind, const RsLogLine *line)
{
  RsDir dir = dir_of (study, line);
  RsForm own = rs_kind_likeliest (line, RS_N_FORMS);

  /* "Request" means the same at either end. */
  if (study->traits.is_displays && line->heading.label != RS_LABEL_ROLE)
    dir = rs_dir_opposite (dir);
  if (line->fault)
    return (RsLineUse){ RS_USE_LOST, dir };
  if (kind && kind->is_data && !line->tells_of_silence) {
    RsLineUse use = read_data (study, kind, line, dir);

    use.grows = evidence_of (kind)->grows;
    return use;
  }
  return (RsLineUse){ own < RS_N_FORMS && looks_like_bytes (line, own) ? RS_USE_UNSURE : RS_USE_NONE, dir,
                      own };
}

RsLineUse
rs_study_read (RsStudy *study, const RsLogLine *line)
{
  gpointer key = key_of (study, line);
  Kind *kind = g_hash_table_lookup (study->kinds, key);
  RsClue clue = rs_log_line_clue (line, RS_N_FORMS);

  if (clue > (kind ? kind->clue : RS_CLUE_NONE) && !(kind && kind->is_data)) {
    gboolean has_room = kind || g_hash_table_size (study->kinds) < KINDS_MAX;

    if (!has_room && clue == RS_CLUE_FAINT)
      return read_as (study, NULL, line);
    kind = add_sample (study, key, (RsKindLine){ line });
    weigh (study, kind);
    kind->is_data = holds_data (study, kind);
    g_clear_pointer (&kind->samples, g_array_unref);

    RsLineUse use = read_as (study, kind, line);

    if (!has_room)
      g_hash_table_remove (study->kinds, key);
    return use;
  }
  return read_as (study, kind, line);
}

/* Judging the log */

static void
keep_line (RsLogLine *line, gpointer user_data)
{
  RsStudy *study = user_data;
  RsLogLine copy = *line;

  if (!rs_log_line_clue (line, RS_N_FORMS) || line->fault)
    return;
  study->hinted[line->heading.hint] |=
      line->heading.dir == RS_DIR_UNKNOWN && rs_log_line_clue (line, RS_FORM_TEXT) >= RS_CLUE_ALONE;
  for (RsForm form = 0; form < RS_N_FORMS; form++)
    line->payloads[form].bytes = NULL;
  g_array_append_val (study->lines, copy);
}

/* Remarks before the first bytes are let go, so that any number of them may stand there. */
static void
collect (RsStudy *study, RsInput *input, RsLines *lines)
{
  g_auto (RsLogContext) context = { 0 };
  gboolean has_bytes = FALSE;
  char *text;

  for (gsize size = 0, total = 0; total < RS_SURVEY_MAX && (text = rs_lines_next (lines, NULL));) {
    gsize len = strlen (text) + 1;

    if (*text)
      rs_log_context_read (&context, text, rs_lines_trailing_blanks (lines), rs_lines_number (lines),
                           keep_line, study);
    has_bytes |= rs_log_line_clue (&context.line, RS_N_FORMS) >= RS_CLUE_ALONE;
    if (has_bytes)
      rs_input_seen_enough (input);
    total += len;
    size += len;
    if (study->lines->len < STUDIED_LINES && size < STUDIED_SIZE)
      continue;
    if (has_bytes || total + STUDIED_SIZE >= RS_SURVEY_MAX || !study->lines->len)
      break;
    g_array_set_size (study->lines, MIN (study->lines->len, STUDIED_LINES / 2));
    size = 0;
  }
  study->traits.separator = context.separator;
}

/* Gives each kind its lines. */
static void
sort_lines (RsStudy *study)
{
  const GByteArray *request = NULL;
  gpointer last_key = NULL;

  for (guint i = 0; i < study->lines->len; i++) {
    const RsLogLine *line = &g_array_index (study->lines, RsLogLine, i);
    gpointer key = key_of (study, line);
    RsForm own = rs_kind_likeliest (line, RS_N_FORMS);
    const Kind *kind = add_sample (study, key, (RsKindLine){ line, key == last_key, request });

    if (own == RS_N_FORMS || (line->payloads[own].clue == RS_CLUE_FAINT && kind->dir == RS_DIR_UNKNOWN &&
                              i > 0 && key != last_key && line->heading.words))
      continue;
    last_key = key;
    if (kind->dir != RS_DIR_RX && line->payloads[own].clue > RS_CLUE_FAINT)
      request = line->payloads[own].bytes;
  }
}

/* The surest kinds show what the others are likely to be. */
static void
find_usual_form (RsStudy *study, const GList *kinds)
{
  const RsEvidence *lead = NULL;

  for (const GList *link = kinds; link; link = link->next) {
    const Kind *kind = link->data;
    const RsEvidence *evidence = evidence_of (kind);

    if (!is_strong (kind))
      continue;
    study->has_numbers |=
        kind->form < RS_FORM_STRING && (evidence->bytes > evidence->offers || is_proven (kind));
    study->has_text |=
        kind->form == RS_FORM_TEXT || (kind->form == RS_FORM_STRING && evidence->clue > RS_CLUE_FAINT);
    if (!lead || evidence->proof > lead->proof || (lead->proof <= 0 && evidence->bytes > lead->bytes)) {
      lead = evidence;
      study->usual = kind->form == RS_FORM_STRING ? RS_FORM_TEXT : kind->form;
    }
  }
}

static void
judge_kinds (RsStudy *study, const GList *kinds)
{
  RsLogTraits *traits = &study->traits;
  guint sources[RS_DIR_UNKNOWN + 1] = { 0 };
  gboolean shows_base = FALSE;

  for (const GList *link = kinds; link; link = link->next) {
    Kind *kind = link->data;

    choose_form (study, kind);
    study->has_strong[kind->dir] |= is_strong (kind);
  }
  for (const GList *link = kinds; link; link = link->next) {
    Kind *kind = link->data;
    const RsEvidence *evidence = evidence_of (kind), *decimal = &kind->evidence.forms[RS_FORM_DECIMAL];

    kind->is_data = holds_data (study, kind);
    sources[kind->dir] += evidence->clue > RS_CLUE_FAINT || kind->is_data;
    if (!kind->is_data)
      continue;
    traits->has_layers |= evidence->grows;
    traits->is_unended |= evidence->is_mended_by_line_ends;
    traits->is_stream |= (evidence->is_mended_by_joining && kind->dir == RS_DIR_UNKNOWN) ||
                         (evidence->bytes == evidence->offers && evidence->longest_run >= BYTE_RUN_MIN &&
                          (evidence->is_mended_by_joining || !is_proven (kind)));
    shows_base |= kind->form != RS_FORM_HEX || decimal->offers < evidence->offers ||
                  decimal->clue <= RS_CLUE_FAINT || is_proven (kind);
  }
  traits->may_be_decimal = !shows_base;
  traits->has_layers |= sources[RS_DIR_UNKNOWN] + MAX (sources[RS_DIR_TX], sources[RS_DIR_RX]) > 1;
}

/* A display receives the requests, and sends none. Where no frame shows it, the words may: "Got request". */
static gboolean
is_from_display (const RsStudy *study)
{
  guint requests[RS_DIR_UNKNOWN + 1] = { 0 }, replies[RS_DIR_UNKNOWN + 1] = { 0 };
  gboolean says_so[RS_DIR_UNKNOWN + 1] = { 0 };
  const GByteArray *last = NULL;

  for (guint i = 0, tried = 0; i < study->lines->len && tried < SIDED_LINES; i++) {
    const RsLogLine *line = &g_array_index (study->lines, RsLogLine, i);
    RsLineUse use = read_as (study, g_hash_table_lookup (study->kinds, key_of (study, line)), line);

    if (use.use != RS_USE_DATA || line->heading.label == RS_LABEL_ROLE)
      continue;

    double as_request = rs_kind_soundness (line, use.form, RS_DIR_TX, NULL, study->recogniser);
    double as_reply = rs_kind_soundness (line, use.form, RS_DIR_RX, last, study->recogniser);

    tried++;
    requests[use.dir] += as_request >= 1 && as_reply < 1;
    replies[use.dir] += as_reply >= 1 && as_request < 1;
    says_so[use.dir] |= line->heading.role == rs_dir_opposite (use.dir);
    last = line->payloads[use.form].bytes;
  }
  if (requests[RS_DIR_TX] || replies[RS_DIR_RX])
    return FALSE;
  return (says_so[RS_DIR_TX] && says_so[RS_DIR_RX]) || (requests[RS_DIR_UNKNOWN] && replies[RS_DIR_TX]) ||
         (requests[RS_DIR_RX] && (replies[RS_DIR_TX] || !study->has_strong[RS_DIR_TX]));
}

RsStudy *
rs_study_new (RsInput *input, RsLines *lines)
{
  const RsReadOptions *options = rs_input_options (input);
  RsStudy *study = g_new0 (RsStudy, 1);

  study->recogniser = &options->recogniser;
  study->kinds = g_hash_table_new_full (NULL, NULL, NULL, g_free);
  study->lines = g_array_new (FALSE, FALSE, sizeof (RsLogLine));
  study->usual = RS_N_FORMS;
  g_array_set_clear_func (study->lines, (GDestroyNotify) rs_log_line_clear);
  collect (study, input, lines);
  sort_lines (study);

  g_autoptr (GList) kinds = g_hash_table_get_values (study->kinds);

  for (const GList *link = kinds; link; link = link->next)
    weigh (study, link->data);
  find_usual_form (study, kinds);
  judge_kinds (study, kinds);
  study->traits.is_displays = !options->trusts_labels && is_from_display (study);

  for (const GList *link = kinds; link; link = link->next)
    g_clear_pointer (&((Kind *) link->data)->samples, g_array_unref);
  g_clear_pointer (&study->lines, g_array_unref);
  return study;
}

void
rs_study_free (RsStudy *study)
{
  g_hash_table_unref (study->kinds);
  g_free (study);
}

const RsLogTraits *
rs_study_traits (const RsStudy *study)
{
  return &study->traits;
}
