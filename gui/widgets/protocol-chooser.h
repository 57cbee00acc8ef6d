/* A button with a list of protocols to search, grouped by maker. It emits "chosen" when the user picks one.
 */
#pragma once

#include "dissectors/protocols.h"

#include <gtk/gtk.h>

#define RS_TYPE_PROTOCOL_CHOOSER (rs_protocol_chooser_get_type ())
G_DECLARE_FINAL_TYPE (RsProtocolChooser, rs_protocol_chooser, RS, PROTOCOL_CHOOSER, GtkBox)

/* `none`, a static string, names the choice of no protocol. The choice stays if the set has its name. */
void rs_protocol_chooser_fill (RsProtocolChooser *self, const RsProtocols *protocols, const char *none);
const RsProtocol *rs_protocol_chooser_get (RsProtocolChooser *self);

/* Takes the one of that name from its own set, and emits nothing. */
void rs_protocol_chooser_set (RsProtocolChooser *self, const RsProtocol *protocol);
