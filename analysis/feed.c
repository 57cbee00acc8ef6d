#include "analysis/feed.h"

#include "analysis/recogniser.h"

RsReadOptions
rs_feed_read_options (RsReadOptions options, const RsEngineOptions *engine)
{
  options.recogniser = rs_recogniser_for (engine->protocols);
  options.trusts_labels = engine->swap;
  return options;
}

void
rs_feed_file (RsEngine *engine, RsReader *reader, gint64 duration_ns, RsGoOnFunc go_on, gpointer user_data,
              GError **error)
{
  gint64 stop_ns = RS_TIME_NEVER;
  RsChunk chunk;

  while ((!go_on || go_on (reader, user_data)) && rs_reader_next (reader, &chunk, error)) {
    if (duration_ns && stop_ns == RS_TIME_NEVER)
      stop_ns = chunk.time_ns + duration_ns;
    if (chunk.time_ns > stop_ns) {
      rs_engine_feed (engine, &(RsChunk){ RS_CHUNK_END, RS_DIR_UNKNOWN, stop_ns });
      return;
    }
    rs_engine_feed (engine, &chunk);
  }
}

void
rs_feed_bytes (RsEngine *engine, RsDir dir, RsBytes bytes)
{
  static const RsSides sides[] = { RS_SIDES_TX, RS_SIDES_RX, RS_SIDES_UNSURE };
  const RsSettings settings = { .times = RS_TIMES_NONE, .sides = sides[dir] };

  rs_engine_feed (engine, &(RsChunk){ RS_CHUNK_SETTINGS, RS_DIR_UNKNOWN, .settings = &settings });
  rs_engine_feed (engine, &(RsChunk){ RS_CHUNK_DATA, dir, 0, bytes.data, bytes.len });
}
