/* The bounds-checked view through which wire bytes are read, and the buffer in which a frame is built. */
#pragma once

#include <glib.h>
#include <string.h>

/* No frame of any protocol is longer. */
#define RS_FRAME_MAX 272

/* Borrows its bytes. */
typedef struct {
  const guint8 *data;
  gsize len;
} RsBytes;

typedef struct {
  gsize len;
  guint8 data[RS_FRAME_MAX];
} RsWire;

/* A place in a frame. A size of 0 means that the frame has no such thing. */
typedef struct {
  guint16 at, size;
} RsSlot;

#define RS_BYTES_NONE ((RsBytes){ NULL, 0 })

static inline RsBytes
rs_bytes_of_string (const char *string)
{
  return (RsBytes){ (const guint8 *) string, strlen (string) };
}

/* Beyond the end, a view reads as zeros. */
static inline guint
rs_bytes_u8 (RsBytes bytes, gsize at)
{
  return at < bytes.len ? bytes.data[at] : 0;
}

/* Big-endian. */
static inline guint
rs_bytes_u16 (RsBytes bytes, gsize at)
{
  return rs_bytes_u8 (bytes, at) << 8 | rs_bytes_u8 (bytes, at + 1);
}

/* `size` is 1 or 2. */
static inline guint
rs_bytes_uint (RsBytes bytes, gsize at, gsize size)
{
  return size == 2 ? rs_bytes_u16 (bytes, at) : rs_bytes_u8 (bytes, at);
}

/* As much of the range as there is. */
static inline RsBytes
rs_bytes_slice (RsBytes bytes, gsize at, gsize len)
{
  return at < bytes.len ? (RsBytes){ bytes.data + at, MIN (len, bytes.len - at) } : RS_BYTES_NONE;
}

static inline RsBytes
rs_bytes_from (RsBytes bytes, gsize at)
{
  return rs_bytes_slice (bytes, at, bytes.len);
}

static inline RsBytes
rs_bytes_in (RsBytes bytes, RsSlot slot)
{
  return rs_bytes_slice (bytes, slot.at, slot.size);
}

static inline guint
rs_fold_case (guint byte)
{
  return byte >= 'A' && byte <= 'Z' ? byte + 'a' - 'A' : byte;
}

static inline gboolean
rs_bytes_have_prefix (RsBytes bytes, RsBytes prefix, gboolean ignore_case)
{
  if (prefix.len > bytes.len)
    return FALSE;
  for (gsize i = 0; i < prefix.len; i++)
    if (bytes.data[i] != prefix.data[i] &&
        !(ignore_case && rs_fold_case (bytes.data[i]) == rs_fold_case (prefix.data[i])))
      return FALSE;
  return TRUE;
}

static inline gboolean
rs_bytes_equal (RsBytes a, RsBytes b)
{
  return a.len == b.len && (a.len == 0 || memcmp (a.data, b.data, a.len) == 0);
}

/* FNV-1a. */
static inline guint32
rs_bytes_hash (RsBytes bytes)
{
  guint32 hash = 2166136261U;

  for (gsize i = 0; i < bytes.len; i++)
    hash = (hash ^ bytes.data[i]) * 16777619U;
  return hash ^ hash >> 16;
}

/* CR, LF or ETX. */
static inline gboolean
rs_byte_ends_line (guint byte)
{
  return byte == '\r' || byte == '\n' || byte == 0x03;
}

static inline RsBytes
rs_wire_bytes (const RsWire *wire)
{
  return (RsBytes){ wire->data, wire->len };
}

/* Like the functions below, drops what does not fit. */
static inline void
rs_wire_append (RsWire *wire, RsBytes bytes)
{
  gsize len = MIN (bytes.len, RS_FRAME_MAX - wire->len);

  if (len)
    memcpy (wire->data + wire->len, bytes.data, len);
  wire->len += len;
}

static inline void
rs_wire_set (RsWire *wire, RsBytes bytes)
{
  wire->len = 0;
  rs_wire_append (wire, bytes);
}

/* Overwrites `size` bytes, big-endian. */
static inline void
rs_wire_put (RsWire *wire, gsize at, gsize size, guint value)
{
  for (gsize i = size; i-- > 0; value >>= 8)
    if (at + i < wire->len)
      wire->data[at + i] = (guint8) value;
}

static inline void
rs_wire_add (RsWire *wire, gsize size, guint value)
{
  gsize at = wire->len;

  wire->len = MIN (at + size, RS_FRAME_MAX);
  rs_wire_put (wire, at, size, value);
}
