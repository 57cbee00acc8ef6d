#include "gui/model/live/send-port.h"

struct RsSendPort {
  RsMailbox *mailbox;
  RsConnection *connection;
  char *settings; /* of the connection */
};

RsSendPort *
rs_send_port_new (RsNewsFunc func, gpointer user_data)
{
  RsSendPort *send_port = g_new0 (RsSendPort, 1);

  send_port->mailbox = rs_mailbox_new (func, user_data);
  return send_port;
}

void
rs_send_port_free (RsSendPort *send_port)
{
  rs_send_port_close (send_port);
  rs_mailbox_close (send_port->mailbox);
  g_free (send_port);
}

RsConnection *
rs_send_port_connect (RsSendPort *send_port, const RsProtocols *protocols, const RsConnectionSetup *setup,
                      GError **error)
{
  g_autofree char *format =
      rs_settings_format (&(RsSettings){ setup->baud, setup->line, .timeout_ms = setup->timeout_ms });
  g_autofree char *settings =
      g_strjoin (" ", format, setup->protocol ? setup->protocol->name : "", setup->port, NULL);

  if (send_port->connection && g_str_equal (settings, send_port->settings))
    return send_port->connection;
  rs_send_port_close (send_port);
  send_port->settings = g_steal_pointer (&settings);
  send_port->connection = rs_connection_open (protocols, setup, NULL, NULL, send_port->mailbox, error);
  return send_port->connection;
}

RsConnection *
rs_send_port_connection (const RsSendPort *send_port)
{
  return send_port->connection;
}

void
rs_send_port_close (RsSendPort *send_port)
{
  if (send_port->connection)
    rs_connection_close (g_steal_pointer (&send_port->connection));
  g_clear_pointer (&send_port->settings, g_free);
}
