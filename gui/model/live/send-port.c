#include "gui/model/live/send-port.h"

struct RsSendPort {
  RsMailbox *mailbox;
  RsConnection *connection;
  const RsProtocols *protocols; /* these three are the connection's */
  char *name, *settings;
};

RsSendPort *
rs_send_port_new (RsNewsFunc func, gpointer user_data)
{
  RsSendPort *port = g_new0 (RsSendPort, 1);

  port->mailbox = rs_mailbox_new (func, user_data);
  return port;
}

void
rs_send_port_free (RsSendPort *port)
{
  rs_send_port_close (port);
  rs_mailbox_close (port->mailbox);
  g_free (port);
}

static char *
describe (const RsPipelineSetup *setup)
{
  const RsEngineOptions *stated = &setup->stated;
  g_autofree char *format =
      rs_settings_format (&(RsSettings){ stated->baud, stated->line, .timeout_ms = stated->timeout_ms });

  return g_strjoin (" ", format, stated->protocol ? stated->protocol->name : "", NULL);
}

gboolean
rs_send_port_is_open_on (const RsSendPort *port, const char *name)
{
  return port->connection && g_strcmp0 (name, port->name) == 0;
}

gboolean
rs_send_port_is_set_up (const RsSendPort *port, const RsPipelineSetup *setup)
{
  g_autofree char *settings = describe (setup);

  return rs_send_port_is_open_on (port, setup->port) && port->protocols == setup->stated.protocols &&
         g_str_equal (settings, port->settings);
}

RsConnection *
rs_send_port_connect (RsSendPort *port, const RsPipelineSetup *setup, GError **error)
{
  if (!rs_send_port_is_set_up (port, setup)) {
    rs_send_port_close (port);
    port->protocols = setup->stated.protocols;
    port->name = g_strdup (setup->port);
    port->settings = describe (setup);
    port->connection = rs_connection_open (setup, NULL, NULL, port->mailbox, error);
  }
  return port->connection;
}

RsConnection *
rs_send_port_connection (const RsSendPort *port)
{
  return port->connection;
}

void
rs_send_port_close (RsSendPort *port)
{
  if (port->connection)
    rs_connection_close (g_steal_pointer (&port->connection));
  g_clear_pointer (&port->name, g_free);
  g_clear_pointer (&port->settings, g_free);
}
