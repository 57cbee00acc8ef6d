/* Every kind of PORT: those of capture/port.h, and sim:PROTOCOL[,OPTION=VALUE]..., the simulated display. */
#pragma once

#include "capture/live.h"
#include "dissectors/protocols.h"

/* Lets a source open any of them, with the usual rate, line format and TCP port of `protocol`, which may be
 * NULL. The source borrows the set. */
void rs_any_port_prepare (RsLiveOptions *options, const RsProtocols *protocols, const RsProtocol *protocol);

/* Whether this names a port, present or not, rather than a file. */
gboolean rs_any_port_is_name (const char *name);

/* The PROTOCOL of a sim: port, as it is written; NULL for any other port, or none. Free with g_free(). */
char *rs_any_port_protocol_word (const char *name);

/* The protocol that a sim: port names, or NULL. The error is set only for a sim: port that is wrong. */
const RsProtocol *rs_any_port_protocol (const RsProtocols *protocols, const char *name, GError **error);

/* Whether the port is a TCP connection to the protocol's own port number, and so not to a serial server. */
gboolean rs_any_port_is_native (const RsPort *port, const RsProtocol *protocol);
