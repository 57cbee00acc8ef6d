#include "capture/readers/usb/device.h"

#define SETUP_NOT_STANDARD 0x60
#define ENDPOINTS 16
#define YOUNG_TRANSFERS 32 /* an endpoint is ranked at each of its first transfers */

enum { CLASS_NONE = 0x00, CLASS_CDC = 0x02, CLASS_COMPOSITE = 0xEF, CLASS_VENDOR = 0xFF };

/* The more particular first. */
static const RsChip *const chips[] = { &rs_ch340_chip, &rs_cp210x_chip, &rs_pl2303_chip,
                                       &rs_ftdi_chip,  &rs_cdc_chip,    NULL };

static const RsUsbEndpoint *
endpoint_at (const RsUsbDevice *device, guint8 address)
{
  return &device->endpoints[address & RS_USB_IN ? RS_DIR_RX : RS_DIR_TX][address % ENDPOINTS];
}

static void
add_request (RsUsbDevice *device, const RsUrb *urb)
{
  const RsChip *chip;

  device->has_requests = TRUE;
  for (guint i = 0; (chip = chips[i]); i++) {
    guint32 interface = 1U << (chip->interface_of ? chip->interface_of (&urb->setup) % 32 : 0);
    RsUart uart = { 0 };

    if (chip->is_shown_by (&urb->setup)) {
      device->chips_shown |= 1U << i;
      device->interfaces_set |= interface;
    }
    chip->obey (&uart, urb, &device->descriptors.model);
    device->interfaces_bypassed |= uart.is_bypassed ? interface : 0;
  }
}

void
rs_usb_device_add (RsUsbDevice *device, const RsUrb *urb, const RsReadOptions *options)
{
  guint number = urb->endpoint % ENDPOINTS;

  device->last_ns = MAX (device->last_ns, urb->time_ns);
  device->shows_write_ends |= urb->kind == RS_URB_WRITTEN;
  rs_usb_descriptors_add (&device->descriptors, urb);
  if (urb->kind == RS_URB_REQUEST && urb->setup.type & SETUP_NOT_STANDARD)
    add_request (device, urb);
  if ((urb->kind == RS_URB_WRITE || urb->kind == RS_URB_READ) && number > 0) {
    rs_usb_endpoint_add (&device->endpoints[urb->kind == RS_URB_READ ? RS_DIR_RX : RS_DIR_TX][number], urb,
                         options);
    device->has_data |= urb->len + urb->missing > 0;
  }
}

void
rs_usb_device_free (RsUsbDevice *device)
{
  for (guint number = 0; number < ENDPOINTS; number++) {
    rs_usb_endpoint_clear (&device->endpoints[RS_DIR_TX][number]);
    rs_usb_endpoint_clear (&device->endpoints[RS_DIR_RX][number]);
  }
  g_free (device);
}

static const RsChip *
chip_by_model (const RsUsbDevice *device)
{
  const RsChip *chip;

  for (guint i = 0; (chip = chips[i]) && !chip->is_model (&device->descriptors.model); i++)
    continue;
  return chip;
}

gboolean
rs_usb_device_is_convincing (const RsUsbDevice *device, const RsUrb *urb, const RsReadOptions *options)
{
  const RsUsbEndpoint *endpoint = endpoint_at (device, urb->endpoint);

  if (urb->kind != RS_URB_WRITE || endpoint->foreign > 0)
    return FALSE;
  if (device->chips_shown || chip_by_model (device))
    return TRUE;
  return (endpoint->transfers < YOUNG_TRANSFERS ? rs_sample_rank (&endpoint->plain, options)
                                                : endpoint->plain.rank) == RS_RANK_KNOWN;
}

/* Names the chip behind the vendor's own interfaces, or behind all where none is described. */
static RsUsbPort
identify (const RsUsbDevice *device, const RsReadOptions *options)
{
  RsUsbPort port = { chip_by_model (device), .model = device->descriptors.model,
                     .shows_write_ends = device->shows_write_ends };
  gboolean may_be_ftdi = TRUE, has_status = FALSE;
  const RsChip *chip;

  if (port.chip)
    return port;
  for (guint number = 1; number < ENDPOINTS; number++) {
    may_be_ftdi &= device->endpoints[RS_DIR_RX][number].without_status == 0;
    has_status |= number % 2 == 1 && rs_usb_endpoint_is_ftdi (&device->endpoints[RS_DIR_RX][number], options);
  }
  for (guint i = 0; !port.chip && (chip = chips[i]); i++)
    if (device->chips_shown & 1U << i && (chip != &rs_ftdi_chip || may_be_ftdi)) {
      port.chip = chip;
      port.evidence = "requests";
    }
  if (!port.chip && may_be_ftdi && has_status) {
    port.chip = &rs_ftdi_chip;
    port.evidence = "status bytes";
  }
  return port;
}

/* A bit for each endpoint that carried data which may be a line's. */
static guint
find_endpoints (const RsUsbDevice *device, RsDir dir, const RsUsbPort *identity)
{
  gboolean is_sure = identity->chip && !identity->evidence;
  guint numbers = 0;

  for (guint number = 1; number < ENDPOINTS; number++) {
    const RsUsbEndpoint *endpoint = &device->endpoints[dir][number];

    if (endpoint->transfers > 0 && (is_sure || !rs_usb_endpoint_is_foreign (endpoint)))
      numbers |= 1U << number;
  }
  return numbers;
}

/* FTDI's ports read on 1, 3, 5 and 7, and each writes on the next. Other makers' read and write on the same
 * number, or else on numbers that are near. */
static RsUsbConfig
guess_config (const RsUsbDevice *device, const RsUsbPort *identity)
{
  gboolean is_ftdi = identity->chip == &rs_ftdi_chip;
  guint ins = find_endpoints (device, RS_DIR_RX, identity),
        outs = find_endpoints (device, RS_DIR_TX, identity);
  RsUsbPipes by_number[ENDPOINTS] = { 0 };
  RsUsbConfig config = { 0 };

  for (int distance = is_ftdi; distance < (is_ftdi ? 2 : ENDPOINTS); distance++)
    for (int out = 1; out < ENDPOINTS; out++)
      for (int in = out - distance; in <= out + (is_ftdi ? 0 : distance); in += MAX (2 * distance, 1))
        if (in > 0 && outs & 1U << out && ins & 1U << in) {
          by_number[out] = (RsUsbPipes){ RS_USB_IN | in, out };
          outs &= ~(1U << out);
          ins &= ~(1U << in);
        }
  for (guint number = 1; number < ENDPOINTS; number++) {
    RsUsbPipes *pipes = &by_number[number];

    if (!pipes->out)
      *pipes = (RsUsbPipes){ ins & 1U << number ? RS_USB_IN | number : 0, outs & 1U << number ? number : 0 };
    pipes->interface = (number - 1) / 2;
    if (pipes->in || pipes->out)
      config.pipes[config.count++] = *pipes;
  }
  return config;
}

/* Without descriptors, the ports that carried data are matched in order with the interfaces that were set. */
static int
guess_interface (const RsUsbDevice *device, guint index, guint count)
{
  int interfaces[32];
  guint found = 0;

  for (int i = 0; i < 32; i++)
    if (device->interfaces_set & 1U << i)
      interfaces[found++] = i;
  if (found == count)
    return interfaces[index];
  return found == 0 && count == 1 ? RS_USB_ANY_INTERFACE : RS_USB_UNKNOWN_INTERFACE;
}

/* Whether it could be an adapter that was opened before the capture began. */
static gboolean
is_featureless (const RsUsbDevice *device)
{
  const RsUsbDescriptors *descriptors = &device->descriptors;

  for (guint number = 1; number < ENDPOINTS; number++)
    if (rs_usb_endpoint_is_foreign (&device->endpoints[RS_DIR_TX][number]) ||
        rs_usb_endpoint_is_foreign (&device->endpoints[RS_DIR_RX][number]))
      return FALSE;
  return !device->has_requests && descriptors->configs_count == 0 &&
         (!descriptors->model.is_known || descriptors->model.device_class == CLASS_CDC);
}

/* Returns FALSE if the port is to be left out. */
static gboolean
rank_port (const RsUsbDevice *device, const RsReadOptions *options, RsUsbPort *port)
{
  const RsUsbEndpoint *out = endpoint_at (device, port->pipes.out),
                      *in = endpoint_at (device, port->pipes.in);
  const RsSample *received = port->chip == &rs_ftdi_chip ? &in->unwrapped : &in->plain;
  RsRank tx = rs_sample_rank (&out->plain, options), rx = rs_sample_rank (received, options);
  gboolean is_sure = port->chip && !port->evidence;

  port->rank = MAX (tx, rx);
  if (port->chip == &rs_ftdi_chip && device->interfaces_bypassed & 1U << port->pipes.interface % 32)
    port->rank = port->rank == RS_RANK_KNOWN ? RS_RANK_LIKELY : RS_RANK_NONE;
  else if (port->chip)
    port->rank = MAX (port->rank, RS_RANK_LIKELY);
  else if (rs_usb_endpoint_is_heavy (out) || rs_usb_endpoint_is_heavy (in))
    port->rank = RS_RANK_NONE;
  else if (port->rank < RS_RANK_KNOWN)
    port->rank = is_featureless (device) && out->transfers > 0 ? RS_RANK_POSSIBLE : RS_RANK_NONE;
  return out->plain.bytes + received->bytes > 0 &&
         (is_sure || !(rs_usb_endpoint_is_foreign (out) || rs_usb_endpoint_is_foreign (in)));
}

static gboolean
may_be_serial (const RsUsbModel *model)
{
  return model->device_class == CLASS_NONE || model->device_class == CLASS_CDC ||
         model->device_class == CLASS_COMPOSITE || model->device_class == CLASS_VENDOR;
}

guint
rs_usb_device_find_ports (const RsUsbDevice *device, const RsReadOptions *options,
                          RsUsbPort ports[RS_USB_PORTS_MAX])
{
  const RsUsbConfig *described = rs_usb_descriptors_config (&device->descriptors);

  if (!device->has_data || (!described && !may_be_serial (&device->descriptors.model)))
    return 0;

  RsUsbPort identity = identify (device, options);
  RsUsbConfig config = described ? *described : guess_config (device, &identity);
  gboolean has_acm = FALSE;
  guint count = 0;

  for (guint i = 0; i < config.count; i++)
    has_acm |= config.pipes[i].is_acm;
  for (guint i = 0; i < config.count; i++) {
    RsUsbPort *port = &ports[count];

    *port = identity;
    port->pipes = config.pipes[i];
    /* An ACM port's requests say nothing of the device's other functions, such as a debugger. */
    if (has_acm) {
      port->chip = port->pipes.is_acm ? &rs_cdc_chip : NULL;
      port->evidence = NULL;
    }
    if (described && config.count == 1)
      port->interface = RS_USB_ANY_INTERFACE;
    else if (described || port->chip == &rs_ftdi_chip)
      port->interface = port->pipes.interface;
    else
      port->interface = guess_interface (device, i, config.count);
    count += rank_port (device, options, port);
  }
  return count;
}
