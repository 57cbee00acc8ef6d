/* Chunks from files: pcap and pcapng, network captures and other tools' logs, recognised by content. */
#pragma once

#include "capture/read-options.h"

typedef struct RsReader RsReader;

/* The names that RsReadOptions.format takes, by index; NULL past the last. */
const char *rs_reader_format_name (guint index);

/* Reads the files of a NULL-terminated list as one capture. "-" is standard input. */
RsReader *rs_reader_open (const char *const *paths, const RsReadOptions *options, GError **error);

/* Reads one file for each line, merged by time. Either may be NULL. */
RsReader *rs_reader_open_lines (const char *tx_path, const char *rx_path, const RsReadOptions *options,
                                GError **error);

/* Returns FALSE at the end, with `error` set if the file is damaged or cut off there. */
gboolean rs_reader_next (RsReader *reader, RsChunk *chunk, GError **error);

/* From 0 to 1, or below 0 for a pipe. */
double rs_reader_progress (const RsReader *reader);

void rs_reader_free (RsReader *reader);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsReader, rs_reader_free)
