/* Chooses what to read of a pcap or pcapng file: its serial records, a TCP conversation or a USB adapter. */
#pragma once

#include "capture/readers/file-reader.h"

RsFileReader *rs_pcap_open (RsInput *input, GError **error);
