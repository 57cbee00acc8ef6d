/* wrong-baud and inverted-signal, from garbage: models what the tap would make of the protocol's commands
 * under each hypothesis, and takes the one under which the garbage is least surprising. */
#include "analysis/diagnose/detector.h"
#include "analysis/diagnose/line/uart.h"
#include "dissectors/encode.h"
#include "dissectors/usage.h"

#include <math.h>

#define SAMPLES_MAX 10
G_STATIC_ASSERT (SAMPLES_MAX <= RS_RECEPTIONS_MAX);

#define ASSUMED_BAUD 9600
#define SPEED_MAX 13.0
#define TEXT_MIN_LEN 4

/* The bits that it takes to describe a sample with no hypothesis. A 00 is cheap: most protocols have many. */
#define LENGTH_COST 2
#define ZERO_COST 3

/* The bits of surprise that a hypothesis must save, against random bytes and against the runner-up. */
#define SAVING_MIN 12
#define SAVING_SHARE_MIN 0.15
#define CLEAR_LEAD 16
/* Garbage in fewer commands than one in so many must save twice as much. */
#define RARE_ONE_IN 4

/* How likely a command is: an everyday one to the first address, or any other. */
#define EVERYDAY_WEIGHT 0.06
#define OTHER_WEIGHT 0.002
#define ADDRESSES_TRIED 8

/* What it costs, in bits, to assume a rate that the protocol lacks, or two faults at once. */
#define ODD_RATE_COST 1
#define ALSO_INVERTED_COST 10

/* A receiver may look this far before or after the middle of a bit. */
#define SAMPLE_SHIFT 0.06
/* It sees at least this share of each bit of a slower sender, in all but one byte in so many. */
#define BIT_SHARE_MIN 0.6
#define IMPOSSIBLE_ONE_IN 3

enum {
  QUIRK_DROPS,
  QUIRK_GAP,
  QUIRK_LONG_GAP,
  QUIRK_RESTARTS,
  QUIRK_EARLY,
  QUIRK_LATE,
  N_QUIRKS,
  FIRST_FINE_QUIRK = QUIRK_EARLY, /* from here on, only for a hypothesis that beats chance */
};

static const guint rates[] = { 9600, 19200, 38400, 4800, 115200, 57600, 2400, 1200, 14400 };

typedef struct {
  const RsProtocol *protocol;
  guint rate;
  gboolean inverted;
  double cost; /* in bits */
} Hypothesis;

/* The last search, which is slow, and what it was made for. */
typedef struct {
  Hypothesis best, rival;
  const RsProtocol *protocol;
  guint samples, baud;
} Search;

typedef struct {
  RsReception samples[SAMPLES_MAX]; /* all different, since a repeat proves nothing more */
  guint n_samples;
  guint64 frameless;
  Search *search; /* which copies of the state share */
} State;

/* A command that controllers send, and how often. */
typedef struct {
  RsWire wire;
  double weight;
} Habit;

static void
init (gpointer data)
{
  ((State *) data)->search = g_new0 (Search, 1);
}

static void
clear (gpointer data)
{
  g_free (((State *) data)->search);
}

static void
on_turn (gpointer data, const RsTurn *turn, const RsFacts *facts)
{
  State *state = data;
  const RsUtterance *sent = &turn->sent;

  /* What gets a sound answer is not at a wrong rate. */
  if (!(sent->findings & RS_DAMAGE) || (sent->frames && sent->first.kind != RS_KIND_GARBAGE) ||
      turn->response > RS_RESPONSE_BYTES)
    return;
  state->frameless++;
  if (state->n_samples == SAMPLES_MAX)
    return;

  RsReception sample = rs_reception_of (rs_utterance_bytes (sent));

  for (guint i = 0; i < state->n_samples; i++)
    if (!memcmp (&state->samples[i], &sample, sizeof sample))
      return;
  state->samples[state->n_samples++] = sample;
}

static void
add_habit (GArray *habits, const RsProtocol *protocol, const char *words, int address, double weight)
{
  Habit habit = { .weight = weight };

  if (address == rs_protocol_default_address (protocol))
    address = RS_NO_ADDRESS;
  if (rs_encode (protocol, words, address, FALSE, &habit.wire, NULL))
    g_array_append_val (habits, habit);
}

static GArray *
list_habits (const RsProtocol *protocol)
{
  static const char *const everyday[] = { "get power",  "set power on", "set power off",
                                          "get volume", "get input",    "set input hdmi1" };
  GArray *habits = g_array_new (FALSE, FALSE, sizeof (Habit));
  g_autoptr (GRand) random = g_rand_new_with_seed (1);

  for (int address = 1; address <= (protocol->address.exists ? ADDRESSES_TRIED : 1); address++)
    for (gsize i = 0; i < G_N_ELEMENTS (everyday); i++)
      add_habit (habits, protocol, everyday[i], address, address == 1 ? EVERYDAY_WEIGHT : OTHER_WEIGHT);
  for (int volume = 0; volume <= 100; volume++) {
    g_autofree char *words = g_strdup_printf ("set volume %d", volume);

    add_habit (habits, protocol, words, 1, OTHER_WEIGHT);
  }
  RS_FOR_EACH_COMMAND (command, protocol) {
    for (RsVerb verb = RS_VERB_GET; verb <= RS_VERB_SET; verb++) {
      g_autofree char *words =
          rs_command_message (command, verb) ? rs_usage_example (command, verb, TRUE, random) : NULL;

      if (words)
        add_habit (habits, protocol, words, 1, OTHER_WEIGHT);
    }
  }
  return habits;
}

static double
cost_under (const State *state, const GArray *habits, const RsUart *uart)
{
  double likelihoods[SAMPLES_MAX] = { 0 }, cost = 0;
  RsReceptions samples;

  rs_receptions_set (&samples, state->samples, state->n_samples);
  for (guint i = 0; i < habits->len; i++) {
    const Habit *habit = &g_array_index (habits, Habit, i);
    RsReception model = rs_uart_receive (uart, rs_wire_bytes (&habit->wire));
    guint distances[RS_RECEPTIONS_MAX];

    rs_receptions_distances (&samples, &model, distances);
    for (guint j = 0; j < state->n_samples; j++)
      likelihoods[j] += ldexp (habit->weight, -(int) distances[j]);
  }
  for (guint j = 0; j < state->n_samples; j++)
    cost -= log2 (likelihoods[j]);
  return cost;
}

static double
random_cost (const State *state)
{
  double cost = 0;

  for (const RsReception *sample = state->samples; sample < state->samples + state->n_samples; sample++) {
    cost += LENGTH_COST;
    for (guint i = 0; i < sample->len; i++)
      cost += sample->bytes[i] ? 8 : ZERO_COST;
  }
  return cost;
}

/* Each bit of a slower sender fills several of the tap's, so most values cannot come of it. A few may, from
 * a receiver that starts in the middle of a bit. */
static gboolean
could_be_slower (const State *state, double speed)
{
  guint impossible = 0, telling = 0;

  for (const RsReception *sample = state->samples; sample < state->samples + state->n_samples; sample++) {
    for (guint i = 0; i < sample->len; i++) {
      telling += sample->bytes[i] != 0;
      impossible += rs_has_run_below (sample->bytes[i], (guint) (BIT_SHARE_MIN / speed));
    }
  }
  return IMPOSSIBLE_ONE_IN * impossible <= telling;
}

/* The ideal sender and receiver are tried first. Then each quirk of real ones is added, and
 * is kept if it explains more than it costs. */
static double
cost_of (const State *state, const GArray *habits, double speed, gboolean inverted)
{
  RsUart best = { speed, inverted, 0.5 };
  double least = cost_under (state, habits, &best);
  guint quirks = 0;

  for (int quirk = 0; quirk < N_QUIRKS && (quirk < FIRST_FINE_QUIRK || least < random_cost (state));
       quirk++) {
    RsUart uart = best;

    if (quirk == QUIRK_DROPS)
      uart.drops_errors = TRUE;
    else if (quirk == QUIRK_GAP || quirk == QUIRK_LONG_GAP)
      uart.gap_bits = quirk == QUIRK_GAP ? 1 : 2;
    else if (quirk == QUIRK_RESTARTS)
      uart.restarts = TRUE;
    else
      uart.sample_at = quirk == QUIRK_EARLY ? 0.5 - SAMPLE_SHIFT : 0.5 + SAMPLE_SHIFT;

    double cost = cost_under (state, habits, &uart) + RS_QUIRK_COST * (quirks + 1);

    if (cost < least) {
      least = cost;
      best = uart;
      quirks++;
    }
  }
  return least;
}

static void
rank (Search *search, Hypothesis hypothesis)
{
  gboolean same = hypothesis.rate == search->best.rate && hypothesis.inverted == search->best.inverted;

  if (hypothesis.cost < search->best.cost) {
    if (!same)
      search->rival = search->best;
    search->best = hypothesis;
  } else if (!same && hypothesis.cost < search->rival.cost) {
    search->rival = hypothesis;
  }
}

static void
search_protocol (State *state, const RsProtocol *protocol, guint baud)
{
  g_autoptr (GArray) habits = list_habits (protocol);

  /* First the tap's own rate, upright: that is the hypothesis of mere noise. */
  for (int i = -1; i < (int) G_N_ELEMENTS (rates); i++) {
    guint rate = i < 0 ? baud : rates[i];
    double speed = (double) rate / baud;

    if ((i >= 0 && rate == baud) || speed > SPEED_MAX || speed < 1 / (4 * SPEED_MAX) ||
        !could_be_slower (state, speed))
      continue;
    for (gboolean inverted = FALSE; inverted <= (i < 0 || rate == protocol->baud); inverted++) {
      double prior = (inverted && i >= 0 ? ALSO_INVERTED_COST : 0) +
                     (rs_protocol_allows_baud (protocol, rate) || i < 0 ? 0 : ODD_RATE_COST);

      rank (state->search,
            (Hypothesis){ protocol, rate, inverted, prior + cost_of (state, habits, speed, inverted) });
    }
  }
}

static void
search (State *state, const RsProtocols *protocols, const RsProtocol *known, guint baud)
{
  if (state->search->samples == state->n_samples && state->search->protocol == known &&
      state->search->baud == baud)
    return;
  state->search->samples = state->n_samples;
  state->search->protocol = known;
  state->search->baud = baud;
  state->search->best = state->search->rival = (Hypothesis){ .cost = G_MAXDOUBLE };
  RS_FOR_EACH_PROTOCOL (protocol, protocols)
    if (protocol->baud && (!known || known == protocol))
      search_protocol (state, protocol, baud);
}

/* Many makers' protocols are plain text, which some hypothesis always explains better than chance. */
static gboolean
is_all_text (const State *state)
{
  guint len = 0;

  for (const RsReception *sample = state->samples; sample < state->samples + state->n_samples; sample++) {
    for (guint i = 0; i < sample->len; i++)
      if (!g_ascii_isprint (sample->bytes[i]) && !g_ascii_isspace (sample->bytes[i]))
        return FALSE;
    len += sample->len;
  }
  return len >= TEXT_MIN_LEN * state->n_samples;
}

static void
name_inversion (RsInquiry *inquiry, RsConfidence confidence)
{
  RsCause *cause =
      rs_inquiry_add (inquiry, RS_CAUSE_INVERTED_SIGNAL, confidence, &inquiry->unclaimed,
                      "The controller's signal is upside down: a TTL port is wired to an RS-232 one.");

  rs_cause_detail_bytes (cause, "It read", rs_wire_bytes (&cause->evidence.exhibits[0].wire));
  rs_cause_fix (cause, "Put a level converter such as a MAX3232 between the TTL pins and the RS-232 port. If "
                       "the line itself is "
                       "TTL at both ends, tap it with a TTL adapter.");
}

static void
name_rate (RsInquiry *inquiry, const State *state, guint baud, RsConfidence confidence)
{
  const RsProtocol *protocol = state->search->best.protocol;
  guint rate = state->search->best.rate;
  RsCause *cause = rs_inquiry_add (inquiry, RS_CAUSE_WRONG_BAUD, confidence, &inquiry->unclaimed,
                                   "The controller sends at %u baud, not at %u.", rate, baud);

  cause->baud = rate;
  cause->remedy = (RsRemedy){ RS_REMEDY_BAUD, .baud = rate };
  rs_cause_detail_bytes (cause, "It read", rs_wire_bytes (&cause->evidence.exhibits[0].wire));
  rs_cause_detail (cause, "That is", "what a port at %u baud makes of %s commands at %u%s", baud,
                   protocol->name, rate, state->search->best.inverted ? ", upside down" : "");
  if (state->search->rival.cost - state->search->best.cost < CLEAR_LEAD && state->search->rival.rate != baud)
    rs_cause_detail (cause, "Or else", "%u baud fits nearly as well", state->search->rival.rate);
  if (inquiry->facts->display_bytes && !inquiry->facts->answered)
    rs_cause_fix (cause,
                  "The display answers, so it may be only the tap that is wrong: capture again with -b %u.",
                  rate);
  else if (rate == protocol->baud)
    rs_cause_fix (cause, "That is the usual rate for %s, so the tap is wrong: capture again with -b %u.",
                  protocol->name, rate);
  else
    rs_cause_fix (
        cause,
        "Set the controller's port to %u baud, %s%s. To read its commands as they are, capture with -b %u.",
        protocol->baud, protocol->line_format,
        rs_protocol_allows_baud (protocol, rate) ? ", or the display's menu to the controller's rate" : "",
        rate);
}

static void
conclude (gpointer data, RsInquiry *inquiry)
{
  State *state = data;
  guint baud = inquiry->settings->baud ? inquiry->settings->baud : ASSUMED_BAUD;

  /* Bytes that keep a checksum rule are not garbled. */
  if (!state->n_samples || is_all_text (state) || inquiry->framing.checksum ||
      inquiry->settings->medium == RS_MEDIUM_NETWORK || 2 * inquiry->unclaimed.count <= state->frameless ||
      inquiry->unclaimed.count >= 2 * state->frameless)
    return;
  search (state, inquiry->facts->protocols,
          inquiry->expected || inquiry->facts->answered ? inquiry->diagnosis->protocol : NULL, baud);

  double saving = random_cost (state) - state->search->best.cost,
         lead = state->search->rival.cost - state->search->best.cost;
  gboolean is_noise = state->search->best.rate == baud && !state->search->best.inverted;
  gboolean is_rare = RARE_ONE_IN * state->frameless < inquiry->facts->utterances;

  /* A search through every protocol finds chance likenesses more easily. */
  double share = state->search->protocol ? SAVING_SHARE_MIN : 2 * SAVING_SHARE_MIN;

  /* Most logs are the controller's own, which shows what it wrote and not what the line made of it. */
  is_rare |= inquiry->settings->messages;

  if (!state->search->best.protocol || is_noise || saving < share * random_cost (state) ||
      (is_rare && saving < 2 * SAVING_MIN) || saving < SAVING_MIN / 2.0)
    return;

  RsConfidence confidence = saving < SAVING_MIN ? RS_CONFIDENCE_POSSIBLE
                            : lead >= CLEAR_LEAD && state->n_samples >= RS_CERTAIN_FROM
                                ? RS_CONFIDENCE_CERTAIN
                                : RS_CONFIDENCE_LIKELY;

  if (!inquiry->settings->baud)
    rs_inquiry_remark (inquiry,
                       "The capture does not say its rate, so %u baud was assumed; state it with -b.", baud);
  /* Garbage says little about the protocol unless it is long. */
  if (!inquiry->expected && !inquiry->facts->answered)
    inquiry->diagnosis->protocol = confidence == RS_CONFIDENCE_CERTAIN ? state->search->best.protocol : NULL;
  if (state->search->best.inverted)
    name_inversion (inquiry, confidence);
  if (state->search->best.rate != baud)
    name_rate (inquiry, state, baud, confidence);
  rs_evidence_clear (&inquiry->unclaimed);
}

const RsDetector rs_detect_baud = { sizeof (State), .init = init, .turn = on_turn, .conclude = conclude,
                                    .clear = clear };
