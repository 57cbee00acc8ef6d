#include "capture/readers/usb/chip.h"

#include "capture/readers/rates.h"

RsLineFormat
rs_chip_line_format (guint data_bits, guint parity, guint stop)
{
  if (data_bits < 5 || data_bits > 8 || parity > 4 || stop > 2)
    return (RsLineFormat){ 0 };
  return (RsLineFormat){ data_bits, "NOEMS"[parity], stop ? 2 : 1 };
}

guint
rs_chip_baud (double made)
{
  guint standard = rs_standard_rate_near (made);

  return standard ? standard : made <= RS_BAUD_MAX ? (guint) made : 0;
}
