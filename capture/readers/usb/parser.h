/* Reads the packets of usbmon and USBPcap as URBs. */
#pragma once

#include "capture/readers/packet.h"
#include "capture/readers/usb/urb.h"

typedef struct RsUrbParser RsUrbParser;

gboolean rs_urb_reads (int link_type);

RsUrbParser *rs_urb_parser_new (void);
void rs_urb_parser_free (RsUrbParser *parser);

/* Give it every packet in order. Returns FALSE for one that is no URB, or repeats an earlier packet. */
gboolean rs_urb_parse (RsUrbParser *parser, const RsPacket *packet, RsUrb *urb);
