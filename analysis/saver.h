/* Saves chunks or records to a capture file from callbacks, which cannot fail: it keeps the first error, and
 * writes nothing after that. */
#pragma once

#include "analysis/record.h"
#include "capture/writer.h"

/* All zero is one that is closed. A closed one ignores every call. */
typedef struct {
  RsWriter *writer; /* NULL unless it is open */
  gboolean by_frame;
  guint64 left_out; /* bytes of garbage, which a file of frames does not hold */
  GError *error;    /* the caller frees it */
} RsSaver;

/* As rs_writer_open(). With `data_only`, each record is saved as one frame. */
RsSaver rs_saver_open (const char *path, const RsWriteOptions *options);

/* An RsChunkFunc on an RsSaver. */
void rs_saver_add_chunk (const RsChunk *chunk, gpointer user_data);
void rs_saver_add_record (RsSaver *saver, const RsRecord *record);
void rs_saver_flush (RsSaver *saver);
void rs_saver_close (RsSaver *saver);
