#include "analysis/saver.h"

RsSaver
rs_saver_open (const char *path, const RsWriteOptions *options)
{
  RsSaver saver = { .by_frame = options->data_only };

  saver.writer = rs_writer_open (path, options, &saver.error);
  return saver;
}

void
rs_saver_add_chunk (const RsChunk *chunk, gpointer user_data)
{
  RsSaver *saver = user_data;

  if (saver->writer && !saver->error)
    rs_writer_write (saver->writer, chunk, &saver->error);
}

void
rs_saver_add_record (RsSaver *saver, const RsRecord *record)
{
  if (saver->by_frame && record->kind == RS_KIND_GARBAGE)
    saver->left_out += record->frame.bytes.len;
  else
    rs_record_to_chunks (record, saver->by_frame, rs_saver_add_chunk, saver);
}

void
rs_saver_flush (RsSaver *saver)
{
  if (saver->writer && !saver->error)
    rs_writer_flush (saver->writer, &saver->error);
}

void
rs_saver_close (RsSaver *saver)
{
  if (saver->writer)
    rs_writer_close (g_steal_pointer (&saver->writer), saver->error ? NULL : &saver->error);
}
