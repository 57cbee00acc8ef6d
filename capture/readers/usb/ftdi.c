/* FTDI's FT232, FT2232, FT4232 and FT-X. Every packet from the chip begins with its modem status and its line
 * status, and it sends those alone when it has nothing else. */
#include "capture/readers/rates.h"
#include "capture/readers/usb/chip.h"

#define VENDOR 0x0403
#define STATUS_SIZE 2

enum { MODEM_CONTROL = 1, SET_BAUD = 3, SET_FORMAT = 4, SET_BIT_MODE = 11 };
enum { MODE_UART = 0x00, MODE_CBUS = 0x20 /* drives spare pins beside the UART */ };
enum { STATUS_FULL_SPEED = 1, STATUS_HIGH_SPEED = 2 }; /* the low half of the modem status */
enum { RELEASE_FT2232C = 0x0500, RELEASE_FT232R = 0x0600, RELEASE_FT_X = 0x1000 };

static gboolean
is_model (const RsUsbModel *model)
{
  return model->vendor == VENDOR;
}

static gboolean
is_shown_by (const RsSetup *setup)
{
  guint low = setup->value & 0xFF;

  if (setup->type != RS_SETUP_VENDOR_OUT || setup->length != 0 || (setup->index & 0xFF) > 4)
    return FALSE;
  return (setup->request == SET_FORMAT && (low == 7 || low == 8)) ||
         (setup->request == SET_BAUD && rs_standard_rate_near (3e6 / MAX (setup->value & 0x3FFF, 1))) ||
         (setup->request == MODEM_CONTROL && setup->value & 0x0300 && !(setup->value & ~0x0303));
}

/* Ports A to D are 1 to 4, and 0 is the only one. */
static guint
interface_of (const RsSetup *setup)
{
  return MAX (setup->index & 0xFFU, 1) - 1;
}

/* The divisor has 14 whole bits, then three that stand for its eighths, then one for the faster clock. */
static double
rate_of (guint value, guint top_bits)
{
  static const guint8 eighths[] = { 0, 4, 2, 1, 3, 5, 6, 7 };
  guint code = value | (top_bits & 1) << 16;
  double divisor = code == 0 ? 1 : code == 1 ? 1.5 : (code & 0x3FFF) + eighths[code >> 14] / 8.0;

  return (top_bits & 2 ? 12e6 : 3e6) / divisor;
}

/* The divisor's top bits are in the index: above the port's number, or in place of it on the older chips with
 * one port. So an index of 1 reads both ways, and drivers for the FT-X use both. */
static guint
baud_of (const RsSetup *setup, const RsUsbModel *model)
{
  double as_port = rate_of (setup->value, setup->index >> 8), as_bit = rate_of (setup->value, 1);

  if (setup->index != 1)
    return rs_chip_baud (as_port);
  if (is_model (model) && model->release != RELEASE_FT_X)
    return rs_chip_baud (model->release <= RELEASE_FT232R && model->release != RELEASE_FT2232C ? as_bit
                                                                                               : as_port);
  return rs_chip_baud (!rs_standard_rate_near (as_port) && rs_standard_rate_near (as_bit) ? as_bit : as_port);
}

static void
obey (RsUart *uart, const RsUrb *urb, const RsUsbModel *model)
{
  guint value = urb->setup.value;

  if (urb->setup.type != RS_SETUP_VENDOR_OUT)
    return;
  if (urb->setup.request == SET_BAUD)
    uart->baud = baud_of (&urb->setup, model);
  else if (urb->setup.request == SET_FORMAT)
    uart->line = rs_chip_line_format (value & 0xFF, value >> 8 & 7, value >> 11 & 7);
  else if (urb->setup.request == SET_BIT_MODE)
    uart->is_bypassed = value >> 8 != MODE_UART && value >> 8 != MODE_CBUS;
}

static gsize
packet_size_of (const RsUrb *urb)
{
  return urb->len > 0 && (urb->data[0] & 0x0F) == STATUS_HIGH_SPEED ? 512 : 64;
}

gboolean
rs_ftdi_has_status (const RsUrb *urb)
{
  gsize size = packet_size_of (urb);

  for (gsize at = 0; at < urb->len; at += size)
    if ((urb->data[at] & 0x0F) != (size == 64 ? STATUS_FULL_SPEED : STATUS_HIGH_SPEED))
      return FALSE;
  return (urb->len + urb->missing) % size != 1;
}

/* How many of the first `len` bytes of a read came from the line. */
static gsize
count_data (gsize len, gsize size)
{
  return len / size * (size - STATUS_SIZE) + MAX (len % size, STATUS_SIZE) - STATUS_SIZE;
}

/* The status does not say which byte was damaged. It is taken to be the last, as Linux does for a break. The
 * errors of a packet without data are old ones, repeated. */
static gsize
unwrap (RsUart *uart, const RsUrb *urb, RsReceiveFunc func, gpointer user_data)
{
  gsize size = uart->packet_size > STATUS_SIZE ? uart->packet_size : packet_size_of (urb);

  for (gsize at = 0; at + STATUS_SIZE < urb->len; at += size) {
    const guint8 *data = urb->data + at + STATUS_SIZE;
    gsize len = MIN (size, urb->len - at) - STATUS_SIZE;
    guint8 errors = rs_line_errors_of_status (urb->data[at + 1]), damage = errors & ~RS_LINE_OVERRUN;

    if (damage && len > 1) {
      func (data, len - 1, errors & RS_LINE_OVERRUN, user_data);
      func (data + len - 1, 1, damage, user_data);
    } else {
      func (data, len, errors, user_data);
    }
  }
  return count_data (urb->len + urb->missing, size) - count_data (urb->len, size);
}

const RsChip rs_ftdi_chip = { "FTDI", is_model, is_shown_by, interface_of, obey, unwrap };
