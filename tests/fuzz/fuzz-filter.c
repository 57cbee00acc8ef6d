/* Any text either fails with a column, or compiles to a filter that says the same of a record each time. */
#include "analysis/engine/engine.h"
#include "analysis/filter/filter.h"
#include "tests/fuzz/fuzz.h"

static void
ask (const RsRecord *record, gpointer filter)
{
  gboolean first = rs_filter_matches (filter, record);

  g_assert (rs_filter_matches (filter, record) == first);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  /* A request, its reply, garbage, and a request that times out. */
  static const RsChunk chunks[] = {
    { RS_CHUNK_DATA, RS_DIR_TX, 0, (const guint8 *) "\x04\x01\x19\x1C", 4 },
    { RS_CHUNK_DATA, RS_DIR_RX, 40 * RS_NS_PER_MS, (const guint8 *) "\x05\x01\x19\x02\x1F\xFF\xFE", 7 },
    { RS_CHUNK_DATA, RS_DIR_TX, RS_NS_PER_S, (const guint8 *) "\x05\x01\x44\x1E\x5E", 5 },
    { RS_CHUNK_END, RS_DIR_UNKNOWN, 5 * RS_NS_PER_S },
  };
  g_autofree char *text = fuzz_string (data, size);
  g_autoptr (GError) error = NULL;
  g_autoptr (RsFilter) filter = rs_filter_new (fuzz_protocols (), text, &error);

  if (!filter) {
    g_assert (g_str_has_prefix (error->message, "column ") && error->code >= 1 &&
              error->code <= (int) size + 1);
    return 0;
  }

  g_autoptr (RsEngine) engine = rs_engine_new (&(RsEngineOptions){ NULL, fuzz_protocols () }, ask, filter);

  for (gsize i = 0; i < G_N_ELEMENTS (chunks); i++)
    rs_engine_feed (engine, &chunks[i]);
  rs_engine_finish (engine);
  return 0;
}
