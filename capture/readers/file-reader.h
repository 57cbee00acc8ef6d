/* What the reader of one file offers, whatever its format. */
#pragma once

#include "capture/readers/input.h"

typedef struct RsFileReader RsFileReader;

/* The first member of each format's own state. The input is borrowed. */
struct RsFileReader {
  gboolean (*next) (RsFileReader *reader, RsChunk *chunk, GError **error);
  void (*free) (RsFileReader *reader);
  gint64 shift_ns; /* added to the file's own times, where they begin below zero */
};
