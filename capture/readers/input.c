#include "capture/readers/input.h"

#include <errno.h>
#include <fcntl.h>
#include <gio/gio.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define PATIENCE_MS 250 /* how long a survey that has seen enough waits for more, in all */
#define PACKED_SIZE 16384

struct RsInput {
  char *name;
  const RsReadOptions *options;
  int fd; /* or -1, where all is in `kept` */
  gboolean is_file, has_path;
  off_t start, size; /* of a file; standard input need not be at its beginning */

  gboolean surveying, seen_enough;
  gint64 deadline_us;
  GByteArray *kept; /* what a pipe gave during the survey */
  gsize kept_at;

  GConverter *gunzip;
  gboolean inside_member;
  guint8 packed[PACKED_SIZE];
  gsize packed_at, packed_len;
};

char *
rs_input_printable (const char *text, gssize len)
{
  g_autofree char *valid = g_utf8_make_valid (text, len);
  GString *safe = g_string_new (NULL);

  for (const char *c = valid; *c; c = g_utf8_next_char (c)) {
    gunichar character = g_utf8_get_char (c);

    g_string_append_unichar (safe, g_unichar_isprint (character) ? character : '?');
  }
  return g_string_free (safe, FALSE);
}

G_GNUC_PRINTF (2, 0)
static char *
compose (const RsInput *input, const char *format, va_list args)
{
  g_autofree char *text = g_strdup_vprintf (format, args);
  g_autofree char *message = g_strconcat (input->name, ": ", text, NULL);

  return rs_input_printable (message, -1);
}

gboolean
rs_input_fail (const RsInput *input, GError **error, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *message = compose (input, format, args);
  va_end (args);
  g_set_error_literal (error, G_IO_ERROR, G_IO_ERROR_INVALID_DATA, message);
  return FALSE;
}

void
rs_input_notice (const RsInput *input, const char *format, ...)
{
  va_list args;

  va_start (args, format);
  g_autofree char *message = compose (input, format, args);
  va_end (args);
  if (input->options->notice)
    input->options->notice (message, input->options->user_data);
}

static gboolean
fail_with_errno (const char *path, int code, GError **error)
{
  g_autofree char *name = rs_input_printable (path, -1);
  const char *why = code == ENOENT   ? "no such file; check the name"
                    : code == EACCES ? "permission denied; ask its owner for read access"
                    : code == EISDIR ? "this is a folder; name a file in it"
                                     : g_strerror (code);

  g_set_error (error, G_IO_ERROR, g_io_error_from_errno (code), "%s: %s", name, why);
  return FALSE;
}

gboolean
rs_input_check (const char *path, GError **error)
{
  struct stat status;

  if (g_str_equal (path, "-"))
    return TRUE;
  if (stat (path, &status) != 0 || access (path, R_OK) != 0)
    return fail_with_errno (path, errno, error);
  return !S_ISDIR (status.st_mode) || fail_with_errno (path, EISDIR, error);
}

/* A signal that the program catches ends the wait, and with it the input. */
static gboolean
is_ready (const RsInput *input, int timeout_ms)
{
  struct pollfd poller = { input->fd, POLLIN };

  return poll (&poller, 1, timeout_ms) > 0;
}

static int
patience_ms (RsInput *input)
{
  if (!input->seen_enough)
    return -1;

  gint64 now_us = g_get_monotonic_time ();

  if (!input->deadline_us)
    input->deadline_us = now_us + PATIENCE_MS * 1000;
  return (int) MAX (0, (input->deadline_us - now_us) / 1000);
}

static gssize
read_descriptor (RsInput *input, guint8 *buffer, gsize size, GError **error)
{
  if (!input->is_file && !is_ready (input, 0)) {
    if (input->options->before_wait)
      input->options->before_wait (input->options->user_data);
    if (!is_ready (input, patience_ms (input)))
      return 0;
  }

  gssize got = read (input->fd, buffer, size);

  if (got < 0)
    fail_with_errno (input->name, errno, error);
  return got;
}

static gssize
read_stored (RsInput *input, guint8 *buffer, gsize size, GError **error)
{
  GByteArray *kept = input->kept;

  if (input->kept_at < kept->len) {
    gsize count = MIN (size, kept->len - input->kept_at);

    memcpy (buffer, kept->data + input->kept_at, count);
    input->kept_at += count;
    return (gssize) count;
  }
  if (input->fd < 0)
    return 0;
  if (input->is_file || !input->surveying)
    return read_descriptor (input, buffer, size, error);
  if (kept->len >= RS_SURVEY_MAX)
    return 0;

  gssize got = read_descriptor (input, buffer, MIN (size, RS_SURVEY_MAX - kept->len), error);

  if (got > 0)
    input->kept_at = g_byte_array_append (kept, buffer, got)->len;
  return got;
}

/* A gzip file may be several members end to end, as `cat a.gz b.gz` makes. */
static gssize
read_gzip (RsInput *input, guint8 *buffer, gsize size, GError **error)
{
  for (;;) {
    g_autoptr (GError) failure = NULL;
    gsize used = 0, made = 0;
    GConverterResult result = g_converter_convert (input->gunzip, input->packed + input->packed_at,
                                                   input->packed_len - input->packed_at, buffer, size,
                                                   G_CONVERTER_NO_FLAGS, &used, &made, &failure);

    input->packed_at += used;
    input->inside_member |= used > 0;
    if (result == G_CONVERTER_FINISHED) {
      g_converter_reset (input->gunzip);
      input->inside_member = FALSE;
    }
    if (made > 0)
      return (gssize) made;
    if (!failure)
      continue;
    if (!g_error_matches (failure, G_IO_ERROR, G_IO_ERROR_PARTIAL_INPUT)) {
      rs_input_fail (input, error, "the gzip data is damaged; copy the file again");
      return -1;
    }

    gssize got = read_stored (input, input->packed, PACKED_SIZE, error);

    if (got == 0 && input->inside_member && !input->surveying) {
      rs_input_fail (input, error, "the gzip data is cut off; copy the file again");
      return -1;
    }
    if (got <= 0)
      return got;
    input->packed_at = 0;
    input->packed_len = got;
  }
}

gssize
rs_input_read (RsInput *input, guint8 *buffer, gsize size, GError **error)
{
  return input->gunzip ? read_gzip (input, buffer, size, error) : read_stored (input, buffer, size, error);
}

gssize
rs_input_peek (RsInput *input, guint8 *buffer, gsize size, gsize enough, GError **error)
{
  gsize len = 0;
  gssize got = 1;

  rs_input_rewind (input);
  while (len < size && got > 0) {
    input->seen_enough = len >= enough;
    /* Damage further on is met again, and reported, when the reading gets there. */
    got = rs_input_read (input, buffer + len, size - len, len ? NULL : error);
    len += MAX (got, 0);
  }
  rs_input_rewind (input);
  return len ? (gssize) len : got;
}

void
rs_input_seen_enough (RsInput *input)
{
  input->seen_enough = input->surveying;
}

void
rs_input_rewind (RsInput *input)
{
  if (input->is_file)
    lseek (input->fd, input->start, SEEK_SET);
  if (input->gunzip)
    g_converter_reset (input->gunzip);
  input->kept_at = input->packed_at = input->packed_len = 0;
  input->seen_enough = input->inside_member = FALSE;
}

gboolean
rs_input_survey_is_full (const RsInput *input)
{
  return input->kept->len >= RS_SURVEY_MAX;
}

void
rs_input_end_survey (RsInput *input)
{
  rs_input_rewind (input);
  input->surveying = FALSE;
}

RsInput *
rs_input_new_text (const char *name, const char *text, const RsReadOptions *options)
{
  RsInput *input = g_new0 (RsInput, 1);

  input->name = g_strdup (name);
  input->options = options;
  input->fd = -1;
  input->kept = g_byte_array_append (g_byte_array_new (), (const guint8 *) text, strlen (text));
  input->surveying = TRUE;
  return input;
}

RsInput *
rs_input_open (const char *path, const RsReadOptions *options, GError **error)
{
  if (!rs_input_check (path, error))
    return NULL;

  gboolean is_stdin = g_str_equal (path, "-");
  g_autoptr (RsInput) input = rs_input_new_text (is_stdin ? "standard input" : path, "", options);
  struct stat status;
  guint8 magic[3];

  input->fd =
      is_stdin ? fcntl (STDIN_FILENO, F_DUPFD_CLOEXEC, 0) : open (path, O_RDONLY | O_CLOEXEC | O_NOCTTY);
  if (input->fd < 0 || fstat (input->fd, &status) != 0) {
    fail_with_errno (input->name, errno, error);
    return NULL;
  }
  input->is_file = S_ISREG (status.st_mode);
  input->has_path = input->is_file && !is_stdin;
  input->size = status.st_size;
  input->start = input->is_file ? lseek (input->fd, 0, SEEK_CUR) : 0;

  gssize got = rs_input_peek (input, magic, sizeof magic, sizeof magic, error);

  if (got < 0)
    return NULL;
  if (got == sizeof magic && memcmp (magic, "\x1F\x8B\x08", sizeof magic) == 0)
    input->gunzip = G_CONVERTER (g_zlib_decompressor_new (G_ZLIB_COMPRESSOR_FORMAT_GZIP));
  return g_steal_pointer (&input);
}

void
rs_input_free (RsInput *input)
{
  if (input->fd >= 0)
    close (input->fd);
  g_clear_object (&input->gunzip);
  g_byte_array_unref (input->kept);
  g_free (input->name);
  g_free (input);
}

const char *
rs_input_path (const RsInput *input)
{
  return input->has_path ? input->name : NULL;
}

const RsReadOptions *
rs_input_options (const RsInput *input)
{
  return input->options;
}

double
rs_input_progress (const RsInput *input)
{
  if (!input->is_file)
    return -1;

  off_t offset = lseek (input->fd, 0, SEEK_CUR);

  return offset >= input->size ? 1 : (double) offset / (double) input->size;
}
