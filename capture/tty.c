#include "capture/tty.h"

#include "capture/devices.h"

/* The kernel's termios in place of the C library's, which knows only a fixed list of rates. */
#include <asm/termbits.h>
#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <linux/serial.h>
#include <sys/file.h>
#include <sys/ioctl.h>
#include <sys/stat.h>
#include <unistd.h>

#define FORMAT_FLAGS (CSIZE | PARENB | PARODD | CMSPAR | CSTOPB)
/* The most that an adapter holds once the kernel's buffer is empty, and how long USB may take to get it
 * there. */
#define CHIP_BUFFER_CHARS 512
#define USB_DELAY_NS (5 * RS_NS_PER_MS)

/* On PowerPC, and on Alpha with old headers, the plain termios has the rates already. */
#ifndef TCGETS2
#define termios2 termios
#define TCGETS2 TCGETS
#define TCSETS2 TCSETS
#endif

struct RsTty {
  char *path;
  int fd;
  gboolean listen_only;
  gboolean is_pty;
  gboolean has_marks;
  RsSettings settings;
  gint64 sent_ns; /* when the last byte that was written will have left, on the monotonic clock */
  struct termios2 saved;
  gboolean lowered_latency;
  gboolean has_counters;
  struct serial_icounter_struct counters;
  guint8 control;
};

static const char *
advice_for (int code)
{
  switch (code) {
  case ENOENT:
  case ENODEV:
  case ENXIO:
    return "no such port; plug the adapter in, and see \"rsdump ports\" for its name";
  case EACCES:
  case EPERM:
    return "permission denied; add yourself to the \"dialout\" group and log in again";
  case EBUSY:
  case EWOULDBLOCK:
    return "the port is busy; close the program that has it, which \"fuser -v\" names";
  case ENOTTY:
  case EISDIR:
    return "not a serial port; \"rsdump ports\" lists them";
  case EIO:
    return "the port does not respond; plug the adapter in again, or choose another port";
  default:
    return g_strerror (code);
  }
}

static gboolean
fail (const char *path, int code, GError **error)
{
  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code), "%s: %s", path, advice_for (code));
  return FALSE;
}

/* The usual rates go by their old codes, which are all that other programs can read back. */
static tcflag_t
code_of_baud (guint baud)
{
  static const struct {
    guint baud;
    tcflag_t code;
  } rates[] = {
    { 110, B110 },     { 300, B300 },       { 600, B600 },       { 1200, B1200 },     { 1800, B1800 },
    { 2400, B2400 },   { 4800, B4800 },     { 9600, B9600 },     { 19200, B19200 },   { 38400, B38400 },
    { 57600, B57600 }, { 115200, B115200 }, { 230400, B230400 }, { 460800, B460800 }, { 921600, B921600 },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (rates); i++)
    if (rates[i].baud == baud)
      return rates[i].code;
  return BOTHER;
}

static tcflag_t
flags_of_format (RsLineFormat line)
{
  static const tcflag_t sizes[] = { [5] = CS5, [6] = CS6, [7] = CS7, [8] = CS8 };
  tcflag_t flags = sizes[line.data_bits] | (line.stop_bits == 2 ? CSTOPB : 0);

  if (line.parity != 'N')
    flags |= PARENB;
  if (line.parity == 'O' || line.parity == 'M')
    flags |= PARODD;
  if (line.parity == 'M' || line.parity == 'S')
    flags |= CMSPAR;
  return flags;
}

/* No echo and no flow control, since either would transmit. With VMIN at 0, an idle read would look like a
 * hang-up. */
static void
make_raw (struct termios2 *mode, guint baud, RsLineFormat line)
{
  mode->c_iflag = 0;
  mode->c_oflag = 0;
  mode->c_lflag = 0;
  mode->c_cflag = (mode->c_cflag & HUPCL) | CREAD | CLOCAL | flags_of_format (line) | code_of_baud (baud);
  mode->c_ispeed = baud;
  mode->c_ospeed = baud;
  mode->c_cc[VMIN] = 1;
  mode->c_cc[VTIME] = 0;
}

static gint64
now_ns (void)
{
  return g_get_monotonic_time () * 1000;
}

void
rs_tty_note_output (RsTty *tty, gsize len)
{
  if (!tty->is_pty)
    tty->sent_ns =
        MAX (tty->sent_ns, now_ns () + USB_DELAY_NS) + rs_settings_sending_ns (&tty->settings, len);
}

/* What was written must leave at the rate that it was meant for. The kernel waits for a chip's own buffer
 * only where the driver can ask the chip, which that of the CH341 cannot. */
static void
drain (RsTty *tty)
{
  if (!tty->sent_ns)
    return;
  ioctl (tty->fd, TCSBRK, 1);

  gint64 longest_ns = USB_DELAY_NS + rs_settings_sending_ns (&tty->settings, CHIP_BUFFER_CHARS);
  gint64 left_ns = MIN (tty->sent_ns - now_ns (), longest_ns);

  if (left_ns > 0)
    g_usleep (left_ns / 1000);
  tty->sent_ns = 0;
}

gboolean
rs_tty_set_line (RsTty *tty, guint baud, RsLineFormat line, GError **error)
{
  struct termios2 mode = tty->saved;

  drain (tty);
  make_raw (&mode, baud, line);
  mode.c_iflag = tty->has_marks ? INPCK | PARMRK : 0;
  tty->settings = (RsSettings){ baud, line, .tx_stamps = RS_STAMPS_WRITTEN };
  if (ioctl (tty->fd, TCSETS2, &mode) != 0 || ioctl (tty->fd, TCGETS2, &mode) != 0)
    return fail (tty->path, errno, error);

  /* A driver takes what it can and reports success. A pty has no format to get wrong. */
  if (!rs_baud_is_near (mode.c_ospeed, baud) ||
      (!tty->is_pty && (mode.c_cflag & FORMAT_FLAGS) != flags_of_format (line))) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED,
                 "%s: the port cannot do %u baud %s; use other settings or another adapter", tty->path, baud,
                 rs_line_name (line).text);
    return FALSE;
  }
  return TRUE;
}

/* FTDI adapters otherwise hold bytes back for 16 ms. Returns whether that changed anything. */
static gboolean
set_low_latency (int fd, gboolean low)
{
  struct serial_struct serial = { 0 };

  if (ioctl (fd, TIOCGSERIAL, &serial) != 0 || ((serial.flags & ASYNC_LOW_LATENCY) != 0) == low)
    return FALSE;
  serial.flags ^= ASYNC_LOW_LATENCY;
  return ioctl (fd, TIOCSSERIAL, &serial) == 0;
}

static guint8
read_control_lines (int fd)
{
  int lines = 0;

  if (ioctl (fd, TIOCMGET, &lines) != 0)
    return 0;
  return (lines & TIOCM_CTS ? RS_CONTROL_CTS : 0) | (lines & TIOCM_CAR ? RS_CONTROL_DCD : 0) |
         (lines & TIOCM_DSR ? RS_CONTROL_DSR : 0) | (lines & TIOCM_RTS ? RS_CONTROL_RTS : 0) |
         (lines & TIOCM_DTR ? RS_CONTROL_DTR : 0) | (lines & TIOCM_RNG ? RS_CONTROL_RING : 0);
}

/* A PL2303 reports its status apart from the data, and the driver applies it to every byte of the next
 * packet. After a break, marks would turn those bytes into zeros. */
static gboolean
marks_the_right_bytes (const char *path)
{
  g_autofree char *driver = rs_device_driver ("/", path);

  return !g_str_equal (driver, "pl2303");
}

static RsTty *
open_locked (const char *path, gboolean listen_only, GError **error)
{
  RsTty tty = { .listen_only = listen_only };
  struct stat status;

  if (stat (path, &status) != 0) {
    fail (path, errno, error);
    return NULL;
  }
  if (!S_ISCHR (status.st_mode)) {
    fail (path, ENOTTY, error);
    return NULL;
  }
  tty.fd = open (path, (listen_only ? O_RDONLY : O_RDWR) | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
  if (tty.fd < 0 || ioctl (tty.fd, TCGETS2, &tty.saved) != 0 || flock (tty.fd, LOCK_EX | LOCK_NB) != 0) {
    fail (path, errno, error);
    if (tty.fd >= 0)
      close (tty.fd);
    return NULL;
  }
  tty.path = g_strdup (path);
  tty.is_pty = rs_device_is_pty (path);
  tty.has_marks = tty.is_pty || marks_the_right_bytes (path);
  /* This also stops programs that ignore flock(). On a pty it would outlive a process that is killed. */
  if (!tty.is_pty)
    ioctl (tty.fd, TIOCEXCL);
  return g_memdup2 (&tty, sizeof tty);
}

RsTty *
rs_tty_open (const char *path, guint baud, RsLineFormat line, gboolean listen_only, GError **error)
{
  RsTty *tty = open_locked (path, listen_only, error);

  if (!tty)
    return NULL;
  if (!rs_tty_set_line (tty, baud, line, error)) {
    rs_tty_close (tty);
    return NULL;
  }
  /* What came before now was read in another mode, and its echo may be waiting to go out. */
  ioctl (tty->fd, TCFLSH, listen_only ? TCIOFLUSH : TCIFLUSH);
  tty->lowered_latency = set_low_latency (tty->fd, TRUE);
  tty->has_counters = ioctl (tty->fd, TIOCGICOUNT, &tty->counters) == 0;
  tty->control = read_control_lines (tty->fd);
  return tty;
}

int
rs_tty_fd (const RsTty *tty)
{
  return tty->fd;
}

gboolean
rs_tty_is_pty (const RsTty *tty)
{
  return tty->is_pty;
}

gboolean
rs_tty_has_marks (const RsTty *tty)
{
  return tty->has_marks;
}

guint8
rs_tty_take_errors (RsTty *tty)
{
  const struct serial_icounter_struct old = tty->counters;
  const struct serial_icounter_struct *now = &tty->counters;

  if (!tty->has_counters || ioctl (tty->fd, TIOCGICOUNT, &tty->counters) != 0)
    return 0;
  /* The counters are in memory, while asking for the lines can take a round trip over USB. */
  if (now->cts != old.cts || now->dsr != old.dsr || now->dcd != old.dcd || now->rng != old.rng)
    tty->control = read_control_lines (tty->fd);
  return (now->frame != old.frame ? RS_LINE_FRAMING : 0) | (now->parity != old.parity ? RS_LINE_PARITY : 0) |
         (now->brk != old.brk ? RS_LINE_BREAK : 0) |
         (now->overrun != old.overrun || now->buf_overrun != old.buf_overrun ? RS_LINE_OVERRUN : 0);
}

guint8
rs_tty_control_lines (const RsTty *tty)
{
  return tty->control;
}

void
rs_tty_close (RsTty *tty)
{
  if (tty->listen_only) {
    tty->saved.c_lflag &= ~(ECHO | ECHONL);
    tty->saved.c_iflag &= ~IXOFF;
  }
  if (tty->lowered_latency)
    set_low_latency (tty->fd, FALSE);
  drain (tty);
  ioctl (tty->fd, TCSETS2, &tty->saved);
  if (!tty->is_pty)
    ioctl (tty->fd, TIOCNXCL);
  close (tty->fd);
  g_free (tty->path);
  g_free (tty);
}

guint
rs_tty_baud_of (int fd)
{
  struct termios2 mode = { 0 };

  return ioctl (fd, TCGETS2, &mode) == 0 ? mode.c_ospeed : 0;
}

gboolean
rs_tty_prepare_pty (int fd, guint baud)
{
  struct termios2 mode = { 0 };

  if (ioctl (fd, TCGETS2, &mode) != 0)
    return FALSE;
  make_raw (&mode, baud, RS_LINE_8N1);
  return ioctl (fd, TCSETS2, &mode) == 0;
}
