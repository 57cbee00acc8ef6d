/* Chunks from ports, as they happen: a tap, a proxy, or one end of a conversation. All callbacks come from
 * the main context that was the thread's default at rs_live_open(), never from rs_live_open() itself. */
#pragma once

#include "capture/port.h"

typedef struct RsLive RsLive;

typedef enum {
  RS_LIVE_TAP,        /* listens to TX on `port` and to RX on `second_port`; either may be NULL */
  RS_LIVE_ONE_LINE,   /* listens to both directions on `port` */
  RS_LIVE_PROXY,      /* forwards between the controller on `port` and the display on `second_port` */
  RS_LIVE_CONTROLLER, /* talks to a display on `port`: what is sent is TX */
  RS_LIVE_DISPLAY,    /* answers a controller on `port`: what is sent is RX */
} RsLiveMode;

/* The strings are copied. */
typedef struct {
  RsLiveMode mode;
  const char *port;
  const char *second_port;
  RsSettings settings;      /* 9600 8N1 unless it says otherwise; its sides and medium are filled in */
  RsPortOpenFunc open_port; /* NULL for rs_port_open() */
  gconstpointer port_context;
  guint usual_baud;     /* in the place of 9600 */
  guint usual_tcp_port; /* for tcp:HOST */
} RsLiveOptions;

/* Only `chunk` is needed. None of them may free the source. */
typedef struct {
  /* First RS_CHUNK_SETTINGS. Times never go backwards. */
  RsChunkFunc chunk;
  /* When an RS_CHUNK_TICK is wanted next, or RS_TIME_NEVER; the tick comes just after. Asked after each
   * chunk. */
  gint64 (*deadline) (gpointer user_data);
  /* Once, when the ports are open and connected. A listening port needs a client only for a controller. */
  void (*ready) (gpointer user_data);
  /* A first connection has failed, so the run cannot start. */
  void (*failed) (const GError *error, gpointer user_data);
  RsNoticeFunc notice;
  gpointer user_data;
  /* Each time that a port gets a peer; never before `ready` on a listening port. */
  void (*connected) (gpointer user_data);
} RsLiveHandlers;

RsLive *rs_live_open (const RsLiveOptions *options, const RsLiveHandlers *handlers, GError **error);

/* The clock that stamps the chunks. */
gint64 rs_live_now (const RsLive *live);
const RsSettings *rs_live_settings (const RsLive *live);

/* `port` at 0 and `second_port` at 1, or NULL. They stay the source's. */
RsPort *rs_live_port (const RsLive *live, guint index);

/* Gives the user a line through the `notice` handler. */
void rs_live_notify (const RsLive *live, const char *message);

/* The functions below deliver chunks, so they must not be called from the `chunk` handler. */

/* Gets the port ready for a request, as rs_port_prepare() does, after delivering what has arrived. */
gint64 rs_live_prepare (RsLive *live);

/* Sends bytes, as a controller or a display, and delivers them as a chunk. Returns FALSE, with nothing sent,
 * if the other end is away or has long stopped reading. */
gboolean rs_live_send (RsLive *live, const guint8 *data, gsize len, GError **error);

/* Sends as a display, which does not know whether anybody listens, and leaves out the echo as capture/echo.h
 * describes. */
void rs_live_answer (RsLive *live, const guint8 *data, gsize len, gboolean is_request_too);

/* Changes the rate of all ports, and delivers the new settings. */
gboolean rs_live_set_baud (RsLive *live, guint baud, GError **error);

/* Says which protocol is spoken from here on and how long its replies may take, and delivers the new
 * settings. */
void rs_live_expect (RsLive *live, const char *protocol, guint timeout_ms);

/* Delivers what has already arrived, then RS_CHUNK_END, and then nothing more. */
void rs_live_stop (RsLive *live);

/* Closes the ports, and calls nothing back. */
void rs_live_free (RsLive *live);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsLive, rs_live_free)
