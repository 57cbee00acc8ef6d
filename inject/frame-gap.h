/* The silence that rsdump leaves before it sends. Modbus RTU demands it between two frames, and it also lets
 * an RS-485 driver leave the line. */
#pragma once

#include "capture/settings.h"

#define RS_FRAME_GAP_MIN_NS 1750000

static inline gint64
rs_frame_gap_ns (const RsSettings *settings)
{
  /* Modbus's specification counts 11 bits to a character, and fixes the gap above 19200 baud. */
  gint64 char_ns =
      settings->baud ? MAX (rs_settings_char_ns (settings), 11 * RS_NS_PER_S / settings->baud) : 0;

  return MAX (char_ns * 7 / 2, RS_FRAME_GAP_MIN_NS);
}
