/* Feeds an engine from files, or with bytes that the user has typed. inject/pipeline.h feeds one from ports.
 */
#pragma once

#include "analysis/engine/engine.h"
#include "capture/reader.h"

/* Completes `options` with what a reader needs to know of the engine that it is for, whose protocols it
 * borrows. */
RsReadOptions rs_feed_read_options (RsReadOptions options, const RsEngineOptions *engine);

/* Asked before each chunk is read. */
typedef gboolean (*RsGoOnFunc) (const RsReader *reader, gpointer user_data);

/* Feeds chunks until the reader ends, `go_on` returns FALSE, or `duration_ns` of the capture have passed.
 * Those two may be NULL and 0. It sets `error` where the file is damaged. The caller finishes the engine. */
void rs_feed_file (RsEngine *engine, RsReader *reader, gint64 duration_ns, RsGoOnFunc go_on,
                   gpointer user_data, GError **error);

/* Feeds the bytes as a whole capture that has no times, and only that direction. The caller finishes the
 * engine. */
void rs_feed_bytes (RsEngine *engine, RsDir dir, RsBytes bytes);
