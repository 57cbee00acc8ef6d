#include "capture/readers/usb/adapter.h"

#include "capture/readers/savefile.h"
#include "capture/readers/usb/parser.h"
#include "capture/readers/usb/queue.h"

#include <string.h>

typedef struct {
  RsFileReader base;
  RsInput *input;
  RsSavefile *file;
  RsUrbParser *parser;
  RsUsbQueue *queue;
  RsUsbPort port;
  GArray *stays;
  guint64 urbs, urbs_surveyed;

  RsUsbAddress address; /* of the current stay */
  RsUart uart;
  RsUart uart_before; /* the last request, which may yet fail */
  guint64 request_id;
  RsSettings settings; /* the last that were given out */
  gboolean has_begun, told_of_bypass, has_ended;
  gint64 urb_ns;    /* the time of the URB in hand */
  gint64 latest_ns; /* of any packet */
  gint64 failed_ns; /* of a failed read with no data since, or -1 */
  GError *end_error;
} Adapter;

/* Goes before anything that the line carried. Drivers pass through several settings as they open and close a
 * port, and an adapter may be unplugged when all is over; neither matters unless data follow. */
static void
catch_up (Adapter *self)
{
  RsSettings *settings = &self->settings;

  if (self->has_begun && self->failed_ns >= 0)
    rs_usb_queue_push_loss (self->queue, RS_DIR_RX, self->failed_ns,
                            "a read from the adapter failed; it may have been unplugged");
  self->failed_ns = -1;
  if (self->has_begun && settings->baud == self->uart.baud &&
      memcmp (&settings->line, &self->uart.line, sizeof settings->line) == 0)
    return;
  self->has_begun = TRUE;
  *settings = (RsSettings){ self->uart.baud, self->uart.line, .tx_stamps = RS_STAMPS_WRITTEN };
  rs_usb_queue_push (self->queue,
                     &(RsChunk){ RS_CHUNK_SETTINGS, RS_DIR_UNKNOWN, self->urb_ns, .settings = settings });
}

static void
report_missing (Adapter *self, RsDir dir, gsize count)
{
  if (count == 0)
    return;
  catch_up (self);
  rs_usb_queue_push_loss (self->queue, dir, self->urb_ns, "the capture's snap length cut off %zu byte%s",
                          count, count == 1 ? "" : "s");
}

static void
receive (const guint8 *data, gsize len, guint8 errors, gpointer user_data)
{
  Adapter *self = user_data;

  catch_up (self);
  rs_usb_queue_push (self->queue, &(RsChunk){ RS_CHUNK_DATA, RS_DIR_RX, self->urb_ns, data, len, errors });
}

static void
take_read (Adapter *self, const RsUrb *urb)
{
  const RsChip *chip = self->port.chip;
  gsize missing = urb->missing;

  if (chip && chip->unwrap)
    missing = chip->unwrap (&self->uart, urb, receive, self);
  else if (urb->len > 0)
    receive (urb->data, urb->len, 0, self);
  report_missing (self, RS_DIR_RX, missing);
  if (urb->status == RS_URB_FAILED && self->failed_ns < 0)
    self->failed_ns = urb->time_ns;
}

static void
take_bulk (Adapter *self, const RsUrb *urb)
{
  if (self->uart.is_bypassed) {
    if (!self->told_of_bypass)
      rs_input_notice (self->input, "leaving out what the adapter carried in a bit-bang or MPSSE mode");
    self->told_of_bypass = TRUE;
  } else if (urb->kind == RS_URB_READ) {
    take_read (self, urb);
  } else if (urb->kind == RS_URB_WRITTEN && self->has_begun) {
    rs_usb_queue_end_write (self->queue, urb);
  } else if (urb->kind == RS_URB_WRITE && urb->len + urb->missing > 0) {
    catch_up (self);
    rs_usb_queue_push_write (self->queue, urb);
    report_missing (self, RS_DIR_TX, urb->missing);
  }
}

static void
take_control (Adapter *self, const RsUrb *urb)
{
  const RsChip *chip = self->port.chip;
  int interface = self->port.interface;

  if (!chip || (chip->interface_of && interface != RS_USB_ANY_INTERFACE &&
                interface != (int) chip->interface_of (&urb->setup)))
    return;
  if (urb->kind == RS_URB_REQUEST) {
    self->uart_before = self->uart;
    self->request_id = urb->id;
    chip->obey (&self->uart, urb, &self->port.model);
  } else if (urb->status != RS_URB_DONE && urb->id == self->request_id) {
    self->uart = self->uart_before;
  }
}

static gboolean
is_ours (const Adapter *self, const RsUrb *urb, guint64 number)
{
  for (guint i = 0; i < self->stays->len; i++) {
    const RsUsbStay *stay = &g_array_index (self->stays, RsUsbStay, i);

    if (rs_usb_address_equal (stay->address, urb->address) && number >= stay->first_urb &&
        number < stay->end_urb)
      return TRUE;
  }
  return FALSE;
}

/* The survey of a pipe has seen only its beginning, and cannot have known of devices that come later. */
static void
watch_newcomers (Adapter *self, const RsUrb *urb, guint64 number)
{
  const RsUsbModel *ours = &self->port.model;
  RsUsbStay *stay = &g_array_index (self->stays, RsUsbStay, self->stays->len - 1);
  RsUsbModel model;

  if (!rs_usb_model_parse (urb, &model) || urb->address.device == 0)
    return;

  gboolean is_alike = ours->is_known ? ours->vendor == model.vendor && ours->product == model.product
                                     : !self->port.chip || self->port.chip->is_model (&model);

  if (is_ours (self, urb, number) && !is_alike && ours->is_known)
    stay->end_urb = number;
  else if (!is_ours (self, urb, number) && is_alike)
    rs_input_notice (self->input,
                     "the device at USB %u.%u came too late to be chosen from a pipe; if it is the adapter, "
                     "plugged in again, save the capture and name the file",
                     urb->address.bus, urb->address.device);
}

static void
take_urb (Adapter *self, const RsUrb *urb)
{
  guint64 number = self->urbs++;

  if (number >= self->urbs_surveyed)
    watch_newcomers (self, urb, number);
  if (urb->kind == RS_URB_OTHER || !is_ours (self, urb, number))
    return;
  if (!rs_usb_address_equal (urb->address, self->address)) {
    self->address = urb->address;
    self->uart = self->uart_before = (RsUart){ .packet_size = self->port.pipes.packet_size };
  }
  self->urb_ns = urb->time_ns;
  if (urb->kind == RS_URB_REQUEST || urb->kind == RS_URB_ANSWER)
    take_control (self, urb);
  else if (urb->endpoint == self->port.pipes.in || urb->endpoint == self->port.pipes.out)
    take_bulk (self, urb);
}

static void
read_packet (Adapter *self)
{
  RsPacket packet;
  RsUrb urb;

  self->has_ended = !rs_savefile_next (self->file, &packet, &self->end_error);
  if (!self->has_ended) {
    self->latest_ns = MAX (self->latest_ns, packet.time_ns);
    if (rs_urb_parse (self->parser, &packet, &urb))
      take_urb (self, &urb);
  } else if (!self->end_error) {
    /* Other traffic shows for how long the capture went on listening, unless the adapter was gone. */
    gint64 end_ns = self->failed_ns >= 0 ? self->failed_ns : self->latest_ns;

    rs_usb_queue_push (self->queue, &(RsChunk){ RS_CHUNK_END, RS_DIR_UNKNOWN, end_ns });
  }
}

static gboolean
adapter_next (RsFileReader *reader, RsChunk *chunk, GError **error)
{
  Adapter *self = (Adapter *) reader;

  while (!rs_usb_queue_pop (self->queue, self->port.shows_write_ends && !self->has_ended, chunk)) {
    if (self->has_ended) {
      if (self->end_error)
        g_propagate_error (error, g_steal_pointer (&self->end_error));
      return FALSE;
    }
    read_packet (self);
  }
  return TRUE;
}

static void
adapter_free (RsFileReader *reader)
{
  Adapter *self = (Adapter *) reader;

  rs_savefile_free (self->file);
  rs_urb_parser_free (self->parser);
  rs_usb_queue_free (self->queue);
  g_array_unref (self->stays);
  g_clear_error (&self->end_error);
  g_free (self);
}

RsFileReader *
rs_adapter_open (RsInput *input, const RsAdapter *adapter, GError **error)
{
  rs_input_end_survey (input);

  RsSavefile *file = rs_savefile_open (input, error);

  if (!file)
    return NULL;

  Adapter *self = g_new0 (Adapter, 1);

  self->base = (RsFileReader){ adapter_next, adapter_free };
  self->input = input;
  self->file = file;
  self->parser = rs_urb_parser_new ();
  self->queue = rs_usb_queue_new ();
  self->port = adapter->port;
  self->stays = g_array_copy (adapter->stays);
  self->urbs_surveyed = adapter->urbs_surveyed;
  self->failed_ns = -1;
  return &self->base;
}
