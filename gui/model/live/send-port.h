/* A connection for sending alone, beside a file or a passive capture. It opens on first use and then stays
 * open, so that a simulated display keeps its state and a real port its control lines. */
#pragma once

#include "gui/model/live/connection.h"

typedef struct RsSendPort RsSendPort;

/* `func` gets the news of each connection in turn. */
RsSendPort *rs_send_port_new (RsNewsFunc func, gpointer user_data);
void rs_send_port_free (RsSendPort *port);

/* The connection that is open or, if that has another port, protocol or settings, a new one. It stays the
 * send port's. */
RsConnection *rs_send_port_connect (RsSendPort *port, const RsPipelineSetup *setup, GError **error);

/* Whether it is open on that port, which may be NULL; and whether it is open with all those settings. */
gboolean rs_send_port_is_open_on (const RsSendPort *port, const char *name);
gboolean rs_send_port_is_set_up (const RsSendPort *port, const RsPipelineSetup *setup);

/* NULL while it is closed. */
RsConnection *rs_send_port_connection (const RsSendPort *port);
void rs_send_port_close (RsSendPort *port);
