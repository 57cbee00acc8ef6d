#include "capture/port-kind.h"

#include <errno.h>
#include <sys/socket.h>
#include <unistd.h>

struct RsPort {
  GSource source;
  const RsPortKind *kind;
  gpointer state;
  char *name;
  RsMedium medium;
  RsPortOptions options;
  int fd;         /* -1 while there is no peer */
  gpointer watch; /* of the descriptor in the source, or NULL */
  GIOCondition watched;
  gboolean paused;
  gboolean input_ended;
  int write_error; /* an errno that a write has taken from the descriptor */
  guint connections;
  GByteArray *backlog; /* waits for the descriptor */
  GByteArray *held;    /* waits for the kind */
};

/* poll() reports a hang-up whatever it is asked, so a descriptor that has nothing to do is taken out. */
static void
update_watch (RsPort *port)
{
  GIOCondition wanted = 0;

  if (port->fd >= 0)
    wanted = (port->paused || port->input_ended ? 0 : G_IO_IN) | (port->backlog->len ? G_IO_OUT : 0);
  if (wanted == port->watched)
    return;
  if (port->watch)
    g_source_remove_unix_fd (&port->source, port->watch);
  port->watch = wanted ? g_source_add_unix_fd (&port->source, port->fd, wanted) : NULL;
  port->watched = wanted;
}

/* Returns how many bytes are dealt with. After a failure that is all of them: the input tells of it, once
 * the peer's last words have been read. */
static gsize
write_some (RsPort *port, const guint8 *data, gsize len)
{
  gssize count =
      port->kind->is_socket ? send (port->fd, data, len, MSG_NOSIGNAL) : write (port->fd, data, len);

  if (count >= 0)
    return count;
  if (errno == EAGAIN || errno == EINTR)
    return 0;
  if (!port->write_error)
    port->write_error = errno;
  return len;
}

static void
tell_if_drained (RsPort *port)
{
  if (rs_port_backlog (port) == 0)
    rs_port_signal (port, RS_PORT_DRAINED);
}

static void
shorten_backlog (RsPort *port, gsize count)
{
  g_byte_array_remove_range (port->backlog, 0, count);
  update_watch (port);
  if (count > 0)
    tell_if_drained (port);
}

static void
end_input (RsPort *port, int code)
{
  port->input_ended = TRUE;
  update_watch (port);
  if (port->kind->ended) {
    port->kind->ended (port->state, code);
  } else {
    rs_port_detach (port);
    rs_port_report (port, RS_PORT_LOST, "the other end is gone");
  }
}

gboolean
rs_port_poll (RsPort *port)
{
  guint8 buffer[RS_PORT_READ_SIZE];

  if (!(port->watched & G_IO_IN))
    return FALSE;

  gssize count = read (port->fd, buffer, sizeof buffer);

  if (count > 0 && port->kind->decode)
    port->kind->decode (port->state, buffer, count);
  else if (count > 0)
    rs_port_deliver (port, buffer, count, 0);
  else if (count == 0 || (errno != EAGAIN && errno != EINTR))
    end_input (port, count == 0 ? port->write_error : errno);
  return count > 0;
}

static gboolean
dispatch_port (GSource *source, GSourceFunc callback, gpointer user_data)
{
  RsPort *port = (RsPort *) source;

  if (port->watched & G_IO_OUT)
    shorten_backlog (port, write_some (port, port->backlog->data, port->backlog->len));
  rs_port_poll (port);
  return G_SOURCE_CONTINUE;
}

RsPort *
rs_port_new (const RsPortKind *kind, gpointer state, const char *name, RsMedium medium,
             const RsPortOptions *options)
{
  static const GSourceFuncs funcs = { .dispatch = dispatch_port };
  RsPort *port = (RsPort *) g_source_new ((GSourceFuncs *) &funcs, sizeof (RsPort));

  port->kind = kind;
  port->state = state;
  port->name = g_strdup (name);
  port->medium = medium;
  port->options = *options;
  port->fd = -1;
  port->backlog = g_byte_array_new ();
  port->held = g_byte_array_new ();
  /* GLib takes the descriptors of a source that cannot recurse out of the poll and back at each dispatch. */
  g_source_set_can_recurse (&port->source, TRUE);
  g_source_attach (&port->source, g_main_context_get_thread_default ());
  return port;
}

void
rs_port_attach (RsPort *port, int fd)
{
  port->fd = fd;
  port->input_ended = FALSE;
  port->write_error = 0;
  port->connections++;
  update_watch (port);
}

void
rs_port_detach (RsPort *port)
{
  port->fd = -1;
  shorten_backlog (port, port->backlog->len);
}

void
rs_port_deliver (RsPort *port, const guint8 *data, gsize len, guint8 errors)
{
  port->options.received (data, len, errors, port->options.user_data);
}

void
rs_port_report (RsPort *port, RsPortEvent event, const char *format, ...)
{
  g_autoptr (GString) text = g_string_new (port->name);
  va_list args;

  g_string_append (text, ": ");
  va_start (args, format);
  g_string_append_vprintf (text, format, args);
  va_end (args);

  g_autofree char *message = g_utf8_make_valid (text->str, -1);

  port->options.changed (event, message, port->options.user_data);
}

void
rs_port_signal (RsPort *port, RsPortEvent event)
{
  port->options.changed (event, NULL, port->options.user_data);
}

const char *
rs_port_name (const RsPort *port)
{
  return port->name;
}

RsMedium
rs_port_medium (const RsPort *port)
{
  return port->medium;
}

gboolean
rs_port_is_remote (const RsPort *port)
{
  return port->medium == RS_MEDIUM_SERIAL && port->kind->is_socket;
}

gboolean
rs_port_is_listen_only (const RsPort *port)
{
  return port->options.listen_only;
}

gboolean
rs_port_is_ready (const RsPort *port)
{
  return port->kind->waits_for_clients || rs_port_is_connected (port);
}

gboolean
rs_port_is_connected (const RsPort *port)
{
  return port->fd >= 0 && !port->input_ended && (!port->kind->is_open || port->kind->is_open (port->state));
}

guint
rs_port_connections (const RsPort *port)
{
  return port->connections;
}

guint8
rs_port_control_lines (const RsPort *port)
{
  return port->kind->control_lines ? port->kind->control_lines (port->state) : 0;
}

guint
rs_port_baud (const RsPort *port)
{
  return port->kind->baud ? port->kind->baud (port->state) : 0;
}

gboolean
rs_port_set_baud (RsPort *port, guint baud, GError **error)
{
  return !port->kind->set_baud || port->kind->set_baud (port->state, baud, error);
}

gint64
rs_port_prepare (RsPort *port)
{
  return port->kind->prepare ? port->kind->prepare (port->state) : 0;
}

gboolean
rs_port_can_return (const RsPort *port)
{
  return port->kind->prepare != NULL;
}

void
rs_port_put (RsPort *port, const guint8 *data, gsize len)
{
  gsize written = port->backlog->len ? 0 : write_some (port, data, len);

  g_byte_array_append (port->backlog, data + written, len - written);
  update_watch (port);
}

static void
write_encoded (RsPort *port, const guint8 *data, gsize len)
{
  if (!port->kind->encode) {
    rs_port_put (port, data, len);
    return;
  }

  g_autoptr (GByteArray) encoded = g_byte_array_new ();

  port->kind->encode (data, len, encoded);
  rs_port_put (port, encoded->data, encoded->len);
}

gboolean
rs_port_write (RsPort *port, const guint8 *data, gsize len)
{
  g_return_val_if_fail (!port->options.listen_only, FALSE);

  RsAdmission admission = port->held->len     ? RS_ADMIT_LATER
                          : port->kind->admit ? port->kind->admit (port->state, len)
                          : port->fd >= 0     ? RS_ADMIT_NOW
                                              : RS_ADMIT_NEVER;

  if (admission == RS_ADMIT_NOW)
    write_encoded (port, data, len);
  else if (admission == RS_ADMIT_LATER)
    g_byte_array_append (port->held, data, len);
  return admission != RS_ADMIT_NEVER;
}

gboolean
rs_port_release (RsPort *port, gboolean writes)
{
  if (!port->held->len)
    return FALSE;
  if (writes)
    write_encoded (port, port->held->data, port->held->len);
  g_byte_array_set_size (port->held, 0);
  tell_if_drained (port);
  return TRUE;
}

gsize
rs_port_backlog (const RsPort *port)
{
  return port->backlog->len + port->held->len;
}

void
rs_port_pause (RsPort *port, gboolean paused)
{
  port->paused = paused;
  update_watch (port);
}

void
rs_port_free (RsPort *port)
{
  g_source_destroy (&port->source);
  port->kind->free (port->state);
  g_byte_array_unref (port->backlog);
  g_byte_array_unref (port->held);
  g_free (port->name);
  g_source_unref (&port->source);
}
