/* A short, intact frame as the key of a cache. Controllers poll, so most frames have been decoded before. */
#pragma once

#include "dissectors/frame.h"

#define RS_FRAME_SLOTS 4096

/* All zero is the key of no frame. */
typedef union {
  struct {
    const RsProtocol *protocol;
    guint8 role, len, request_len;
    guint8 bytes[29]; /* its own, and then its request's */
  };
  guint64 words[5];
} RsFrameKey;

G_STATIC_ASSERT (sizeof (RsFrameKey) == sizeof (guint64[5]));

/* Returns the frame's slot, or -1 if it can have no key. */
static inline int
rs_frame_key_set (RsFrameKey *key, const RsFrame *frame)
{
  guint64 hash = 0;

  if (frame->state != RS_STATE_INTACT || frame->bytes.len + frame->request.len > sizeof key->bytes)
    return -1;
  *key = (RsFrameKey){ .words = { 0 } };
  key->protocol = frame->protocol;
  key->role = (guint8) frame->role;
  key->len = (guint8) frame->bytes.len;
  key->request_len = (guint8) frame->request.len;
  memcpy (key->bytes, frame->bytes.data, frame->bytes.len);
  if (frame->request.len)
    memcpy (key->bytes + frame->bytes.len, frame->request.data, frame->request.len);
  for (gsize i = 1; i < G_N_ELEMENTS (key->words); i++)
    hash = (hash ^ hash >> 32 ^ key->words[i]) * G_GUINT64_CONSTANT (0x9E3779B97F4A7C15);
  return (int) (hash / (G_MAXUINT64 / RS_FRAME_SLOTS + 1));
}

static inline gboolean
rs_frame_key_equal (const RsFrameKey *a, const RsFrameKey *b)
{
  guint64 difference = 0;

  for (gsize i = 0; i < G_N_ELEMENTS (a->words); i++)
    difference |= a->words[i] ^ b->words[i];
  return !difference;
}
