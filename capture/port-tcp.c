/* tcp:HOST:PORT and rfc2217:HOST:PORT: a connection to a display's LAN port or a serial server, made again
 * whenever it ends.
 *
 * Many displays close the connection after each reply. A request that is written just before that is lost,
 * and cannot be sent again, since the display may have read it. So after a reply the port waits to see. */
#include "capture/clock.h"
#include "capture/port-kind.h"
#include "capture/rfc2217.h"
#include "capture/tcp.h"
#include "capture/telnet.h"

#include <errno.h>

/* For a connection. Bytes that have waited this long for one are dropped. */
#define CONNECT_TIMEOUT_S 5
#define HURRIED_RETRY_NS (50 * RS_NS_PER_MS)
#define ASK_AGAIN_NS (2 * RS_NS_PER_MS)
/* How long to wait, after a reply, for the display to close the connection. */
#define FIRST_CLOSE_WAIT_NS (300 * RS_NS_PER_MS) /* while its habit is unknown */
#define PACED_CLOSE_WAIT_NS (50 * RS_NS_PER_MS)  /* the same, where a proxy or a replay must keep its pace */
#define CLOSE_WAIT_NS (2 * RS_NS_PER_S)          /* once it has closed before */

typedef enum { HABIT_UNKNOWN, HABIT_STAYS, HABIT_CLOSES } Habit;

typedef struct {
  RsPort *port;
  GNetworkAddress *address;
  RsRfc2217 *rfc2217; /* NULL for plain TCP */
  gboolean is_stream; /* bytes may come at any time, so some are lost with each connection */
  RsLiveClock clock;
  RsTimer *retry;
  RsTimer *patience; /* ends the wait of bytes that are held back */

  GCancellable *connecting; /* NULL between attempts */
  GSocketConnection *connection;
  gboolean is_open; /* connected, and done with negotiating */
  gint64 opened_ns;
  gboolean has_asked;   /* on this connection */
  gint64 answered_ns;   /* of the last bytes after some were written, or 0 */
  gboolean is_answered; /* nothing has been written since */

  Habit habit;
  char failure[160]; /* of the last attempt */
  gboolean has_opened, has_talked;
  gboolean is_wanted, has_given_up;
  gboolean is_away;  /* it cannot be reached, so nothing is kept for it */
  gboolean was_lost; /* the user has been told so, and not yet that it is back */
} Tcp;

static void start_connecting (gpointer state);

static gint64
now_ns (const Tcp *tcp)
{
  return rs_live_clock_now (&tcp->clock);
}

static void
end_waiting (Tcp *tcp)
{
  tcp->is_wanted = FALSE;
  rs_timer_unset (tcp->patience);
  tcp->has_asked |= rs_port_release (tcp->port, tcp->is_open) && tcp->is_open;
}

static void
close_connection (Tcp *tcp)
{
  if (tcp->connection)
    rs_tcp_abandon (g_socket_connection_get_socket (tcp->connection));
  g_clear_object (&tcp->connection);
}

static void
disconnect (Tcp *tcp)
{
  rs_port_detach (tcp->port);
  close_connection (tcp);
  tcp->is_open = FALSE;
}

static void
report_loss (Tcp *tcp, const char *why)
{
  if (!tcp->was_lost)
    rs_port_report (tcp->port, RS_PORT_LOST, "%s", why);
  tcp->was_lost = TRUE;
}

static void
fail_attempt (Tcp *tcp, const char *why)
{
  disconnect (tcp);
  if (!tcp->has_opened) {
    rs_port_report (tcp->port, RS_PORT_UNREACHABLE, "%s", why);
    return;
  }
  g_strlcpy (tcp->failure, why, sizeof tcp->failure);
  /* A small device refuses connections for a moment after it has closed one. */
  rs_timer_set (tcp->retry, tcp->is_wanted ? HURRIED_RETRY_NS : RS_PORT_RETRY_NS);
  if (!tcp->is_wanted) {
    tcp->is_away = TRUE;
    report_loss (tcp, why);
  }
}

static void
on_negotiated (const char *failure, gpointer state)
{
  Tcp *tcp = state;
  gboolean is_news = !tcp->has_opened || tcp->was_lost;

  if (failure) {
    fail_attempt (tcp, failure);
    return;
  }
  tcp->is_open = tcp->has_opened = TRUE;
  tcp->is_away = tcp->was_lost = tcp->has_asked = tcp->has_given_up = FALSE;
  tcp->opened_ns = now_ns (tcp);
  tcp->answered_ns = 0;
  tcp->is_answered = FALSE;
  end_waiting (tcp);
  if (is_news)
    rs_port_report (tcp->port, RS_PORT_CONNECTED, "connected");
  else
    rs_port_signal (tcp->port, RS_PORT_CONNECTED);
}

static void
on_connected (GObject *client, GAsyncResult *result, gpointer state)
{
  g_autoptr (GError) error = NULL;
  GSocketConnection *connection = g_socket_client_connect_finish (G_SOCKET_CLIENT (client), result, &error);
  Tcp *tcp = state;

  /* Then the port has been freed. */
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;
  g_clear_object (&tcp->connecting);
  if (!connection) {
    fail_attempt (tcp, rs_tcp_advice (error));
    return;
  }

  GSocket *socket = g_socket_connection_get_socket (connection);

  tcp->connection = connection;
  rs_tcp_tune (socket, rs_port_is_listen_only (tcp->port));
  rs_port_attach (tcp->port, g_socket_get_fd (socket));
  if (tcp->rfc2217)
    rs_rfc2217_start (tcp->rfc2217);
  else
    on_negotiated (NULL, tcp);
}

static void
start_connecting (gpointer state)
{
  Tcp *tcp = state;
  g_autoptr (GSocketClient) client = g_socket_client_new ();

  rs_timer_unset (tcp->retry);
  tcp->connecting = g_cancellable_new ();
  g_socket_client_set_enable_proxy (client, FALSE);
  g_socket_client_set_timeout (client, CONNECT_TIMEOUT_S);
  g_socket_client_connect_async (client, G_SOCKET_CONNECTABLE (tcp->address), tcp->connecting, on_connected,
                                 tcp);
}

static void
want_connection (Tcp *tcp)
{
  if (tcp->is_wanted)
    return;
  tcp->is_wanted = TRUE;
  g_strlcpy (tcp->failure, "no new connection within " G_STRINGIFY (CONNECT_TIMEOUT_S) " s",
             sizeof tcp->failure);
  rs_timer_set (tcp->patience, CONNECT_TIMEOUT_S * RS_NS_PER_S);
  if (!tcp->connecting && !tcp->connection)
    start_connecting (tcp);
}

static gboolean
has_closed (const Tcp *tcp)
{
  return tcp->is_open && tcp->is_answered && !tcp->is_stream &&
         rs_tcp_has_closed (g_socket_connection_get_socket (tcp->connection));
}

/* How much longer the display may be about to close. One that is not known yet gets `first_wait_ns`. */
static gint64
closing_ns (const Tcp *tcp, gint64 first_wait_ns)
{
  if (has_closed (tcp))
    return CLOSE_WAIT_NS;
  if (tcp->habit == HABIT_STAYS || !tcp->is_answered)
    return 0;
  return MAX (tcp->answered_ns + (tcp->habit == HABIT_CLOSES ? CLOSE_WAIT_NS : first_wait_ns) - now_ns (tcp),
              0);
}

static void
on_impatience (gpointer state)
{
  Tcp *tcp = state;

  if (has_closed (tcp))
    return;
  tcp->is_answered = FALSE;
  end_waiting (tcp);
  if (tcp->is_open) {
    tcp->habit = HABIT_STAYS;
    return;
  }
  tcp->is_away = tcp->has_given_up = TRUE;
  report_loss (tcp, tcp->failure);
}

static gint64
prepare (gpointer state)
{
  Tcp *tcp = state;

  if (tcp->is_open)
    return closing_ns (tcp, FIRST_CLOSE_WAIT_NS) || (tcp->rfc2217 && rs_rfc2217_is_busy (tcp->rfc2217))
               ? ASK_AGAIN_NS
               : 0;
  if (tcp->has_given_up || !tcp->has_opened) {
    tcp->has_given_up = FALSE;
    return 0;
  }
  want_connection (tcp);
  return ASK_AGAIN_NS;
}

static RsAdmission
admit (gpointer state, gsize len)
{
  Tcp *tcp = state;

  tcp->has_talked = TRUE;
  if (!tcp->is_open) {
    if (tcp->is_away || !(tcp->has_opened || tcp->connecting || tcp->connection))
      return RS_ADMIT_NEVER;
    want_connection (tcp);
    return RS_ADMIT_LATER;
  }

  gint64 left_ns = closing_ns (tcp, PACED_CLOSE_WAIT_NS);

  if (left_ns) {
    rs_timer_set (tcp->patience, left_ns);
    return RS_ADMIT_LATER;
  }
  if (tcp->is_answered)
    tcp->habit = HABIT_STAYS;
  tcp->has_asked = TRUE;
  tcp->is_answered = FALSE;
  return RS_ADMIT_NOW;
}

static void
decode (gpointer state, const guint8 *data, gsize len)
{
  Tcp *tcp = state;

  tcp->is_answered = tcp->has_asked;
  if (tcp->has_asked)
    tcp->answered_ns = now_ns (tcp);
  if (tcp->rfc2217)
    rs_rfc2217_decode (tcp->rfc2217, data, len);
  else
    rs_port_deliver (tcp->port, data, len, 0);
}

static void
fail_negotiation (Tcp *tcp, const char *excuse)
{
  g_autofree char *why =
      excuse[0] ? g_strdup_printf ("the server hung up, saying \"%s\"", excuse)
                : g_strdup ("the server hung up at once; its serial port may be busy or unplugged");

  fail_attempt (tcp, why);
}

/* After an answer, or on a connection that stood idle. A device that turns callers away does so at once. */
static gboolean
is_ordinary_close (const Tcp *tcp, int code)
{
  if (tcp->is_stream || (code != 0 && code != ECONNRESET && code != EPIPE))
    return FALSE;
  if (tcp->has_asked)
    return tcp->is_answered;
  return tcp->has_talked || now_ns (tcp) - tcp->opened_ns > CLOSE_WAIT_NS;
}

static void
ended (gpointer state, int code)
{
  Tcp *tcp = state;
  const char *excuse = tcp->rfc2217 ? rs_rfc2217_stop (tcp->rfc2217) : NULL;

  if (excuse && !tcp->is_open) {
    fail_negotiation (tcp, excuse);
    return;
  }
  disconnect (tcp);
  rs_timer_set (tcp->retry, RS_PORT_RETRY_NS);
  /* Also where the close came too late for the next request. */
  if (!tcp->is_stream && tcp->answered_ns && now_ns (tcp) - tcp->answered_ns < CLOSE_WAIT_NS)
    tcp->habit = HABIT_CLOSES;
  if (is_ordinary_close (tcp, code)) {
    if (rs_port_backlog (tcp->port))
      want_connection (tcp);
    return;
  }

  g_autofree char *why = rs_tcp_describe_end (code);

  tcp->is_away = rs_tcp_is_dead_link (code);
  end_waiting (tcp);
  if (code == 0 && tcp->has_asked && !tcp->is_stream)
    rs_port_report (tcp->port, RS_PORT_HUNG_UP, "%s", why);
  else
    report_loss (tcp, why);
}

static gboolean
is_open (gpointer state)
{
  return ((Tcp *) state)->is_open;
}

static gboolean
set_baud (gpointer state, guint baud, GError **error)
{
  return rs_rfc2217_set_baud (((Tcp *) state)->rfc2217, baud, error);
}

static guint
get_baud (gpointer state)
{
  return rs_rfc2217_baud (((Tcp *) state)->rfc2217);
}

static guint8
control_lines (gpointer state)
{
  return rs_rfc2217_control_lines (((Tcp *) state)->rfc2217);
}

static void
free_tcp (gpointer state)
{
  Tcp *tcp = state;

  g_cancellable_cancel (tcp->connecting);
  g_clear_object (&tcp->connecting);
  close_connection (tcp);
  g_clear_pointer (&tcp->rfc2217, rs_rfc2217_free);
  g_object_unref (tcp->address);
  rs_timer_free (tcp->retry);
  rs_timer_free (tcp->patience);
  g_free (tcp);
}

static RsPort *
open_kind (const RsPortKind *kind, const char *name, const RsPortOptions *options, GError **error)
{
  gboolean is_rfc2217 = kind->set_baud != NULL;
  GNetworkAddress *address = rs_tcp_parse (name, NULL, is_rfc2217 ? 0 : options->usual_tcp_port, error);

  if (!address)
    return NULL;

  Tcp *tcp = g_new0 (Tcp, 1);
  g_autofree char *full_name = rs_tcp_name (name, address);

  tcp->address = address;
  tcp->clock = rs_live_clock_start ();
  tcp->retry = rs_timer_new (start_connecting, tcp);
  tcp->patience = rs_timer_new (on_impatience, tcp);
  tcp->port = rs_port_new (kind, tcp, full_name, is_rfc2217 ? RS_MEDIUM_SERIAL : RS_MEDIUM_NETWORK, options);
  tcp->rfc2217 = is_rfc2217 ? rs_rfc2217_new (tcp->port, options, on_negotiated, tcp) : NULL;
  tcp->is_stream = is_rfc2217 || options->listen_only;
  tcp->habit = tcp->is_stream ? HABIT_STAYS : HABIT_UNKNOWN;
  start_connecting (tcp);
  return tcp->port;
}

#define TCP_FUNCTIONS                                                                                        \
  .is_socket = TRUE, .is_open = is_open, .decode = decode, .ended = ended, .prepare = prepare,               \
  .admit = admit, .free = free_tcp

RsPort *
rs_port_open_tcp (const char *name, const RsPortOptions *options, GError **error)
{
  static const RsPortKind kind = { TCP_FUNCTIONS };

  return open_kind (&kind, name, options, error);
}

RsPort *
rs_port_open_rfc2217 (const char *name, const RsPortOptions *options, GError **error)
{
  static const RsPortKind kind = {
    TCP_FUNCTIONS,    .encode = rs_telnet_escape,     .set_baud = set_baud,
    .baud = get_baud, .control_lines = control_lines,
  };

  return open_kind (&kind, name, options, error);
}
