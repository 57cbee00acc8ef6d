#include "capture/reader.h"

#include "capture/readers/format.h"
#include "capture/readers/merge.h"

#include <gio/gio.h>
#include <string.h>

struct RsReader {
  RsReadOptions options;
  GStringChunk *strings;

  GStrv paths; /* files that follow one another, or NULL */
  guint opened;

  RsInput *inputs[2]; /* the current file, or one for each line */
  RsFileReader *files[2];
  RsFileReader *merge;
  RsFileReader *current; /* one of those, or NULL at the end */

  gboolean has_settings, has_queued;
  RsChunk queued;
  gint64 last_ns;
};

const char *
rs_reader_format_name (guint index)
{
  return rs_format_name (index);
}

static const char *
keep (RsReader *reader, const char *text)
{
  return text ? g_string_chunk_insert (reader->strings, text) : NULL;
}

static RsReader *
reader_new (const RsReadOptions *options)
{
  RsReader *reader = g_new0 (RsReader, 1);

  if (options)
    reader->options = *options;
  reader->strings = g_string_chunk_new (64);
  reader->options.format = keep (reader, reader->options.format);
  reader->options.conversation = keep (reader, reader->options.conversation);
  reader->options.date_order = keep (reader, reader->options.date_order);
  return reader;
}

static void
close_file (RsReader *reader, guint slot)
{
  if (reader->files[slot])
    reader->files[slot]->free (reader->files[slot]);
  reader->files[slot] = NULL;
  g_clear_pointer (&reader->inputs[slot], rs_input_free);
}

static gboolean
open_file (RsReader *reader, guint slot, const char *path, gboolean may_be_empty, GError **error)
{
  close_file (reader, slot);
  reader->inputs[slot] = rs_input_open (path, &reader->options, error);
  if (reader->inputs[slot] && may_be_empty &&
      rs_input_peek (reader->inputs[slot], &(guint8){ 0 }, 1, 1, NULL) == 0) {
    rs_input_notice (reader->inputs[slot], "it is empty; taking that line as silent");
    return TRUE;
  }
  if (reader->inputs[slot])
    reader->files[slot] = rs_format_open (reader->inputs[slot], error);
  reader->current = reader->files[slot];
  return reader->current != NULL;
}

/* A path, a name with an extension, a plain word or a date. */
static gboolean
may_name_file (const char *word, gboolean is_alone)
{
  const char *dot = strrchr (word, '.');
  gsize extension = dot ? strspn (dot + 1, G_CSET_a_2_z G_CSET_A_2_Z G_CSET_DIGITS) : 0;

  return g_str_equal (word, "-") || g_file_test (word, G_FILE_TEST_EXISTS) ||
         (strchr (word, '/') && !strpbrk (word, " \\")) ||
         (extension > 0 && !dot[1 + extension] &&
          strspn (dot + 1, G_CSET_DIGITS "abcdefABCDEF") < extension) ||
         (is_alone && !word[strspn (word, G_CSET_a_2_z)]) ||
         (is_alone && *word != '0' && !word[strspn (word, G_CSET_DIGITS "-_.")]);
}

/* Words make one line, but each that the shell kept together is a line of its own. NULL if they hold no
 * bytes. */
static RsInput *
open_as_text (const char *const *words, const RsReadOptions *options)
{
  g_autoptr (GString) text = g_string_new (NULL);

  for (const char *const *word = words; *word; word++) {
    if (may_name_file (*word, !words[1]))
      return NULL;
    g_string_append_printf (text, "%s%c", *word, strchr (*word, ' ') ? '\n' : ' ');
  }

  g_autoptr (RsInput) input = rs_input_new_text ("the command line", g_strchomp (text->str), options);

  return rs_format_holds_bytes (input) ? g_steal_pointer (&input) : NULL;
}

RsReader *
rs_reader_open (const char *const *paths, const RsReadOptions *options, GError **error)
{
  g_return_val_if_fail (paths && paths[0], NULL);

  g_autoptr (RsReader) reader = reader_new (options);

  if (reader->options.takes_text && (reader->inputs[0] = open_as_text (paths, &reader->options))) {
    reader->current = reader->files[0] = rs_format_open (reader->inputs[0], error);
    return reader->current ? g_steal_pointer (&reader) : NULL;
  }
  for (const char *const *path = paths; *path; path++)
    if (!rs_input_check (*path, error))
      return NULL;
  reader->paths = g_strdupv ((char **) paths);
  return open_file (reader, 0, paths[reader->opened++], FALSE, error) ? g_steal_pointer (&reader) : NULL;
}

RsReader *
rs_reader_open_lines (const char *tx_path, const char *rx_path, const RsReadOptions *options, GError **error)
{
  g_return_val_if_fail (tx_path || rx_path, NULL);

  if (g_strcmp0 (tx_path, rx_path) == 0) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT,
                 "--tx and --rx name the same file; name it once, without them");
    return NULL;
  }

  g_autoptr (RsReader) reader = reader_new (options);

  if ((tx_path && !open_file (reader, RS_DIR_TX, tx_path, rx_path != NULL, error)) ||
      (rx_path && !open_file (reader, RS_DIR_RX, rx_path, reader->files[RS_DIR_TX] != NULL, error)))
    return NULL;
  reader->current = reader->merge = rs_merge_new (reader->inputs, reader->files);
  return g_steal_pointer (&reader);
}

/* What one file said of itself must not be taken to hold for the next. */
static void
begin_later_file (RsReader *reader, RsChunk *chunk)
{
  static const RsSettings unknown = { 0 };

  if (chunk->time_ns > 0 && chunk->time_ns + RS_NS_PER_S < reader->last_ns)
    rs_input_notice (reader->inputs[0], "this file begins before the last one ended; name them oldest first");
  if (reader->has_settings && chunk->kind != RS_CHUNK_SETTINGS) {
    reader->queued = *chunk;
    reader->has_queued = TRUE;
    *chunk = (RsChunk){ RS_CHUNK_SETTINGS, RS_DIR_UNKNOWN, chunk->time_ns, .settings = &unknown };
  }
}

/* Takes `failure`, the reason why the current file ended, if it had one. */
static gboolean
next_from_later_file (RsReader *reader, RsChunk *chunk, GError *failure, GError **error)
{
  while (!failure && reader->paths && reader->paths[reader->opened])
    if (open_file (reader, 0, reader->paths[reader->opened++], FALSE, &failure) &&
        reader->current->next (reader->current, chunk, &failure)) {
      begin_later_file (reader, chunk);
      return TRUE;
    }
  if (failure)
    g_propagate_error (error, failure);
  reader->current = NULL;
  return FALSE;
}

gboolean
rs_reader_next (RsReader *reader, RsChunk *chunk, GError **error)
{
  GError *failure = NULL;

  if (G_UNLIKELY (reader->has_queued)) {
    *chunk = reader->queued;
    reader->has_queued = FALSE;
  } else if (!reader->current || (!reader->current->next (reader->current, chunk, &failure) &&
                                  !next_from_later_file (reader, chunk, failure, error))) {
    return FALSE;
  }
  reader->has_settings |= chunk->kind == RS_CHUNK_SETTINGS;
  reader->last_ns = chunk->time_ns;
  return TRUE;
}

double
rs_reader_progress (const RsReader *reader)
{
  double least = 1;

  for (gsize i = 0; i < G_N_ELEMENTS (reader->inputs); i++)
    if (reader->inputs[i])
      least = MIN (least, rs_input_progress (reader->inputs[i]));
  if (least < 0 || !reader->paths)
    return least;
  return (reader->opened - 1 + least) / g_strv_length (reader->paths);
}

void
rs_reader_free (RsReader *reader)
{
  if (!reader)
    return;
  if (reader->merge)
    reader->merge->free (reader->merge);
  close_file (reader, RS_DIR_TX);
  close_file (reader, RS_DIR_RX);
  g_strfreev (reader->paths);
  g_string_chunk_free (reader->strings);
  g_free (reader);
}
