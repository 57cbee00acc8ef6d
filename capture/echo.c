#include "capture/echo.h"

#include <string.h>

/* How much longer to wait for an echo that cannot be mistaken for a request. */
#define PATIENCE_NS RS_NS_PER_S
/* An adapter may delay the bytes on their way out, and again on their way back. */
#define ADAPTER_DELAYS 2
#define REMEMBERED_MAX 4096

typedef enum { LINE_UNKNOWN, LINE_PLAIN, LINE_ECHOES } Line;

struct RsEcho {
  Line line;
  gboolean was_heard;
  GByteArray *heard;    /* the last bytes that were no echo */
  GByteArray *sent;     /* whose echo is awaited */
  guint matched;        /* so many of those have come back, and are held */
  gboolean is_in_doubt; /* the controller might send them as well */
  gint64 until_ns, pause_ns, last_ns;
  GByteArray *passed;
};

RsEcho *
rs_echo_new (void)
{
  RsEcho *echo = g_new0 (RsEcho, 1);

  echo->heard = g_byte_array_new ();
  echo->sent = g_byte_array_new ();
  echo->passed = g_byte_array_new ();
  return echo;
}

void
rs_echo_free (RsEcho *echo)
{
  g_byte_array_unref (echo->heard);
  g_byte_array_unref (echo->sent);
  g_byte_array_unref (echo->passed);
  g_free (echo);
}

static void
stop_waiting (RsEcho *echo)
{
  g_byte_array_set_size (echo->sent, 0);
  if (echo->line == LINE_UNKNOWN)
    echo->line = LINE_PLAIN;
}

static gboolean
repeats_request (const RsEcho *echo, const RsChunk *sent)
{
  const GByteArray *heard = echo->heard;

  return heard->len >= sent->len && memcmp (heard->data + heard->len - sent->len, sent->data, sent->len) == 0;
}

/* A reply that cannot be a request shows whether the line echoes. Until one has, bytes that could be either
 * are taken as a request. The exception is a reply that repeats its request, which would be answered for
 * ever: it counts as an echo if it comes back at once. */
void
rs_echo_note_sent (RsEcho *echo, const RsChunk *sent, gboolean is_request_too)
{
  gboolean is_in_doubt = is_request_too && echo->line != LINE_ECHOES;

  if (echo->sent->len && !echo->matched &&
      (sent->time_ns > echo->until_ns || echo->sent->len > REMEMBERED_MAX))
    stop_waiting (echo);
  if (is_in_doubt && (echo->line == LINE_PLAIN || !repeats_request (echo, sent)))
    return;
  echo->is_in_doubt = is_in_doubt && (echo->is_in_doubt || !echo->sent->len);
  g_byte_array_append (echo->sent, sent->data, sent->len);
  echo->pause_ns = echo->sent->len * rs_settings_char_ns (sent->settings) +
                   ADAPTER_DELAYS * rs_tolerance_ns (sent->settings);
  echo->until_ns = sent->time_ns + echo->pause_ns + (echo->is_in_doubt ? 0 : PATIENCE_NS);
}

static void
pass_held (RsEcho *echo)
{
  g_byte_array_append (echo->passed, echo->sent->data, echo->matched);
  echo->matched = 0;
}

static void
take_byte (RsEcho *echo, guint8 byte)
{
  if (echo->sent->len && echo->sent->data[echo->matched] != byte) {
    pass_held (echo);
    /* On a line that echoes, a request may get in ahead of the echo. */
    if (echo->line != LINE_ECHOES)
      stop_waiting (echo);
  }
  if (!echo->sent->len || echo->sent->data[echo->matched] != byte) {
    g_byte_array_append (echo->passed, &byte, 1);
  } else if (++echo->matched == echo->sent->len) {
    g_byte_array_set_size (echo->sent, 0);
    echo->matched = 0;
    echo->was_heard = TRUE;
    if (!echo->is_in_doubt)
      echo->line = LINE_ECHOES;
  }
}

const GByteArray *
rs_echo_filter (RsEcho *echo, const guint8 *data, gsize len, gint64 time_ns)
{
  g_byte_array_set_size (echo->passed, 0);
  if (echo->sent->len && time_ns > (echo->matched ? rs_echo_deadline (echo) : echo->until_ns)) {
    pass_held (echo);
    stop_waiting (echo);
  }
  for (gsize i = 0; i < len; i++)
    take_byte (echo, data[i]);
  if (len)
    echo->last_ns = time_ns;
  g_byte_array_append (echo->heard, echo->passed->data, echo->passed->len);
  if (echo->heard->len > REMEMBERED_MAX)
    g_byte_array_remove_range (echo->heard, 0, echo->heard->len - REMEMBERED_MAX);
  return echo->passed;
}

gint64
rs_echo_deadline (const RsEcho *echo)
{
  return echo->matched ? echo->last_ns + echo->pause_ns : RS_TIME_NEVER;
}

gboolean
rs_echo_was_heard (const RsEcho *echo)
{
  return echo->was_heard;
}
