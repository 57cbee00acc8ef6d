/* Tallies how the controller's faulty commands can be explained, and chooses the fewest explanations that
 * cover them. What is left over is noise, garbage from another baud, or a protocol that is not known. */
#include "analysis/diagnose/sender/checksums.h"
#include "analysis/diagnose/sender/words.h"
#include "analysis/diagnose/turns.h"

#define GROUPS_MAX 24
#define CACHE_SIZE 64

/* Explaining is slow, and hopeless on random bytes: after this many failures in a row, only a sample is
 * tried. */
#define PATIENCE 200
#define SAMPLE_EVERY 64
/* Once one protocol has explained this many in a row, no other is tried until it fails. */
#define SETTLED_FROM 16
/* A bug that explains so many more commands than any rival will claim all that it explains. */
#define SAFE_LEAD 200

/* Different commands share their markers, so each further one adds little evidence, and only so many do. */
#define FURTHER_COMMAND_BITS 4
#define FURTHER_COMMANDS_MAX 4

/* A device that answers "in kind", with bytes that are no refusal and no echo, has probably understood. */
#define ANSWERED_COST 16
/* A sender has a bug in all of its commands more often than in a few. */
#define MINORITY_COST 6
/* A line on which one command in so many is answered in kind has a protocol of its own. */
#define UNDERSTOOD_ONE_IN 3
/* A bug that explains less than half of the damage must explain more than one case in so many. */
#define MINORITY_ONE_IN 4

#define RIVALS (~0U << RS_FIRST_RIVAL)
#define KEEP_THE_FORM                                                                                        \
  (RS_BUGGED (QUESTION_MARK) | RS_BUGGED (FD) | RS_BUGGED (SEVEN_BITS) | RS_BUGGED (TYPED_END) |             \
   RS_BUGGED (MISTYPED))

/* The utterances that the same set of bugs explains. */
typedef struct {
  guint bugs;
  guint64 one_bit;
  RsEvidence evidence;
} Group;

/* The explanation of some bytes, kept because controllers repeat themselves. */
typedef struct {
  RsWire sent;
  guint bugs;
  gboolean one_bit;
} Cached;

typedef struct {
  RsExample example;          /* the best proved */
  guint64 different;          /* commands that it explains */
  guint64 spared;             /* utterances that it would have changed, and does not explain */
  guint64 answered, forgiven; /* of those that it explains: in kind, and with an acceptance */
} Tally;

typedef struct {
  Group groups[GROUPS_MAX];
  guint n_groups;
  RsEvidence unexplained;
  Tally tallies[RS_N_BUGS];
  guint64 sound[RS_HOLDS_XON_XOFF << 1]; /* requests, by what they hold */
  Cached cache[CACHE_SIZE];
  guint64 failures_in_a_row;
  const RsProtocol *habit; /* that explained the last command */
  guint64 in_a_row;
  guint64 answered_in_kind; /* with bytes that are no refusal, and no echo */
  gboolean is_stripped;     /* a command was taken as sound without its line end */
  RsExplanation result;
  RsChecksumVotes rules; /* of the different frames with a wrong checksum */
  guint64 repeated;      /* such frames that came again */
} State;

static void
keep_examples (State *state, const RsTurn *turn, const RsExplanation *result)
{
  for (RsBug bug = 0; bug < RS_N_BUGS; bug++) {
    Tally *tally = &state->tallies[bug];
    const RsMeant *meant = &result->meant[bug];
    RsMeant *kept = &tally->example.meant;

    if (!(result->bugs & 1U << bug))
      continue;

    int best_bits = tally->different ? MAX (kept->bits, meant->bits) : meant->bits;

    if (!tally->different++ || (kept->is_guess && !meant->is_guess) ||
        (kept->bits < RS_LIKELY_BITS && meant->bits > kept->bits)) {
      tally->example = (RsExample){ turn->sent.first.wire, result->core, *meant };
      g_strlcpy (tally->example.note, turn->sent.first.note, sizeof tally->example.note);
    }
    kept->bits = best_bits;
  }
}

/* As a set, which may be empty. Almost any damage passes for a wrong checksum, so that never counts. */
static guint
leading_bug (const State *state)
{
  RsBug best = RS_FIRST_RIVAL;
  guint64 second = 0;

  for (RsBug bug = RS_FIRST_RIVAL + 1; bug < RS_N_BUGS; bug++) {
    guint64 count = state->tallies[bug].different, most = state->tallies[best].different;

    second = MAX (second, MIN (count, most));
    best = count > most ? bug : best;
  }
  return best != RS_BUG_CHECKSUM && state->tallies[best].different >= second + SAFE_LEAD ? 1U << best : 0;
}

static void
search (State *state, const RsTurn *turn, const RsFacts *facts)
{
  RsBytes bytes = rs_utterance_bytes (&turn->sent);
  RsExplanation *result = &state->result;
  /* A mistyped command may be a sound one of another maker. */
  gboolean is_astray = turn->sent.findings & RS_FOUND (WRONG_PROTOCOL) && facts->expected;
  gboolean is_settled = !turn->is_sure && state->in_a_row >= SETTLED_FROM;

  rs_explain (bytes, facts->protocols,
              is_settled  ? state->habit
              : is_astray ? facts->expected
                          : turn->protocol,
              turn->is_sure || is_settled, leading_bug (state), result);

  const RsProtocol *protocol = result->bugs ? result->meant[__builtin_ctz (result->bugs)].protocol : NULL;

  state->in_a_row = protocol && protocol == state->habit ? state->in_a_row + 1 : 0;
  state->habit = protocol;
}

/* NULL if it was not tried. */
static const Cached *
explain (State *state, const RsTurn *turn, const RsFacts *facts)
{
  RsBytes bytes = rs_utterance_bytes (&turn->sent);
  Cached *cached = &state->cache[rs_bytes_hash (bytes) % CACHE_SIZE];
  RsExplanation *result = &state->result;

  if (rs_bytes_equal (bytes, rs_wire_bytes (&cached->sent))) {
    state->repeated += (cached->bugs & RS_BUGGED (CHECKSUM)) != 0;
    return cached;
  }
  if (turn->sent.too_long || (state->failures_in_a_row++ > PATIENCE &&
                              state->failures_in_a_row % SAMPLE_EVERY && !turn->sent.frames))
    return NULL;

  search (state, turn, facts);
  /* A whole frame with a wrong value or code can only come of a bug that leaves frames whole. */
  if (!rs_utterance_is_faulty (&turn->sent) && !(turn->sent.findings & RS_FOUND (MISPRINT)))
    result->bugs &= result->bugs & ~RIVALS & ~KEEP_THE_FORM ? 0 : KEEP_THE_FORM;
  if (result->bugs & RS_BUGGED (CHECKSUM))
    rs_checksum_vote (&state->rules, result->meant[RS_BUG_CHECKSUM].protocol, rs_wire_bytes (&result->core));
  keep_examples (state, turn, result);
  for (RsBug bug = 0; bug < RS_N_BUGS; bug++)
    if (result->bugs & 1U << bug && result->meant[bug].bits >= RS_LIKELY_BITS)
      state->failures_in_a_row = 0;
  rs_wire_set (&cached->sent, bytes);
  cached->bugs = result->bugs;
  cached->one_bit = result->one_bit;
  return cached;
}

static Group *
find_group (State *state, guint bugs)
{
  for (guint i = 0; i < state->n_groups; i++)
    if (state->groups[i].bugs == bugs)
      return &state->groups[i];
  if (state->n_groups == GROUPS_MAX)
    return NULL;
  state->groups[state->n_groups].bugs = bugs;
  return &state->groups[state->n_groups++];
}

static void
on_turn (gpointer data, const RsTurn *turn, const RsFacts *facts)
{
  State *state = data;
  RsBytes bytes = rs_utterance_bytes (&turn->sent);
  guint holds = rs_holds_of (bytes);
  gboolean is_accepted = turn->response == RS_RESPONSE_ACCEPTANCE;

  /* What the display accepted was not garbled. */
  if (!(turn->sent.findings & RS_SUSPECT) || (is_accepted && !rs_utterance_is_faulty (&turn->sent))) {
    state->sound[holds] += bytes.len > 0;
    state->is_stripped |= facts->settings.unended && turn->sent.frames &&
                          !rs_is_intact (turn->protocol, RS_ROLE_REQUEST, bytes);
    return;
  }

  const Cached *cached = explain (state, turn, facts);
  gboolean is_answered_in_kind = turn->response == RS_RESPONSE_BYTES &&
                                 !rs_bytes_equal (bytes, rs_utterance_bytes (&turn->back)) &&
                                 !rs_turn_seems_refused (turn);
  guint bugs = cached ? cached->bugs : 0;
  Group *group = bugs ? find_group (state, bugs) : NULL;

  state->answered_in_kind += is_answered_in_kind;
  for (RsBug bug = 0; cached && bug < RS_N_BUGS; bug++) {
    state->tallies[bug].spared += !(bugs & 1U << bug) && holds & rs_bugs[bug].spoils;
    state->tallies[bug].answered += bugs & 1U << bug && is_answered_in_kind;
    state->tallies[bug].forgiven += bugs & 1U << bug && is_accepted;
  }
  if (group) {
    group->one_bit += cached->one_bit;
    rs_evidence_add_exhibit (&group->evidence, &turn->sent.first);
  } else if (rs_utterance_is_faulty (&turn->sent) && !is_accepted) {
    rs_evidence_add_exhibit (&state->unexplained, &turn->sent.first);
  }
}

/* A tally over the groups that no cause has claimed. */
typedef struct {
  guint64 count, one_bit;
} Cover;

static Cover
cover_of (const State *state, guint32 claimed, guint bugs)
{
  Cover cover = { 0 };

  for (guint i = 0; i < state->n_groups; i++) {
    if (!(claimed & 1U << i) && state->groups[i].bugs & bugs) {
      cover.count += state->groups[i].evidence.count;
      cover.one_bit += state->groups[i].one_bit;
    }
  }
  return cover;
}

/* Returns the groups that it gathered. */
static guint32
gather (const State *state, guint32 claimed, guint bugs, RsEvidence *evidence)
{
  guint32 groups = 0;

  for (guint i = 0; i < state->n_groups; i++) {
    if (!(claimed & 1U << i) && state->groups[i].bugs & bugs) {
      rs_evidence_merge (evidence, &state->groups[i].evidence);
      groups |= 1U << i;
    }
  }
  return groups;
}

/* The sound requests that the bug would have spoilt. */
static guint64
count_survivors (const State *state, RsBug bug)
{
  guint64 count = 0;

  for (guint holds = 0; holds < G_N_ELEMENTS (state->sound); holds++)
    count += holds & rs_bugs[bug].spoils ? state->sound[holds] : 0;
  return count;
}

/* Where the line's protocol is not known, the rival to a bug is that the bytes are right as they are. */
static gboolean
is_proved (const State *state, const RsInquiry *inquiry, RsBug bug, Cover cover, RsConfidence *confidence)
{
  const Tally *tally = &state->tallies[bug];
  /* A line that is answered in a protocol of its own is not in one of ours, however alike they are. */
  gboolean is_understood = UNDERSTOOD_ONE_IN * state->answered_in_kind >= inquiry->facts->utterances;
  int bits = is_understood ? tally->example.meant.own_bits : tally->example.meant.bits;
  /* If the device answers all commands but these, the others are no evidence against the bug. */
  gboolean stands_out =
      is_understood && !tally->answered && 2 * inquiry->facts->unknown_replies > tally->spared;

  /* Where both sides have parity, it is the tap that is wrong. */
  if (bug != RS_BUG_PARITY && 2 * tally->answered > cover.count)
    bits -= ANSWERED_COST;
  bits += CLAMP (bits, 0, FURTHER_COMMAND_BITS) * (int) MIN (tally->different - 1, FURTHER_COMMANDS_MAX);
  if (tally->spared && !stands_out)
    bits -= (int) g_bit_storage (tally->spared) * (tally->spared < cover.count ? 1 : 2) +
            (tally->spared < cover.count ? 0 : MINORITY_COST);
  *confidence = MIN (*confidence, bits >= RS_CERTAIN_BITS  ? RS_CONFIDENCE_CERTAIN
                                  : bits >= RS_LIKELY_BITS ? RS_CONFIDENCE_LIKELY
                                                           : RS_CONFIDENCE_POSSIBLE);
  /* A mere possibility is worth naming only where something is known to be wrong. */
  return bits >= (inquiry->settings->sides == RS_SIDES_BOTH && !inquiry->facts->display_bytes
                      ? RS_POSSIBLE_BITS
                      : RS_LIKELY_BITS);
}

static gboolean
is_four_in_five (guint64 part, guint64 whole)
{
  return 5 * part >= 4 * whole;
}

/* On a line with a known protocol the rival is noise, which mimics each bug now and then. A real one accounts
 * for most of the damage, or has a rule. */
static gboolean
is_pattern (const State *state, const RsInquiry *inquiry, RsBug bug, Cover cover, guint64 damage,
            RsConfidence *confidence)
{
  gboolean is_all = cover.count == damage, mostly_one_bit = 2 * cover.one_bit > cover.count;
  gboolean is_habit = is_four_in_five (cover.count, inquiry->facts->utterances);
  gboolean has_rule = rs_checksum_likeliest_rule (&state->rules) != RS_RULE_UNKNOWN;

  *confidence = cover.count >= RS_CERTAIN_FROM && 2 * cover.count > damage ? RS_CONFIDENCE_CERTAIN
                                                                           : RS_CONFIDENCE_LIKELY;
  if (bug == RS_BUG_MISPRINT || is_habit)
    return TRUE;
  if (bug != RS_BUG_CHECKSUM)
    return is_all || (mostly_one_bit ? is_four_in_five (cover.count, damage)
                                     : 2 * cover.count > damage ||
                                           cover.count >= damage / MINORITY_ONE_IN + RS_CERTAIN_FROM);

  /* Noise in the data of one command leaves its checksum constant. */
  if (state->rules.count >= RS_CERTAIN_FROM && has_rule &&
      (rs_checksum_likeliest_rule (&state->rules) != RS_RULE_CONSTANT || 2 * cover.count > damage))
    return TRUE;
  if (2 * state->repeated >= cover.count && state->repeated < cover.count && 2 * cover.count > damage)
    return TRUE;
  *confidence = has_rule ? RS_CONFIDENCE_LIKELY : RS_CONFIDENCE_POSSIBLE;
  return is_all && (!mostly_one_bit || (has_rule && state->rules.count > 1) || cover.count == 1);
}

/* Returns the groups that it has claimed. */
static guint32
try_naming (const State *state, RsInquiry *inquiry, RsBug bug, guint32 claimed, RsConfidence confidence)
{
  const Tally *tally = &state->tallies[bug];
  const RsProtocol *protocol = tally->example.meant.protocol;
  Cover cover = cover_of (state, claimed, 1U << bug);
  RsEvidence evidence = { 0 };

  if ((rs_bugs[bug].is_of_port && count_survivors (state, bug) >= cover.count) ||
      (inquiry->is_foreign && !is_proved (state, inquiry, bug, cover, &confidence)))
    return 0;

  guint32 groups = gather (state, claimed, 1U << bug, &evidence);
  RsCause *cause = rs_name_bug (inquiry, bug, confidence, &evidence, &tally->example,
                                rs_checksum_likeliest_rule (&state->rules));

  cause->is_harmless =
      tally->forgiven >= evidence.count && inquiry->facts->unanswered == inquiry->facts->late;
  if (protocol && !inquiry->expected && (!inquiry->diagnosis->protocol || !inquiry->facts->answered))
    inquiry->diagnosis->protocol = protocol;
  return groups;
}

static guint32
name_wrappings (const State *state, RsInquiry *inquiry)
{
  guint64 noise = state->unexplained.count + inquiry->facts->display_damage;
  guint32 wrapped = 0;

  for (RsBug bug = 0; bug < RS_FIRST_RIVAL; bug++) {
    Cover cover = cover_of (state, 0, 1U << bug);
    /* A byte of noise may happen to be CR, LF, 00 or FF. */
    gboolean may_be_noise = bug >= RS_BUG_PARITY && cover.count < RS_CERTAIN_FROM &&
                            2 * cover.count < noise + cover_of (state, 0, ~0U).count;

    if (cover.count &&
        (!may_be_noise || inquiry->is_foreign || 2 * cover.count >= inquiry->facts->utterances))
      wrapped |= try_naming (state, inquiry, bug, 0,
                             cover.count >= RS_CERTAIN_FROM ? RS_CONFIDENCE_CERTAIN : RS_CONFIDENCE_LIKELY);
  }
  return wrapped;
}

/* The one that explains most of what is not claimed; of two that explain as many, the better proved. */
static RsBug
likeliest_rival (const State *state, guint open, guint32 claimed)
{
  RsBug best = RS_N_BUGS;
  guint64 most = 0;

  for (RsBug bug = RS_FIRST_RIVAL; bug < RS_N_BUGS; bug++) {
    guint64 count = open & 1U << bug ? cover_of (state, claimed, 1U << bug).count : 0;

    if (count > most || (count && count == most &&
                         state->tallies[bug].example.meant.bits >
                             state->tallies[best].example.meant.bits + RS_POSSIBLE_BITS)) {
      best = bug;
      most = count;
    }
  }
  return best;
}

static void
conclude (gpointer data, RsInquiry *inquiry)
{
  const State *state = data;
  const RsFacts *facts = inquiry->facts;
  guint32 claimed = 0, wrapped = name_wrappings (state, inquiry);
  guint open = RIVALS;

  for (RsBug bug; (bug = likeliest_rival (state, open, claimed)) != RS_N_BUGS; open &= ~(1U << bug)) {
    /* On a line that only repeats, RX shows the same damage again. */
    guint64 damage = cover_of (state, claimed, RIVALS).count + state->unexplained.count +
                     (facts->answered ? facts->display_damage : 0);
    RsConfidence confidence;

    if (is_pattern (state, inquiry, bug, cover_of (state, claimed, 1U << bug), damage, &confidence))
      claimed |= try_naming (state, inquiry, bug, claimed, confidence);
  }
  inquiry->unclaimed = state->unexplained;
  gather (state, claimed | wrapped, ~0U, &inquiry->unclaimed);
  if (state->is_stripped && !facts->display_bytes)
    rs_inquiry_remark (inquiry, "The commands have no line end here. Many logs leave it out; if it is "
                                "missing on the wire too, the display ignores them.");
}

const RsDetector rs_detect_sender_bugs = { sizeof (State), .turn = on_turn, .conclude = conclude };
