#include "gui/model/source.h"

#include <gio/gio.h>

RsSource
rs_source_copy (const RsSource *source)
{
  return (RsSource){ g_strdup (source->path), g_strdup (source->format), g_strdup (source->conversation),
                     g_strdup (source->date_order), source->engine };
}

void
rs_source_clear (RsSource *source)
{
  g_free (source->path);
  g_free (source->format);
  g_free (source->conversation);
  g_free (source->date_order);
  *source = (RsSource){ NULL };
}

RsReader *
rs_source_open (const RsSource *source, RsNoticeFunc notice, gpointer user_data, GError **error)
{
  RsReadOptions options =
      rs_feed_read_options ((RsReadOptions){ source->format, source->conversation, source->date_order,
                                             .notice = notice, .user_data = user_data },
                            &source->engine);

  if (g_file_test (source->path, G_FILE_TEST_EXISTS) && !g_file_test (source->path, G_FILE_TEST_IS_REGULAR)) {
    g_autofree char *shown = rs_text_shown (source->path);

    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_REGULAR_FILE,
                 "%s: not a file; choose a capture or a log, or use Capture for a port", shown);
    return NULL;
  }
  return rs_reader_open ((const char *const[]){ source->path, NULL }, &options, error);
}

gboolean
rs_source_check (const RsSource *source, GError **error)
{
  GError *failure = NULL;
  g_autoptr (RsReader) reader = rs_source_open (source, NULL, NULL, &failure);
  RsChunk chunk;

  while (reader && rs_reader_next (reader, &chunk, &failure) && chunk.kind != RS_CHUNK_DATA)
    continue;
  if (failure)
    g_propagate_error (error, failure);
  return !failure;
}

void
rs_source_use_protocols (RsSource *source, const RsProtocols *protocols)
{
  const RsProtocol *stated = source->engine.protocol;

  source->engine.protocols = protocols;
  source->engine.protocol = stated ? rs_protocols_find (protocols, stated->name, NULL) : NULL;
  /* Its description may have been given another name. */
  if (stated && stated->file && !source->engine.protocol)
    source->engine.protocol = rs_protocols_find (protocols, stated->file, NULL);
}
