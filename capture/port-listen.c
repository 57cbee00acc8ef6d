/* listen:[HOST:]PORT, which serves one client at a time. The next waits in the kernel's queue. */
#include "capture/port-kind.h"
#include "capture/tcp.h"

#include <string.h>

typedef struct {
  RsPort *port;
  GSocket *server;
  GSocket *client;
  GSource *accepting; /* NULL while a client is being served */
} Listener;

static void
stop_accepting (Listener *listener)
{
  if (listener->accepting)
    g_source_destroy (listener->accepting);
  g_clear_pointer (&listener->accepting, g_source_unref);
}

static gboolean
on_client (GSocket *server, GIOCondition condition, gpointer state)
{
  Listener *listener = state;
  GSocket *client = g_socket_accept (server, NULL, NULL);

  if (!client)
    return G_SOURCE_CONTINUE;

  g_autoptr (GSocketAddress) address = g_socket_get_remote_address (client, NULL);
  g_autofree char *peer = address ? g_socket_connectable_to_string (G_SOCKET_CONNECTABLE (address)) : NULL;

  stop_accepting (listener);
  rs_port_detach (listener->port);
  g_clear_object (&listener->client);
  listener->client = client;
  rs_tcp_tune (client, rs_port_is_listen_only (listener->port));
  rs_port_attach (listener->port, g_socket_get_fd (client));
  rs_port_report (listener->port, RS_PORT_CONNECTED, "%s connected", peer ? peer : "a client");
  return G_SOURCE_REMOVE;
}

static void
start_accepting (Listener *listener)
{
  listener->accepting = g_socket_create_source (listener->server, G_IO_IN, NULL);
  g_source_set_callback (listener->accepting, G_SOURCE_FUNC (on_client), listener, NULL);
  g_source_attach (listener->accepting, g_main_context_get_thread_default ());
}

/* The socket stays until the next client comes: one like netcat closes its half and waits for the answer. */
static void
ended (gpointer state, int code)
{
  Listener *listener = state;

  start_accepting (listener);
  if (rs_tcp_is_dead_link (code))
    rs_port_report (listener->port, RS_PORT_LOST, "the link to the client is down");
  else
    rs_port_report (listener->port, RS_PORT_PEER_LEFT, "the client hung up");
}

static void
free_listener (gpointer state)
{
  Listener *listener = state;

  stop_accepting (listener);
  if (listener->client)
    rs_tcp_abandon (listener->client);
  g_clear_object (&listener->client);
  g_object_unref (listener->server);
  g_free (listener);
}

/* No name is looked up, since that could block. */
static GSocket *
listen_at (GNetworkAddress *wanted, GError **error)
{
  const char *host = g_network_address_get_hostname (wanted);
  g_autoptr (GSocketAddress) address = g_inet_socket_address_new_from_string (
      g_str_equal (host, "localhost") ? "127.0.0.1" : host, g_network_address_get_port (wanted));

  if (!address) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                 "HOST must be an IP address of this machine, or 0.0.0.0 for all of them");
    return NULL;
  }

  g_autoptr (GSocket) server = g_socket_new (g_socket_address_get_family (address), G_SOCKET_TYPE_STREAM,
                                             G_SOCKET_PROTOCOL_TCP, error);

  if (!server || !g_socket_bind (server, address, TRUE, error) || !g_socket_listen (server, error))
    return NULL;
  g_socket_set_blocking (server, FALSE);
  return g_steal_pointer (&server);
}

static const char *
advice_for (const GError *error)
{
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_ADDRESS_IN_USE))
    return "the port is busy; close the program that listens there, or choose another number";
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED))
    return "permission denied; choose a number from 1024 up";
  return error->message;
}

static char *
name_with_number (const char *name, GSocket *server)
{
  g_autoptr (GSocketAddress) address = g_socket_get_local_address (server, NULL);

  return g_strdup_printf ("%.*s:%u", (int) (strrchr (name, ':') - name), name,
                          g_inet_socket_address_get_port (G_INET_SOCKET_ADDRESS (address)));
}

RsPort *
rs_port_open_listen (const char *name, const RsPortOptions *options, GError **error)
{
  static const RsPortKind kind = {
    .is_socket = TRUE, .waits_for_clients = TRUE, .ended = ended, .free = free_listener
  };
  g_autoptr (GNetworkAddress) address = rs_tcp_parse (name, "localhost", 0, error);
  g_autoptr (GError) failure = NULL;

  if (!address)
    return NULL;

  GSocket *server = listen_at (address, &failure);

  if (!server) {
    g_set_error (error, failure->domain, failure->code, "%s: %s", name, advice_for (failure));
    return NULL;
  }

  g_autofree char *full_name = name_with_number (name, server);
  Listener *listener = g_new0 (Listener, 1);

  listener->server = server;
  listener->port = rs_port_new (&kind, listener, full_name, RS_MEDIUM_NETWORK, options);
  start_accepting (listener);
  return listener->port;
}
