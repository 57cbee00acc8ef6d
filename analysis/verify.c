#include "analysis/verify.h"

#define CONTROLLER RS_SIDE_CONTROLLER
#define DISPLAY RS_SIDE_DISPLAY

typedef enum {
  FOR_ALL,
  FOR_CHECKSUMS,
  FOR_TEXT,
  FOR_ADDRESSED,
  FOR_REGISTERS, /* protocols in which a command can name what it may not touch */
  FOR_GAPLESS,
  FOR_WAITING,
  FOR_POLLING,
} Scope;

/* In the order in which they are shown. */
/* clang-format off */
static const struct {
  RsFindingCode code;
  RsSide sides;
  Scope scope;
  const char *title;
} rules[] = {
  { RS_FINDING_GARBAGE,         RS_SIDE_BOTH, FOR_ALL,       "Every byte belongs to a frame" },
  { RS_FINDING_TRUNCATED,       RS_SIDE_BOTH, FOR_ALL,       "Frames are sent whole" },
  { RS_FINDING_LINE_ERROR,      RS_SIDE_BOTH, FOR_ALL,       "No framing or parity errors" },
  { RS_FINDING_WRONG_PROTOCOL,  RS_SIDE_BOTH, FOR_ALL,       "Frames are in the stated protocol" },
  { RS_FINDING_BAD_CHECKSUM,    RS_SIDE_BOTH, FOR_CHECKSUMS, "Checksums are right" },
  { RS_FINDING_BAD_SYNTAX,      RS_SIDE_BOTH, FOR_TEXT,      "Text keeps to its grammar" },
  { RS_FINDING_BAD_LENGTH,      RS_SIDE_BOTH, FOR_ALL,       "Lengths fit their commands" },
  { RS_FINDING_UNKNOWN_COMMAND, RS_SIDE_BOTH, FOR_ALL,       "Commands are in the specification" },
  { RS_FINDING_BAD_VALUE,       RS_SIDE_BOTH, FOR_ALL,       "Values are in range" },
  { RS_FINDING_MISPRINT,        RS_SIDE_BOTH, FOR_ALL,       "Nothing follows a misprint" },
  { RS_FINDING_BAD_ACCESS,      CONTROLLER,   FOR_REGISTERS, "Registers are used as allowed" },
  { RS_FINDING_BAD_ADDRESS,     RS_SIDE_BOTH, FOR_ADDRESSED, "Addresses are allowed ones" },
  { RS_FINDING_BYTE_GAPS,       RS_SIDE_BOTH, FOR_GAPLESS,   "Frames are sent without a pause" },
  { RS_FINDING_TOO_SOON,        CONTROLLER,   FOR_WAITING,   "It waits for each answer" },
  { RS_FINDING_POLL_INTERVAL,   CONTROLLER,   FOR_POLLING,   "Polls keep their interval (T1)" },
  { RS_FINDING_POLL_CYCLE,      CONTROLLER,   FOR_POLLING,   "Polling keeps its cycle (T2)" },
  { RS_FINDING_NO_REPLY,        DISPLAY,      FOR_ALL,       "Every correct request is answered" },
  { RS_FINDING_LATE_REPLY,      DISPLAY,      FOR_ALL,       "Answers come in time" },
  { RS_FINDING_WRONG_REPLY,     DISPLAY,      FOR_ALL,       "Answers fit their requests" },
  { RS_FINDING_REFUSED,         DISPLAY,      FOR_ALL,       "Correct requests are not refused" },
  { RS_FINDING_UNSOLICITED,     DISPLAY,      FOR_ALL,       "It speaks only when asked" },
  { RS_FINDING_BROADCAST_REPLY, DISPLAY,      FOR_ADDRESSED, "Broadcasts are not answered" },
  { RS_FINDING_ECHO,            DISPLAY,      FOR_ALL,       "Requests do not come back" },
};
/* clang-format on */

/* What a display cannot be blamed for when the request was at fault. */
#define EXCUSED (RS_FOUND (NO_REPLY) | RS_FOUND (REFUSED))
#define FAULTY_REQUEST                                                                                       \
  (RS_FOUND (BAD_CHECKSUM) | RS_FOUND (BAD_LENGTH) | RS_FOUND (TRUNCATED) | RS_FOUND (BAD_VALUE) |           \
   RS_FOUND (BAD_ACCESS) | RS_FOUND (BAD_ADDRESS) | RS_FOUND (UNKNOWN_COMMAND) | RS_FOUND (WRONG_PROTOCOL) | \
   RS_FOUND (TOO_SOON) | RS_FOUND (MISPRINT) | RS_FOUND (BAD_SYNTAX) | RS_FOUND (BYTE_GAPS))
#define RECENT_FAULTS 128

typedef struct {
  guint64 frames;
  guint64 checked[RS_N_FINDINGS];
  RsEvidence failures[RS_N_FINDINGS];
  /* Most records are checked for the same things, so runs of them are counted, and spread out later. */
  guint32 run_mask;
  guint64 run_count;
} Side;

typedef struct {
  const RsProtocol *protocol;
  guint64 requests;
  guint64 (*uses)[2]; /* for each row, its gets and sets */
} Usage;

struct RsVerifier {
  Side sides[2];
  const RsProtocol *protocol;
  Usage *usages; /* by the protocol's index; made with the first request */
  guint n_usages;
  guint64 faulty[RECENT_FAULTS]; /* the n of recent faulty requests, each at n modulo the size */
};

RsVerifier *
rs_verifier_new (void)
{
  return g_new0 (RsVerifier, 1);
}

void
rs_verifier_free (RsVerifier *verifier)
{
  for (guint i = 0; i < verifier->n_usages; i++)
    g_free (verifier->usages[i].uses);
  g_free (verifier->usages);
  g_free (verifier);
}

static void
count_checks (Side *side, guint32 checked)
{
  if (checked != side->run_mask) {
    for (guint32 mask = side->run_mask; mask; mask &= mask - 1)
      side->checked[__builtin_ctz (mask)] += side->run_count;
    side->run_mask = checked;
    side->run_count = 0;
  }
  side->run_count++;
}

static Usage *
usage_of (RsVerifier *verifier, const RsProtocol *protocol)
{
  if (!verifier->usages) {
    verifier->n_usages = protocol->set->count;
    verifier->usages = g_new0 (Usage, verifier->n_usages);
  }

  Usage *usage = &verifier->usages[protocol->index];
  gsize n_rows = 0;

  if (usage->protocol)
    return usage;
  RS_FOR_EACH_COMMAND (command, protocol)
    n_rows++;
  *usage = (Usage){ protocol, 0, g_malloc0_n (n_rows + 1, sizeof *usage->uses) };
  return usage;
}

static void
count_request (RsVerifier *verifier, const RsRecord *record)
{
  const RsMeaning *meaning = &record->meaning;
  Usage *usage = usage_of (verifier, record->frame.protocol);
  gboolean counts =
      record->frame.state == RS_STATE_INTACT && meaning->command && meaning->verb <= RS_VERB_SET;

  usage->requests++;
  if (rs_record_has (record, FAULTY_REQUEST))
    verifier->faulty[record->n % RECENT_FAULTS] = record->n;
  for (guint i = 0; counts && i < MAX (1, meaning->n_commands); i++)
    usage->uses[meaning->command + i - usage->protocol->commands][meaning->verb]++;
}

void
rs_verifier_add (RsVerifier *verifier, const RsRecord *record)
{
  gboolean controller = rs_record_is_controllers (record);
  Side *side = &verifier->sides[!controller];
  guint32 checked = record->meaning.checked, failed = record->findings->mask;

  verifier->protocol = record->spoken ? record->spoken : verifier->protocol;
  if (record->cut_by_end && verifier->sides[0].frames)
    return;
  /* There is no specification to hold it to. */
  if (rs_record_is_unknown (record)) {
    failed |= RS_FOUND (GARBAGE);
  } else if (controller && record->kind == RS_KIND_REQUEST) {
    count_request (verifier, record);
    if (checked & RS_FOUND (BROADCAST_REPLY))
      verifier->sides[1].checked[RS_FINDING_BROADCAST_REPLY]++;
  } else if (!controller) {
    /* An echo repeats the controller's faults, and a broadcast is counted where it is sent. */
    guint32 counted = rs_record_has (record, RS_FOUND (ECHO)) ? RS_FOUND (ECHO) : ~0U;

    if (record->request && verifier->faulty[record->request % RECENT_FAULTS] == record->request)
      counted &= ~EXCUSED;
    checked = (checked | (record->kind == RS_KIND_REPLY ? RS_FOUND (ECHO) | RS_FOUND (REFUSED) : 0)) &
              counted & ~RS_FOUND (BROADCAST_REPLY);
    failed &= counted;
  }
  side->frames += rs_record_is_frame (record) || (failed & RS_FOUND (NO_REPLY));
  count_checks (side, checked);
  for (; failed; failed &= failed - 1)
    rs_evidence_add_record (&side->failures[__builtin_ctz (failed)], record, failed & -failed);
}

static gboolean
is_in_scope (Scope scope, const RsProtocol *protocol)
{
  if (!protocol)
    return scope != FOR_TEXT;
  switch (scope) {
  case FOR_ADDRESSED:
    return protocol->address.exists;
  case FOR_CHECKSUMS:
    return protocol->envelopes[RS_ROLE_REQUEST]->checksum != NULL;
  case FOR_TEXT:
    return protocol->is_text;
  case FOR_REGISTERS:
    return protocol->is_device_map;
  case FOR_GAPLESS:
    return protocol->timing.no_gaps;
  case FOR_WAITING:
    return protocol->timing.wait_for_answer;
  case FOR_POLLING:
    return protocol->timing.poll_interval_ms || protocol->timing.poll_cycle_ms;
  default:
    return TRUE;
  }
}

static void
judge_side (const Side *side, RsSide which, gboolean strict, RsVerdict *verdict)
{
  for (gsize i = 0; i < G_N_ELEMENTS (rules); i++) {
    RsFindingCode code = rules[i].code;
    guint64 checked = side->checked[code] + (side->run_mask & 1U << code ? side->run_count : 0);
    RsRule rule = { code,
                    which,
                    rules[i].title,
                    RS_RULE_PASS,
                    MAX (checked, side->failures[code].count),
                    side->failures[code] };
    gboolean is_polling = rules[i].scope == FOR_POLLING;

    if (!(rules[i].sides & which) || (!rule.checked && !is_in_scope (rules[i].scope, verdict->protocol)))
      continue;
    if (code == RS_FINDING_TOO_SOON && verdict->protocol && verdict->protocol->timing.after_command_ms)
      rule.title = "It waits for answers, and T3 and T4";
    if (!rule.checked)
      rule.status = RS_RULE_UNTESTED;
    else if (rule.failures.count)
      rule.status = rs_finding_severity (code) > RS_SEVERITY_NOTE || (strict && is_polling) ? RS_RULE_FAIL
                                                                                            : RS_RULE_WARN;
    g_array_append_val (verdict->rules, rule);
  }
  verdict->frames += side->frames;
}

static const RsProtocol *
protocol_of (const RsVerifier *verifier)
{
  const RsProtocol *best = verifier->protocol;

  for (guint i = 0; i < verifier->n_usages; i++)
    if (verifier->usages[i].requests > (best ? verifier->usages[best->index].requests : 0))
      best = verifier->usages[i].protocol;
  return best;
}

/* A command's layouts count as one, and a device's map stands without the general commands of its family. */
static void
list_commands (const RsVerifier *verifier, RsVerdict *verdict)
{
  const RsProtocol *protocol = verdict->protocol;
  const Usage *usage = verifier->usages ? &verifier->usages[protocol->index] : NULL;
  RsCommandUse *last = NULL;

  RS_FOR_EACH_COMMAND (command, protocol) {
    if ((!command->get.exists && !command->set.exists) || (protocol->is_device_map && !command->cells.table))
      continue;
    if (!last || last->command->name != command->name) {
      g_array_append_vals (verdict->commands, &(RsCommandUse){ command }, 1);
      last = &g_array_index (verdict->commands, RsCommandUse, verdict->commands->len - 1);
    }
    if (usage && usage->uses) {
      last->gets += usage->uses[command - protocol->commands][RS_VERB_GET];
      last->sets += usage->uses[command - protocol->commands][RS_VERB_SET];
    }
  }
}

static char *
summarise (const RsVerdict *verdict, const guint *counts)
{
  const char *who =
      verdict->sides == RS_SIDE_BOTH ? "controller and the display" : rs_side_name (verdict->sides);
  GString *text = g_string_new (NULL);

  if (!verdict->frames && !counts[RS_RULE_FAIL])
    g_string_printf (text, "There is no frame of the %s to judge.", who);
  else if (counts[RS_RULE_FAIL])
    g_string_printf (text, "The %s broke %u rule%s", who, counts[RS_RULE_FAIL],
                     counts[RS_RULE_FAIL] == 1 ? "" : "s");
  else
    g_string_printf (text, "The %s kept the rules", who);
  if (verdict->frames || counts[RS_RULE_FAIL])
    g_string_append_printf (
        text, "%s%s. Over %" G_GUINT64_FORMAT " frame%s, %u rule%s passed, %u warned and %u went untested.",
        verdict->protocol ? " of " : "", verdict->protocol ? verdict->protocol->name : "", verdict->frames,
        verdict->frames == 1 ? "" : "s", counts[RS_RULE_PASS], counts[RS_RULE_PASS] == 1 ? "" : "s",
        counts[RS_RULE_WARN], counts[RS_RULE_UNTESTED]);
  return g_string_free (text, FALSE);
}

RsVerdict *
rs_verifier_conclude (const RsVerifier *verifier, RsSide sides, gboolean strict)
{
  RsVerdict *verdict = g_new0 (RsVerdict, 1);
  guint counts[RS_RULE_FAIL + 1] = { 0 };

  verdict->sides = sides;
  verdict->protocol = protocol_of (verifier);
  verdict->rules = g_array_new (FALSE, FALSE, sizeof (RsRule));
  verdict->commands = g_array_new (FALSE, FALSE, sizeof (RsCommandUse));
  if (sides & CONTROLLER)
    judge_side (&verifier->sides[0], CONTROLLER, strict, verdict);
  if (sides & DISPLAY)
    judge_side (&verifier->sides[1], DISPLAY, strict, verdict);
  if (verdict->protocol)
    list_commands (verifier, verdict);
  for (guint i = 0; i < verdict->rules->len; i++)
    counts[g_array_index (verdict->rules, RsRule, i).status]++;
  verdict->passed = verdict->frames && !counts[RS_RULE_FAIL];
  verdict->summary = summarise (verdict, counts);
  return verdict;
}

void
rs_verdict_free (RsVerdict *verdict)
{
  g_array_unref (verdict->rules);
  g_array_unref (verdict->commands);
  g_free (verdict->summary);
  g_free (verdict);
}

const char *
rs_side_name (RsSide side)
{
  return side == CONTROLLER ? "controller" : side == DISPLAY ? "display" : "both";
}

const char *
rs_rule_status_name (RsRuleStatus status)
{
  static const char *const names[] = { "untested", "pass", "warn", "fail" };

  return names[status];
}
