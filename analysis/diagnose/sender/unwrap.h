/* Undoes the bugs that wrap a command. None of this needs a protocol. */
#pragma once

#include "analysis/diagnose/sender/bugs.h"

/* An added CR and LF count as two, and a third may be around them. */
#define RS_WRAPPINGS_MAX 3

typedef struct {
  RsWire inner;
  guint bits;        /* what the wrapping proves by itself; 0 where only a frame inside can */
  gboolean is_lossy; /* some bytes are gone for good */
} RsUnwrapped;

/* FALSE if the bytes do not have that wrapping. `bug` is below RS_FIRST_RIVAL. */
gboolean rs_unwrap (RsBug bug, RsBytes bytes, RsUnwrapped *result);

/* The parts of that for bytes that were spelt out as text. */
gboolean rs_unspell_hex (RsBytes text, RsUnwrapped *result);
gboolean rs_unspell_decimal (RsBytes text, RsUnwrapped *result);
gboolean rs_unspell_digits (RsBytes text, RsUnwrapped *result);
gboolean rs_unspell_end (RsBytes text, RsUnwrapped *result);
gboolean rs_unspell_markers (RsBytes text, RsUnwrapped *result);
gboolean rs_unspell_escapes (RsBytes text, RsUnwrapped *result);

/* The bytes without the CRs and LFs that they end with. */
static inline RsBytes
rs_without_line_end (RsBytes bytes)
{
  while (bytes.len && (bytes.data[bytes.len - 1] == '\r' || bytes.data[bytes.len - 1] == '\n'))
    bytes.len--;
  return bytes;
}

/* What a glitch on an idle line reads as: one low pulse, which covers the start bit and the lowest bits. */
static inline gboolean
rs_byte_is_glitch (guint byte)
{
  return ((byte | (byte - 1)) & 0xFF) == 0xFF;
}
