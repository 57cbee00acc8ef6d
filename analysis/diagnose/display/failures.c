/* Follows each display's power state, and sorts the correct commands that fail by what surrounds them. */
#include "analysis/diagnose/display/failures.h"

#include "dissectors/field.h"
#include "dissectors/memo.h"

#define MEMO_KIB 256
#define BOOT_MAX_NS (90 * RS_NS_PER_S)
#define CLOSE_NS (200 * RS_NS_PER_MS)

typedef struct {
  gboolean is_known;
  RsPower power;
} PowerNote;

typedef struct {
  RsFailures failures; /* first, since the conclusion takes it for the whole */
  RsMemo *powers;      /* of PowerNote */
  RsValues values;
} State;

/* NULL if there are too many. */
static RsDisplay *
display_at (RsFailures *failures, int address)
{
  RsDisplay **at = failures->displays, **last = &failures->displays[RS_DISPLAYS_MAX - 1];

  while (*at && (*at)->address < address)
    at++;
  if (*at && (*at)->address == address)
    return *at;
  if (*last)
    return NULL;
  memmove (at + 1, at, (last - at) * sizeof (RsDisplay *));
  *at = g_new0 (RsDisplay, 1);
  (*at)->address = address;
  return *at;
}

static gboolean
is_about_power (const RsMeaning *meaning)
{
  return meaning->command && meaning->command->name[0] == 'p' &&
         g_str_equal (meaning->command->name, "power");
}

static RsPower
decode_power (State *state, const RsFrame *frame)
{
  rs_decode_numbers (frame, &state->values);

  const RsValue *value = rs_values_find (&state->values, "power");
  const RsValueName *name = value ? rs_field_find_name (value->field, value->number) : NULL;

  if (!name || rs_value_is_action (name->name))
    return RS_POWER_UNKNOWN;
  return g_str_equal (name->name, "on") ? RS_POWER_ON
         : g_strv_contains ((const char *const[]){ "off", "standby", "suspend", "cooling", NULL }, name->name)
             ? RS_POWER_OFF
             : RS_POWER_UNKNOWN;
}

static RsPower
power_in (State *state, const RsFrame *frame)
{
  PowerNote *note = rs_memo_note (state->powers, frame);

  if (note && !note->is_known)
    *note = (PowerNote){ TRUE, decode_power (state, frame) };
  return note ? note->power : decode_power (state, frame);
}

/* Failures after a power on that never ended in an answer. */
static void
give_up_waking (RsFailures *failures, RsDisplay *display)
{
  rs_evidence_merge (display->was_off ? &failures->standby : &failures->scattered, &display->waking);
  if (display->was_off && display->waking.count && !failures->standby_n)
    failures->standby_n = display->off_n;
  rs_evidence_clear (&display->waking);
  display->on_n = 0;
}

static void
switch_power (RsFailures *failures, RsDisplay *display, RsPower power, const RsExhibit *request)
{
  if (power == RS_POWER_OFF) {
    give_up_waking (failures, display);
    display->off_n = display->power == RS_POWER_OFF ? display->off_n : request->n;
    display->power = RS_POWER_OFF;
  } else if (power == RS_POWER_ON && (!display->on_n || !display->waking.count)) {
    display->was_off = display->power == RS_POWER_OFF || (display->on_n && display->was_off);
    display->power = RS_POWER_UNKNOWN;
    display->on_n = request->n;
    display->on_ns = request->time_ns;
  }
}

static guint32
key_of (const RsExchange *exchange, gboolean whole_request)
{
  if (!whole_request && exchange->meaning.command)
    return ((guint32) ((guintptr) exchange->meaning.command / 8) * 2 + exchange->meaning.verb +
            7919U * (guint) exchange->meaning.address) *
               2654435761U >>
           16;
  return rs_bytes_hash (rs_wire_bytes (&exchange->request.wire));
}

static void
mark_worked (RsFailures *failures, guint32 key)
{
  failures->worked[key / 8 % sizeof failures->worked] |= 1U << key % 8;
}

static gboolean
follows_closely (const RsExchange *exchange)
{
  return exchange->pause_ns != RS_NO_TIME && exchange->pause_ns < CLOSE_NS;
}

static gboolean
is_close (const RsExchange *exchange)
{
  return exchange->hurried || follows_closely (exchange);
}

static void
add_suspect (RsFailures *failures, const RsExchange *exchange)
{
  guint32 key = key_of (exchange, TRUE);
  RsSuspect *suspect = failures->suspects;

  while (suspect < failures->suspects + failures->n_suspects && suspect->key != key)
    suspect++;
  if (suspect == failures->suspects + RS_SUSPECTS_MAX) {
    /* Make room by one that has turned out to work. */
    for (suspect = failures->suspects; !rs_failures_worked (failures, suspect->key);)
      if (++suspect == failures->suspects + RS_SUSPECTS_MAX)
        return;
    suspect->refused = suspect->failed_apart = suspect->is_unknown = suspect->is_not_now = FALSE;
    rs_evidence_clear (&suspect->evidence);
  }
  failures->n_suspects = MAX (failures->n_suspects, (guint) (suspect - failures->suspects) + 1);
  suspect->key = key;
  suspect->command_key = key_of (exchange, FALSE);
  suspect->refused |= exchange->fate == RS_FATE_REFUSED;
  suspect->is_unknown |= rs_exchange_refused_as (exchange, RS_OUTCOME_UNKNOWN);
  suspect->is_not_now |= rs_exchange_refused_as (exchange, RS_OUTCOME_UNAVAILABLE);
  suspect->failed_apart |= exchange->fate == RS_FATE_REFUSED || !is_close (exchange);
  rs_evidence_add_exchange (&suspect->evidence, exchange);
}

static void
fail (RsFailures *failures, RsDisplay *display, const RsExchange *exchange)
{
  gboolean refused = exchange->fate == RS_FATE_REFUSED;

  rs_evidence_add_exchange (&display->failed, exchange);
  /* A refusal that finds fault with the command says nothing about the display's state. But a display
   * in standby may refuse power on in any words. */
  if (refused && exchange->request.n != display->on_n && exchange->outcome->meaning.reasons &&
      !(exchange->outcome->meaning.reasons & 1U << RS_OUTCOME_UNAVAILABLE)) {
    add_suspect (failures, exchange);
    return;
  }
  if (display->on_n) {
    gboolean same =
        refused && (!display->waking.count || display->waking_command == exchange->meaning.command);

    display->waking_command = same && !is_about_power (&exchange->meaning) ? exchange->meaning.command : NULL;
    rs_evidence_add_exchange (&display->waking, exchange);
    if (display->waking_command)
      add_suspect (failures, exchange);
    return;
  }
  if (display->power == RS_POWER_OFF && display->answers && exchange->request.n > display->off_n) {
    failures->standby_n = failures->standby_n ? failures->standby_n : display->off_n;
    rs_evidence_add_exchange (&failures->standby, exchange);
    return;
  }

  if (!refused)
    rs_evidence_add_exchange (&display->trailing, exchange);
  if (!display->answers && !refused && !is_close (exchange))
    return;
  /* Haste can be blamed for a refusal only if the same request has worked. */
  if (refused && !rs_failures_worked (failures, key_of (exchange, TRUE))) {
    add_suspect (failures, exchange);
    return;
  }
  failures->paces[is_close (exchange)].count++;
  failures->paces[is_close (exchange)].failed++;
  rs_evidence_add_exchange (exchange->hurried     ? &failures->hurried
                            : is_close (exchange) ? &failures->close
                                                  : &failures->scattered,
                            exchange);
  if (follows_closely (exchange))
    failures->longest_failing_pause_ns = MAX (failures->longest_failing_pause_ns, exchange->pause_ns);
  add_suspect (failures, exchange);
}

static void
end_waking (RsFailures *failures, RsDisplay *display, const RsExchange *exchange)
{
  gint64 waited_ns = exchange->request.time_ns - display->on_ns;
  /* A lone loss that a retry mends is no sign of booting; nor is one command that is refused. */
  gboolean is_retry = display->waking.count == 1 && exchange->findings & RS_FOUND (RETRY);

  if (waited_ns > BOOT_MAX_NS) {
    give_up_waking (failures, display);
    return;
  }
  if (display->waking.count && !is_retry &&
      (!display->waking_command || display->waking_command == exchange->meaning.command)) {
    rs_evidence_merge (&failures->booting, &display->waking);
    failures->booting_n = failures->booting_n ? failures->booting_n : display->on_n;
    failures->booting_ns = MAX (failures->booting_ns, waited_ns);
  }
  rs_evidence_clear (&display->waking);
  /* Some displays answer about their power while they still refuse all else. */
  if (!is_about_power (&exchange->meaning))
    display->on_n = 0;
}

static void
succeed (State *state, RsDisplay *display, const RsExchange *exchange)
{
  RsFailures *failures = &state->failures;
  const RsRecord *reply = exchange->outcome;
  gboolean about_power = is_about_power (&exchange->meaning);
  RsPower power = about_power && reply->meaning.verb == RS_VERB_REPORT ? power_in (state, &reply->frame)
                                                                       : RS_POWER_UNKNOWN;

  mark_worked (failures, key_of (exchange, TRUE));
  mark_worked (failures, key_of (exchange, FALSE));
  failures->paces[exchange->findings & RS_FOUND (TOO_SOON) || follows_closely (exchange)].count++;
  if (power == RS_POWER_OFF && !display->on_n) {
    /* It was off all along, if nothing else has worked yet. */
    if (display->power == RS_POWER_UNKNOWN && !display->successes && !display->off_n)
      rs_evidence_merge (&failures->standby, &display->failed);
    switch_power (failures, display, power, &(RsExhibit){ reply->n });
    failures->standby_n = failures->standby_n || !failures->standby.count ? failures->standby_n : reply->n;
  } else if (display->on_n && exchange->request.n > display->on_n && power != RS_POWER_OFF) {
    end_waking (failures, display, exchange);
  }
  if (power == RS_POWER_ON ||
      (!about_power && exchange->meaning.verb == RS_VERB_SET && exchange->request.n > display->off_n))
    display->power = RS_POWER_ON;
  display->successes += !about_power;
}

static void
on_exchange (gpointer data, const RsExchange *exchange)
{
  State *state = data;
  RsFailures *failures = &state->failures;
  RsDisplay *display = display_at (failures, exchange->meaning.address);
  gboolean heard = exchange->fate != RS_FATE_SENT && exchange->fate != RS_FATE_UNANSWERED;
  gboolean foreign = heard && exchange->outcome->frame.protocol != exchange->request.protocol;

  if (!display || exchange->findings & RS_DAMAGE || exchange->meaning.need == RS_NEED_NONE)
    return;
  if (heard) {
    display->answers++;
    rs_evidence_clear (&display->trailing);
  }
  if (exchange->spoiled || foreign || exchange->fate == RS_FATE_SENT)
    return;
  if (rs_exchange_failed (exchange))
    fail (failures, display, exchange);
  else
    succeed (state, display, exchange);
}

static void
on_record (gpointer data, const RsRecord *record, const RsFacts *facts)
{
  State *state = data;

  if (record->meaning.verb != RS_VERB_SET || record->kind != RS_KIND_REQUEST ||
      !is_about_power (&record->meaning) ||
      rs_record_has (record, RS_DAMAGE | RS_FOUND (BAD_SYNTAX) | RS_FOUND (ECHO) | RS_FOUND (WRONG_PROTOCOL)))
    return;

  RsPower power = power_in (state, &record->frame);
  RsExhibit request = { record->n, record->time_ns };
  const RsDisplay *addressed = display_at (&state->failures, record->meaning.address);

  RS_FOR_EACH_DISPLAY (display, &state->failures)
    if (display == addressed || record->meaning.to_many)
      switch_power (&state->failures, display, power, &request);
}

static void
init (gpointer data)
{
  ((State *) data)->powers = rs_memo_new (sizeof (PowerNote), MEMO_KIB);
}

static void
clear (gpointer data)
{
  State *state = data;

  RS_FOR_EACH_DISPLAY (display, &state->failures)
    g_free (display);
  rs_memo_free (state->powers);
}

const RsDetector rs_detect_failures = { sizeof (State),
                                        TRUE,
                                        .record = on_record,
                                        .exchange = on_exchange,
                                        .conclude = rs_failures_conclude,
                                        .init = init,
                                        .clear = clear };
