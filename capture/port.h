/* Anything that carries bytes: a serial device, a TCP connection or a new pty. A port never blocks. It works
 * on the main context that was the thread's default when it was opened, and calls back only from there or
 * from rs_port_poll(). It must not be freed from one of its own callbacks. */
#pragma once

#include "capture/chunk.h"

typedef struct RsPort RsPort;

typedef enum {
  RS_PORT_CONNECTED,   /* bytes can flow */
  RS_PORT_PEER_LEFT,   /* the client of a listening port has gone, as clients do */
  RS_PORT_LOST,        /* unplugged or hung up; the port keeps trying to come back */
  RS_PORT_HUNG_UP,     /* closed in order, with no answer to the last bytes: a loss if one was due */
  RS_PORT_NOTICE,      /* only the message */
  RS_PORT_RETUNED,     /* the other end has kept another rate than rs_port_set_baud() asked for */
  RS_PORT_UNREACHABLE, /* the first connection failed; the port has given up */
  RS_PORT_DRAINED,     /* bytes that had to wait have all been written, or dropped with their peer */
} RsPortEvent;

typedef struct {
  guint baud;
  RsLineFormat line;
  gboolean listen_only; /* nothing can be written */
  /* `errors` are the RsLineErrors of data[0]. */
  void (*received) (const guint8 *data, gsize len, guint8 errors, gpointer user_data);
  /* `message` is a line for the user that names the port; NULL where there is nothing to tell. */
  void (*changed) (RsPortEvent event, const char *message, gpointer user_data);
  gpointer user_data;
  gconstpointer context; /* for a kind of port from outside capture/ */
  guint usual_tcp_port;  /* for tcp:HOST, or 0 */
} RsPortOptions;

/* `name` is a device's path, tcp:HOST[:PORT], rfc2217:HOST:PORT, listen:[HOST:]PORT or pty:PATH. */
RsPort *rs_port_open (const char *name, const RsPortOptions *options, GError **error);

/* rs_port_open(), or a function that knows more kinds of port. */
typedef RsPort *(*RsPortOpenFunc) (const char *name, const RsPortOptions *options, GError **error);

/* Whether this names a port, present or not, rather than a file. */
gboolean rs_port_is_port_name (const char *name);

/* As it was given, except that listen:0 and tcp:HOST tell the number that they got. */
const char *rs_port_name (const RsPort *port);
RsMedium rs_port_medium (const RsPort *port);

/* Whether it is a serial line at the far end of a network. */
gboolean rs_port_is_remote (const RsPort *port);

/* Whether the port has all that it needs from this side: it is connected, or it waits for a client. */
gboolean rs_port_is_ready (const RsPort *port);
gboolean rs_port_is_connected (const RsPort *port);

/* Counts the peers that it has had. */
guint rs_port_connections (const RsPort *port);

/* Gets ready for a request: connects again, or waits for a close that is about to come. Returns how long to
 * wait before asking again; or 0 once the port is ready, or cannot be made so. */
gint64 rs_port_prepare (RsPort *port);

/* Whether that can bring a lost peer back. */
gboolean rs_port_can_return (const RsPort *port);

/* The RsControlLines as of the last bytes received. */
guint8 rs_port_control_lines (const RsPort *port);

/* The rate that the line runs at now; on a pty, its other user chooses that. 0 where there is none. */
guint rs_port_baud (const RsPort *port);

/* Does nothing on a port that has no rate. */
gboolean rs_port_set_baud (RsPort *port, guint baud, GError **error);

/* Writes what it can at once, and keeps the rest; the caller bounds that, by rs_port_backlog(). Returns FALSE
 * if nobody is there to take the bytes. */
gboolean rs_port_write (RsPort *port, const guint8 *data, gsize len);
gsize rs_port_backlog (const RsPort *port);

/* While paused, input waits in the kernel. */
void rs_port_pause (RsPort *port, gboolean paused);

/* Delivers input that is already waiting, a buffer at most. Returns whether there was any. */
gboolean rs_port_poll (RsPort *port);

/* Cancels whatever is under way, and calls nothing back. */
void rs_port_free (RsPort *port);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsPort, rs_port_free)
