#include "capture/replacement.h"

#include "capture/write-all.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gstdio.h>
#include <unistd.h>

RsReplacement
rs_replacement_begin (const char *path, gboolean or_in_place)
{
  g_autofree char *resolved = realpath (path, NULL);
  RsReplacement replacement = { g_strdup (resolved ? resolved : path), .fd = -1 };
  g_autofree char *folder = g_path_get_dirname (replacement.target);
  GStatBuf old;
  gboolean exists = g_stat (replacement.target, &old) == 0;

  if (or_in_place && exists && (!S_ISREG (old.st_mode) || g_access (folder, W_OK) != 0)) {
    replacement.draft = g_strdup (replacement.target);
    replacement.fd = g_open (replacement.draft, O_WRONLY | O_TRUNC | O_CLOEXEC, 0);
  } else {
    replacement.draft = g_build_filename (folder, ".rsdump-XXXXXX", NULL);
    if (!exists || g_access (replacement.target, W_OK) == 0)
      replacement.fd = g_mkstemp_full (replacement.draft, O_WRONLY | O_CLOEXEC,
                                       exists ? (int) (old.st_mode & 0777) : 0666);
  }
  replacement.failure = replacement.fd < 0 ? errno : 0;
  return replacement;
}

void
rs_replacement_write (const char *text, gsize len, gpointer replacement)
{
  RsReplacement *self = replacement;

  if (!self->failure)
    self->failure = rs_write_all (self->fd, text, len);
}

int
rs_replacement_finish (RsReplacement *replacement, gboolean is_whole)
{
  gboolean is_aside = replacement->fd >= 0 && !g_str_equal (replacement->draft, replacement->target);

  if (is_aside && is_whole && !replacement->failure &&
      (g_fsync (replacement->fd) != 0 || g_rename (replacement->draft, replacement->target) != 0))
    replacement->failure = errno;
  if (is_aside && (!is_whole || replacement->failure))
    g_unlink (replacement->draft);
  if (replacement->fd >= 0 && close (g_steal_fd (&replacement->fd)) != 0 && !replacement->failure)
    replacement->failure = errno;
  g_clear_pointer (&replacement->target, g_free);
  g_clear_pointer (&replacement->draft, g_free);
  return replacement->failure;
}
