/* A serial device as a port: its marks become line errors, and it is taken again after unplugging. */
#include "capture/clock.h"
#include "capture/identity.h"
#include "capture/marks.h"
#include "capture/port-kind.h"
#include "capture/tty.h"

typedef struct {
  RsPort *port;
  RsPortOptions options;
  RsIdentity *identity;
  RsTty *tty; /* NULL while the device is away */
  RsTimer *retry;
  gboolean said_taken;
  RsMarks marks;
} Serial;

static void
decode (gpointer state, const guint8 *data, gsize len)
{
  Serial *serial = state;
  guint8 run[RS_PORT_READ_SIZE + 1];
  guint8 errors;
  gsize count;

  serial->marks.counted |= rs_tty_take_errors (serial->tty);
  while ((count = rs_marks_read (&serial->marks, &data, &len, run, &errors)))
    rs_port_deliver (serial->port, run, count, errors);
}

static void
use_tty (Serial *serial, RsTty *tty)
{
  serial->tty = tty;
  serial->said_taken = FALSE;
  serial->marks =
      (RsMarks){ .are_off = !rs_tty_has_marks (tty), .has_parity = serial->options.line.parity != 'N' };
  rs_port_attach (serial->port, rs_tty_fd (tty));
}

static void
retry (gpointer state)
{
  Serial *serial = state;
  const RsPortOptions *options = &serial->options;
  gboolean is_taken;
  g_autofree char *path = rs_identity_find (serial->identity, &is_taken);
  RsTty *tty = path ? rs_tty_open (path, options->baud, options->line, options->listen_only, NULL) : NULL;

  if (!tty) {
    if (is_taken && !serial->said_taken)
      rs_port_report (serial->port, RS_PORT_NOTICE,
                      "this name now leads to another device, which is left alone; %s",
                      rs_port_medium (serial->port) == RS_MEDIUM_SERIAL
                          ? "plug the adapter back into the socket that it had"
                          : "name a link that is made anew with each pty");
    serial->said_taken |= is_taken;
    rs_timer_set (serial->retry, RS_PORT_RETRY_NS);
    return;
  }
  rs_identity_renew (serial->identity);
  use_tty (serial, tty);
  if (g_str_equal (path, rs_port_name (serial->port)))
    rs_port_report (serial->port, RS_PORT_CONNECTED, "the port is back");
  else
    rs_port_report (serial->port, RS_PORT_CONNECTED, "the port is back, as %s", path);
}

static void
ended (gpointer state, int code)
{
  Serial *serial = state;

  rs_port_detach (serial->port);
  /* At once: while the old device is open, the adapter would come back under another name. */
  g_clear_pointer (&serial->tty, rs_tty_close);
  rs_timer_set (serial->retry, RS_PORT_RETRY_NS);
  rs_port_report (serial->port, RS_PORT_LOST, "the port was unplugged or hung up");
}

static RsAdmission
admit (gpointer state, gsize len)
{
  Serial *serial = state;

  if (!serial->tty)
    return RS_ADMIT_NEVER;
  rs_tty_note_output (serial->tty, len);
  return RS_ADMIT_NOW;
}

static gboolean
set_baud (gpointer state, guint baud, GError **error)
{
  Serial *serial = state;

  if (serial->tty && !rs_tty_set_line (serial->tty, baud, serial->options.line, error)) {
    rs_tty_set_line (serial->tty, serial->options.baud, serial->options.line, NULL);
    return FALSE;
  }
  serial->options.baud = baud;
  return TRUE;
}

static guint
get_baud (gpointer state)
{
  const Serial *serial = state;

  return serial->options.baud;
}

static guint8
control_lines (gpointer state)
{
  const Serial *serial = state;

  return serial->tty ? rs_tty_control_lines (serial->tty) : 0;
}

static void
free_serial (gpointer state)
{
  Serial *serial = state;

  g_clear_pointer (&serial->tty, rs_tty_close);
  rs_identity_free (serial->identity);
  rs_timer_free (serial->retry);
  g_free (serial);
}

RsPort *
rs_port_open_serial (const char *name, const RsPortOptions *options, GError **error)
{
  static const RsPortKind kind = {
    .decode = decode,
    .ended = ended,
    .admit = admit,
    .set_baud = set_baud,
    .baud = get_baud,
    .control_lines = control_lines,
    .free = free_serial,
  };
  RsTty *tty = rs_tty_open (name, options->baud, options->line, options->listen_only, error);

  if (!tty)
    return NULL;

  Serial *serial = g_new0 (Serial, 1);
  RsMedium medium = rs_tty_is_pty (tty) ? RS_MEDIUM_VIRTUAL : RS_MEDIUM_SERIAL;

  serial->options = *options;
  serial->identity = rs_identity_new ("/", name);
  serial->retry = rs_timer_new (retry, serial);
  serial->port = rs_port_new (&kind, serial, name, medium, options);
  use_tty (serial, tty);
  return serial->port;
}
