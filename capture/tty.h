/* A serial device as the kernel offers it: its lock, its mode, its counters and its control lines. */
#pragma once

#include "capture/chunk.h"

/* The bits of RsChunk.control, which are those of Wireshark's rtacser. */
typedef enum {
  RS_CONTROL_CTS = 1 << 0,
  RS_CONTROL_DCD = 1 << 1,
  RS_CONTROL_DSR = 1 << 2,
  RS_CONTROL_RTS = 1 << 3,
  RS_CONTROL_DTR = 1 << 4,
  RS_CONTROL_RING = 1 << 5,
} RsControlLines;

typedef struct RsTty RsTty;

/* Opens the device for this process alone: raw, non-blocking, and with the marks of capture/marks.h. */
RsTty *rs_tty_open (const char *path, guint baud, RsLineFormat line, gboolean listen_only, GError **error);

/* The descriptor stays the tty's. */
int rs_tty_fd (const RsTty *tty);
gboolean rs_tty_is_pty (const RsTty *tty);

/* FALSE for a driver whose marks would destroy sound bytes. Its input is as it came. */
gboolean rs_tty_has_marks (const RsTty *tty);

/* Tell it of all that is written, since not every driver knows when its chip has sent the last byte. */
void rs_tty_note_output (RsTty *tty, gsize len);

/* Waits for output that is still on its way. */
gboolean rs_tty_set_line (RsTty *tty, guint baud, RsLineFormat line, GError **error);

/* The RsLineErrors that the driver has counted since the last call. Also refreshes the control lines. */
guint8 rs_tty_take_errors (RsTty *tty);
guint8 rs_tty_control_lines (const RsTty *tty);

/* Puts the earlier mode back, except that a device that was only listened to is not left echoing. */
void rs_tty_close (RsTty *tty);

/* The rate that a terminal's descriptor is set to, or 0. */
guint rs_tty_baud_of (int fd);

/* Makes a new pty raw, as the programs that open it expect of a serial port. */
gboolean rs_tty_prepare_pty (int fd, guint baud);
