#include "capture/tcp.h"

#include <errno.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <string.h>

/* A tap can afford to sit out a short outage, since the server keeps what it could not deliver. */
#define TAP_IDLE_S 10
#define TAP_INTERVAL_S 5
#define KEEPALIVE_PROBES 3
/* A command that arrives later than this does more harm than good. The limit ends keepalive's probes too, so
 * they must all fit into it. */
#define DELIVERY_LIMIT_S 5
#define INTERVAL_S 1
#define IDLE_S (DELIVERY_LIMIT_S - KEEPALIVE_PROBES * INTERVAL_S)

/* The colon before PORT, or NULL. */
static const char *
find_colon (const char *address)
{
  return g_str_has_suffix (address, "]") ? NULL : strrchr (address, ':');
}

static GNetworkAddress *
refuse (const char *name, gboolean is_listening, gboolean lacks_port, GError **error)
{
  g_autofree char *kind = g_strndup (name, strcspn (name, ":"));

  g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
               "%s: write %s%s:HOST:PORT, with a PORT from 1 to 65535%s", name,
               is_listening ? "listen:PORT or " : "", kind,
               lacks_port && g_str_equal (kind, "tcp")
                   ? "; PORT may be left out only with a protocol that has a usual one"
                   : "");
  return NULL;
}

GNetworkAddress *
rs_tcp_parse (const char *name, const char *default_host, guint default_port, GError **error)
{
  const char *address = strchr (name, ':') + 1;
  const char *colon = find_colon (address);
  gboolean lacks_port = !colon && !default_host && address[strspn (address, G_CSET_DIGITS)];
  g_autofree char *host =
      colon ? g_strndup (address, colon - address) : g_strdup (lacks_port ? address : default_host);
  guint64 number = default_port;

  if (!host || !host[0] ||
      (lacks_port ? !number
                  : !g_ascii_string_to_unsigned (colon ? colon + 1 : address, 10, default_host ? 0 : 1,
                                                 G_MAXUINT16, &number, NULL)))
    return refuse (name, default_host != NULL, lacks_port, error);

  gboolean bracketed = host[0] == '[' && g_str_has_suffix (host, "]");

  if (bracketed)
    host[strlen (host) - 1] = '\0';
  return G_NETWORK_ADDRESS (g_network_address_new (host + bracketed, number));
}

char *
rs_tcp_name (const char *name, GNetworkAddress *address)
{
  if (find_colon (strchr (name, ':') + 1))
    return g_strdup (name);
  return g_strdup_printf ("%s:%u", name, g_network_address_get_port (address));
}

void
rs_tcp_tune (GSocket *socket, gboolean listen_only)
{
  g_socket_set_keepalive (socket, TRUE);
  g_socket_set_option (socket, IPPROTO_TCP, TCP_NODELAY, 1, NULL);
  g_socket_set_option (socket, IPPROTO_TCP, TCP_KEEPIDLE, listen_only ? TAP_IDLE_S : IDLE_S, NULL);
  g_socket_set_option (socket, IPPROTO_TCP, TCP_KEEPINTVL, listen_only ? TAP_INTERVAL_S : INTERVAL_S, NULL);
  g_socket_set_option (socket, IPPROTO_TCP, TCP_KEEPCNT, KEEPALIVE_PROBES, NULL);
  /* Keepalive does not run while bytes are unacknowledged. */
  if (!listen_only)
    g_socket_set_option (socket, IPPROTO_TCP, TCP_USER_TIMEOUT, DELIVERY_LIMIT_S * 1000, NULL);
}

gboolean
rs_tcp_has_closed (GSocket *socket)
{
  return poll (&(struct pollfd){ g_socket_get_fd (socket), POLLRDHUP }, 1, 0) > 0;
}

void
rs_tcp_abandon (GSocket *socket)
{
  int fd = g_socket_get_fd (socket);
  struct tcp_info info = { 0 };
  socklen_t size = sizeof info;

  if (getsockopt (fd, IPPROTO_TCP, TCP_INFO, &info, &size) == 0 && info.tcpi_retransmits)
    setsockopt (fd, SOL_SOCKET, SO_LINGER, &(struct linger){ .l_onoff = TRUE }, sizeof (struct linger));
}

const char *
rs_tcp_advice (const GError *error)
{
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CONNECTION_REFUSED))
    return "connection refused; check the port number, and that control over the network is switched on";
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_TIMED_OUT))
    return "the connection timed out; check the address, and that the device is on";
  if (error->domain == G_RESOLVER_ERROR)
    return "unknown host; check the name, or give its IP address";
  return error->message;
}

gboolean
rs_tcp_is_dead_link (int code)
{
  return code == ETIMEDOUT || code == EHOSTUNREACH || code == ENETUNREACH || code == EHOSTDOWN;
}

char *
rs_tcp_describe_end (int code)
{
  if (rs_tcp_is_dead_link (code))
    return g_strdup ("the link is down, and bytes that had not arrived are dropped");
  return code ? g_strdup_printf ("the other end hung up (%s)", g_strerror (code))
              : g_strdup ("the other end hung up");
}
