#include "capture/live.h"

#include "capture/clock.h"
#include "capture/input-filter.h"

#include <gio/gio.h>
#include <string.h>
#include <sys/stat.h>

#define DEFAULT_BAUD 9600
/* Beyond this, a proxy stops reading from the other side. */
#define BACKLOG_MAX 65536
/* Enough reads to empty a tty at the end. Without a limit, a line that never pauses could not be stopped. */
#define LAST_READS_MAX 256

typedef struct {
  RsLive *live;
  RsPort *port;
  RsDir dir;         /* of what it receives */
  gboolean dropping; /* the user knows that nothing reaches this side */
  RsInputFilter *filter;
} Side;

struct RsLive {
  RsLiveMode mode;
  RsLiveHandlers handlers;
  RsSettings settings;
  Side sides[2];
  RsLiveClock clock;
  RsTimer *starter;
  RsTimer *ticker;
  gint64 ticker_ns; /* what the ticker is set for */
  guint8 control;
  gboolean started;
  gboolean ready;
  gboolean stopped;
};

static gint64
deadline_of (const RsLive *live)
{
  if (!live->handlers.deadline || live->stopped)
    return RS_TIME_NEVER;
  return live->handlers.deadline (live->handlers.user_data);
}

/* Only a display holds bytes back. */
static gint64
held_until (const RsLive *live)
{
  return live->mode == RS_LIVE_DISPLAY ? rs_input_filter_deadline (live->sides[0].filter) : RS_TIME_NEVER;
}

static void
set_ticker (RsLive *live)
{
  gint64 deadline_ns = MIN (deadline_of (live), held_until (live));

  if (deadline_ns == live->ticker_ns)
    return;
  live->ticker_ns = deadline_ns;
  if (deadline_ns == RS_TIME_NEVER)
    rs_timer_unset (live->ticker);
  else
    rs_timer_set (live->ticker, deadline_ns + 1 - rs_live_now (live));
}

static void
deliver (RsLive *live, RsChunk chunk)
{
  if (live->stopped)
    return;
  chunk.control = live->control;
  chunk.settings = &live->settings;
  live->stopped = chunk.kind == RS_CHUNK_END;
  live->handlers.chunk (&chunk, live->handlers.user_data);
  set_ticker (live);
}

static void
deliver_event (RsLive *live, RsChunkKind kind, gint64 time_ns)
{
  deliver (live, (RsChunk){ .kind = kind, .dir = RS_DIR_UNKNOWN, .time_ns = time_ns });
}

void
rs_live_notify (const RsLive *live, const char *message)
{
  if (live->handlers.notice && !live->stopped)
    live->handlers.notice (message, live->handlers.user_data);
}

/* A capture has room for one set of control lines: those of the first port. */
static guint8
control_lines (const RsLive *live)
{
  return rs_port_control_lines (live->sides[live->sides[0].port ? 0 : 1].port);
}

static void
start (RsLive *live)
{
  if (live->started)
    return;
  live->started = TRUE;
  live->control = control_lines (live);
  deliver_event (live, RS_CHUNK_SETTINGS, rs_live_now (live));
}

static void
check_ready (RsLive *live)
{
  for (gsize i = 0; i < G_N_ELEMENTS (live->sides); i++) {
    const RsPort *port = live->sides[i].port;

    if (port && !(live->mode == RS_LIVE_CONTROLLER ? rs_port_is_connected (port) : rs_port_is_ready (port)))
      return;
  }
  if (live->ready || live->stopped)
    return;
  live->ready = TRUE;
  if (live->handlers.ready)
    live->handlers.ready (live->handlers.user_data);
}

static void
on_start (gpointer user_data)
{
  start (user_data);
  check_ready (user_data);
}

static gboolean
poll_ports (RsLive *live)
{
  gboolean any = FALSE;

  start (live);
  for (gsize i = 0; i < G_N_ELEMENTS (live->sides); i++)
    if (live->sides[i].port)
      any |= rs_port_poll (live->sides[i].port);
  return any;
}

/* With NULL, it delivers the bytes that the filter holds back. */
static void
deliver_data (Side *side, const guint8 *data, gsize len, guint8 errors, gint64 now_ns)
{
  rs_input_filter_apply (side->filter, &data, &len, data ? now_ns : RS_TIME_NEVER);
  if (len)
    deliver (side->live, (RsChunk){ RS_CHUNK_DATA, side->dir, now_ns, data, len, errors });
  else
    set_ticker (side->live);
}

static void
on_tick (gpointer user_data)
{
  RsLive *live = user_data;

  live->ticker_ns = RS_TIME_NEVER;
  poll_ports (live);

  gint64 now_ns = rs_live_now (live);

  if (held_until (live) < now_ns)
    deliver_data (&live->sides[0], NULL, 0, 0, now_ns);
  if (deadline_of (live) < now_ns)
    deliver_event (live, RS_CHUNK_TICK, now_ns);
  else
    set_ticker (live);
}

static Side *
other_side (Side *side)
{
  return &side->live->sides[side == &side->live->sides[0]];
}

static void
forward (Side *from, const guint8 *data, gsize len)
{
  Side *to = other_side (from);
  gboolean taken = rs_port_write (to->port, data, len);

  if (!taken && !to->dropping) {
    g_autofree char *message = g_strdup_printf (
        "%s: nobody is connected, so bytes for it are recorded but not forwarded", rs_port_name (to->port));

    rs_live_notify (from->live, message);
  }
  to->dropping = !taken;
  if (rs_port_backlog (to->port) >= BACKLOG_MAX)
    rs_port_pause (from->port, TRUE);
}

static void
on_received (const guint8 *data, gsize len, guint8 errors, gpointer user_data)
{
  Side *side = user_data;
  RsLive *live = side->live;

  start (live);

  gint64 now_ns = rs_live_now (live);

  if (live->mode == RS_LIVE_PROXY && !live->stopped)
    forward (side, data, len);
  if (control_lines (live) != live->control) {
    live->control = control_lines (live);
    deliver_event (live, RS_CHUNK_CONTROL, now_ns);
  }
  deliver_data (side, data, len, errors, now_ns);
}

static void
deliver_loss (Side *side, const char *message)
{
  deliver (side->live, (RsChunk){ RS_CHUNK_LOST, side->dir, rs_live_now (side->live),
                                  (const guint8 *) message, strlen (message) });
}

static void
give_up (RsLive *live, const char *message)
{
  g_autoptr (GError) error = g_error_new_literal (G_IO_ERROR, G_IO_ERROR_NOT_CONNECTED, message);

  if (live->handlers.failed && !live->stopped)
    live->handlers.failed (error, live->handlers.user_data);
}

static void
on_changed (RsPortEvent event, const char *message, gpointer user_data)
{
  Side *side = user_data;
  RsLive *live = side->live;

  start (live);
  switch (event) {
  case RS_PORT_CONNECTED:
    if (live->ready && message)
      rs_live_notify (live, message);
    check_ready (live);
    if (live->handlers.connected && !live->stopped)
      live->handlers.connected (live->handlers.user_data);
    break;
  case RS_PORT_PEER_LEFT:
    if (live->mode == RS_LIVE_CONTROLLER)
      deliver_loss (side, message);
    else
      rs_live_notify (live, message);
    break;
  case RS_PORT_LOST:
    deliver_loss (side, message);
    break;
  case RS_PORT_HUNG_UP:
    if (deadline_of (live) != RS_TIME_NEVER)
      deliver_loss (side, message);
    break;
  case RS_PORT_NOTICE:
    rs_live_notify (live, message);
    break;
  case RS_PORT_RETUNED:
    rs_live_notify (live, message);
    live->settings.baud = rs_port_baud (side->port);
    deliver_event (live, RS_CHUNK_SETTINGS, rs_live_now (live));
    break;
  case RS_PORT_UNREACHABLE:
    give_up (live, message);
    break;
  case RS_PORT_DRAINED:
    if (live->mode == RS_LIVE_PROXY)
      rs_port_pause (other_side (side)->port, FALSE);
    break;
  }
}

static gboolean
is_same_device (const char *a, const char *b)
{
  struct stat first, second;

  return a && b && stat (a, &first) == 0 && stat (b, &second) == 0 && S_ISCHR (first.st_mode) &&
         first.st_rdev == second.st_rdev;
}

static void
on_filter_notice (const char *message, gpointer live)
{
  rs_live_notify (live, message);
}

static gboolean
open_sides (RsLive *live, const RsLiveOptions *options, GError **error)
{
  static const RsDir first_dirs[] = {
    [RS_LIVE_TAP] = RS_DIR_TX,        [RS_LIVE_ONE_LINE] = RS_DIR_UNKNOWN, [RS_LIVE_PROXY] = RS_DIR_TX,
    [RS_LIVE_CONTROLLER] = RS_DIR_RX, [RS_LIVE_DISPLAY] = RS_DIR_TX,
  };
  const char *names[] = { options->port, options->second_port };
  RsPortOpenFunc open_port = options->open_port ? options->open_port : rs_port_open;
  gboolean sends = live->mode == RS_LIVE_CONTROLLER || live->mode == RS_LIVE_DISPLAY;

  if (is_same_device (names[0], names[1])) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                 "%s: named for both sides; each side needs a port of its own", names[1]);
    return FALSE;
  }
  for (gsize i = 0; i < G_N_ELEMENTS (names); i++) {
    Side *side = &live->sides[i];
    RsPortOptions port_options = {
      .baud = live->settings.baud,
      .line = live->settings.line,
      .listen_only = live->mode == RS_LIVE_TAP || live->mode == RS_LIVE_ONE_LINE,
      .received = on_received,
      .changed = on_changed,
      .user_data = side,
      .context = options->port_context,
      .usual_tcp_port = options->usual_tcp_port,
    };

    *side = (Side){ .live = live, .dir = i == 0 ? first_dirs[live->mode] : RS_DIR_RX };
    if (names[i] && !(side->port = open_port (names[i], &port_options, error)))
      return FALSE;
    side->filter = rs_input_filter_new (side->port, sends ? rs_dir_opposite (side->dir) : RS_DIR_UNKNOWN,
                                        on_filter_notice, live);
  }
  return TRUE;
}

static void
describe_ports (RsLive *live)
{
  const RsPort *first = live->sides[0].port;
  const RsPort *second = live->sides[1].port;
  RsMedium a = rs_port_medium (first ? first : second);
  RsMedium b = rs_port_medium (second ? second : first);

  /* One real wire sets the pace for both sides. */
  if (a == RS_MEDIUM_SERIAL || b == RS_MEDIUM_SERIAL)
    live->settings.medium = RS_MEDIUM_SERIAL;
  else
    live->settings.medium = a == RS_MEDIUM_NETWORK ? a : b;
  live->settings.tx_stamps = live->mode == RS_LIVE_CONTROLLER ? RS_STAMPS_WRITTEN
                             : live->mode == RS_LIVE_PROXY    ? RS_STAMPS_FORWARDED
                                                              : RS_STAMPS_HEARD;
  live->settings.remote = (first && rs_port_is_remote (first)) || (second && rs_port_is_remote (second));
  live->settings.sides = RS_SIDES_BOTH;
  if (live->mode == RS_LIVE_TAP && !(first && second))
    live->settings.sides = first ? RS_SIDES_TX : RS_SIDES_RX;
}

RsLive *
rs_live_open (const RsLiveOptions *options, const RsLiveHandlers *handlers, GError **error)
{
  g_return_val_if_fail (options->port || (options->mode == RS_LIVE_TAP && options->second_port), NULL);
  g_return_val_if_fail (options->second_port || options->mode != RS_LIVE_PROXY, NULL);

  g_autoptr (RsLive) live = g_new0 (RsLive, 1);

  live->mode = options->mode;
  live->handlers = *handlers;
  live->settings = options->settings;
  if (!live->settings.baud)
    live->settings.baud = options->usual_baud ? options->usual_baud : DEFAULT_BAUD;
  if (!live->settings.line.data_bits)
    live->settings.line = RS_LINE_8N1;
  live->clock = rs_live_clock_start ();
  live->starter = rs_timer_new (on_start, live);
  live->ticker = rs_timer_new (on_tick, live);
  live->ticker_ns = RS_TIME_NEVER;
  if (!open_sides (live, options, error))
    return NULL;
  describe_ports (live);
  /* A serial server has a rate of its own, which is known only if the user states it. */
  if (live->settings.medium == RS_MEDIUM_NETWORK)
    live->settings.baud = options->settings.baud;
  rs_timer_set (live->starter, 0);
  return g_steal_pointer (&live);
}

gint64
rs_live_now (const RsLive *live)
{
  return rs_live_clock_now (&live->clock);
}

const RsSettings *
rs_live_settings (const RsLive *live)
{
  return &live->settings;
}

RsPort *
rs_live_port (const RsLive *live, guint index)
{
  return live->sides[index].port;
}

gint64
rs_live_prepare (RsLive *live)
{
  poll_ports (live);
  return rs_port_prepare (live->sides[0].port);
}

gboolean
rs_live_send (RsLive *live, const guint8 *data, gsize len, GError **error)
{
  const Side *side = &live->sides[0];

  g_return_val_if_fail (live->mode == RS_LIVE_CONTROLLER || live->mode == RS_LIVE_DISPLAY, FALSE);
  g_return_val_if_fail (len > 0, FALSE);
  poll_ports (live);

  gint64 now_ns = rs_live_now (live);
  gboolean stalled = rs_port_backlog (side->port) >= BACKLOG_MAX;

  if (live->stopped || stalled || !rs_port_write (side->port, data, len)) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_CONNECTED, "%s: cannot send, since the other end %s",
                 rs_port_name (side->port), stalled ? "has stopped reading" : "is not connected");
    return FALSE;
  }
  deliver (live, (RsChunk){ RS_CHUNK_DATA, rs_dir_opposite (side->dir), now_ns, data, len });
  return TRUE;
}

void
rs_live_answer (RsLive *live, const guint8 *data, gsize len, gboolean is_request_too)
{
  Side *side = &live->sides[0];

  g_return_if_fail (live->mode == RS_LIVE_DISPLAY);
  if (!rs_live_send (live, data, len, NULL))
    return;
  rs_input_filter_note_reply (
      side->filter,
      &(RsChunk){ RS_CHUNK_DATA, RS_DIR_RX, rs_live_now (live), data, len, .settings = &live->settings },
      is_request_too);
}

gboolean
rs_live_set_baud (RsLive *live, guint baud, GError **error)
{
  poll_ports (live);
  for (gsize i = 0; i < G_N_ELEMENTS (live->sides); i++)
    if (live->sides[i].port && !rs_port_set_baud (live->sides[i].port, baud, error))
      return FALSE;
  live->settings.baud = baud;
  deliver_event (live, RS_CHUNK_SETTINGS, rs_live_now (live));
  return TRUE;
}

void
rs_live_expect (RsLive *live, const char *protocol, guint timeout_ms)
{
  poll_ports (live);
  g_strlcpy (live->settings.protocol, protocol, sizeof live->settings.protocol);
  live->settings.timeout_ms = timeout_ms;
  deliver_event (live, RS_CHUNK_SETTINGS, rs_live_now (live));
}

void
rs_live_stop (RsLive *live)
{
  for (int i = 0; i < LAST_READS_MAX && poll_ports (live); i++)
    continue;
  if (held_until (live) != RS_TIME_NEVER)
    deliver_data (&live->sides[0], NULL, 0, 0, rs_live_now (live));
  deliver_event (live, RS_CHUNK_END, rs_live_now (live));
}

void
rs_live_free (RsLive *live)
{
  for (gsize i = 0; i < G_N_ELEMENTS (live->sides); i++) {
    g_clear_pointer (&live->sides[i].port, rs_port_free);
    g_clear_pointer (&live->sides[i].filter, rs_input_filter_free);
  }
  rs_timer_free (live->starter);
  rs_timer_free (live->ticker);
  g_free (live);
}
