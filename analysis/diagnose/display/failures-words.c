/* wrong-address, standby, booting, too-fast and unsupported: which of the sorted failures amount to a cause.
 */
#include "analysis/diagnose/display/failures.h"

#define ADDRESSES_SHOWN 6
#define NUMBERS_SHOWN 3
/* Where the protocol names no pause, the advice is two steps above the longest that failed, rounded down. */
#define PAUSE_STEP_MS 100
#define PAUSE_MAX_MS 500

static RsConfidence
at_most_likely (const RsEvidence *evidence)
{
  return evidence->count > 1 ? RS_CONFIDENCE_LIKELY : RS_CONFIDENCE_POSSIBLE;
}

static void
append_address (GString *list, guint *count, int address)
{
  if (++*count <= ADDRESSES_SHOWN && address == RS_NO_ADDRESS)
    g_string_append (list, "none");
  else if (*count <= ADDRESSES_SHOWN)
    g_string_append_printf (list, "%s%d", list->len ? ", " : "", address);
  else if (*count == ADDRESSES_SHOWN + 1)
    g_string_append (list, " ...");
}

/* Leaves in `silent` the failures of the displays that never answered, unless their address explains them. */
static void
conclude_addresses (const RsFailures *failures, RsInquiry *inquiry, RsEvidence *silent)
{
  g_autoptr (GString) dead = g_string_new (NULL), alive = g_string_new (NULL);
  guint n_dead = 0, n_alive = 0;
  gboolean forbidden = FALSE;

  RS_FOR_EACH_DISPLAY (display, failures) {
    if (display->answers) {
      append_address (alive, &n_alive, display->address);
    } else if (display->failed.count) {
      append_address (dead, &n_dead, display->address);
      rs_evidence_merge (silent, &display->failed);
      forbidden |= display->address != RS_NO_ADDRESS &&
                   !rs_protocol_allows_address (display->failed.exhibits[0].protocol, display->address);
    }
  }
  if (!n_dead || !(n_alive || forbidden))
    return;

  const RsProtocol *protocol = silent->exhibits[0].protocol;

  if (protocol->address.exists) {
    RsCause *cause =
        n_alive ? rs_inquiry_add (inquiry, RS_CAUSE_WRONG_ADDRESS, rs_confidence_of (silent), silent,
                                  "Address%s %s never answer%s, while %s do%s.", n_dead > 1 ? "es" : "",
                                  dead->str, n_dead > 1 ? "" : "s", alive->str, n_alive > 1 ? "" : "es")
                : rs_inquiry_add (inquiry, RS_CAUSE_WRONG_ADDRESS, RS_CONFIDENCE_CERTAIN, silent,
                                  "Address %s is not one that a display can have.", dead->str);

    rs_cause_detail_first (cause, "It got");
    cause->remedy = (RsRemedy){ RS_REMEDY_ADDRESSES, protocol };
    rs_cause_fix (cause,
                  "Make the controller's address and the monitor ID in the display's menu the same. In a "
                  "daisy chain, check the "
                  "link to that display. \"rsdump probe -i PORT -p %s -a 1-32\" finds those that answer.",
                  protocol->name);
  }
  silent->count = 0;
}

static void
name_standby (RsInquiry *inquiry, const RsEvidence *evidence, guint64 off_n)
{
  RsCause *cause =
      off_n
          ? rs_inquiry_add (
                inquiry, RS_CAUSE_STANDBY, rs_confidence_of (evidence), evidence,
                "The display is in standby: it has not taken commands since it was off at #%" G_GUINT64_FORMAT
                ".",
                off_n)
          : rs_inquiry_add (inquiry, RS_CAUSE_STANDBY, RS_CONFIDENCE_POSSIBLE, evidence,
                            "The display takes no command, as in standby.");

  rs_cause_detail_first (cause, "It got");
  rs_cause_fix (
      cause,
      "Switch it on before anything else. If it ignores power on too, its serial port sleeps in standby: "
      "turn off eco mode or low-power standby in its menu.");
}

static void
conclude_power (const RsFailures *failures, RsInquiry *inquiry)
{
  RsEvidence standby = failures->standby, starting = { 0 };
  guint64 off_n = failures->standby_n;

  RS_FOR_EACH_DISPLAY (display, failures) {
    if (!display->answers || !display->waking.count || (display->waking_command && !display->was_off))
      continue;
    /* It cannot be starting up if it has not taken power on. */
    rs_evidence_merge (display->was_off || display->waking.exhibits[0].n == display->on_n ? &standby
                                                                                          : &starting,
                       &display->waking);
    off_n = off_n || !display->was_off ? off_n : display->off_n;
  }
  if (standby.count)
    name_standby (inquiry, &standby, off_n);

  const RsEvidence *evidence = failures->booting.count ? &failures->booting : &starting;
  gint64 wait_s = (failures->booting_ns + RS_NS_PER_S - 1) / RS_NS_PER_S;

  if (!evidence->count)
    return;

  RsCause *cause =
      failures->booting.count
          ? rs_inquiry_add (
                inquiry, RS_CAUSE_BOOTING, rs_confidence_of (evidence), evidence,
                "The display takes no commands while it starts up, after power on at #%" G_GUINT64_FORMAT ".",
                failures->booting_n)
          : rs_inquiry_add (inquiry, RS_CAUSE_BOOTING, RS_CONFIDENCE_POSSIBLE, evidence,
                            "The display has taken no command since power on; it may still be starting up.");

  rs_cause_detail_first (cause, "It got");
  if (wait_s && inquiry->settings->times != RS_TIMES_NONE)
    rs_cause_fix (cause,
                  "Wait %" G_GINT64_FORMAT
                  " s after power on, or ask for the input until it answers, before sending the rest.",
                  wait_s);
  else
    rs_cause_fix (cause,
                  "Wait after power on, or ask for the input until it answers, before sending the rest.");
}

/* Closeness is to blame only where commands that stand apart fare much better. */
static gboolean
pace_matters (const RsFailures *failures)
{
  const RsPace *apart = &failures->paces[FALSE], *close = &failures->paces[TRUE];

  return apart->count ? 2 * apart->failed * close->count < close->failed * apart->count
                      : failures->hurried.count > 0;
}

/* Returns how many failures it explains. */
static guint64
conclude_unsupported (const RsFailures *failures, RsInquiry *inquiry, guint64 successes)
{
  RsEvidence evidence = { 0 };
  gboolean refused = FALSE, several = FALSE, is_unknown = FALSE, is_not_now = FALSE;
  guint32 first_key = 0;

  for (const RsSuspect *suspect = failures->suspects; suspect < failures->suspects + failures->n_suspects;
       suspect++) {
    gboolean other_values_work = rs_failures_worked (failures, suspect->command_key);
    guint needed = (suspect->refused ? 1 : 2) + other_values_work;

    if (!suspect->failed_apart && pace_matters (failures))
      continue;
    if (rs_failures_worked (failures, suspect->key))
      continue;
    if ((suspect->evidence.count < needed && !suspect->is_unknown) || (!suspect->refused && !successes)) {
      rs_evidence_merge (&inquiry->failed, &suspect->evidence);
      continue;
    }
    is_unknown |= suspect->is_unknown;
    is_not_now |= suspect->is_not_now;
    several |= evidence.count && suspect->command_key != first_key;
    first_key = suspect->command_key;
    refused |= suspect->refused;
    rs_evidence_merge (&evidence, &suspect->evidence);
  }
  if (!evidence.count)
    return 0;
  if (!successes && !is_unknown &&
      (several ||
       (is_not_now && rs_protocol_find_command (evidence.exhibits[0].protocol, "power", RS_VERB_SET)))) {
    name_standby (inquiry, &evidence, 0);
    return evidence.count;
  }

  /* A bare refusal has many reasons, unless other commands work. */
  RsConfidence confidence = is_unknown || (refused && successes && evidence.count > 1)
                                ? rs_confidence_of (&evidence)
                            : successes ? at_most_likely (&evidence)
                                        : RS_CONFIDENCE_POSSIBLE;
  RsCause *cause =
      rs_inquiry_add (inquiry, RS_CAUSE_UNSUPPORTED, confidence, &evidence, "This display always %s %s%s.",
                      refused ? "refuses" : "ignores", several ? "certain commands" : "one command",
                      successes ? ", and takes the others" : "");

  rs_cause_detail_first (cause, "It got");
  rs_cause_fix (cause, "This model lacks the function or that value, or has it only on some inputs. Look in "
                       "its own manual for another "
                       "way, or update its firmware.");
  return evidence.count;
}

static void
conclude_pace (const RsFailures *failures, RsInquiry *inquiry, guint64 unsupported)
{
  const RsPace *apart = &failures->paces[FALSE], *close = &failures->paces[TRUE];
  RsEvidence evidence = failures->hurried;

  rs_evidence_merge (&evidence, &failures->close);
  if (!pace_matters (failures) || evidence.count + apart->failed <= unsupported ||
      (evidence.count < 2 && !failures->hurried.count))
    return;

  const RsTiming *timing = &evidence.exhibits[0].protocol->timing;
  RsCause *cause = rs_inquiry_add (inquiry, RS_CAUSE_TOO_FAST,
                                   apart->count > apart->failed ? rs_confidence_of (&evidence)
                                                                : at_most_likely (&evidence),
                                   &evidence, "Commands that follow another too closely are lost.");

  rs_cause_basis (cause,
                  "%" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT
                  " close commands failed, and %" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT " others",
                  close->failed, close->count, apart->failed, apart->count);
  rs_cause_detail_first (cause, "It got");
  rs_cause_fix (cause, "Wait for each answer, and then %u ms more, before the next command.",
                timing->after_command_ms ? timing->after_command_ms
                : timing->pause_ms
                    ? timing->pause_ms
                    : (guint) MIN (PAUSE_MAX_MS,
                                   (failures->longest_failing_pause_ns / RS_NS_PER_MS / PAUSE_STEP_MS + 2) *
                                       PAUSE_STEP_MS));
}

static void
remark_on_the_rest (const RsFailures *failures, RsInquiry *inquiry)
{
  const RsFacts *facts = inquiry->facts;
  RsEvidence rest = failures->scattered;

  rs_evidence_merge (&rest, &failures->close);
  rs_evidence_merge (&rest, &failures->hurried);
  if (facts->late) {
    rs_inquiry_remark (inquiry,
                       "%" G_GUINT64_FORMAT " answer%s came late, the slowest after %" G_GINT64_FORMAT
                       " ms. Let the controller wait that long.",
                       facts->late, facts->late == 1 ? "" : "s", facts->slowest_ns / RS_NS_PER_MS);
  } else if (rest.count && !inquiry->diagnosis->causes->len && !inquiry->failed.count) {
    g_autoptr (GString) numbers = g_string_new (NULL);

    rs_evidence_append_numbers (&rest, NUMBERS_SHOWN, numbers);
    rs_inquiry_remark (inquiry,
                       "%" G_GUINT64_FORMAT " of %" G_GUINT64_FORMAT
                       " commands failed with no pattern (%s). Let the controller retry.",
                       rest.count, facts->requests, numbers->str);
  }
  if (facts->too_soon && !inquiry->diagnosis->causes->len)
    rs_inquiry_remark (inquiry, "The controller sends sooner than the protocol allows, with no harm so far; "
                                "\"rsdump verify\" shows where.");
  if (facts->requests && !facts->replies && !facts->unanswered && !inquiry->diagnosis->causes->len &&
      inquiry->settings->sides == RS_SIDES_BOTH)
    rs_inquiry_remark (inquiry,
                       "No command here was due an answer yet; a broadcast never is. So the wire cannot show "
                       "that the display listens. Send \"get power\" to its own address.");
}

void
rs_failures_conclude (gpointer data, RsInquiry *inquiry)
{
  const RsFailures *failures = data;
  RsEvidence silent = { 0 }, stopped = { 0 };
  guint64 successes = failures->paces[FALSE].count + failures->paces[TRUE].count -
                      failures->paces[FALSE].failed - failures->paces[TRUE].failed;
  gboolean all_late = inquiry->facts->late && 2 * inquiry->facts->late >= inquiry->facts->unanswered;

  conclude_addresses (failures, inquiry, &silent);
  if (silent.count && !inquiry->facts->display_bytes)
    rs_name_silent_display (inquiry, &silent, rs_confidence_of (&silent), FALSE);
  else
    rs_evidence_merge (&inquiry->failed, &silent);
  RS_FOR_EACH_DISPLAY (display, failures) {
    if (display->answers && display->trailing.count >= RS_CERTAIN_FROM)
      rs_evidence_merge (&stopped, &display->trailing);
  }

  if (!all_late && inquiry->facts->answered) {
    conclude_power (failures, inquiry);
    if (stopped.count)
      rs_name_silent_display (inquiry, &stopped, RS_CONFIDENCE_LIKELY, TRUE);
    else
      conclude_pace (failures, inquiry, conclude_unsupported (failures, inquiry, successes));
  }
  remark_on_the_rest (failures, inquiry);
}
