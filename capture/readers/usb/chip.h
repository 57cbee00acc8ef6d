/* What differs between USB serial chips: how to know one, how its line is set, and how it wraps received
 * bytes. All of them send what is written to their bulk endpoint as it is. */
#pragma once

#include "capture/readers/usb/descriptor.h"

/* The first byte of a request: its direction, who defines it, and whether it names an interface. */
enum {
  RS_SETUP_CLASS_OUT = 0x21,
  RS_SETUP_CLASS_IN = 0xA1,
  RS_SETUP_VENDOR_OUT = 0x40,
  RS_SETUP_VENDOR_IN = 0xC0,
  RS_SETUP_TO_INTERFACE = 0x01,
};

/* One port of a chip. All zero is one of which nothing is known. */
typedef struct {
  guint baud;
  RsLineFormat line;
  gboolean is_bypassed;                /* its pins are used for something else, such as JTAG */
  guint packet_size;                   /* of the endpoint that it receives on */
  guint8 escape, escape_state, errors; /* for events among a CP210x's data */
} RsUart;

/* `len` is at least 1, and `errors` are the RsLineErrors of data[0]. */
typedef void (*RsReceiveFunc) (const guint8 *data, gsize len, guint8 errors, gpointer user_data);

typedef struct {
  const char *name;
  gboolean (*is_model) (const RsUsbModel *model);
  /* Whether this request is particular enough to identify the chip. */
  gboolean (*is_shown_by) (const RsSetup *setup);
  /* The interface that a request is for. NULL where the chip has one port. */
  guint (*interface_of) (const RsSetup *setup);
  /* Takes any RS_URB_REQUEST for this port. */
  void (*obey) (RsUart *uart, const RsUrb *urb, const RsUsbModel *model);
  /* Gives out the line's bytes in an RS_URB_READ, and returns how many more the capture lacks. NULL where the
   * data are just those bytes. */
  gsize (*unwrap) (RsUart *uart, const RsUrb *urb, RsReceiveFunc func, gpointer user_data);
} RsChip;

extern const RsChip rs_ftdi_chip, rs_ch340_chip, rs_cp210x_chip, rs_pl2303_chip, rs_cdc_chip;

/* From the codes that most chips share: parity 0 to 4 is N, O, E, M, S, and stop 0 to 2 is 1, 1.5, 2 bits. */
RsLineFormat rs_chip_line_format (guint data_bits, guint parity, guint stop);

/* The rate that was asked for, given the one that a divisor makes; 0 for an impossible one. */
guint rs_chip_baud (double made);

/* Whether each packet of a read could begin with FTDI's two status bytes. */
gboolean rs_ftdi_has_status (const RsUrb *urb);
