/* The client's side of RFC 2217, by which a serial server's rate and line format are set over its TCP
 * connection. It reads, writes and reports through the port that it is part of. */
#pragma once

#include "capture/port.h"

typedef struct RsRfc2217 RsRfc2217;

/* The negotiation is over. `failure` says why the server is of no use, or is NULL. */
typedef void (*RsNegotiatedFunc) (const char *failure, gpointer user_data);

RsRfc2217 *rs_rfc2217_new (RsPort *port, const RsPortOptions *options, RsNegotiatedFunc negotiated,
                           gpointer user_data);
void rs_rfc2217_free (RsRfc2217 *client);

/* The port has a new connection. */
void rs_rfc2217_start (RsRfc2217 *client);

/* The connection is gone. Returns what the server wrote before the negotiation was over, which is as a rule
 * its reason for hanging up. That is plain text, and lasts until the next start. */
const char *rs_rfc2217_stop (RsRfc2217 *client);

void rs_rfc2217_decode (RsRfc2217 *client, const guint8 *data, gsize len);

/* Whether the server has yet to confirm the settings. */
gboolean rs_rfc2217_is_busy (const RsRfc2217 *client);

/* Asks for the rate. If the server then keeps another, the port reports RS_PORT_RETUNED, and asking for the
 * same again fails. */
gboolean rs_rfc2217_set_baud (RsRfc2217 *client, guint baud, GError **error);
guint rs_rfc2217_baud (const RsRfc2217 *client);
guint8 rs_rfc2217_control_lines (const RsRfc2217 *client);
