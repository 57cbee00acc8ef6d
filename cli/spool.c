#include "cli/spool.h"

#include "cli/cli.h"

#include <errno.h>
#include <fcntl.h>
#include <glib-unix.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/time.h>

#define QUEUE_MAX (2 << 20)
#define PIPE_SIZE 65536
#define PATIENCE_MS 2000
#define WRITE_LIMIT_US 10000
#define SKIPPED                                                                                              \
  "skipped %" G_GUINT64_FORMAT " lines here, since the output was not being read; -w saves everything"

typedef struct {
  CliSpoolContent content;
  int pipe; /* the end to read; -1 once it has ended, or if the queue is not in use */
  GString *text;
  gsize written; /* of `text` */
  guint64 skipped_lines;
  gboolean in_line, skips_line;
  int failure; /* atomic */
} Queue;

enum { OUT, ERR, N_STREAMS };

static const int standard_fds[] = { [OUT] = STDOUT_FILENO, [ERR] = STDERR_FILENO };

struct CliSpool {
  int real_fds[N_STREAMS]; /* -1 for one that is left alone */
  gboolean is_shared;      /* both go to one place, and so through the queue OUT to keep their order */
  GThread *thread;
  GMainContext *signals; /* never run: it is pending once a signal has come */
  GSList *signal_sources;
  gboolean in_a_hurry; /* atomic */

  /* The thread's own, until it is joined. */
  Queue queues[N_STREAMS];
  gint64 progress_us;
};

static gboolean
is_full (const Queue *queue)
{
  return queue->text->len >= QUEUE_MAX;
}

static void
add_lines (Queue *queue, const char *text, gsize len)
{
  for (const char *end = text + len, *next; text < end && !queue->failure; text = next) {
    const char *newline = memchr (text, '\n', end - text);

    next = newline ? newline + 1 : end;
    if (!queue->in_line) {
      queue->skips_line = queue->content != CLI_SPOOL_BINARY && (queue->skipped_lines || is_full (queue));
      queue->skipped_lines += queue->skips_line;
    }
    if (!queue->skips_line)
      g_string_append_len (queue->text, text, next - text);
    queue->in_line = !newline;
  }
}

static void
end_skipping (CliSpool *spool, Queue *queue)
{
  g_autofree char *line = g_strdup_printf ("rsdump: " SKIPPED "\n", queue->skipped_lines);

  if (queue->content == CLI_SPOOL_TEXT || spool->is_shared)
    g_string_append (queue->text, line);
  else if (spool->real_fds[ERR] >= 0)
    add_lines (&spool->queues[ERR], line, strlen (line));
  else
    cli_say (SKIPPED, queue->skipped_lines);
  queue->skipped_lines = 0;
}

/* The pipe is still emptied after this, so that nothing blocks on it. */
static void
fail (Queue *queue, int failure)
{
  g_string_truncate (queue->text, 0);
  g_atomic_int_set (&queue->failure, failure);
  g_main_context_wakeup (NULL);
}

static void
read_some (CliSpool *spool, Queue *queue)
{
  char buffer[PIPE_SIZE];
  gssize count = TEMP_FAILURE_RETRY (read (queue->pipe, buffer, sizeof buffer));

  if (count > 0)
    add_lines (queue, buffer, count);
  else
    close (g_steal_fd (&queue->pipe));
  spool->progress_us = g_get_monotonic_time ();
}

/* A terminal that polls as writable may have room for less than is written, and O_NONBLOCK would also affect
 * the shell, which shares the open file. So a timer interrupts a write that blocks. */
static void
write_some (CliSpool *spool, Queue *queue, int fd)
{
  GString *text = queue->text;

  setitimer (ITIMER_REAL, &(struct itimerval){ { 0, WRITE_LIMIT_US }, { 0, WRITE_LIMIT_US } }, NULL);

  gssize count = write (fd, text->str + queue->written, MIN (PIPE_BUF, text->len - queue->written));
  int failure = errno;

  setitimer (ITIMER_REAL, &(struct itimerval){ 0 }, NULL);
  if (count < 0) {
    if (failure != EINTR && failure != EAGAIN)
      fail (queue, failure);
    return;
  }
  spool->progress_us = g_get_monotonic_time ();
  queue->written += count;
  /* Not after every write, since it moves all the rest. */
  if (queue->written >= MIN (text->len, PIPE_SIZE)) {
    g_string_erase (text, 0, queue->written);
    queue->written = 0;
  }
  /* Skipping ends once the queue is half empty, so that a slow reader gets long stretches rather than single
   * lines. */
  if (queue->skipped_lines && text->len < QUEUE_MAX / 2)
    end_skipping (spool, queue);
}

static gboolean
blocks_the_run (const Queue *queue)
{
  return queue->content == CLI_SPOOL_BINARY && is_full (queue);
}

static int
patience_left_ms (const CliSpool *spool)
{
  return MAX (0, PATIENCE_MS - (g_get_monotonic_time () - spool->progress_us) / 1000);
}

/* Waits until a pipe can be read or a queue written, and does so. Returns FALSE if nothing is left to do. */
static gboolean
relay_once (CliSpool *spool, int timeout_ms)
{
  struct pollfd fds[2 * N_STREAMS], *ins = fds, *outs = fds + N_STREAMS;
  gboolean has_work = FALSE;

  for (int i = 0; i < N_STREAMS; i++) {
    const Queue *queue = &spool->queues[i];

    ins[i] = (struct pollfd){ blocks_the_run (queue) ? -1 : queue->pipe, POLLIN };
    outs[i] = (struct pollfd){ queue->text->len ? spool->real_fds[i] : -1, POLLOUT };
    has_work |= ins[i].fd >= 0 || outs[i].fd >= 0;
  }
  if (!has_work)
    return FALSE;
  poll (fds, G_N_ELEMENTS (fds), timeout_ms);
  for (int i = 0; i < N_STREAMS; i++) {
    if (ins[i].revents)
      read_some (spool, &spool->queues[i]);
    if (outs[i].revents)
      write_some (spool, &spool->queues[i], outs[i].fd);
  }
  return TRUE;
}

static void
mask_alarm (int how)
{
  sigset_t set;

  sigemptyset (&set);
  sigaddset (&set, SIGALRM);
  pthread_sigmask (how, &set, NULL);
}

static void
on_alarm (int number)
{
}

static gpointer
relay (gpointer data)
{
  CliSpool *spool = data;
  int timeout_ms = -1;

  mask_alarm (SIG_UNBLOCK);
  while (relay_once (spool, timeout_ms)) {
    gboolean is_blocked = blocks_the_run (&spool->queues[OUT]);
    gboolean must_end =
        g_atomic_int_get (&spool->in_a_hurry) || (is_blocked && g_main_context_pending (spool->signals));

    timeout_ms = must_end ? patience_left_ms (spool) : is_blocked ? PATIENCE_MS : -1;
    for (int i = 0; i < N_STREAMS; i++)
      if (timeout_ms == 0 && spool->queues[i].text->len)
        fail (&spool->queues[i], ETIMEDOUT);
  }
  return NULL;
}

/* Puts a pipe in the place of the stream. If none can be had, the stream is left alone. Where standard error
 * shares the pipe of standard output, its own just ends. */
static void
divert (CliSpool *spool, int stream)
{
  int ends[2];

  if (pipe2 (ends, O_CLOEXEC) != 0)
    return;
  spool->real_fds[stream] = fcntl (standard_fds[stream], F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
  spool->queues[stream].pipe = ends[0];
  if (spool->real_fds[stream] >= 0)
    dup2 (stream == ERR && spool->is_shared ? STDOUT_FILENO : ends[1], standard_fds[stream]);
  close (ends[1]);
}

CliSpool *
cli_spool_new (CliSpoolContent content)
{
  CliSpool *spool = g_new0 (CliSpool, 1);
  struct stat out, err;
  gboolean out_can_stall = fstat (STDOUT_FILENO, &out) == 0 && !S_ISREG (out.st_mode);
  gboolean err_can_stall = fstat (STDERR_FILENO, &err) == 0 && !S_ISREG (err.st_mode);

  spool->real_fds[OUT] = spool->real_fds[ERR] = -1;
  spool->queues[OUT] = (Queue){ content, -1, g_string_new (NULL) };
  spool->queues[ERR] = (Queue){ CLI_SPOOL_TEXT, -1, g_string_new (NULL) };
  spool->is_shared = out_can_stall && err_can_stall && out.st_dev == err.st_dev && out.st_ino == err.st_ino;
  if (out_can_stall)
    divert (spool, OUT);
  if (err_can_stall)
    divert (spool, ERR);

  /* Without SA_RESTART, and for the new thread alone. */
  sigaction (SIGALRM, &(struct sigaction){ .sa_handler = on_alarm }, NULL);
  mask_alarm (SIG_BLOCK);
  spool->signals = g_main_context_new ();
  spool->thread = g_thread_new ("spool", relay, spool);
  return spool;
}

void
cli_spool_watch_signal (CliSpool *spool, int number)
{
  g_autoptr (GSource) source = g_unix_signal_source_new (number);

  g_source_attach (source, spool->signals);
  spool->signal_sources = g_slist_prepend (spool->signal_sources, source);
}

int
cli_spool_failure (CliSpool *spool)
{
  return g_atomic_int_get (&spool->queues[OUT].failure);
}

/* The result and the summary are written after the spool has ended, and must not block either. */
static void
discard_if_unread (int fd, int timeout_ms)
{
  if (poll (&(struct pollfd){ fd, POLLOUT }, 1, timeout_ms) != 0)
    return;

  int null = open ("/dev/null", O_WRONLY | O_CLOEXEC);

  dup2 (null, fd);
  close (null);
}

int
cli_spool_finish (CliSpool *spool, gboolean in_a_hurry)
{
  in_a_hurry |= cli_spool_failure (spool) == ETIMEDOUT;
  g_slist_free_full (spool->signal_sources, (GDestroyNotify) g_source_destroy);
  g_atomic_int_set (&spool->in_a_hurry, in_a_hurry);
  /* This closes the pipes, which ends the thread once its queues are empty. */
  for (int i = 0; i < N_STREAMS; i++)
    if (spool->real_fds[i] >= 0)
      dup2 (spool->real_fds[i], standard_fds[i]);
  g_thread_join (spool->thread);

  int failure = cli_spool_failure (spool);

  for (int i = 0; i < N_STREAMS; i++) {
    if (in_a_hurry)
      discard_if_unread (standard_fds[i], patience_left_ms (spool));
    if (spool->real_fds[i] >= 0)
      close (spool->real_fds[i]);
    g_string_free (spool->queues[i].text, TRUE);
  }
  g_main_context_unref (spool->signals);
  g_free (spool);
  return failure;
}
