#include "capture/readers/pcapng.h"

#include "capture/readers/integers.h"

#include <pcap/dlt.h>
#include <string.h>

#define BYTE_ORDER_MAGIC 0x1A2B3C4D
#define INTERFACES_MAX 1024
#define BLOCK_MAX (128 << 20)
#define KEPT_MAX (1 << 20) /* of a block; the rest of a longer packet counts as cut off */
#define LINKTYPE_RAW 101   /* the one link type that we read whose DLT_ value is another */

enum {
  BLOCK_INTERFACE = 1,
  BLOCK_OLD_PACKET = 2,
  BLOCK_SIMPLE_PACKET = 3,
  BLOCK_PACKET = 6,
  BLOCK_SECTION = 0x0A0D0D0A,
};
enum { OPTION_RESOLUTION = 9, OPTION_OFFSET = 14 };
enum { FRAME_SIZE = 12, SECTION_SIZE = 12, INTERFACE_SIZE = 8, PACKET_SIZE = 20, SIMPLE_PACKET_SIZE = 4 };

typedef struct {
  int link_type;
  guint32 snap_len;
  guint64 ticks_per_s;
  gint64 offset_s;
} Interface;

struct RsPcapng {
  RsWindow *window;
  gboolean big_endian;
  GArray *interfaces; /* of this section */
  int first_link_type;
  const char *damage;

  guint32 type;     /* of the current block */
  gsize size;       /* of its body */
  GByteArray *body; /* as much of it as is kept */
};

RsPcapng *
rs_pcapng_new (RsWindow *window)
{
  RsPcapng *self = g_new0 (RsPcapng, 1);

  self->window = window;
  self->interfaces = g_array_new (FALSE, FALSE, sizeof (Interface));
  self->first_link_type = -1;
  self->body = g_byte_array_sized_new (2048);
  return self;
}

void
rs_pcapng_free (RsPcapng *file)
{
  g_array_unref (file->interfaces);
  g_byte_array_unref (file->body);
  g_free (file);
}

int
rs_pcapng_link_type (const RsPcapng *file)
{
  return file->first_link_type;
}

static gboolean
fail (RsPcapng *self, const char *damage)
{
  self->damage = damage;
  return FALSE;
}

static gboolean
read_exactly (RsPcapng *self, guint8 *buffer, gsize size)
{
  const guint8 *bytes = rs_window_take (self->window, size);

  if (!bytes)
    return fail (self, "truncated");
  memcpy (buffer, bytes, size);
  return TRUE;
}

static gboolean
skip (RsPcapng *self, gsize size)
{
  guint8 unused[4096];

  for (; size > 0; size -= MIN (size, sizeof unused))
    if (!read_exactly (self, unused, MIN (size, sizeof unused)))
      return FALSE;
  return TRUE;
}

/* A block is its type, its length, a body, and its length again. In a section header, a mark after the first
 * length gives the byte order, which holds for that length too. */
static gboolean
read_block (RsPcapng *self)
{
  guint8 head[8], word[4];
  gsize framing = FRAME_SIZE;

  if (!read_exactly (self, head, sizeof head))
    return fail (self, rs_window_is_spent (self->window) ? NULL : "truncated");
  self->type = rs_get32 (head, self->big_endian);
  if (self->type == BLOCK_SECTION) {
    if (!read_exactly (self, word, sizeof word))
      return FALSE;
    self->big_endian = rs_le32 (word) != BYTE_ORDER_MAGIC;
    if (rs_get32 (word, self->big_endian) != BYTE_ORDER_MAGIC)
      return fail (self, "a section has no byte-order mark");
    framing += sizeof word;
  }

  guint32 length = rs_get32 (head + 4, self->big_endian);

  if (length < framing || length % 4 != 0 || length > BLOCK_MAX)
    return fail (self, "a block has an impossible length");
  self->size = length - framing;
  g_byte_array_set_size (self->body, MIN (self->size, KEPT_MAX));
  return read_exactly (self, self->body->data, self->body->len) &&
         skip (self, self->size - self->body->len) && read_exactly (self, word, sizeof word) &&
         (rs_get32 (word, self->big_endian) == length || fail (self, "a block's two lengths differ"));
}

static gboolean
has_size (RsPcapng *self, gsize size)
{
  return self->size >= size || fail (self, "a block is too short for its content");
}

static gboolean
begin_section (RsPcapng *self)
{
  g_array_set_size (self->interfaces, 0);
  return has_size (self, SECTION_SIZE) &&
         (rs_get16 (self->body->data, self->big_endian) == 1 || fail (self, "an unknown version of pcapng"));
}

/* The top bit chooses between a power of two and a power of ten. Returns 0 for one beyond 64 bits. */
static guint64
ticks_per_second (guint8 resolution)
{
  guint64 ticks = 1;

  for (guint i = 0; i < (resolution & 0x7FU); i++)
    if (!g_uint64_checked_mul (&ticks, ticks, resolution & 0x80 ? 2 : 10))
      return 0;
  return ticks;
}

static gboolean
add_interface (RsPcapng *self)
{
  if (!has_size (self, INTERFACE_SIZE))
    return FALSE;
  if (self->interfaces->len == INTERFACES_MAX)
    return fail (self, "more than the limit of " G_STRINGIFY (INTERFACES_MAX) " interfaces");

  const guint8 *body = self->body->data;
  int link_type = rs_get16 (body, self->big_endian);
  Interface interface = { link_type == LINKTYPE_RAW ? DLT_RAW : link_type,
                          rs_get32 (body + 4, self->big_endian), G_USEC_PER_SEC };

  for (gsize at = INTERFACE_SIZE, len; at + 4 <= self->body->len; at += 4 + (len + 3) / 4 * 4) {
    guint code = rs_get16 (body + at, self->big_endian);

    len = rs_get16 (body + at + 2, self->big_endian);
    if (at + 4 + len > self->body->len)
      return fail (self, "an option is longer than its block");
    if (code == OPTION_RESOLUTION && len == 1)
      interface.ticks_per_s = ticks_per_second (body[at + 4]);
    else if (code == OPTION_OFFSET && len == 8)
      interface.offset_s = (gint64) rs_get64 (body + at + 4, self->big_endian);
  }
  if (self->first_link_type < 0)
    self->first_link_type = interface.link_type;
  g_array_append_val (self->interfaces, interface);
  return interface.ticks_per_s > 0 || fail (self, "an interface has an impossible time resolution");
}

static gint64
time_ns (const Interface *interface, guint64 ticks)
{
  const gint64 max_s = RS_TIME_MAX / RS_NS_PER_S;
  gint64 seconds = (gint64) MIN (ticks / interface->ticks_per_s, (guint64) max_s) +
                   CLAMP (interface->offset_s, -max_s, max_s);
  double fraction_ns = (double) (ticks % interface->ticks_per_s) * (1e9 / (double) interface->ticks_per_s);

  return seconds < 0 ? 0 : seconds >= max_s ? RS_TIME_MAX : seconds * RS_NS_PER_S + (gint64) fraction_ns;
}

/* A simple packet has no time, and belongs to the first interface. */
static gboolean
read_packet (RsPcapng *self, RsPacket *packet)
{
  gboolean is_simple = self->type == BLOCK_SIMPLE_PACKET, big_endian = self->big_endian;
  gsize header_size = is_simple ? SIMPLE_PACKET_SIZE : PACKET_SIZE;
  const guint8 *body = self->body->data;

  if (!has_size (self, header_size))
    return FALSE;

  guint index = is_simple                    ? 0
                : self->type == BLOCK_PACKET ? rs_get32 (body, big_endian)
                                             : rs_get16 (body, big_endian);

  if (index >= self->interfaces->len)
    return fail (self, "a packet names an interface that is not described");

  const Interface *interface = &g_array_index (self->interfaces, Interface, index);
  gsize sent = rs_get32 (body + header_size - 4, big_endian);
  gsize captured = interface->snap_len ? MIN (sent, interface->snap_len) : sent;

  *packet = (RsPacket){ .link_type = interface->link_type, .interface = index, .big_endian = big_endian };
  if (!is_simple) {
    guint64 ticks = (guint64) rs_get32 (body + 4, big_endian) << 32 | rs_get32 (body + 8, big_endian);

    packet->time_ns = time_ns (interface, ticks);
    captured = rs_get32 (body + 12, big_endian);
  }
  if (captured > self->size - header_size)
    return fail (self, "a packet is longer than its block");
  packet->data = body + header_size;
  packet->len = MIN (captured, self->body->len - header_size);
  packet->missing = MAX (sent, captured) - packet->len;
  return TRUE;
}

gboolean
rs_pcapng_next (RsPcapng *file, RsPacket *packet, const char **damage)
{
  while (!file->damage && read_block (file))
    if (file->type == BLOCK_SECTION)
      begin_section (file);
    else if (file->type == BLOCK_INTERFACE)
      add_interface (file);
    else if ((file->type == BLOCK_PACKET || file->type == BLOCK_SIMPLE_PACKET ||
              file->type == BLOCK_OLD_PACKET) &&
             read_packet (file, packet))
      return TRUE;
  *damage = file->damage;
  return FALSE;
}
