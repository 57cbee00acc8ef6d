/* What the kinds of TCP port share: their addresses, and how a connection is set up and ended. */
#pragma once

#include <gio/gio.h>

/* Reads the HOST:PORT after the first colon of a port's name. With a `default_host`, HOST may be left out and
 * PORT may be 0. With a `default_port`, PORT may be left out. Unref the result. */
GNetworkAddress *rs_tcp_parse (const char *name, const char *default_host, guint default_port,
                               GError **error);

/* The name, with the PORT added if that was left out. Free with g_free(). */
char *rs_tcp_name (const char *name, GNetworkAddress *address);

/* Makes the socket send each frame at once, and notice a peer that is gone. */
void rs_tcp_tune (GSocket *socket, gboolean listen_only);

/* Whether the other end has closed, though that has not been read yet. */
gboolean rs_tcp_has_closed (GSocket *socket);

/* Before closing. On a link that is down, it keeps the kernel from delivering bytes afterwards. */
void rs_tcp_abandon (GSocket *socket);

/* Why a connection could not be made, and what to do. */
const char *rs_tcp_advice (const GError *error);

/* For the errno, or the 0, with which a connection ended. Free the text with g_free(). */
gboolean rs_tcp_is_dead_link (int code);
char *rs_tcp_describe_end (int code);
