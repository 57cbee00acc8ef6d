/* The packets of a pcapng file. libpcap reads one only while all its interfaces have the same link type and
 * snap length, and does not say which of them a packet came from. */
#pragma once

#include "capture/readers/packet.h"
#include "capture/readers/window.h"

typedef struct RsPcapng RsPcapng;

/* The window is borrowed, and stands at a section header. */
RsPcapng *rs_pcapng_new (RsWindow *window);
void rs_pcapng_free (RsPcapng *file);

/* That of the first interface; -1 until one has been read. */
int rs_pcapng_link_type (const RsPcapng *file);

/* Returns FALSE at the end. `damage` is then NULL, "truncated", or another static text on what is wrong. */
gboolean rs_pcapng_next (RsPcapng *file, RsPacket *packet, const char **damage);
