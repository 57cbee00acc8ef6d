#include "capture/readers/tcp/network.h"

#include "capture/readers/tcp/reassembly.h"

typedef enum { STAGE_SETTINGS, STAGE_PACKETS, STAGE_DRAINING, STAGE_ENDED } Stage;

typedef struct {
  RsFileReader base;
  RsSavefile *file;
  RsConversation conversation;
  RsReassembly *reassembly;
  RsSettings settings;
  RsChunk postponed;
  gboolean has_postponed;
  Stage stage;
  gint64 now_ns;
  GError *end_error;
} Network;

static gboolean
read_packet (Network *self)
{
  RsPacket packet;
  RsSegment segment;
  RsDir dir;

  if (!rs_savefile_next (self->file, &packet, &self->end_error))
    return FALSE;
  self->now_ns = MAX (self->now_ns, packet.time_ns);
  if (rs_segment_parse (&packet, &segment) &&
      (dir = rs_conversation_dir (&self->conversation, &segment)) != RS_DIR_UNKNOWN)
    rs_reassembly_add (self->reassembly, dir, &segment);
  return TRUE;
}

/* With RFC 2217, the stream tells of the serial line behind it. The settings then go before the chunk. */
static gboolean
next_of_stream (Network *self, gint64 now_ns, RsChunk *chunk)
{
  if (self->has_postponed) {
    self->has_postponed = FALSE;
    *chunk = self->postponed;
    return TRUE;
  }
  if (!rs_reassembly_next (self->reassembly, now_ns, chunk))
    return FALSE;
  if (rs_reassembly_baud (self->reassembly) != self->settings.baud) {
    self->settings = (RsSettings){ rs_reassembly_baud (self->reassembly), .tx_stamps = RS_STAMPS_WRITTEN,
                                   .remote = TRUE, .guessed_dirs = self->settings.guessed_dirs };
    self->has_postponed = TRUE;
    self->postponed = *chunk;
    *chunk = (RsChunk){ RS_CHUNK_SETTINGS, RS_DIR_UNKNOWN, chunk->time_ns, .settings = &self->settings };
  }
  return TRUE;
}

static gboolean
network_next (RsFileReader *reader, RsChunk *chunk, GError **error)
{
  Network *self = (Network *) reader;

  if (self->stage == STAGE_SETTINGS) {
    self->stage = read_packet (self) ? STAGE_PACKETS : STAGE_DRAINING;
    *chunk = (RsChunk){ RS_CHUNK_SETTINGS, RS_DIR_UNKNOWN, self->now_ns, .settings = &self->settings };
    return TRUE;
  }
  while (self->stage == STAGE_PACKETS) {
    if (next_of_stream (self, self->now_ns, chunk))
      return TRUE;
    if (!read_packet (self))
      self->stage = STAGE_DRAINING;
  }
  if (next_of_stream (self, RS_TIME_NEVER, chunk))
    return TRUE;

  /* Other traffic shows for how long the capture went on listening. */
  gboolean ends_cleanly = self->stage == STAGE_DRAINING && !self->end_error;

  self->stage = STAGE_ENDED;
  *chunk = (RsChunk){ RS_CHUNK_END, RS_DIR_UNKNOWN, self->now_ns };
  if (self->end_error)
    g_propagate_error (error, g_steal_pointer (&self->end_error));
  return ends_cleanly;
}

static void
network_free (RsFileReader *reader)
{
  Network *self = (Network *) reader;

  rs_savefile_free (self->file);
  rs_reassembly_free (self->reassembly);
  g_clear_error (&self->end_error);
  g_free (self);
}

RsFileReader *
rs_network_open (RsInput *input, const RsConversation *conversation, GError **error)
{
  rs_input_end_survey (input);

  RsSavefile *file = rs_savefile_open (input, error);

  if (!file)
    return NULL;

  Network *self = g_new0 (Network, 1);

  self->base = (RsFileReader){ network_next, network_free };
  self->file = file;
  self->conversation = *conversation;
  self->reassembly = rs_reassembly_new ();
  self->settings = (RsSettings){ .medium = RS_MEDIUM_NETWORK, .guessed_dirs = !conversation->is_sure };
  return &self->base;
}
