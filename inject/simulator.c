#include "inject/simulator.h"

#include "analysis/engine/engine.h"
#include "capture/clock.h"
#include "dissectors/parts/login.h"
#include "inject/chain.h"
#include "inject/frame-gap.h"

#define QUICKEST_MS 20
#define SLOWEST_MS 40
/* A controller that never waits overruns a display's buffer too. */
#define REPLIES_MAX 1024

typedef struct {
  gint64 due_ns;
  RsWire wire;
} Reply;

struct RsSimulator {
  RsSimulatorOptions options;
  RsReplyFunc reply;
  gpointer user_data;
  RsChain *chain;
  RsEngine *framer; /* sees the requests alone, so that it never holds one back for a reply */
  GRand *random;
  RsLiveClock clock;
  RsTimer *timer;
  GQueue replies;
  gint64 booted_ns;
  char challenge[RS_CHALLENGE_LEN + 1];
  gboolean is_logged_in;
};

static gboolean
happens (RsSimulator *simulator, RsFault fault)
{
  guint percent = simulator->options.faults[fault];

  return percent && (guint) g_rand_int_range (simulator->random, 0, 100) < percent;
}

static void
corrupt (RsSimulator *simulator, RsWire *wire)
{
  RsFrame reply = { simulator->options.protocol, RS_ROLE_REPLY, RS_STATE_INTACT, rs_wire_bytes (wire) };
  RsLayout layout;

  if (rs_frame_layout (&reply, &layout) == RS_MATCH_YES && layout.checksum.size)
    wire->data[layout.checksum.at] ^= 1 << g_rand_int_range (simulator->random, 0, 8);
  else
    wire->data[wire->len / 2] ^= 0x80;
}

static void
queue_reply (RsSimulator *simulator, gint64 due_ns, const RsWire *wire)
{
  Reply reply = { due_ns, *wire };

  if (wire->len)
    g_queue_push_tail (&simulator->replies, g_memdup2 (&reply, sizeof reply));
}

/* The outcome for a valid request, given the login and the faults. */
static RsOutcome
admit (RsSimulator *simulator, const RsFrame *request)
{
  const char *password = simulator->options.password;

  simulator->is_logged_in =
      simulator->is_logged_in || !password[0] || rs_login_is_right (request, simulator->challenge, password);
  if (!simulator->is_logged_in)
    return RS_OUTCOME_BAD_LOGIN;
  return happens (simulator, RS_FAULT_REFUSE) ? RS_OUTCOME_UNAVAILABLE : RS_OUTCOME_DONE;
}

static void
on_request (const RsRecord *record, gpointer user_data)
{
  RsSimulator *simulator = user_data;
  const guint *faults = simulator->options.faults;
  RsReaction reaction;

  if (record->kind != RS_KIND_REQUEST || record->time_ns < simulator->booted_ns ||
      simulator->replies.length >= REPLIES_MAX || happens (simulator, RS_FAULT_DROP))
    return;
  rs_chain_react (simulator->chain, &record->frame, admit (simulator, &record->frame), &reaction);
  if (reaction.switched_on)
    simulator->booted_ns = record->end_ns + faults[RS_FAULT_BOOTING] * RS_NS_PER_MS;
  if (!(reaction.ahead.len || reaction.reply.len) || happens (simulator, RS_FAULT_SILENT))
    return;
  if (reaction.reply.len && happens (simulator, RS_FAULT_CORRUPT))
    corrupt (simulator, &reaction.reply);

  guint usual_ms = g_rand_int_range (simulator->random, QUICKEST_MS, SLOWEST_MS);
  guint delay_ms = faults[RS_FAULT_SLOW] ? faults[RS_FAULT_SLOW] : usual_ms;
  gint64 gap_ns = rs_frame_gap_ns (record->settings);

  queue_reply (simulator, record->end_ns + QUICKEST_MS * RS_NS_PER_MS, &reaction.ahead);
  queue_reply (simulator, record->end_ns + MAX (delay_ms * RS_NS_PER_MS, gap_ns), &reaction.reply);
}

static void
set_timer (RsSimulator *simulator)
{
  const Reply *next = g_queue_peek_head (&simulator->replies);
  gint64 due_ns = MIN (rs_engine_deadline (simulator->framer), next ? next->due_ns : RS_TIME_NEVER);

  if (due_ns == RS_TIME_NEVER)
    rs_timer_unset (simulator->timer);
  else
    rs_timer_set (simulator->timer, due_ns + 1 - rs_live_clock_now (&simulator->clock));
}

static void
on_timer (gpointer user_data)
{
  RsSimulator *simulator = user_data;
  gint64 now_ns = rs_live_clock_now (&simulator->clock);

  rs_engine_feed (simulator->framer, &(RsChunk){ RS_CHUNK_TICK, RS_DIR_UNKNOWN, now_ns });

  const Reply *next = g_queue_peek_head (&simulator->replies);
  g_autofree Reply *due = next && next->due_ns <= now_ns ? g_queue_pop_head (&simulator->replies) : NULL;

  set_timer (simulator);
  if (due)
    simulator->reply (due->wire.data, due->wire.len, simulator->user_data);
}

void
rs_simulator_greet (RsSimulator *simulator)
{
  RsWire greeting;

  if (!simulator->options.protocol->login)
    return;
  g_snprintf (simulator->challenge, sizeof simulator->challenge, "%08x", g_rand_int (simulator->random));
  simulator->is_logged_in = FALSE;
  if (rs_login_greet (simulator->options.protocol,
                      simulator->options.password[0] ? simulator->challenge : NULL, &greeting))
    queue_reply (simulator, rs_live_clock_now (&simulator->clock) + QUICKEST_MS * RS_NS_PER_MS, &greeting);
  set_timer (simulator);
}

void
rs_simulator_hear (RsSimulator *simulator, const guint8 *data, gsize len, guint baud)
{
  if (baud && simulator->options.baud && baud != simulator->options.baud)
    return;
  rs_engine_feed (simulator->framer,
                  &(RsChunk){ RS_CHUNK_DATA, RS_DIR_TX, rs_live_clock_now (&simulator->clock), data, len });
  rs_engine_end_turn (simulator->framer, RS_DIR_TX);
  set_timer (simulator);
}

RsSimulator *
rs_simulator_new (const RsSimulatorOptions *options, RsReplyFunc reply, gpointer user_data)
{
  RsSimulator *simulator = g_new0 (RsSimulator, 1);
  RsAddresses *addresses = &simulator->options.addresses;
  RsSettings settings = { .baud = options->baud ? options->baud : options->protocol->baud,
                          .sides = RS_SIDES_TX };

  simulator->options = *options;
  if (!addresses->count || !options->protocol->address.exists)
    *addresses = (RsAddresses){ 1, { (guint16) rs_protocol_default_address (options->protocol) } };
  simulator->reply = reply;
  simulator->user_data = user_data;
  simulator->chain = rs_chain_new (options->protocol, addresses->items, addresses->count);
  simulator->random = g_rand_new_with_seed (options->seed);
  simulator->clock = rs_live_clock_start ();
  simulator->timer = rs_timer_new (on_timer, simulator);
  simulator->framer =
      rs_engine_new (&(RsEngineOptions){ options->protocol, .roles_fixed = TRUE }, on_request, simulator);
  rs_engine_feed (simulator->framer,
                  &(RsChunk){ RS_CHUNK_SETTINGS, RS_DIR_UNKNOWN, rs_live_clock_now (&simulator->clock),
                              .settings = &settings });
  return simulator;
}

void
rs_simulator_free (RsSimulator *simulator)
{
  g_queue_clear_full (&simulator->replies, g_free);
  rs_timer_free (simulator->timer);
  g_rand_free (simulator->random);
  rs_engine_free (simulator->framer);
  rs_chain_free (simulator->chain);
  g_free (simulator);
}
