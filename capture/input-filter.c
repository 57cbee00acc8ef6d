#include "capture/input-filter.h"

#include "capture/echo.h"
#include "capture/telnet.h"

struct RsInputFilter {
  const RsPort *port;
  RsDir own_dir;
  RsNoticeFunc notice;
  gpointer user_data;
  gboolean said_telnet, said_echo;
  GByteArray *plain;

  guint connection; /* the one that the two below belong to */
  RsTelnetFilter telnet;
  RsEcho *echo; /* only for a display */
};

RsInputFilter *
rs_input_filter_new (const RsPort *port, RsDir own_dir, RsNoticeFunc notice, gpointer user_data)
{
  return g_memdup2 (&(RsInputFilter){ port, own_dir, notice, user_data, .plain = g_byte_array_new () },
                    sizeof (RsInputFilter));
}

void
rs_input_filter_free (RsInputFilter *filter)
{
  g_clear_pointer (&filter->echo, rs_echo_free);
  g_byte_array_unref (filter->plain);
  g_free (filter);
}

static void
follow_connection (RsInputFilter *filter)
{
  if (filter->connection == rs_port_connections (filter->port))
    return;
  filter->connection = rs_port_connections (filter->port);
  filter->telnet = (RsTelnetFilter){ 0 };
  g_clear_pointer (&filter->echo, rs_echo_free);
  if (filter->own_dir == RS_DIR_RX)
    filter->echo = rs_echo_new ();
}

static void
tell_once (RsInputFilter *filter, gboolean *said, const char *text)
{
  g_autofree char *message = *said ? NULL : g_strdup_printf ("%s: %s", rs_port_name (filter->port), text);

  *said = TRUE;
  if (message)
    filter->notice (message, filter->user_data);
}

static void
strip_telnet (RsInputFilter *filter, const guint8 **data, gsize *len)
{
  g_byte_array_set_size (filter->plain, *len);
  *len = rs_telnet_strip (&filter->telnet, RS_DIR_RX, *data, *len, filter->plain->data);
  *data = filter->plain->data;
  if (filter->telnet.is_telnet)
    tell_once (filter, &filter->said_telnet,
               filter->own_dir == RS_DIR_TX
                   ? "the other end speaks Telnet, so it may misread a byte FF; for a serial server, use "
                     "rfc2217:HOST:PORT"
                   : "the other end speaks Telnet; its negotiation is left out of the capture");
}

static void
strip_echo (RsInputFilter *filter, const guint8 **data, gsize *len, gint64 time_ns)
{
  const GByteArray *passed = rs_echo_filter (filter->echo, *data, *len, time_ns);

  *data = passed->data;
  *len = passed->len;
  if (rs_echo_was_heard (filter->echo))
    tell_once (filter, &filter->said_echo, "the replies come back as an echo, which is ignored");
}

void
rs_input_filter_apply (RsInputFilter *filter, const guint8 **data, gsize *len, gint64 time_ns)
{
  if (*len)
    follow_connection (filter);
  if (*len && rs_port_medium (filter->port) == RS_MEDIUM_NETWORK)
    strip_telnet (filter, data, len);
  if (filter->echo)
    strip_echo (filter, data, len, time_ns);
}

gint64
rs_input_filter_deadline (const RsInputFilter *filter)
{
  return filter->echo ? rs_echo_deadline (filter->echo) : RS_TIME_NEVER;
}

void
rs_input_filter_note_reply (RsInputFilter *filter, const RsChunk *sent, gboolean is_request_too)
{
  follow_connection (filter);
  rs_echo_note_sent (filter->echo, sent, is_request_too);
}
