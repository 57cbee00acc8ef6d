/* For the code behind a kind of port. A kind finds a non-blocking descriptor, and owns it; port.c moves the
 * bytes. */
#pragma once

#include "capture/port.h"

#define RS_PORT_READ_SIZE 4096
#define RS_PORT_RETRY_NS (500 * RS_NS_PER_MS)

typedef enum {
  RS_ADMIT_NEVER,
  RS_ADMIT_LATER, /* the bytes are held until rs_port_release() */
  RS_ADMIT_NOW,
} RsAdmission;

/* Each function gets the kind's own state. All but `free` may be NULL. */
typedef struct {
  gboolean is_socket;
  gboolean waits_for_clients;
  /* For a kind that has more to do once it has a descriptor. */
  gboolean (*is_open) (gpointer state);
  /* Turns what was read into calls of rs_port_deliver(). */
  void (*decode) (gpointer state, const guint8 *data, gsize len);
  /* The input has ended, with an errno or with 0. Without this function the port is lost for good. */
  void (*ended) (gpointer state, int code);
  gint64 (*prepare) (gpointer state);
  /* There are bytes to write. Without this function they are taken while there is a descriptor. */
  RsAdmission (*admit) (gpointer state, gsize len);
  /* Appends bytes as the descriptor must get them. */
  void (*encode) (const guint8 *data, gsize len, GByteArray *out);
  gboolean (*set_baud) (gpointer state, guint baud, GError **error);
  guint (*baud) (gpointer state);
  guint8 (*control_lines) (gpointer state);
  void (*free) (gpointer state);
} RsPortKind;

RsPort *rs_port_new (const RsPortKind *kind, gpointer state, const char *name, RsMedium medium,
                     const RsPortOptions *options);

void rs_port_attach (RsPort *port, int fd);

/* Lets go of the descriptor, which the kind may close afterwards, and drops what waited for it. */
void rs_port_detach (RsPort *port);

/* Writes the bytes that were held, or drops them. Returns whether there were any. */
gboolean rs_port_release (RsPort *port, gboolean writes);

/* Writes the kind's own bytes, as they are, to the descriptor. */
void rs_port_put (RsPort *port, const guint8 *data, gsize len);

gboolean rs_port_is_listen_only (const RsPort *port);

void rs_port_deliver (RsPort *port, const guint8 *data, gsize len, guint8 errors);

/* Tells the port's user, with the port's name before the text. */
void rs_port_report (RsPort *port, RsPortEvent event, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* The same, where the user need not know. */
void rs_port_signal (RsPort *port, RsPortEvent event);

/* The kinds that rs_port_open() knows. */
RsPort *rs_port_open_serial (const char *name, const RsPortOptions *options, GError **error);
RsPort *rs_port_open_tcp (const char *name, const RsPortOptions *options, GError **error);
RsPort *rs_port_open_rfc2217 (const char *name, const RsPortOptions *options, GError **error);
RsPort *rs_port_open_listen (const char *name, const RsPortOptions *options, GError **error);
RsPort *rs_port_open_pty (const char *name, const RsPortOptions *options, GError **error);
