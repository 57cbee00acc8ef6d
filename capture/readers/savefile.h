/* The records of a pcap or pcapng file. */
#pragma once

#include "capture/readers/input.h"
#include "capture/readers/packet.h"

typedef struct RsSavefile RsSavefile;

gboolean rs_savefile_has_magic (const guint8 *head, gsize len);

/* Reads on from where the input stands, which should be its beginning. The input is borrowed. */
RsSavefile *rs_savefile_open (RsInput *input, GError **error);
void rs_savefile_free (RsSavefile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsSavefile, rs_savefile_free)

/* That of the first interface. In a pcapng it is -1 until the reading has passed one. */
int rs_savefile_link_type (const RsSavefile *file);

/* Returns FALSE at the end, with `error` set if the file is damaged or cut off there. */
gboolean rs_savefile_next (RsSavefile *file, RsPacket *packet, GError **error);
