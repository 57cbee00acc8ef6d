/* Silicon Labs' CP2101 to CP2108. If the driver names an escape byte, they report events among the data. */
#include "capture/readers/integers.h"
#include "capture/readers/usb/chip.h"

#define VENDOR 0x10C4
#define DIVIDED_CLOCK 3686400.0

enum {
  ENABLE = 0x00,
  SET_DIVISOR = 0x01,
  SET_FORMAT = 0x03,
  GET_STATUS = 0x10,
  SET_FLOW = 0x13,
  EMBED_EVENTS = 0x15,
  SET_BAUD = 0x1E,
};

/* What the next byte is. After the escape comes a code: 0 for the escape byte itself, or one of the first
 * three of these. */
enum { AT_DATA, AT_STATUS_OF_BYTE, AT_LINE_STATUS, AT_MODEM_STATUS, AT_CODE, AT_DAMAGED_BYTE };

static gboolean
is_model (const RsUsbModel *model)
{
  return model->vendor == VENDOR && model->product >= 0xEA60 && model->product <= 0xEA7F;
}

static gboolean
is_shown_by (const RsSetup *setup)
{
  guint data_bits = setup->value >> 8;

  if (setup->type == (RS_SETUP_VENDOR_IN | RS_SETUP_TO_INTERFACE))
    return setup->request == GET_STATUS && (setup->length == 19 || setup->length == 20);
  return setup->type == (RS_SETUP_VENDOR_OUT | RS_SETUP_TO_INTERFACE) &&
         ((setup->request == SET_BAUD && setup->length == 4) ||
          (setup->request == SET_FLOW && setup->length == 16) ||
          (setup->request == SET_FORMAT && setup->length == 0 && data_bits >= 5 && data_bits <= 8));
}

static guint
interface_of (const RsSetup *setup)
{
  return setup->index & 0xFF;
}

static void
obey (RsUart *uart, const RsUrb *urb, const RsUsbModel *model)
{
  guint request = urb->setup.request, value = urb->setup.value;

  if ((urb->setup.type & ~RS_SETUP_TO_INTERFACE) != RS_SETUP_VENDOR_OUT)
    return;
  if (request == SET_BAUD) {
    uart->baud = urb->len >= 4 && rs_le32 (urb->data) <= RS_BAUD_MAX ? rs_le32 (urb->data) : 0;
  } else if (request == SET_DIVISOR && value > 0) {
    uart->baud = rs_chip_baud (DIVIDED_CLOCK / value);
  } else if (request == SET_FORMAT) {
    uart->line = rs_chip_line_format (value >> 8, value >> 4 & 0x0F, value & 0x0F);
  } else if (request == EMBED_EVENTS || (request == ENABLE && value == 0)) {
    uart->escape = value;
    uart->escape_state = AT_DATA;
  }
}

/* Returns TRUE if `byte` is, or has become, one from the line. */
static gboolean
unescape (RsUart *uart, guint8 *byte)
{
  guint state = uart->escape_state;

  uart->escape_state = AT_DATA;
  if (state == AT_DATA && *byte == uart->escape) {
    uart->escape_state = AT_CODE;
    return FALSE;
  }
  if (state == AT_CODE && *byte == 0) {
    *byte = uart->escape;
    return TRUE;
  }
  if (state == AT_CODE && *byte <= AT_MODEM_STATUS)
    uart->escape_state = *byte;
  else if (state == AT_CODE)
    uart->errors |= RS_LINE_LOST;
  else if (state == AT_STATUS_OF_BYTE || state == AT_LINE_STATUS)
    uart->errors |= rs_line_errors_of_status (*byte);
  if (state == AT_STATUS_OF_BYTE)
    uart->escape_state = AT_DAMAGED_BYTE;
  return state == AT_DATA || state == AT_DAMAGED_BYTE;
}

static gsize
unwrap (RsUart *uart, const RsUrb *urb, RsReceiveFunc func, gpointer user_data)
{
  if (!uart->escape && urb->len > 0)
    func (urb->data, urb->len, 0, user_data);
  for (gsize i = 0; uart->escape && i < urb->len; i++) {
    guint8 byte = urb->data[i];

    if (unescape (uart, &byte)) {
      func (&byte, 1, uart->errors, user_data);
      uart->errors = 0;
    }
  }
  if (urb->missing)
    uart->escape_state = AT_DATA;
  return urb->missing;
}

const RsChip rs_cp210x_chip = { "CP210x", is_model, is_shown_by, interface_of, obey, unwrap };
