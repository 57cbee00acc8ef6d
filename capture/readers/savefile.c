#include "capture/readers/savefile.h"

#include "capture/readers/integers.h"
#include "capture/readers/pcapng.h"

#include <pcap/pcap.h>
#include <string.h>

#define MAGIC_MICRO 0xA1B2C3D4
#define MAGIC_NANO 0xA1B23C4D
#define MAGIC_PADDED 0xA1B2CD34 /* of a patched tcpdump, whose records have eight more bytes of header */
#define MAGIC_PCAPNG 0x0A0D0D0A

/* libpcap's limits. */
#define CAPTURED_MAX (256 << 10)
#define USBPCAP_CAPTURED_MAX (1 << 20)

enum { FILE_HEADER_SIZE = 24, PADDING_SIZE = 8 };

/* Offsets in the header of a classic record. */
enum { RECORD_FRACTION = 4, RECORD_CAPTURED = 8, RECORD_SENT = 12, RECORD_SIZE = 16 };

struct RsSavefile {
  RsWindow window;
  guint64 count;
  RsPcapng *pcapng; /* NULL for a classic pcap, which the rest describes */
  int link_type;
  gboolean big_endian;
  gint64 tick_ns;
  gsize header_size, captured_max; /* of a record */
};

gboolean
rs_savefile_has_magic (const guint8 *head, gsize len)
{
  static const guint32 magics[] = { MAGIC_MICRO, MAGIC_NANO, MAGIC_PADDED, MAGIC_PCAPNG };
  guint32 magic;

  if (len < sizeof magic)
    return FALSE;
  memcpy (&magic, head, sizeof magic);
  /* pcapng's first four bytes could be blank lines of a log. */
  if (magic == MAGIC_PCAPNG && len >= 12)
    return !memcmp (head + 8, "\x4D\x3C\x2B\x1A", 4) || !memcmp (head + 8, "\x1A\x2B\x3C\x4D", 4);
  for (gsize i = 0; i < G_N_ELEMENTS (magics); i++)
    if (magic == magics[i] || magic == GUINT32_SWAP_LE_BE (magics[i]))
      return TRUE;
  return FALSE;
}

static gboolean
fail (RsSavefile *file, const char *reason, GError **error)
{
  if (file->window.error) {
    g_propagate_error (error, g_error_copy (file->window.error));
    return FALSE;
  }
  if (strstr (reason, "truncated"))
    return rs_input_fail (file->window.input, error,
                          "the file is cut off after %" G_GUINT64_FORMAT
                          " record%s; it is still being written, or was copied in part",
                          file->count, file->count == 1 ? "" : "s");
  return rs_input_fail (file->window.input, error,
                        "the file is damaged after %" G_GUINT64_FORMAT " records (%s); copy it again",
                        file->count, reason);
}

/* libpcap checks the file's header and translates its link type. The records are read here, since libpcap's
 * two calls of fread() for each would take most of the time of reading. */
static gboolean
read_file_header (RsSavefile *file, GError **error)
{
  const guint8 *header = rs_window_take (&file->window, FILE_HEADER_SIZE);
  char reason[PCAP_ERRBUF_SIZE] = "out of memory";

  if (!header)
    return fail (file, "truncated", error);

  FILE *stream = fmemopen ((void *) header, FILE_HEADER_SIZE, "r");
  pcap_t *pcap = stream ? pcap_fopen_offline (stream, reason) : NULL;

  if (!pcap) {
    g_clear_pointer (&stream, fclose);
    return fail (file, reason, error);
  }
  file->link_type = pcap_datalink (pcap);
  file->big_endian = pcap_is_swapped (pcap) != (G_BYTE_ORDER == G_BIG_ENDIAN);
  pcap_close (pcap);

  guint32 magic = rs_get32 (header, file->big_endian);

  file->tick_ns = magic == MAGIC_NANO ? 1 : 1000;
  file->header_size = RECORD_SIZE + (magic == MAGIC_PADDED ? PADDING_SIZE : 0);
  file->captured_max = file->link_type == DLT_USBPCAP ? USBPCAP_CAPTURED_MAX : CAPTURED_MAX;
  return TRUE;
}

RsSavefile *
rs_savefile_open (RsInput *input, GError **error)
{
  g_autoptr (RsSavefile) file = g_new0 (RsSavefile, 1);

  file->window.input = input;

  const guint8 *magic = rs_window_peek (&file->window, sizeof (guint32));

  if (magic && rs_le32 (magic) == MAGIC_PCAPNG)
    file->pcapng = rs_pcapng_new (&file->window);
  return file->pcapng || read_file_header (file, error) ? g_steal_pointer (&file) : NULL;
}

void
rs_savefile_free (RsSavefile *file)
{
  g_clear_pointer (&file->pcapng, rs_pcapng_free);
  rs_window_clear (&file->window);
  g_free (file);
}

int
rs_savefile_link_type (const RsSavefile *file)
{
  return file->pcapng ? rs_pcapng_link_type (file->pcapng) : file->link_type;
}

static gboolean
next_of_pcapng (RsSavefile *file, RsPacket *packet, GError **error)
{
  const char *damage;

  if (!rs_pcapng_next (file->pcapng, packet, &damage))
    return damage && fail (file, damage, error);
  file->count++;
  return TRUE;
}

gboolean
rs_savefile_next (RsSavefile *file, RsPacket *packet, GError **error)
{
  if (file->pcapng)
    return next_of_pcapng (file, packet, error);

  gboolean big_endian = file->big_endian;
  const guint8 *record = rs_window_peek (&file->window, file->header_size);

  if (!record)
    return !rs_window_is_spent (&file->window) && fail (file, "truncated", error);

  gsize captured = rs_get32 (record + RECORD_CAPTURED, big_endian);

  if (captured > file->captured_max)
    return fail (file, "a record has an impossible length", error);
  if (!(record = rs_window_take (&file->window, file->header_size + captured)))
    return fail (file, "truncated", error);

  gsize sent = rs_get32 (record + RECORD_SENT, big_endian);
  gint64 time_ns = rs_get32 (record, big_endian) * RS_NS_PER_S +
                   rs_get32 (record + RECORD_FRACTION, big_endian) * file->tick_ns;

  *packet = (RsPacket){
    .time_ns = MIN (time_ns, RS_TIME_MAX),
    .data = record + file->header_size,
    .len = captured,
    .missing = MAX (sent, captured) - captured,
    .link_type = file->link_type,
    .big_endian = big_endian,
  };
  file->count++;
  return TRUE;
}
