/* One record of a pcap or pcapng file. */
#pragma once

#include "capture/chunk.h"

/* `data` lasts until the next packet is read. */
typedef struct {
  gint64 time_ns;
  const guint8 *data;
  gsize len;
  gsize missing; /* what the snap length cut off */
  int link_type; /* one of libpcap's DLT_ values */
  guint interface;
  gboolean big_endian; /* for a header that is in the byte order of the machine that captured it */
} RsPacket;
