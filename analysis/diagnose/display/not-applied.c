/* not-applied: a set is acknowledged, and the next query after it still gets the old value. */
#include "analysis/diagnose/detector.h"
#include "analysis/ledger.h"

/* Where the old value is unknown, a report later than this may show what somebody did with the remote. */
#define SOON_NS (30 * RS_NS_PER_S)

/* What is kept beside each entry of the ledger. */
typedef struct {
  RsHeld before, wanted; /* `wanted.n` is 0 unless a set awaits its report */
  gint64 time_ns;
  RsExhibit *doubt; /* the report that contradicts it so far, in the state's pool */
} Watch;

#define DOUBTS_MAX 16

typedef struct {
  RsLedger *ledger;
  guint64 disturbed_n; /* the last record after which any setting may have changed unseen */
  RsEvidence ignored;
  guint64 with_old_value;
  RsExhibit doubts[DOUBTS_MAX]; /* a slot is free while its n is 0 */
} State;

static void
settle (State *state, Watch *watch, gboolean was_ignored)
{
  if (watch->doubt && was_ignored)
    rs_evidence_add_exhibit (&state->ignored, watch->doubt);
  if (watch->doubt)
    watch->doubt->n = 0;
  watch->doubt = NULL;
  watch->wanted.n = 0;
}

static void
doubt (State *state, const RsLedgerEntry *entry, const RsHeld *reported, const RsRecord *record)
{
  Watch *watch = entry->data;

  for (RsExhibit *slot = state->doubts; !watch->doubt && slot < state->doubts + DOUBTS_MAX; slot++)
    watch->doubt = slot->n ? NULL : slot;
  if (!watch->doubt)
    return;

  g_autofree char *name = rs_ledger_entry_name (entry);

  rs_exhibit_set (watch->doubt, record, 0);

  RsText note = RS_TEXT_ON (watch->doubt->note);

  rs_text_printf (&note, "#%" G_GUINT64_FORMAT " set %s to ", watch->wanted.n, name);
  rs_held_add_reading (&watch->wanted, &note);
  rs_text_printf (&note, ", and #%" G_GUINT64_FORMAT " %s ", record->n,
                  watch->before.n ? "still reports" : "reports");
  rs_held_add_reading (reported, &note);
  state->with_old_value += watch->before.n != 0;
}

static void
on_value (RsLedgerEntry *entry, const RsHeld *next, const RsRecord *record, gpointer user_data)
{
  State *state = user_data;
  Watch *watch = entry->data;

  /* What is asked for with an argument, such as a page, is several settings under one name. */
  if (next->text || (entry->command->get.fields && !(entry->command->get.fields->flags & RS_FIELD_OPTIONAL)))
    return;
  if (!next->reported) {
    if (!watch)
      watch = entry->data = g_new0 (Watch, 1);
    settle (state, watch, TRUE);
    watch->before = entry->now;
    watch->wanted = *next;
    watch->time_ns = record->time_ns;
  } else if (watch && watch->wanted.n && record->request > watch->wanted.n) {
    gboolean is_old =
        watch->before.n ? rs_held_equal (next, &watch->before) : record->time_ns - watch->time_ns < SOON_NS;

    /* It may take a moment to apply, so a doubt stays open until the next set. */
    if (rs_held_equal (next, &watch->wanted) ||
        (!watch->doubt && !(is_old && state->disturbed_n < watch->wanted.n)))
      settle (state, watch, FALSE);
    else if (!watch->doubt)
      doubt (state, entry, next, record);
  }
}

static void
on_record (gpointer data, const RsRecord *record, const RsFacts *facts)
{
  State *state = data;
  const RsMeaning *meaning = &record->meaning;
  gboolean is_set = record->kind == RS_KIND_REQUEST && meaning->verb == RS_VERB_SET;

  if (!state->ledger)
    state->ledger = rs_ledger_new (on_value, state);
  /* A key press, a step or a broadcast changes settings under other names; damage may hide a set. */
  if (rs_record_has (record,
                     RS_DAMAGE | RS_FOUND (NO_REPLY) | RS_FOUND (DATA_LOST) | RS_FOUND (UNKNOWN_COMMAND)) ||
      (is_set &&
       (meaning->to_many || !meaning->command || !rs_command_message (meaning->command, RS_VERB_GET))))
    state->disturbed_n = record->n;
  rs_ledger_add (state->ledger, record);
}

static void
conclude (gpointer data, RsInquiry *inquiry)
{
  const State *state = data;
  RsEvidence evidence = state->ignored;

  for (const RsExhibit *slot = state->doubts; slot < state->doubts + DOUBTS_MAX; slot++)
    if (slot->n)
      rs_evidence_merge (&evidence, &(RsEvidence){ 1, 1, { *slot } });
  /* Where a set gets no answer, one that was lost on the way looks the same. */
  if (!evidence.count || (evidence.exhibits[0].protocol->sets_need_no_reply &&
                          (inquiry->facts->unanswered || inquiry->facts->faulty_utterances)))
    return;

  gboolean is_acknowledged = !evidence.exhibits[0].protocol->sets_need_no_reply;
  RsConfidence confidence = state->ignored.count >= 2 ? RS_CONFIDENCE_CERTAIN
                            : state->with_old_value   ? RS_CONFIDENCE_LIKELY
                                                      : RS_CONFIDENCE_POSSIBLE;
  RsCause *cause = rs_inquiry_add (inquiry, RS_CAUSE_NOT_APPLIED, confidence, &evidence,
                                   "The display %s a setting, and does not apply it.",
                                   is_acknowledged ? "acknowledges" : "is sent");

  rs_cause_detail (cause, "Seen", "%s", evidence.exhibits[0].note);
  rs_cause_fix (cause, "Something in the display overrides it. Look in its menu for limits, a fixed picture "
                       "or sound mode, a light sensor "
                       "or automatic input search; and see that the setting exists for the current input.");
}

static void
clear (gpointer data)
{
  g_clear_pointer (&((State *) data)->ledger, rs_ledger_free);
}

const RsDetector rs_detect_not_applied = { sizeof (State), TRUE, .record = on_record, .conclude = conclude,
                                           .clear = clear };
