/* Serial captures in pcap: link type 250 (RTAC serial), and bare bytes in the user types 147 to 162. */
#pragma once

#include "capture/readers/choice.h"
#include "capture/readers/file-reader.h"
#include "capture/readers/savefile.h"

gboolean rs_serial_reads (int link_type);

/* Adds the data of a record, if it has any. */
void rs_serial_sample (RsSample *sample, const RsReadOptions *options, const RsPacket *packet);

/* Reads the records of one link type, and passes over any others. */
RsFileReader *rs_serial_open (RsInput *input, int link_type, GError **error);
