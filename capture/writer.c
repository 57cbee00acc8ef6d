#include "capture/writer.h"

#include "capture/ring.h"
#include "capture/rtac.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <pcap/pcap.h>
#include <string.h>
#include <unistd.h>

#define SNAP_LENGTH 65535
#define PCAP_FILE_HEADER_SIZE 24
#define PCAP_RECORD_HEADER_SIZE 16

typedef struct {
  RsRtacHeader header;
  guint8 data[SNAP_LENGTH - sizeof (RsRtacHeader)];
} Record;

struct RsWriter {
  RsWriteOptions options;
  RsRing *ring; /* NULL unless the files rotate */
  char *path;
  pcap_t *pcap;
  pcap_dumper_t *dumper;
  char *settings; /* repeated at the top of each file */
  guint64 size;
  gint64 first_ns; /* of the traffic in this file, or RS_TIME_NEVER */
  GError *failure; /* a file with a hole in it takes no more */
  Record record;
};

static const char *
advice_for (int code)
{
  switch (code) {
  case ENOSPC:
  case EDQUOT:
    return "the disk is full; make room or save somewhere else";
  case EFBIG:
    return "the file has reached the largest size allowed; save in several files";
  case ENOENT:
    return "there is no such folder; create it or save somewhere else";
  case EACCES:
  case EROFS:
    return "permission denied; save in a folder that you may write to";
  case ENOTTY:
    return "this is a port or a terminal; name a file";
  case EISDIR:
    return "this is a folder; name a file in it";
  default:
    return g_strerror (code);
  }
}

static void
fail (RsWriter *writer, int code)
{
  if (!writer->failure)
    writer->failure =
        g_error_new (G_IO_ERROR, g_io_error_from_errno (code), "%s: cannot save the capture: %s",
                     g_str_equal (writer->path, "-") ? "standard output" : writer->path, advice_for (code));
}

static gboolean
is_sound (const RsWriter *writer, GError **error)
{
  if (writer->failure)
    g_propagate_error (error, g_error_copy (writer->failure));
  return !writer->failure;
}

static FILE *
open_stream (const char *path)
{
  /* Standard output is copied, since libpcap closes what it is given. */
  int fd = g_str_equal (path, "-") ? fcntl (STDOUT_FILENO, F_DUPFD_CLOEXEC, 0)
                                   : open (path, O_WRONLY | O_CREAT | O_TRUNC | O_NOCTTY | O_CLOEXEC, 0666);

  /* A slip such as `-w /dev/ttyUSB0` must not make a tap transmit. */
  if (fd >= 0 && isatty (fd)) {
    close (fd);
    errno = ENOTTY;
    return NULL;
  }

  return fd < 0 ? NULL : fdopen (fd, "wb");
}

static void
flush_file (RsWriter *writer)
{
  if (!writer->failure && pcap_dump_flush (writer->dumper) != 0)
    fail (writer, errno);
}

static void
open_file (RsWriter *writer)
{
  if (writer->ring) {
    g_free (writer->path);
    writer->path = rs_ring_next (writer->ring);
  }

  FILE *stream = open_stream (writer->path);

  writer->dumper = stream ? pcap_dump_fopen (writer->pcap, stream) : NULL;
  if (!writer->dumper) {
    fail (writer, errno);
    return;
  }
  writer->size = PCAP_FILE_HEADER_SIZE;
  writer->first_ns = RS_TIME_NEVER;
  if (writer->ring)
    rs_ring_prune (writer->ring, &writer->failure);
  flush_file (writer);
}

static void
close_file (RsWriter *writer)
{
  flush_file (writer);
  g_clear_pointer (&writer->dumper, pcap_dump_close);
}

static void
put_record (RsWriter *writer, const RsChunk *chunk, RsRtacEvent event, const void *data, gsize len)
{
  Record *record = &writer->record;
  guint32 seconds = chunk->time_ns / RS_NS_PER_S;
  guint32 nanoseconds = chunk->time_ns % RS_NS_PER_S;
  guint32 size = offsetof (Record, data) + MIN (len, sizeof record->data);
  struct pcap_pkthdr header = { .ts = { seconds, nanoseconds }, .caplen = size, .len = size };

  if (writer->failure)
    return;
  record->header.seconds_be = GUINT32_TO_BE (seconds);
  record->header.microseconds_be = GUINT32_TO_BE (nanoseconds / 1000);
  record->header.event = event;
  record->header.control = chunk->control;
  if (len)
    memcpy (record->data, data, size - offsetof (Record, data));
  pcap_dump ((u_char *) writer->dumper, &header, (const u_char *) record);
  /* pcap_dump() reports nothing. */
  if (ferror (pcap_dump_file (writer->dumper)))
    fail (writer, errno);
  writer->size += PCAP_RECORD_HEADER_SIZE + size;
}

static void
put_event (RsWriter *writer, const RsChunk *chunk, RsRtacEvent event, const char *text)
{
  if (!writer->options.data_only)
    put_record (writer, chunk, event, text, strlen (text));
}

static gboolean
is_due (const RsWriter *writer, gint64 time_ns)
{
  const RsWriteOptions *options = &writer->options;

  if (writer->first_ns == RS_TIME_NEVER)
    return FALSE;
  return (options->rotate_bytes && writer->size >= options->rotate_bytes) ||
         (options->rotate_seconds && time_ns - writer->first_ns >= options->rotate_seconds * RS_NS_PER_S);
}

/* Only traffic starts a new file, so that a quiet line cannot push the last traffic out of the ring. */
static void
rotate_if_due (RsWriter *writer, const RsChunk *chunk)
{
  if (is_due (writer, chunk->time_ns)) {
    close_file (writer);
    if (!writer->failure)
      open_file (writer);
    if (writer->settings)
      put_event (writer, chunk, RS_RTAC_STATUS, writer->settings);
  }
  writer->first_ns = MIN (writer->first_ns, chunk->time_ns);
}

static void
put_data (RsWriter *writer, const RsChunk *chunk)
{
  static const RsRtacEvent data_events[] = {
    [RS_DIR_TX] = RS_RTAC_TX, [RS_DIR_RX] = RS_RTAC_RX, [RS_DIR_UNKNOWN] = RS_RTAC_COMPLETE
  };
  static const struct {
    RsLineErrors error;
    RsRtacEvent event;
  } error_events[] = {
    { RS_LINE_LOST, RS_RTAC_LOST },        { RS_LINE_FRAMING, RS_RTAC_FRAMING },
    { RS_LINE_PARITY, RS_RTAC_PARITY },    { RS_LINE_BREAK, RS_RTAC_BREAK },
    { RS_LINE_OVERRUN, RS_RTAC_OVERFLOW },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (error_events); i++)
    if (chunk->errors & error_events[i].error)
      put_event (writer, chunk, error_events[i].event, "");
  for (gsize done = 0; done < chunk->len; done += sizeof writer->record.data)
    put_record (writer, chunk, data_events[chunk->dir], chunk->data + done, chunk->len - done);
}

static void
put_lost (RsWriter *writer, const RsChunk *chunk)
{
  g_autofree char *text = g_strdup_printf ("%s%.*s", rs_rtac_lost_prefix (chunk->dir), (int) chunk->len,
                                           (const char *) chunk->data);

  put_event (writer, chunk, RS_RTAC_LOST, text);
}

RsWriter *
rs_writer_open (const char *path, const RsWriteOptions *options, GError **error)
{
  gboolean rotates = options->rotate_bytes || options->rotate_seconds;

  if (rotates && g_str_equal (path, "-")) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                 "standard output cannot be rotated; name a file");
    return NULL;
  }

  RsWriter *writer = g_new0 (RsWriter, 1);

  writer->options = *options;
  writer->path = g_strdup (path);
  writer->ring = rotates ? rs_ring_new (path, options->ring_files) : NULL;
  writer->pcap =
      pcap_open_dead_with_tstamp_precision (DLT_RTAC_SERIAL, SNAP_LENGTH, PCAP_TSTAMP_PRECISION_NANO);
  open_file (writer);
  if (!writer->failure)
    return writer;
  rs_writer_close (writer, error);
  return NULL;
}

gboolean
rs_writer_write (RsWriter *writer, const RsChunk *chunk, GError **error)
{
  switch (chunk->kind) {
  case RS_CHUNK_DATA:
    rotate_if_due (writer, chunk);
    put_data (writer, chunk);
    break;
  case RS_CHUNK_LOST:
    rotate_if_due (writer, chunk);
    put_lost (writer, chunk);
    break;
  case RS_CHUNK_SETTINGS:
    g_free (writer->settings);
    writer->settings = rs_settings_format (chunk->settings);
    put_event (writer, chunk, RS_RTAC_STATUS, writer->settings);
    break;
  case RS_CHUNK_CONTROL:
    put_event (writer, chunk, RS_RTAC_STATUS, "");
    break;
  case RS_CHUNK_END:
    put_event (writer, chunk, RS_RTAC_COMPLETE, "");
    break;
  case RS_CHUNK_NO_REPLY:
    put_event (writer, chunk, RS_RTAC_RX, "");
    break;
  case RS_CHUNK_TICK:
    break;
  }
  return is_sound (writer, error);
}

gboolean
rs_writer_flush (RsWriter *writer, GError **error)
{
  flush_file (writer);
  return is_sound (writer, error);
}

gboolean
rs_writer_close (RsWriter *writer, GError **error)
{
  close_file (writer);

  gboolean sound = is_sound (writer, error);

  g_clear_pointer (&writer->ring, rs_ring_free);
  g_clear_error (&writer->failure);
  pcap_close (writer->pcap);
  g_free (writer->settings);
  g_free (writer->path);
  g_free (writer);
  return sound;
}
