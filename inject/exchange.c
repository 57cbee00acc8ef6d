#include "inject/exchange.h"

#include "capture/clock.h"
#include "inject/frame-gap.h"

/* For a reply that may or may not come, and to keep a broadcast apart from the next frame. */
#define GRACE_NS (150 * RS_NS_PER_MS)
/* The engine reports no timeout for bytes that it has not framed yet, so the wait has a limit of its own. */
#define BACKSTOP_NS (3 * RS_NS_PER_S)

typedef struct {
  gboolean is_open;
  RsAnswer worst;
  gsize unseen;    /* bytes sent that no record has held yet */
  guint64 first_n; /* of the records of those bytes */
  GArray *awaited; /* the n of each request that needs a reply */
  gboolean blind;  /* bytes went out that are no known request, so anything that comes back is their answer */
  guint connection; /* that took the last bytes */
  gint64 linger_ns;
  gint64 sent_ns; /* when the bytes will have crossed the wire */
} Round;

struct RsExchange {
  RsLive *live;
  RsSettledFunc settled;
  gpointer user_data;
  RsTimer *timer;
  Round round;
  char text[RS_SUMMARY_MAX];
};

static void
conclude (Round *round, RsAnswer answer)
{
  round->worst = MAX (round->worst, answer);
}

static gboolean
is_waiting (const Round *round)
{
  return round->unseen || round->awaited->len || round->blind;
}

static void
on_timer (gpointer user_data)
{
  RsExchange *exchange = user_data;
  Round *round = &exchange->round;
  const RsPort *port = rs_live_port (exchange->live, 0);

  /* The engine expects no answer to bytes that are no known request, so it reports no loss when the peer
   * hangs up on them. */
  if (round->blind && round->worst != RS_ANSWER_NO_PORT && !rs_port_backlog (port) &&
      (!rs_port_is_connected (port) || rs_port_connections (port) != round->connection)) {
    conclude (round, RS_ANSWER_NO_PORT);
    g_snprintf (exchange->text, sizeof exchange->text, "%s: the other end hung up", rs_port_name (port));
  }
  if (is_waiting (round))
    conclude (round, RS_ANSWER_MISSING);
  round->is_open = FALSE;
  exchange->settled (round->worst, exchange->text, exchange->user_data);
}

static void
lose_port (RsExchange *exchange, const char *message)
{
  conclude (&exchange->round, RS_ANSWER_NO_PORT);
  g_strlcpy (exchange->text, message, sizeof exchange->text);
  rs_timer_set (exchange->timer, 0);
}

/* The wait starts when the last byte has left. */
static void
wait_for (RsExchange *exchange, gint64 wait_ns)
{
  rs_timer_set (exchange->timer, MAX (exchange->round.sent_ns - rs_live_now (exchange->live), 0) + wait_ns);
}

void
rs_exchange_send (RsExchange *exchange, RsBytes bytes)
{
  Round *round = &exchange->round;
  const RsSettings *settings = rs_live_settings (exchange->live);
  const RsPort *port = rs_live_port (exchange->live, 0);
  g_autoptr (GError) error = NULL;

  if (!round->is_open) {
    *round = (Round){ .is_open = TRUE, .awaited = g_array_set_size (round->awaited, 0) };
    exchange->text[0] = '\0';
  }
  if (round->worst == RS_ANSWER_NO_PORT)
    return;
  round->unseen += bytes.len;
  round->connection = rs_port_connections (port) + !rs_port_is_connected (port);
  round->sent_ns =
      MAX (round->sent_ns, rs_live_now (exchange->live)) + rs_settings_sending_ns (settings, bytes.len);
  wait_for (exchange, rs_timeout_ns (settings, NULL) + BACKSTOP_NS);
  if (!rs_live_send (exchange->live, bytes.data, bytes.len, &error))
    lose_port (exchange, error->message);
}

static void
take_sent (Round *round, const RsRecord *record)
{
  round->unseen -= MIN (round->unseen, record->frame.bytes.len);
  if (!round->first_n)
    round->first_n = record->n;
  round->blind = record->kind != RS_KIND_REQUEST || !record->frame.protocol;
  round->linger_ns = 0;
  if (round->blind || (record->meaning.to_many && record->meaning.need == RS_NEED_OPTIONAL))
    round->linger_ns = rs_timeout_ns (record->settings, NULL);
  else if (record->meaning.need == RS_NEED_REPLY)
    g_array_append_val (round->awaited, record->n);
  else
    round->linger_ns = GRACE_NS + rs_settings_sending_ns (record->settings, record->frame.bytes.len);
}

static void
stop_waiting (Round *round, guint64 n)
{
  for (guint i = 0; i < round->awaited->len; i++) {
    if (g_array_index (round->awaited, guint64, i) == n) {
      g_array_remove_index (round->awaited, i);
      return;
    }
  }
}

static RsAnswer
judge (const RsRecord *reply)
{
  if (rs_record_has (reply, RS_FOUND (REFUSED)))
    return RS_ANSWER_REFUSED;
  if (reply->kind == RS_KIND_REPLY && (reply->frame.state != RS_STATE_INTACT ||
                                       rs_record_has (reply, RS_FOUND (WRONG_REPLY) | RS_FOUND (BAD_LENGTH))))
    return RS_ANSWER_FAULTY;
  return RS_ANSWER_GOOD;
}

/* A serial server's rate may be unknown. */
static gint64
gap_after (const RsRecord *reply)
{
  RsSettings settings = *reply->settings;

  if (!settings.baud && reply->frame.protocol)
    settings.baud = reply->frame.protocol->baud;
  return rs_frame_gap_ns (&settings);
}

static void
warn_of_echo (const RsExchange *exchange, const RsRecord *reply)
{
  g_autofree char *message = g_strdup_printf (
      "#%" G_GUINT64_FORMAT
      " is a copy of its request, and came too soon for an answer at %u baud; it may be only "
      "the adapter's echo",
      reply->n, reply->settings->baud);

  rs_live_notify (exchange->live, message);
}

/* Returns whether the record belongs to the round. */
static gboolean
take_received (RsExchange *exchange, const RsRecord *record)
{
  Round *round = &exchange->round;
  gboolean is_paired = round->first_n && record->request >= round->first_n;

  if (!is_paired &&
      !(round->blind && record->kind != RS_KIND_EVENT && !rs_record_has (record, RS_FOUND (ECHO))))
    return FALSE;
  if (rs_record_is_aside (record))
    return is_paired;
  stop_waiting (round, record->request);
  round->blind = FALSE;
  round->sent_ns = 0;
  round->linger_ns = record->kind == RS_KIND_EVENT ? 0 : gap_after (record);
  if (rs_record_may_be_echo (record))
    warn_of_echo (exchange, record);
  /* An acknowledgement of a get promises a report. */
  if (record->meaning.tentative && record->kind == RS_KIND_REPLY)
    round->linger_ns = record->meaning.verb == RS_VERB_ACK
                           ? rs_timeout_ns (record->settings, record->frame.protocol)
                           : GRACE_NS;
  conclude (round, record->kind == RS_KIND_EVENT ? RS_ANSWER_MISSING : judge (record));
  g_strlcpy (exchange->text, record->command, sizeof exchange->text);
  return TRUE;
}

void
rs_exchange_take_record (RsExchange *exchange, const RsRecord *record)
{
  Round *round = &exchange->round;

  if (!round->is_open || round->worst == RS_ANSWER_NO_PORT)
    return;
  if (record->kind == RS_KIND_EVENT && rs_record_has (record, RS_FOUND (DATA_LOST))) {
    if (is_waiting (round))
      lose_port (exchange, rs_findings_text (record->findings, RS_FINDING_DATA_LOST));
    return;
  }
  if (rs_record_is_sent (record))
    take_sent (round, record);
  else if (!take_received (exchange, record))
    return;
  if (!round->unseen && !round->awaited->len)
    wait_for (exchange, round->linger_ns);
  else
    wait_for (exchange, rs_timeout_ns (record->settings, record->frame.protocol) + BACKSTOP_NS);
}

RsExchange *
rs_exchange_new (RsLive *live, RsSettledFunc settled, gpointer user_data)
{
  RsExchange *exchange = g_new0 (RsExchange, 1);

  exchange->live = live;
  exchange->settled = settled;
  exchange->user_data = user_data;
  exchange->timer = rs_timer_new (on_timer, exchange);
  exchange->round.awaited = g_array_new (FALSE, FALSE, sizeof (guint64));
  return exchange;
}

void
rs_exchange_free (RsExchange *exchange)
{
  g_array_unref (exchange->round.awaited);
  rs_timer_free (exchange->timer);
  g_free (exchange);
}
