#include "capture/readers/serial.h"

#include "capture/rtac.h"

#include <pcap/dlt.h>
#include <string.h>

enum {
  OFFSET_EVENT = offsetof (RsRtacHeader, event),
  OFFSET_CONTROL = offsetof (RsRtacHeader, control),
  HEADER_SIZE = sizeof (RsRtacHeader),
};

static const struct {
  RsDir dir;
  guint8 error;
  const char *error_name;
} events[RS_RTAC_N_EVENTS] = {
  [RS_RTAC_TX] = { RS_DIR_TX },
  [RS_RTAC_RX] = { RS_DIR_RX },
  [RS_RTAC_TX_END] = { RS_DIR_TX },
  [RS_RTAC_RX_END] = { RS_DIR_RX },
  [RS_RTAC_LOST] = { RS_DIR_UNKNOWN, RS_LINE_LOST, "lost data" },
  [RS_RTAC_COMPLETE] = { RS_DIR_UNKNOWN },
  [RS_RTAC_FRAMING] = { RS_DIR_UNKNOWN, RS_LINE_FRAMING, "a framing error" },
  [RS_RTAC_PARITY] = { RS_DIR_UNKNOWN, RS_LINE_PARITY, "a parity error" },
  [RS_RTAC_BREAK] = { RS_DIR_UNKNOWN, RS_LINE_BREAK, "a break" },
  [RS_RTAC_OVERFLOW] = { RS_DIR_UNKNOWN, RS_LINE_OVERRUN, "an overrun" },
};

typedef struct {
  RsFileReader base;
  RsInput *input;
  RsSavefile *file;
  int link_type;
  RsSettings settings;
  gboolean is_ours; /* rsdump wrote it, so an empty RX record has a meaning */
  char *text;       /* of the last RS_CHUNK_LOST */

  guint8 errors; /* waiting for the byte that they belong to */
  gint64 errors_time_ns;
  gboolean has_queued; /* a record gave two chunks, and this is the second */
  RsChunk queued;
  gboolean ended;
  GError *end_error;
  guint64 skipped;
} Serial;

gboolean
rs_serial_reads (int link_type)
{
  return link_type == DLT_RTAC_SERIAL || (link_type >= DLT_USER0 && link_type <= DLT_USER15);
}

void
rs_serial_sample (RsSample *sample, const RsReadOptions *options, const RsPacket *packet)
{
  gsize skip = packet->link_type == DLT_RTAC_SERIAL ? HEADER_SIZE : 0;

  if (packet->len <= skip)
    return;

  guint event = skip ? packet->data[OFFSET_EVENT] : RS_RTAC_COMPLETE;

  if (event != RS_RTAC_STATUS && event < RS_RTAC_N_EVENTS)
    rs_sample_add (sample, options, events[event].dir == RS_DIR_RX ? RS_DIR_RX : RS_DIR_TX,
                   packet->data + skip, packet->len - skip);
}

/* Takes `text`. */
static RsChunk
lost_chunk (Serial *self, RsDir dir, gint64 time_ns, char *text)
{
  g_free (self->text);
  self->text = text;
  return (RsChunk){ RS_CHUNK_LOST, dir, time_ns, (const guint8 *) text, strlen (text) };
}

static RsChunk
stranded_errors (Serial *self)
{
  GString *text = g_string_new (NULL);

  for (gsize i = 0; i < RS_RTAC_N_EVENTS; i++)
    if (self->errors & events[i].error)
      g_string_append_printf (text, "%s%s", text->len ? " and " : "the capture ends with ",
                              events[i].error_name);
  self->errors = 0;
  return lost_chunk (self, RS_DIR_UNKNOWN, self->errors_time_ns, g_string_free (text, FALSE));
}

static void
read_lost_port (Serial *self, RsChunk *chunk)
{
  RsDir dir = RS_DIR_UNKNOWN;
  gsize skip = 0;

  for (RsDir side = RS_DIR_TX; side <= RS_DIR_UNKNOWN; side++) {
    const char *prefix = rs_rtac_lost_prefix (side);

    if (chunk->len >= strlen (prefix) && memcmp (chunk->data, prefix, strlen (prefix)) == 0) {
      dir = side;
      skip = strlen (prefix);
    }
  }
  *chunk = lost_chunk (self, dir, chunk->time_ns,
                       rs_input_printable ((const char *) chunk->data + skip, (gssize) (chunk->len - skip)));
}

/* Makes `chunk` what a record without data stands for. Returns FALSE where that is nothing yet. */
static gboolean
read_bare_event (Serial *self, guint event, RsChunk *chunk)
{
  if (events[event].error) {
    self->errors |= events[event].error;
    self->errors_time_ns = chunk->time_ns;
    return FALSE;
  }
  if (event != RS_RTAC_STATUS && event != RS_RTAC_COMPLETE && !(event == RS_RTAC_RX && self->is_ours))
    return FALSE;
  chunk->kind = event == RS_RTAC_STATUS ? RS_CHUNK_CONTROL
                : event == RS_RTAC_RX   ? RS_CHUNK_NO_REPLY
                                        : RS_CHUNK_END;
  chunk->dir = RS_DIR_UNKNOWN;
  if (chunk->kind == RS_CHUNK_END && self->errors) {
    self->queued = *chunk;
    self->has_queued = TRUE;
    *chunk = stranded_errors (self);
  }
  return TRUE;
}

static gboolean
read_record (Serial *self, const RsPacket *packet, RsChunk *chunk)
{
  guint event = RS_RTAC_COMPLETE;

  *chunk = (RsChunk){ RS_CHUNK_DATA, RS_DIR_UNKNOWN, packet->time_ns, packet->data, packet->len };
  if (self->link_type == DLT_RTAC_SERIAL) {
    if (packet->len < HEADER_SIZE || (event = packet->data[OFFSET_EVENT]) >= RS_RTAC_N_EVENTS) {
      self->skipped++;
      return FALSE;
    }
    chunk->control = packet->data[OFFSET_CONTROL];
    chunk->data += HEADER_SIZE;
    chunk->len -= HEADER_SIZE;
    if (chunk->len == 0 && !packet->missing)
      return read_bare_event (self, event, chunk);
  }
  if (event == RS_RTAC_STATUS) {
    gboolean known = rs_settings_parse (chunk->data, chunk->len, &self->settings);

    *chunk = (RsChunk){ RS_CHUNK_SETTINGS, RS_DIR_UNKNOWN, packet->time_ns, .settings = &self->settings };
    self->is_ours |= known;
    self->skipped += !known;
    return known;
  }
  if (event == RS_RTAC_LOST) {
    read_lost_port (self, chunk);
    return TRUE;
  }
  chunk->dir = events[event].dir;
  if (G_UNLIKELY (packet->missing)) {
    char *text = g_strdup_printf ("the capture's snap length cut off %zu bytes", packet->missing);

    self->queued = lost_chunk (self, chunk->dir, packet->time_ns, text);
    self->has_queued = TRUE;
  }
  if (chunk->len == 0)
    return FALSE;
  chunk->errors = self->errors | events[event].error;
  self->errors = 0;
  return TRUE;
}

static gboolean
serial_next (RsFileReader *reader, RsChunk *chunk, GError **error)
{
  Serial *self = (Serial *) reader;
  RsPacket packet;

  while (!self->has_queued && !self->ended) {
    self->ended = !rs_savefile_next (self->file, &packet, &self->end_error);
    if (!self->ended && packet.link_type == self->link_type && read_record (self, &packet, chunk))
      return TRUE;
  }
  if (self->has_queued || self->errors) {
    *chunk = self->has_queued ? self->queued : stranded_errors (self);
    self->has_queued = FALSE;
    return TRUE;
  }
  if (self->skipped)
    rs_input_notice (self->input, "skipped %" G_GUINT64_FORMAT " record%s of an unknown kind", self->skipped,
                     self->skipped == 1 ? "" : "s");
  self->skipped = 0;
  if (self->end_error)
    g_propagate_error (error, g_steal_pointer (&self->end_error));
  return FALSE;
}

static void
serial_free (RsFileReader *reader)
{
  Serial *self = (Serial *) reader;

  rs_savefile_free (self->file);
  g_clear_error (&self->end_error);
  g_free (self->text);
  g_free (self);
}

RsFileReader *
rs_serial_open (RsInput *input, int link_type, GError **error)
{
  rs_input_end_survey (input);

  RsSavefile *file = rs_savefile_open (input, error);

  if (!file)
    return NULL;

  Serial *self = g_new0 (Serial, 1);

  self->base = (RsFileReader){ serial_next, serial_free };
  self->input = input;
  self->file = file;
  self->link_type = link_type;
  return &self->base;
}
