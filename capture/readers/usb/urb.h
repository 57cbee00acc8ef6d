/* What a packet of usbmon or USBPcap says of a USB request block (URB). Each URB is captured twice: when the
 * host submits it, with the data that go out, and when it completes, with those that came in. */
#pragma once

#include "capture/chunk.h"

#define RS_USB_IN 0x80 /* in an endpoint's address, and in a request's type */

typedef enum {
  RS_URB_OTHER,   /* shows only that the device is there */
  RS_URB_REQUEST, /* a control transfer begins: setup, and data to the device */
  RS_URB_ANSWER,  /* it ends: setup, status, and data from the device */
  RS_URB_WRITE,   /* a bulk transfer to the device begins: data */
  RS_URB_WRITTEN, /* it ends: status and accepted */
  RS_URB_READ,    /* a bulk transfer from the device ends: status, and data whatever the status */
} RsUrbKind;

typedef enum {
  RS_URB_DONE,
  RS_URB_CANCELLED, /* by the host, as when a port is closed */
  RS_URB_FAILED,
} RsUrbStatus;

typedef struct {
  guint16 bus, device;
} RsUsbAddress;

typedef struct {
  guint8 type, request;
  guint16 value, index, length;
} RsSetup;

typedef struct {
  RsUrbKind kind;
  RsUrbStatus status;
  guint64 id; /* used again once the URB has completed */
  gint64 time_ns;
  RsUsbAddress address;
  guint8 endpoint;
  RsSetup setup;
  const guint8 *data; /* in the packet */
  gsize len;
  gsize missing;  /* data that came after those bytes, and were not captured */
  gsize accepted; /* by the device, of a write that did not finish; 0 where the capture does not say */
} RsUrb;

static inline gboolean
rs_usb_address_equal (RsUsbAddress a, RsUsbAddress b)
{
  return a.bus == b.bus && a.device == b.device;
}
