#include "capture/write-all.h"

#include <errno.h>
#include <poll.h>
#include <unistd.h>

int
rs_write_all (int fd, const char *text, gsize len)
{
  while (len) {
    gssize written = write (fd, text, len);

    if (written >= 0) {
      text += written;
      len -= written;
    } else if (errno == EAGAIN) {
      poll (&(struct pollfd){ fd, POLLOUT, 0 }, 1, -1);
    } else if (errno != EINTR) {
      return errno;
    }
  }
  return 0;
}
