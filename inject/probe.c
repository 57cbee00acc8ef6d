#include "inject/probe.h"

#include "capture/clock.h"
#include "dissectors/encode.h"
#include "inject/session.h"

#include <gio/gio.h>

/* For all the tries at one address, so that with the time between them a silent line takes under 40 s. */
#define BUDGET_MS 32000
#define WAIT_MIN_MS 100
/* For a named protocol, whose own timeout allows for its slowest command and not for a query. */
#define WAIT_MAX_MS 2000

typedef enum {
  PROOF_NONE,
  PROOF_WEAK, /* a display of a similar protocol might have answered so */
  PROOF_SURE,
} Proof;

struct RsProbe {
  RsLive *live;
  RsProbeHandlers handlers;
  RsExchange *exchange;
  RsTimer *timer;
  GArray *candidates;
  guint wait_ms;
  guint at;
  guint rank;
  gboolean is_tuned;    /* for this query, which waits for the port */
  GError *loss;         /* why the port was last lost */
  gboolean is_last_try; /* the port did not come back for it */
  gboolean has_held;    /* the port stayed connected through at least one query */
  RsWire query;
  guint64 query_n;
  Proof proof;     /* from this query */
  gboolean copied; /* this query came back as it was sent */
  RsHeard heard;
  RsCandidate fallback; /* the first with a weak proof; it has no protocol until then */
  gboolean has_found;
  const RsProtocol *greeter; /* whose greeting came unasked */
  RsValues values;
};

static RsCandidate *
candidate_at (const RsProbe *probe, guint index)
{
  return &g_array_index (probe->candidates, RsCandidate, index);
}

/* Displays on one line share a protocol and a rate. After a weak proof, only the rate is known, and on a port
 * whose rate does not matter not even that. */
static void
keep_likes (RsProbe *probe, Proof proof)
{
  RsCandidate found = *candidate_at (probe, probe->at);
  guint kept = probe->at + 1;

  for (guint i = kept; i < probe->candidates->len; i++) {
    const RsCandidate *other = candidate_at (probe, i);

    if (proof == PROOF_SURE ? other->protocol == found.protocol && other->baud == found.baud
                            : other->baud == found.baud || other->baud == other->protocol->baud)
      *candidate_at (probe, kept++) = *other;
  }
  g_array_set_size (probe->candidates, kept);
}

static void
go_on (RsProbe *probe, gboolean with_next_query)
{
  probe->at += !with_next_query;
  probe->rank = with_next_query ? probe->rank + 1 : 0;
  probe->is_tuned = FALSE;
  rs_timer_set (probe->timer, 0);
}

static void
announce (RsProbe *probe, const RsCandidate *candidate)
{
  probe->has_found = TRUE;
  probe->handlers.found (candidate, probe->handlers.user_data);
}

static void
finish (RsProbe *probe, const GError *error)
{
  if (!probe->has_found && probe->greeter)
    announce (probe, &(RsCandidate){ probe->greeter, .address = RS_NO_ADDRESS });
  else if (!probe->has_found && probe->fallback.protocol)
    announce (probe, &probe->fallback);
  probe->handlers.done (probe->heard, probe->has_found ? NULL : error, probe->handlers.user_data);
}

static gboolean
tune (RsProbe *probe, guint baud, GError **error)
{
  return !baud || baud == rs_live_settings (probe->live)->baud || rs_live_set_baud (probe->live, baud, error);
}

/* A LAN port that wants an opening command answers nothing else, and its answer to that is proof enough. */
static gboolean
make_query (RsProbe *probe, const RsCandidate *candidate)
{
  const RsProtocol *protocol = candidate->protocol;

  if (rs_session_start (probe->live, protocol).state == RS_SESSION_OWES_HELLO && probe->rank == 0)
    return rs_encode (protocol, protocol->hello, candidate->address, FALSE, &probe->query, NULL);
  return rs_candidate_query (candidate, probe->rank, &probe->query);
}

static void
note_loss (RsProbe *probe, const char *text)
{
  g_clear_error (&probe->loss);
  probe->loss = g_error_new_literal (G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED, text);
}

static void
ask (RsProbe *probe, const RsCandidate *candidate)
{
  probe->is_last_try = !rs_port_is_connected (rs_live_port (probe->live, 0));
  rs_live_expect (probe->live, candidate->protocol->name, probe->wait_ms);
  probe->proof = PROOF_NONE;
  probe->copied = FALSE;
  rs_exchange_send (probe->exchange, rs_wire_bytes (&probe->query));
}

static void
on_timer (gpointer user_data)
{
  RsProbe *probe = user_data;

  if (probe->at == probe->candidates->len || probe->greeter) {
    finish (probe, probe->has_held ? NULL : probe->loss);
    return;
  }

  const RsCandidate *candidate = candidate_at (probe, probe->at);

  if (probe->rank == 0 && !probe->is_tuned)
    probe->handlers.trying (candidate, probe->at, probe->candidates->len, probe->handlers.user_data);
  probe->query_n = 0;
  /* The candidate is skipped if it has no query left, or if the adapter refuses its rate. */
  if (!make_query (probe, candidate) || !tune (probe, candidate->baud, NULL)) {
    if (probe->rank > 0 && probe->copied)
      probe->heard = RS_HEARD_ECHO;
    go_on (probe, FALSE);
    return;
  }

  /* A serial server may refuse the rate meanwhile, so it is asked for again before the query goes out. */
  gint64 wait_ns = rs_live_prepare (probe->live);

  probe->is_tuned = TRUE;
  if (wait_ns || (candidate->baud && candidate->baud != rs_live_settings (probe->live)->baud))
    rs_timer_set (probe->timer, wait_ns);
  else
    ask (probe, candidate);
}

static void
on_settled (RsAnswer answer, const char *text, gpointer user_data)
{
  RsProbe *probe = user_data;
  const RsCandidate *candidate = candidate_at (probe, probe->at);

  if (probe->proof == PROOF_SURE || (probe->proof && probe->has_found))
    announce (probe, candidate);
  else if (probe->proof && !probe->fallback.protocol)
    probe->fallback = *candidate;
  if (probe->proof)
    keep_likes (probe, probe->has_found ? PROOF_SURE : PROOF_WEAK);
  /* Some displays hang up on what they do not understand. */
  if (answer == RS_ANSWER_NO_PORT)
    note_loss (probe, text);
  else
    probe->has_held = TRUE;
  if (answer == RS_ANSWER_NO_PORT &&
      (probe->is_last_try || !rs_port_can_return (rs_live_port (probe->live, 0)))) {
    finish (probe, probe->loss);
    return;
  }
  /* Some true answers are a copy of their query too. Another query tells them from an echo. */
  go_on (probe, probe->proof == PROOF_NONE ? probe->copied : probe->proof == PROOF_WEAK && !probe->has_found);
}

/* Many devices return zeros for registers that they lack, so only another value confirms the map. */
static gboolean
shows_its_map (RsProbe *probe, const RsFrame *reply)
{
  rs_decode_numbers (reply, &probe->values);
  for (guint i = 0; i < probe->values.count; i++)
    if (probe->values.items[i].number)
      return TRUE;
  return FALSE;
}

static Proof
weigh (RsProbe *probe, const RsCandidate *candidate, const RsRecord *reply)
{
  const RsProtocol *protocol = candidate->protocol;
  int address = reply->meaning.address;
  RsLayout layout;
  gboolean is_faultless = !rs_record_has (reply, ~(RS_FOUND (MISPRINT) | RS_FOUND (LATE_REPLY)));

  if (reply->frame.protocol != protocol || reply->frame.state != RS_STATE_INTACT ||
      rs_record_has (reply, RS_FOUND (WRONG_REPLY)) ||
      (address != RS_NO_ADDRESS && candidate->address != RS_NO_ADDRESS && address != candidate->address &&
       candidate->address != protocol->address.broadcast))
    return PROOF_NONE;
  if (protocol->is_device_map)
    return is_faultless && shows_its_map (probe, &reply->frame) ? PROOF_SURE : PROOF_WEAK;
  if (!rs_protocol_is_plain_text (protocol))
    return probe->fallback.protocol && !is_faultless ? PROOF_WEAK : PROOF_SURE;
  /* Many text protocols have an ERR, and some take any line for a report. */
  if (rs_record_has (reply, RS_FOUND (BAD_SYNTAX) | RS_FOUND (BAD_VALUE) | RS_FOUND (UNKNOWN_COMMAND)))
    return PROOF_NONE;
  return is_faultless && rs_frame_layout (&reply->frame, &layout) == RS_MATCH_YES && !layout.is_variant
             ? PROOF_SURE
             : PROOF_WEAK;
}

static void
take_received (RsProbe *probe, const RsRecord *record)
{
  const RsCandidate *candidate = candidate_at (probe, probe->at);
  RsBytes query = rs_wire_bytes (&probe->query);

  if (record->frame.bytes.len)
    probe->heard = MAX (probe->heard, RS_HEARD_OTHER_BYTES);
  if (rs_bytes_equal (record->frame.bytes, query)) {
    probe->copied = !rs_record_is_aside (record) && rs_answers (candidate->protocol, query, query);
    if (!probe->copied)
      probe->heard = RS_HEARD_ECHO;
  } else if (record->kind == RS_KIND_REPLY && record->frame.protocol && record->request == probe->query_n &&
             !rs_record_is_aside (record)) {
    probe->proof = weigh (probe, candidate, record);
  }
}

void
rs_probe_take_record (RsProbe *probe, const RsRecord *record)
{
  char challenge[RS_CHALLENGE_LEN + 1];

  if (record->kind == RS_KIND_REPLY && record->frame.protocol &&
      rs_login_is_greeting (&record->frame, challenge))
    probe->greeter = record->frame.protocol;
  else if (rs_record_is_sent (record))
    probe->query_n = record->n;
  else if (probe->query_n && probe->at < probe->candidates->len)
    take_received (probe, record);
  rs_exchange_take_record (probe->exchange, record);
}

static guint
choose_wait (const RsProbe *probe, const RsProbeOptions *options)
{
  const RsSettings *settings = rs_live_settings (probe->live);
  guint usual_ms = (guint) (rs_timeout_ns (settings, options->protocol) / RS_NS_PER_MS);
  guint share_ms = BUDGET_MS / MAX (1, probe->candidates->len / MAX (1, options->addresses.count));

  return settings->timeout_ms ? usual_ms : MIN (MIN (usual_ms, WAIT_MAX_MS), MAX (share_ms, WAIT_MIN_MS));
}

RsProbe *
rs_probe_new (RsLive *live, const RsProbeOptions *options, const RsProbeHandlers *handlers)
{
  RsProbe *probe = g_new0 (RsProbe, 1);

  probe->live = live;
  probe->handlers = *handlers;
  probe->exchange = rs_exchange_new (live, on_settled, probe);
  probe->candidates = rs_candidates_list (options, rs_live_port (live, 0));
  probe->wait_ms = choose_wait (probe, options);
  probe->timer = rs_timer_new (on_timer, probe);
  rs_timer_set (probe->timer, 0);
  return probe;
}

void
rs_probe_free (RsProbe *probe)
{
  rs_timer_free (probe->timer);
  g_clear_error (&probe->loss);
  g_array_unref (probe->candidates);
  rs_exchange_free (probe->exchange);
  g_free (probe);
}
