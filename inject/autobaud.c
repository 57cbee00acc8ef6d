#include "inject/autobaud.h"

#include "capture/clock.h"
#include "dissectors/framer.h"

/* From the first byte heard at a rate: time enough for a request and its reply at the slowest. */
#define LISTEN_NS (300 * RS_NS_PER_MS)
#define HEARD_MAX 1024
/* A receiver hears every sender up to this many times its own rate. */
#define SURE_RATIO 4
/* A slower rate is likelier to miss traffic, so it is given up after a shorter silence: 2.4 s at 2400 baud.
 */
#define SILENCE_NS_PER_BAUD RS_NS_PER_MS
#define SILENCE_MAX_NS (600 * RS_NS_PER_S)

struct RsAutobaud {
  RsLive *live;
  const RsProtocols *protocols;
  RsNoticeFunc notice;
  gpointer user_data;
  RsTimer *timer;
  GArray *rates;
  guint at;
  GByteArray *heard[RS_DIR_UNKNOWN + 1];
  gint64 tuned_ns;       /* when the rate at `at` was last set */
  gboolean is_listening; /* bytes have come since then */
  gboolean is_scouting;  /* it has left that rate for the fastest */
  gboolean has_scouted;  /* and come back */
  gboolean is_tuning;
  gboolean is_found;
};

static void
add_rate (GArray *rates, guint baud)
{
  for (guint i = 0; i < rates->len; i++)
    if (g_array_index (rates, guint, i) == baud)
      return;
  g_array_append_val (rates, baud);
}

static GArray *
list_rates (guint first, const RsProtocols *protocols, const RsProtocol *preferred)
{
  GArray *rates = g_array_new (FALSE, FALSE, sizeof (guint));

  add_rate (rates, first);
  for (const guint *baud = preferred ? preferred->bauds : NULL; baud && *baud; baud++)
    add_rate (rates, *baud);
  RS_FOR_EACH_PROTOCOL (protocol, protocols)
    if (protocol->baud)
      add_rate (rates, protocol->baud);
  RS_FOR_EACH_PROTOCOL (protocol, protocols)
    for (const guint *baud = protocol->bauds; *baud; baud++)
      add_rate (rates, *baud);
  return rates;
}

/* One good line is enough, since the other may be what is wrong. */
static gboolean
hears_frames (const RsAutobaud *autobaud)
{
  for (gsize i = 0; i < G_N_ELEMENTS (autobaud->heard); i++) {
    const GByteArray *heard = autobaud->heard[i];

    if (heard->len &&
        2 * rs_framer_count_sound (autobaud->protocols, (RsBytes){ heard->data, heard->len }) >= heard->len)
      return TRUE;
  }
  return FALSE;
}

static guint
rate_at (const RsAutobaud *autobaud, guint index)
{
  return g_array_index (autobaud->rates, guint, index);
}

static guint
index_of_fastest (const RsAutobaud *autobaud)
{
  guint fastest = 0;

  for (guint i = 0; i < autobaud->rates->len; i++)
    if (rate_at (autobaud, i) > rate_at (autobaud, fastest))
      fastest = i;
  return fastest;
}

/* A rate that the port refuses is struck out. */
static gboolean
tune (RsAutobaud *autobaud, guint index)
{
  guint baud = rate_at (autobaud, index);

  if (!baud || !rs_live_set_baud (autobaud->live, baud, NULL)) {
    g_array_index (autobaud->rates, guint, index) = 0;
    return FALSE;
  }
  for (gsize i = 0; i < G_N_ELEMENTS (autobaud->heard); i++)
    g_byte_array_set_size (autobaud->heard[i], 0);
  autobaud->is_listening = FALSE;
  rs_timer_unset (autobaud->timer);
  return TRUE;
}

static gboolean
may_be_deaf (const RsAutobaud *autobaud)
{
  guint64 baud = rate_at (autobaud, autobaud->at);

  return baud && baud * SURE_RATIO < rate_at (autobaud, index_of_fastest (autobaud));
}

static void
limit_silence (RsAutobaud *autobaud, gint64 least_ns)
{
  gint64 silence_ns = MAX (least_ns, rate_at (autobaud, autobaud->at) * SILENCE_NS_PER_BAUD);

  autobaud->tuned_ns = rs_live_now (autobaud->live);
  if (may_be_deaf (autobaud))
    rs_timer_set (autobaud->timer, MIN (silence_ns, SILENCE_MAX_NS));
}

static void
scout (RsAutobaud *autobaud)
{
  while (may_be_deaf (autobaud) && !autobaud->is_scouting)
    autobaud->is_scouting = tune (autobaud, index_of_fastest (autobaud));
}

/* Goes on to the next rate. A rate that was left for its silence is first tried once more, since the line may
 * have been idle, for twice as long as the traffic took to come.
 */
static void
step (RsAutobaud *autobaud)
{
  gboolean goes_back = autobaud->is_scouting && !autobaud->has_scouted && tune (autobaud, autobaud->at);

  for (guint tried = 0; !goes_back && tried < autobaud->rates->len; tried++) {
    autobaud->at = (autobaud->at + 1) % autobaud->rates->len;
    if (tune (autobaud, autobaud->at))
      break;
  }
  autobaud->is_scouting = FALSE;
  autobaud->has_scouted = goes_back;
  limit_silence (autobaud, goes_back ? 2 * (rs_live_now (autobaud->live) - autobaud->tuned_ns) : 0);
}

static void
tell (const RsAutobaud *autobaud)
{
  guint baud = rs_live_settings (autobaud->live)->baud;
  g_autofree char *message =
      autobaud->is_found ? g_strdup_printf ("found frames at %u baud", baud)
      : autobaud->is_scouting
          ? g_strdup_printf ("nothing heard; trying %u baud, where any traffic shows", baud)
          : g_strdup_printf ("no frames yet; trying %u baud", baud);

  autobaud->notice (message, autobaud->user_data);
}

static void
on_timer (gpointer user_data)
{
  RsAutobaud *autobaud = user_data;
  gboolean has_heard = autobaud->is_listening;

  /* Changing the rate delivers the bytes that are waiting, which belong to the old one. */
  autobaud->is_tuning = TRUE;
  if (has_heard)
    step (autobaud);
  else
    scout (autobaud);
  autobaud->is_tuning = FALSE;
  if (has_heard || autobaud->is_scouting)
    tell (autobaud);
}

void
rs_autobaud_take_chunk (RsAutobaud *autobaud, const RsChunk *chunk)
{
  if (autobaud->is_found || autobaud->is_tuning)
    return;
  /* A serial server refuses a rate only afterwards. Asking once more strikes it out. */
  if (chunk->kind == RS_CHUNK_SETTINGS && autobaud->is_scouting) {
    autobaud->is_scouting = FALSE;
    rs_timer_set (autobaud->timer, 0);
  }
  if (chunk->kind != RS_CHUNK_DATA)
    return;

  GByteArray *heard = autobaud->heard[chunk->dir];

  g_byte_array_append (heard, chunk->data, MIN (chunk->len, HEARD_MAX - heard->len));
  autobaud->is_found = hears_frames (autobaud);
  if (autobaud->is_found) {
    rs_timer_unset (autobaud->timer);
    tell (autobaud);
  } else if (!autobaud->is_listening) {
    autobaud->is_listening = TRUE;
    rs_timer_set (autobaud->timer, LISTEN_NS);
  }
}

RsAutobaud *
rs_autobaud_new (RsLive *live, const RsProtocols *protocols, const RsProtocol *protocol, RsNoticeFunc notice,
                 gpointer user_data)
{
  RsAutobaud *autobaud = g_new0 (RsAutobaud, 1);

  autobaud->live = live;
  autobaud->protocols = protocols;
  autobaud->notice = notice;
  autobaud->user_data = user_data;
  autobaud->timer = rs_timer_new (on_timer, autobaud);
  autobaud->rates = list_rates (rs_live_settings (live)->baud, protocols, protocol);
  for (gsize i = 0; i < G_N_ELEMENTS (autobaud->heard); i++)
    autobaud->heard[i] = g_byte_array_new ();
  limit_silence (autobaud, 0);
  return autobaud;
}

void
rs_autobaud_free (RsAutobaud *autobaud)
{
  for (gsize i = 0; i < G_N_ELEMENTS (autobaud->heard); i++)
    g_byte_array_unref (autobaud->heard[i]);
  g_array_unref (autobaud->rates);
  rs_timer_free (autobaud->timer);
  g_free (autobaud);
}
