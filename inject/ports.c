/* The simulator sits at the far end of a socket pair, so that its port behaves like any other. */
#include "inject/ports.h"

#include "capture/port-kind.h"
#include "inject/simulator.h"

#include <errno.h>
#include <gio/gio.h>
#include <sys/socket.h>
#include <unistd.h>

#define PREFIX "sim:"

typedef struct {
  int fds[2];
  guint baud;
  RsPort *far_end;
  RsSimulator *simulator;
} Cable;

static void
on_request (const guint8 *data, gsize len, guint8 errors, gpointer state)
{
  Cable *cable = state;

  rs_simulator_hear (cable->simulator, data, len, cable->baud);
}

static void
on_reply (const guint8 *data, gsize len, gpointer state)
{
  Cable *cable = state;

  if (rs_port_backlog (cable->far_end) == 0)
    rs_port_write (cable->far_end, data, len);
}

static void
ignore_change (RsPortEvent event, const char *message, gpointer state)
{
}

static gboolean
set_baud (gpointer state, guint baud, GError **error)
{
  ((Cable *) state)->baud = baud;
  return TRUE;
}

static guint
get_baud (gpointer state)
{
  return ((Cable *) state)->baud;
}

static void
free_cable (gpointer state)
{
  Cable *cable = state;

  rs_simulator_free (cable->simulator);
  rs_port_free (cable->far_end);
  close (cable->fds[0]);
  close (cable->fds[1]);
  g_free (cable);
}

static void
free_nothing (gpointer state)
{
}

static gboolean
parse_name (const RsProtocols *protocols, const char *name, RsSimulatorOptions *options, GError **error)
{
  if (rs_simulator_options_parse (options, protocols, name + strlen (PREFIX), error))
    return TRUE;
  g_prefix_error (error, "%s: ", name);
  return FALSE;
}

static RsPort *
open_simulator (const char *name, const RsPortOptions *options, GError **error)
{
  static const RsPortKind near_kind = {
    .is_socket = TRUE, .set_baud = set_baud, .baud = get_baud, .free = free_cable
  };
  static const RsPortKind far_kind = { .is_socket = TRUE, .free = free_nothing };
  RsSimulatorOptions wanted = { 0 };
  g_autofree Cable *cable = g_new0 (Cable, 1);

  if (!parse_name (options->context, name, &wanted, error))
    return NULL;
  if (socketpair (AF_UNIX, SOCK_STREAM | SOCK_NONBLOCK | SOCK_CLOEXEC, 0, cable->fds) != 0) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_FAILED, "%s: %s", name, g_strerror (errno));
    return NULL;
  }

  RsPortOptions far_options = { .received = on_request, .changed = ignore_change, .user_data = cable };
  RsPort *port = rs_port_new (&near_kind, cable, name, RS_MEDIUM_VIRTUAL, options);

  cable->baud = options->baud;
  cable->simulator = rs_simulator_new (&wanted, on_reply, cable);
  cable->far_end = rs_port_new (&far_kind, NULL, name, RS_MEDIUM_VIRTUAL, &far_options);
  rs_port_attach (cable->far_end, cable->fds[1]);
  rs_port_attach (port, cable->fds[0]);
  rs_simulator_greet (cable->simulator);
  cable = NULL;
  return port;
}

static RsPort *
open_any (const char *name, const RsPortOptions *options, GError **error)
{
  return g_str_has_prefix (name, PREFIX) ? open_simulator (name, options, error)
                                         : rs_port_open (name, options, error);
}

void
rs_any_port_prepare (RsLiveOptions *options, const RsProtocols *protocols, const RsProtocol *protocol)
{
  options->open_port = open_any;
  options->port_context = protocols;
  options->usual_baud = protocol ? protocol->baud : 0;
  options->usual_tcp_port = protocol ? protocol->tcp_port : 0;
  if (protocol && !options->settings.line.data_bits)
    rs_line_format_parse (protocol->line_format, &options->settings.line);
}

gboolean
rs_any_port_is_name (const char *name)
{
  return g_str_has_prefix (name, PREFIX) || rs_port_is_port_name (name);
}

char *
rs_any_port_protocol_word (const char *name)
{
  const char *word = name && g_str_has_prefix (name, PREFIX) ? name + strlen (PREFIX) : NULL;

  return word ? g_strndup (word, strcspn (word, ",")) : NULL;
}

const RsProtocol *
rs_any_port_protocol (const RsProtocols *protocols, const char *name, GError **error)
{
  RsSimulatorOptions options = { 0 };

  if (name && g_str_has_prefix (name, PREFIX))
    parse_name (protocols, name, &options, error);
  return options.protocol;
}

gboolean
rs_any_port_is_native (const RsPort *port, const RsProtocol *protocol)
{
  g_autofree char *number = g_strdup_printf (":%u", protocol->tcp_port);

  return rs_port_medium (port) == RS_MEDIUM_NETWORK && g_str_has_suffix (rs_port_name (port), number);
}
