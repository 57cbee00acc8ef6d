/* The records of pcap's link type 250, RTAC serial, as rsdump writes and reads them. */
#pragma once

#include "capture/chunk.h"

typedef enum {
  RS_RTAC_STATUS,
  RS_RTAC_TX,
  RS_RTAC_RX,
  RS_RTAC_TX_END,
  RS_RTAC_RX_END,
  RS_RTAC_LOST,
  RS_RTAC_COMPLETE,
  RS_RTAC_FRAMING,
  RS_RTAC_PARITY,
  RS_RTAC_BREAK,
  RS_RTAC_OVERFLOW,
  RS_RTAC_N_EVENTS,
} RsRtacEvent;

/* Before each record's data. */
typedef struct {
  guint32 seconds_be;
  guint32 microseconds_be;
  guint8 event;
  guint8 control;
  guint8 footer[2];
} RsRtacHeader;

/* What the text of an RS_RTAC_LOST begins with. */
static inline const char *
rs_rtac_lost_prefix (RsDir dir)
{
  return dir == RS_DIR_TX ? "tx " : dir == RS_DIR_RX ? "rx " : "both ";
}
