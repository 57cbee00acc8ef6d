#include "capture/readers/window.h"

#include <string.h>

#define READ_SIZE 65536

void
rs_window_clear (RsWindow *window)
{
  g_clear_error (&window->error);
  g_clear_pointer (&window->buffer, g_free);
}

gboolean
rs_window_fill (RsWindow *window, gsize count)
{
  if (window->size < count) {
    window->size = MAX (count, READ_SIZE);
    window->buffer = g_realloc (window->buffer, window->size);
  }
  window->end -= window->at;
  memmove (window->buffer, window->buffer + window->at, window->end);
  window->at = 0;
  for (gssize got = 1; window->end < count && got > 0 && !window->error; window->end += MAX (got, 0))
    got = rs_input_read (window->input, window->buffer + window->end, window->size - window->end,
                         &window->error);
  return window->end >= count;
}
