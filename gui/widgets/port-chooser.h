/* An entry for any PORT, with a list of the serial devices that follows their plugging. It opens nothing, and
 * emits "changed" when its text does. */
#pragma once

#include "dissectors/protocol.h"

#include <gtk/gtk.h>

#define RS_TYPE_PORT_CHOOSER (rs_port_chooser_get_type ())
G_DECLARE_FINAL_TYPE (RsPortChooser, rs_port_chooser, RS, PORT_CHOOSER, GtkBox)

/* Without the spaces around it; NULL if it is empty. Free with g_free(). */
char *rs_port_chooser_dup_port (RsPortChooser *self);
void rs_port_chooser_set_port (RsPortChooser *self, const char *port);

/* What a screen reader calls it. */
void rs_port_chooser_set_label (RsPortChooser *self, const char *label);

/* Lists the simulator of this protocol too; NULL for none. */
void rs_port_chooser_offer_simulator (RsPortChooser *self, const RsProtocol *protocol);

/* Where sys and dev are; "/" at first. */
void rs_port_chooser_set_root (RsPortChooser *self, const char *root);
void rs_port_chooser_focus (RsPortChooser *self);
