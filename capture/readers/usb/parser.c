#include "capture/readers/usb/parser.h"

#include "capture/readers/integers.h"
#include "capture/readers/usb/duplicates.h"

#include <pcap/dlt.h>

#define REQUESTS_KEPT 64 /* control transfers under way at once, on all buses */
#define SETUP_SIZE 8

/* Both formats number the kinds of transfer alike. */
enum { TRANSFER_CONTROL = 2, TRANSFER_BULK = 3 };

/* Offsets in usbmon's header, which link type 220 pads. */
enum {
  MON_EVENT = 8,
  MON_TRANSFER = 9,
  MON_ENDPOINT = 10,
  MON_DEVICE = 11,
  MON_BUS = 12,
  MON_NO_SETUP = 14,
  MON_STATUS = 28,
  MON_LENGTH = 32,
  MON_CAPTURED = 36,
  MON_SETUP = 40,
  MON_SIZE = 48,
  MON_PADDED_SIZE = 64,
};

/* Linux's numbers, negated in the status. */
enum { MON_EPERM = 1, MON_ENOENT = 2, MON_ECONNRESET = 104, MON_EREMOTEIO = 121 };

/* Offsets in USBPcap's header, which is little-endian and begins with its own length. */
enum {
  WIN_ID = 2,
  WIN_STATUS = 10,
  WIN_COMPLETES = 16,
  WIN_BUS = 17,
  WIN_DEVICE = 19,
  WIN_ENDPOINT = 21,
  WIN_TRANSFER = 22,
  WIN_LENGTH = 23,
  WIN_SIZE = 27,
  WIN_STAGE = 27, /* of a control transfer only */
};
enum { STAGE_SETUP, STAGE_DATA };

#define WIN_ERROR 0x80000000
#define WIN_CANCELLED 0xC0010000

typedef struct {
  guint64 id;
  RsUsbAddress address;
  RsSetup setup;
} Request;

struct RsUrbParser {
  RsDuplicates *duplicates;
  Request requests[REQUESTS_KEPT]; /* a ring, since a completion does not repeat its setup */
  guint64 requests_count;
};

gboolean
rs_urb_reads (int link_type)
{
  return link_type == DLT_USB_LINUX || link_type == DLT_USB_LINUX_MMAPPED || link_type == DLT_USBPCAP;
}

RsUrbParser *
rs_urb_parser_new (void)
{
  RsUrbParser *parser = g_new0 (RsUrbParser, 1);

  parser->duplicates = rs_duplicates_new ();
  return parser;
}

void
rs_urb_parser_free (RsUrbParser *parser)
{
  rs_duplicates_free (parser->duplicates);
  g_free (parser);
}

static void
begin_request (RsUrbParser *parser, const guint8 *setup, RsUrb *urb)
{
  urb->kind = RS_URB_REQUEST;
  urb->setup = (RsSetup){ setup[0], setup[1], rs_le16 (setup + 2), rs_le16 (setup + 4), rs_le16 (setup + 6) };
  parser->requests[parser->requests_count++ % REQUESTS_KEPT] = (Request){ urb->id, urb->address, urb->setup };
}

static void
continue_request (const RsUrbParser *parser, RsUrbKind kind, RsUrb *urb)
{
  for (guint64 age = 1; age <= MIN (parser->requests_count, REQUESTS_KEPT); age++) {
    const Request *request = &parser->requests[(parser->requests_count - age) % REQUESTS_KEPT];

    if (request->id == urb->id && rs_usb_address_equal (request->address, urb->address)) {
      urb->kind = kind;
      urb->setup = request->setup;
      return;
    }
  }
}

static RsUrbKind
bulk_kind (guint8 endpoint, gboolean completes)
{
  if (endpoint & RS_USB_IN)
    return completes ? RS_URB_READ : RS_URB_OTHER;
  return completes ? RS_URB_WRITTEN : RS_URB_WRITE;
}

/* The packet holds up to `length` bytes of data from `offset` on. */
static void
set_data (RsUrb *urb, const RsPacket *packet, gsize offset, gsize length)
{
  offset = MIN (offset, packet->len);
  urb->data = packet->data + offset;
  urb->len = MIN (packet->len - offset, length);
  urb->missing = length - urb->len;
}

static RsUrbStatus
usbmon_status (gint64 status)
{
  /* EREMOTEIO is only a read that was shorter than its buffer. */
  if (status == 0 || status == -MON_EREMOTEIO)
    return RS_URB_DONE;
  return status == -MON_EPERM || status == -MON_ENOENT || status == -MON_ECONNRESET ? RS_URB_CANCELLED
                                                                                    : RS_URB_FAILED;
}

static gboolean
parse_usbmon (RsUrbParser *parser, const RsPacket *packet, RsUrb *urb)
{
  const guint8 *header = packet->data;

  if (packet->len < MON_SIZE)
    return FALSE;

  /* The events are 'S' for submitted, 'C' for completed, and 'E' for refused at once. */
  gboolean completes = header[MON_EVENT] != 'S', big_endian = packet->big_endian;
  gsize size = packet->link_type == DLT_USB_LINUX ? MON_SIZE : MON_PADDED_SIZE;
  gsize length = header[MON_EVENT] == 'E' ? 0 : rs_get32 (header + MON_LENGTH, big_endian);

  urb->id = rs_get64 (header, big_endian);
  urb->address = (RsUsbAddress){ rs_get16 (header + MON_BUS, big_endian), header[MON_DEVICE] };
  urb->endpoint = header[MON_ENDPOINT];
  if (completes)
    urb->status = usbmon_status ((gint32) rs_get32 (header + MON_STATUS, big_endian));
  if (completes == ((urb->endpoint & RS_USB_IN) != 0)) {
    /* The kernel has a limit of its own, before the snap length. */
    set_data (urb, packet, size, MIN (length, rs_get32 (header + MON_CAPTURED, big_endian)));
    urb->missing = length - urb->len;
  } else if (completes) {
    urb->accepted = length;
  }
  if (rs_duplicates_check (parser->duplicates, urb, completes, packet->interface))
    return FALSE;
  if (header[MON_TRANSFER] == TRANSFER_BULK)
    urb->kind = bulk_kind (urb->endpoint, completes);
  else if (header[MON_TRANSFER] == TRANSFER_CONTROL && completes)
    continue_request (parser, RS_URB_ANSWER, urb);
  else if (header[MON_TRANSFER] == TRANSFER_CONTROL && !header[MON_NO_SETUP])
    begin_request (parser, header + MON_SETUP, urb);
  return TRUE;
}

/* Before USBPcap 1.5, the data of a request came in a packet of their own, after the setup. */
static void
parse_usbpcap_control (RsUrbParser *parser, guint stage, RsUrb *urb)
{
  if (stage != STAGE_SETUP) {
    continue_request (parser, RS_URB_ANSWER, urb);
    if (urb->kind == RS_URB_ANSWER && stage == STAGE_DATA && !(urb->setup.type & RS_USB_IN))
      urb->kind = RS_URB_REQUEST;
  } else if (urb->len >= SETUP_SIZE) {
    begin_request (parser, urb->data, urb);
    urb->data += SETUP_SIZE;
    urb->len -= SETUP_SIZE;
    if (!(urb->setup.type & RS_USB_IN) && urb->setup.length > 0 && urb->len + urb->missing == 0)
      urb->kind = RS_URB_OTHER;
  }
}

static gboolean
parse_usbpcap (RsUrbParser *parser, const RsPacket *packet, RsUrb *urb)
{
  const guint8 *header = packet->data;

  if (packet->len < WIN_SIZE || rs_le16 (header) < WIN_SIZE)
    return FALSE;

  gboolean completes = header[WIN_COMPLETES] & 1;
  guint32 status = rs_le32 (header + WIN_STATUS); /* anything at all, until the URB completes */

  urb->id = rs_get64 (header + WIN_ID, FALSE);
  urb->address = (RsUsbAddress){ rs_le16 (header + WIN_BUS), rs_le16 (header + WIN_DEVICE) };
  urb->endpoint = header[WIN_ENDPOINT];
  if (completes && status & WIN_ERROR)
    urb->status = status == WIN_CANCELLED ? RS_URB_CANCELLED : RS_URB_FAILED;
  set_data (urb, packet, rs_le16 (header), rs_le32 (header + WIN_LENGTH));
  if (header[WIN_TRANSFER] == TRANSFER_BULK)
    urb->kind = bulk_kind (urb->endpoint, completes);
  else if (header[WIN_TRANSFER] == TRANSFER_CONTROL && packet->len > WIN_STAGE)
    parse_usbpcap_control (parser, header[WIN_STAGE], urb);
  return TRUE;
}

gboolean
rs_urb_parse (RsUrbParser *parser, const RsPacket *packet, RsUrb *urb)
{
  *urb = (RsUrb){ .time_ns = packet->time_ns, .data = packet->data };
  if (packet->link_type == DLT_USBPCAP)
    return parse_usbpcap (parser, packet, urb);
  return rs_urb_reads (packet->link_type) && parse_usbmon (parser, packet, urb);
}
