/* A buffer over an input, so that short records can be read where they lie. */
#pragma once

#include "capture/readers/input.h"

/* Begin with all zero but for the input, which is borrowed. */
typedef struct {
  RsInput *input;
  GError *error; /* why the input ended, unless it did so cleanly */
  guint8 *buffer;
  gsize size, at, end;
} RsWindow;

void rs_window_clear (RsWindow *window);

/* Reads on until `count` bytes are at hand, and waits for no more. FALSE if the input ends first. */
gboolean rs_window_fill (RsWindow *window, gsize count);

/* The next `count` bytes, which last until the next call; NULL if the input ends first. */
static inline const guint8 *
rs_window_peek (RsWindow *window, gsize count)
{
  return window->end - window->at >= count || rs_window_fill (window, count) ? window->buffer + window->at
                                                                             : NULL;
}

/* The same, and moves past them. */
static inline const guint8 *
rs_window_take (RsWindow *window, gsize count)
{
  const guint8 *bytes = rs_window_peek (window, count);

  window->at += bytes ? count : 0;
  return bytes;
}

/* After a failed peek: whether the input ended cleanly, with nothing left over. */
static inline gboolean
rs_window_is_spent (const RsWindow *window)
{
  return window->at == window->end && !window->error;
}
