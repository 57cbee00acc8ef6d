/* Feeds the detectors with records, turns and exchanges, and gathers what they conclude. */
#include "analysis/diagnose/turns.h"
#include "analysis/diagnose/unmapped.h"
#include "analysis/engine/pending.h"

#define SPOILS                                                                                               \
  (RS_DAMAGE | RS_FOUND (MISPRINT) | RS_FOUND (BAD_VALUE) | RS_FOUND (BAD_SYNTAX) | RS_FOUND (BAD_ACCESS) |  \
   RS_FOUND (WRONG_PROTOCOL) | RS_FOUND (LINE_ERROR) | RS_FOUND (BYTE_GAPS))
#define RECENT_MAX (2 * RS_PENDING_MAX)

/* Those that use what another leaves in the inquiry come after it. */
static const RsDetector *const detectors[] = {
  &rs_detect_sender_bugs, &rs_detect_unknown,     &rs_detect_replies,   &rs_detect_wiring,
  &rs_detect_loopback,    &rs_detect_line_format, &rs_detect_gaps,      &rs_detect_baud,
  &rs_detect_mismatch,    &rs_detect_registers,   &rs_detect_bad_value, &rs_detect_failures,
  &rs_detect_not_applied, &rs_detect_noise,
};

#define N_DETECTORS G_N_ELEMENTS (detectors)

/* For the loops that run for every record. */
#define UNROLLED _Pragma ("GCC unroll 16")

struct RsDiagnoser {
  RsFacts facts;
  gpointer states[N_DETECTORS];
  RsTurns turns;
  RsUnmapped unmapped;
  RsExchange recent[RECENT_MAX]; /* a ring of the latest requests */
  guint64 n_recent;
};

/* What the display speaks, going by its replies, or failing that what the controller does. */
static const RsProtocol *
likeliest_protocol (const RsFacts *facts)
{
  const RsProtocol *best = facts->guessed;
  RsProtocolFacts most = { 0 };

  RS_FOR_EACH_PROTOCOL (protocol, facts->protocols) {
    RsProtocolFacts counts = facts->by_protocol[protocol->index];

    if (counts.replies > most.replies ||
        (counts.replies == most.replies && counts.requests > most.requests)) {
      most = counts;
      best = protocol;
    }
  }
  return best;
}

/* NULL if the user named none. */
static const RsProtocol *
expected_protocol (const RsFacts *facts, const RsSettings *settings)
{
  return settings->protocol[0] ? rs_protocols_find (facts->protocols, settings->protocol, NULL) : NULL;
}

static gboolean
is_mostly_unreadable (const RsFacts *facts)
{
  return 2 * facts->sound_frames < facts->faulty_utterances + facts->unknown_replies;
}

static void
count_turn (RsFacts *facts, RsTurn *turn)
{
  facts->utterances += turn->sent.first.wire.len > 0;
  facts->faulty_utterances += rs_utterance_is_faulty (&turn->sent);
  /* A frame with other bytes around it may be part of another protocol's message. */
  facts->sound_frames -= facts->sound_frames && turn->sent.frames &&
                         (turn->sent.findings & (RS_DAMAGE | RS_FOUND (BAD_SYNTAX))) == RS_FOUND (GARBAGE);
  turn->is_sure = facts->expected || (facts->sound_frames && !is_mostly_unreadable (facts));
  if (!turn->is_sure || (turn->protocol && (turn->protocol == facts->expected || rs_turn_asks (turn))))
    return;

  /* A faulty frame may have been taken for another protocol than the line's. */
  RsProtocolFacts own = turn->protocol ? facts->by_protocol[turn->protocol->index] : (RsProtocolFacts){ 0 };

  if (!own.requests && !own.replies)
    turn->protocol = facts->expected ? facts->expected : likeliest_protocol (facts);
}

static void
tell_turn (RsTurn *turn, gpointer user_data)
{
  RsDiagnoser *diagnoser = user_data;

  count_turn (&diagnoser->facts, turn);
  UNROLLED
  for (gsize i = 0; i < N_DETECTORS; i++)
    if (detectors[i]->turn)
      detectors[i]->turn (diagnoser->states[i], turn, &diagnoser->facts);
}

RsDiagnoser *
rs_diagnoser_new (const RsProtocols *protocols)
{
  RsDiagnoser *diagnoser = g_new0 (RsDiagnoser, 1);

  diagnoser->facts.protocols = protocols;
  diagnoser->facts.by_protocol = g_new0 (RsProtocolFacts, protocols->count);
  diagnoser->turns.func = tell_turn;
  diagnoser->turns.user_data = diagnoser;
  for (gsize i = 0; i < N_DETECTORS; i++) {
    diagnoser->states[i] = g_malloc0 (detectors[i]->size);
    if (detectors[i]->init)
      detectors[i]->init (diagnoser->states[i]);
  }
  return diagnoser;
}

void
rs_diagnoser_free (RsDiagnoser *diagnoser)
{
  for (gsize i = 0; i < N_DETECTORS; i++) {
    if (detectors[i]->clear)
      detectors[i]->clear (diagnoser->states[i]);
    g_free (diagnoser->states[i]);
  }
  g_free (diagnoser->facts.by_protocol);
  g_clear_pointer (&diagnoser->unmapped.memo, rs_memo_free);
  g_free (diagnoser);
}

/* The request `back` before the latest, or NULL. */
static RsExchange *
recent (RsDiagnoser *diagnoser, guint64 back)
{
  return back < MIN (diagnoser->n_recent, RECENT_MAX)
             ? &diagnoser->recent[(diagnoser->n_recent - 1 - back) % RECENT_MAX]
             : NULL;
}

static void
tell_fate (RsDiagnoser *diagnoser, RsExchange *exchange, RsFate fate, const RsRecord *outcome)
{
  exchange->fate = fate;
  exchange->outcome = outcome;
  UNROLLED
  for (gsize i = 0; i < N_DETECTORS; i++)
    if (detectors[i]->exchange)
      detectors[i]->exchange (diagnoser->states[i], exchange);
}

static void
open_exchange (RsDiagnoser *diagnoser, const RsRecord *record)
{
  RsExchange *last = recent (diagnoser, 0);
  RsExchange *exchange = &diagnoser->recent[diagnoser->n_recent++ % RECENT_MAX];

  rs_exhibit_set (&exchange->request, record, 0);
  exchange->meaning = record->meaning;
  exchange->findings = record->findings->mask;
  exchange->spoiled = rs_record_has (record, SPOILS);
  exchange->hurried = rs_record_has (record, RS_FOUND (TOO_SOON));
  exchange->pause_ns = record->gap_ns;
  exchange->fate = RS_FATE_SENT;
  /* Of two requests that overlap, either may be the one that is lost. */
  if (last && exchange->hurried && last->fate == RS_FATE_SENT)
    last->hurried = TRUE;
  if (record->meaning.need != RS_NEED_REPLY)
    tell_fate (diagnoser, exchange, RS_FATE_SENT, NULL);
}

static void
close_exchange (RsDiagnoser *diagnoser, const RsRecord *record)
{
  RsExchange *exchange = recent (diagnoser, 0);

  for (guint64 back = 1; exchange && exchange->request.n != record->request; back++)
    exchange = recent (diagnoser, back);
  if (!exchange)
    return;

  RsFate fate = record->kind == RS_KIND_EVENT             ? RS_FATE_UNANSWERED
                : exchange->fate == RS_FATE_UNANSWERED    ? RS_FATE_LATE
                : record->meaning.verb == RS_VERB_REFUSAL ? RS_FATE_REFUSED
                                                          : RS_FATE_ANSWERED;

  exchange->spoiled |= rs_record_has (record, RS_DAMAGE);
  diagnoser->facts.accepted +=
      fate == RS_FATE_ANSWERED && !rs_record_has (record, SPOILS | RS_FOUND (WRONG_REPLY));
  diagnoser->facts.answered += fate != RS_FATE_UNANSWERED;
  diagnoser->facts.unanswered += fate == RS_FATE_UNANSWERED;
  diagnoser->facts.late += fate == RS_FATE_LATE;
  diagnoser->facts.slowest_ns = MAX (diagnoser->facts.slowest_ns, record->latency_ns);
  tell_fate (diagnoser, exchange, fate, record);
}

static void
count_frame (RsFacts *facts, const RsRecord *record)
{
  gboolean intact = record->frame.state == RS_STATE_INTACT;
  RsProtocolFacts *counts = &facts->by_protocol[record->frame.protocol->index];

  if (!facts->guessed)
    facts->guessed = record->frame.protocol;
  if (rs_record_has (record, RS_FOUND (ECHO)))
    return;
  facts->sound_frames += intact && !rs_record_has (record, RS_FOUND (BAD_LENGTH));
  if (record->kind == RS_KIND_REPLY) {
    facts->replies += !rs_record_is_aside (record);
    counts->replies += intact;
  } else {
    facts->requests++;
    facts->too_soon += rs_record_has (record, RS_FOUND (TOO_SOON));
    counts->requests += intact;
    if (intact)
      facts->swapped = record->dir == RS_DIR_RX;
  }
}

static gboolean
is_from_controller (const RsFacts *facts, const RsRecord *record)
{
  return rs_record_is_controllers (record) != (record->kind == RS_KIND_GARBAGE && facts->swapped);
}

/* A capture may end, or lose bytes, in the middle of a frame. */
static gboolean
is_cut_by_capture (const RsRecord *record)
{
  return record->cut_by_end ||
         (rs_record_has (record, RS_DAMAGE) && rs_record_has (record, RS_FOUND (DATA_LOST)));
}

/* Bytes in no frame explain the failure of the request that they touch, or that they answer. */
static void
spoil_last_exchange (RsDiagnoser *diagnoser, gboolean is_sent)
{
  RsExchange *last = recent (diagnoser, 0);
  const RsUtterance *sent = &diagnoser->turns.open.sent;

  if (last && last->request.n >= sent->first.n)
    last->spoiled |= !is_sent || rs_utterance_is_faulty (sent);
}

void
rs_diagnoser_add (RsDiagnoser *diagnoser, const RsRecord *listed)
{
  const RsRecord *record = rs_record_unmapped (listed, &diagnoser->unmapped);
  RsFacts *facts = &diagnoser->facts;
  gboolean is_frame = rs_record_is_frame (record);

  if (G_UNLIKELY (!facts->controller_bytes && !facts->display_bytes)) {
    facts->settings = *record->settings;
    facts->expected = expected_protocol (facts, record->settings);
  }
  if (is_frame)
    count_frame (facts, record);
  facts->errors +=
      listed->findings->mask && rs_findings_severity (listed->findings->mask) == RS_SEVERITY_ERROR;
  if (is_from_controller (facts, record)) {
    facts->controller_bytes += record->frame.bytes.len;
    if (!is_cut_by_capture (record) || !facts->answered)
      rs_turns_add_sent (&diagnoser->turns, record);
    if (is_frame)
      open_exchange (diagnoser, record);
    spoil_last_exchange (diagnoser, TRUE);
  } else {
    facts->display_bytes += record->frame.bytes.len;
    facts->unknown_replies += rs_record_is_unknown (record);
    if (!is_cut_by_capture (record) || !facts->answered) {
      facts->display_damage += rs_record_has (record, RS_DAMAGE);
      rs_turns_add_back (&diagnoser->turns, record);
    }
    if (!is_frame && record->kind != RS_KIND_EVENT)
      spoil_last_exchange (diagnoser, FALSE);
    if (record->request && record->frame.protocol && !rs_record_is_aside (record))
      close_exchange (diagnoser, record);
  }
  UNROLLED
  for (gsize i = 0; i < N_DETECTORS; i++)
    if (detectors[i]->record)
      detectors[i]->record (diagnoser->states[i], record, facts);
}

static char *
say_what_was_checked (const RsInquiry *inquiry)
{
  const RsFacts *facts = inquiry->facts;
  const RsProtocol *protocol = inquiry->diagnosis->protocol;
  guint64 replies = facts->replies + facts->unknown_replies;
  GString *text = g_string_new ("The capture holds no traffic.");

  if (!facts->controller_bytes && !facts->display_bytes)
    return g_string_free (text, FALSE);
  g_string_printf (text, "Checked %" G_GUINT64_FORMAT " command%s and %" G_GUINT64_FORMAT " repl%s",
                   facts->utterances, facts->utterances == 1 ? "" : "s", replies, replies == 1 ? "y" : "ies");
  g_string_append_printf (text, " in %s", protocol ? protocol->name : "no protocol that rsdump knows");
  if (inquiry->settings->baud && inquiry->settings->medium == RS_MEDIUM_SERIAL)
    g_string_append_printf (text, " at %u baud", inquiry->settings->baud);
  if (!inquiry->is_foreign && (facts->requests || facts->replies))
    g_string_append_printf (text, ": framing%s, values%s%s%s",
                            !protocol || protocol->envelopes[RS_ROLE_REQUEST]->checksum ? ", checksums" : "",
                            protocol && protocol->address.exists ? ", addresses" : "",
                            inquiry->settings->times == RS_TIMES_FINE ? ", timing" : "",
                            facts->answered ? ", and the answer to each" : "");
  g_string_append_c (text, '.');
  return g_string_free (text, FALSE);
}

/* A fix that has steps leads up to them, so the maker's advice goes before it. */
static void
add_advice (RsCause *cause, const RsProtocol *protocol)
{
  const char *advice = protocol ? rs_protocol_advice (protocol, cause->code) : NULL;
  g_autofree char *fix = advice ? g_steal_pointer (&cause->fix) : NULL;

  if (advice)
    rs_cause_fix (cause, "%s %s", cause->steps->len ? advice : fix, cause->steps->len ? fix : advice);
}

/* More records may follow, so the turn that is still open goes to a copy of the state. */
static void
conclude_with (const RsDetector *detector, gpointer state, const RsTurn *open, RsInquiry *inquiry)
{
  g_autofree gpointer copy = open && detector->turn ? g_memdup2 (state, detector->size) : NULL;

  if (copy)
    detector->turn (copy, open, inquiry->facts);
  if (!detector->needs_protocol || !inquiry->is_foreign)
    detector->conclude (copy ? copy : state, inquiry);
}

RsDiagnosis *
rs_diagnoser_conclude (RsDiagnoser *diagnoser, const RsSettings *settings)
{
  RsDiagnosis *diagnosis = g_new0 (RsDiagnosis, 1);
  g_autofree RsInquiry *inquiry = g_new0 (RsInquiry, 1);
  RsFacts facts = diagnoser->facts;
  RsTurn open;
  gboolean is_open = rs_turns_peek (&diagnoser->turns, &open);

  if (is_open)
    count_turn (&facts, &open);
  inquiry->facts = &facts;
  inquiry->settings = settings;
  inquiry->expected = expected_protocol (&facts, settings);
  inquiry->is_foreign = !inquiry->expected && is_mostly_unreadable (&facts);
  inquiry->diagnosis = diagnosis;
  diagnosis->protocol =
      inquiry->expected || inquiry->is_foreign ? inquiry->expected : likeliest_protocol (&facts);
  diagnosis->causes = g_ptr_array_new_with_free_func ((GDestroyNotify) rs_cause_free);
  diagnosis->remarks = g_ptr_array_new_with_free_func (g_free);
  diagnosis->is_clean = !facts.errors;
  for (gsize i = 0; i < N_DETECTORS; i++)
    conclude_with (detectors[i], diagnoser->states[i], is_open ? &open : NULL, inquiry);
  rs_inquiry_weigh (inquiry);
  for (guint i = 0; i < diagnosis->causes->len; i++)
    add_advice (diagnosis->causes->pdata[i], diagnosis->protocol);
  diagnosis->checked = say_what_was_checked (inquiry);
  return diagnosis;
}

const char *
rs_diagnosis_headline (const RsDiagnosis *diagnosis)
{
  return diagnosis->is_clean ? "No cause found." : "No lasting fault found, though the listing has errors.";
}

void
rs_diagnosis_free (RsDiagnosis *diagnosis)
{
  g_ptr_array_unref (diagnosis->causes);
  g_ptr_array_unref (diagnosis->remarks);
  g_free (diagnosis->checked);
  g_free (diagnosis);
}
