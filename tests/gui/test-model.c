/* The parts of the viewer that need no window. */
#include "analysis/filter/filter.h"
#include "gui/model/records/cells.h"
#include "gui/model/records/completion.h"
#include "gui/model/records/details.h"
#include "gui/model/records/rows.h"
#include "gui/model/samples.h"
#include "gui/model/source.h"
#include "gui/model/wording.h"
#include "tests/capture/rig.h"

#define SAME(member) CHECK (copy->member == record->member, "#%u differs in " #member, (guint) record->n)

static void
add_and_compare (const RsRecord *record, gpointer store)
{
  RsStored stored;

  rs_store_add (store, record);

  const RsRecord *copy = rs_store_get (store, record->n, &stored);

  SAME (kind), SAME (dir), SAME (time_ns), SAME (end_ns), SAME (request), SAME (latency_ns), SAME (gap_ns);
  SAME (spoken), SAME (cut_by_end), SAME (after_pause), SAME (settings->baud), SAME (findings->mask);
  SAME (frame.protocol), SAME (frame.role), SAME (frame.state);
  SAME (meaning.verb), SAME (meaning.command), SAME (meaning.n_commands), SAME (meaning.address);
  SAME (meaning.to_many), SAME (meaning.need), SAME (meaning.resets), SAME (meaning.tentative);
  SAME (meaning.has_no_secret), SAME (meaning.reasons), SAME (meaning.checked);
  CHECK_STR (copy->command, record->command);
  CHECK (rs_bytes_equal (copy->frame.bytes, record->frame.bytes) &&
             rs_bytes_equal (copy->frame.request, record->frame.request),
         "#%u differs in its bytes", (guint) record->n);
  for (guint i = 0; i < record->findings->count; i++)
    CHECK_STR (copy->findings->items[i].text, record->findings->items[i].text);
}

static RsStore *
load (const RsSample *sample)
{
  RsStore *store = rs_store_new ();
  g_autoptr (RsReader) reader =
      rs_source_open (&(RsSource){ sample->path, .engine.protocols = unit_protocols () }, NULL, NULL, NULL);
  g_autoptr (RsEngine) engine =
      rs_engine_new (&(RsEngineOptions){ .protocols = unit_protocols () }, add_and_compare, store);

  rs_feed_file (engine, reader, 0, NULL, NULL, NULL);
  rs_engine_finish (engine);
  return store;
}

static void
the_store_gives_back_every_record_of_every_sample (void)
{
  g_autoptr (GPtrArray) samples = rs_samples_list ();

  CHECK (samples->len > 10, "only %u samples are found", samples->len);
  for (guint i = 0; i < samples->len; i++) {
    g_autoptr (RsStore) store = load (samples->pdata[i]);

    CHECK (rs_store_count (store) > 0, "sample %u is empty", i);
  }
}

static void
the_store_keeps_groups_notices_and_long_addresses (void)
{
  static const struct {
    RsDir dir;
    const char *text;
  } lines[] = { { RS_DIR_TX, "ka 00 01\r" }, { RS_DIR_TX, "ka 3e8 01\r" }, { RS_DIR_RX, "PJLINK 0\r" } };
  g_autoptr (RsStore) store = rs_store_new ();
  RsStored stored;
  g_autoptr (RsEngine) engine =
      rs_engine_new (&(RsEngineOptions){ .protocols = unit_protocols () }, add_and_compare, store);

  rs_engine_feed (engine,
                  &(RsChunk){ RS_CHUNK_SETTINGS, .settings = &(RsSettings){ .sides = RS_SIDES_BOTH } });
  for (gsize i = 0; i < G_N_ELEMENTS (lines); i++)
    rs_engine_feed (engine, &(RsChunk){ RS_CHUNK_DATA, lines[i].dir, (gint64) i * RS_NS_PER_S,
                                        (const guint8 *) lines[i].text, strlen (lines[i].text) });
  rs_engine_finish (engine);
  if (!CHECK_INT (rs_store_count (store), G_N_ELEMENTS (lines)))
    return;
  CHECK (rs_store_get (store, 1, &stored)->meaning.to_many, "set ID 0 is no broadcast");
  CHECK_INT (rs_store_get (store, 2, &stored)->meaning.address, 1000);
  CHECK_INT (rs_store_get (store, 3, &stored)->meaning.verb, RS_VERB_NOTICE);
}

static void
check_filter_matches (const char *text, const RsRecord *record)
{
  g_autoptr (GError) error = NULL;
  g_autoptr (RsFilter) filter = text ? rs_filter_new (unit_protocols (), text, &error) : NULL;

  CHECK (!text || (filter && rs_filter_matches (filter, record)), "%s: %s", text,
         error ? error->message : "hides the record that it was made from");
}

static void
check_details (GListModel *details, const RsRecord *record)
{
  for (guint i = 0; details && i < g_list_model_get_n_items (details); i++) {
    g_autoptr (RsDetail) detail = g_list_model_get_item (details, i);

    check_filter_matches (detail->filter, record);
    check_details (G_LIST_MODEL (detail->children), record);
  }
}

static void
a_filter_made_from_a_record_keeps_that_record (void)
{
  g_autoptr (GPtrArray) samples = rs_samples_list ();
  RsStored stored;

  for (guint i = 0; i < samples->len; i++) {
    g_autoptr (RsStore) store = load (samples->pdata[i]);

    for (guint n = 1; n <= rs_store_count (store); n++) {
      g_autoptr (GListModel) details = rs_details_new (store, n);

      check_details (details, rs_store_get (store, n, &stored));
      for (RsColumn column = 0; column < RS_N_COLUMNS; column++) {
        g_autofree char *filter = rs_cell_filter (&stored.record, column);

        check_filter_matches (filter, &stored.record);
      }
    }
  }
}

static void
add_record (const RsRecord *record, gpointer store)
{
  rs_store_add (store, record);
}

/* `set volume`, with the volumes 0 to 99 in turn. */
static void
feed_volumes (RsEngine *engine, guint first, guint count, gint64 start_ns)
{
  for (guint i = first; i < first + count; i++) {
    const guint8 frame[] = { 5, 1, 0x44, i % 100, 5 ^ 1 ^ 0x44 ^ (i % 100) };

    rs_engine_feed (engine,
                    &(RsChunk){ RS_CHUNK_DATA, RS_DIR_TX, start_ns + i * RS_NS_PER_S, frame, sizeof frame });
  }
}

static RsEngine *
engine_into (RsStore *store)
{
  RsEngine *engine = rs_engine_new (&(RsEngineOptions){ unit_protocol ("sicp") }, add_record, store);

  rs_engine_feed (engine, &(RsChunk){ RS_CHUNK_SETTINGS, .settings = &(RsSettings){ .sides = RS_SIDES_TX } });
  return engine;
}

static guint
count_matches (RsRows *rows, const char *filter)
{
  CHECK (rs_rows_set_filter (rows, filter, NULL), "%s is refused", filter);
  WAIT_UNTIL (!rs_rows_is_busy (rows));
  return rs_rows_count (rows);
}

static void
a_filter_covers_a_store_that_grows (void)
{
  g_autoptr (RsStore) store = rs_store_new ();
  g_autoptr (RsEngine) engine = engine_into (store);
  g_autoptr (RsRows) rows = rs_rows_new (unit_protocols ());
  guint position;

  rs_rows_set_store (rows, store);
  feed_volumes (engine, 0, 60000, 0);
  rs_rows_set_filter (rows, "dir == rx", NULL);
  rs_rows_set_filter (rows, "volume >= 90", NULL);
  feed_volumes (engine, 60000, 40000, 0);
  rs_engine_finish (engine);
  CHECK_INT (count_matches (rows, "volume >= 90"), 10000);
  CHECK_INT (rs_rows_record (rows, 10), 191);
  CHECK (!rs_rows_find (rows, 101, &position), "#101 is shown");
  CHECK_INT (position, 10);
  CHECK (!rs_rows_set_filter (rows, "volume >", NULL), "half a filter is taken");
  CHECK_INT (rs_rows_count (rows), 10000);

  /* Records that say the same still differ in these. */
  CHECK_INT (count_matches (rows, "volume == 7 and n <= 1000"), 10);
  CHECK_INT (count_matches (rows, "volume == 0 and not gap_ms"), 1);
  CHECK_INT (count_matches (rows, " "), 100000);
}

static void
the_time_axis_goes_on_where_the_clock_steps_back (void)
{
  g_autoptr (RsStore) store = rs_store_new ();
  g_autoptr (RsEngine) engine = engine_into (store);

  feed_volumes (engine, 0, 3, 1000 * RS_NS_PER_S);
  rs_engine_feed (engine, &(RsChunk){ RS_CHUNK_END, RS_DIR_UNKNOWN, 1003 * RS_NS_PER_S });
  feed_volumes (engine, 0, 3, 10 * RS_NS_PER_S);
  rs_engine_finish (engine);
  CHECK_INT (rs_store_place_ns (store, 3), 2 * RS_NS_PER_S);
  for (guint n = 2; n <= 6; n++)
    CHECK (rs_store_place_ns (store, n) >= rs_store_place_ns (store, n - 1), "#%u stands before the last", n);
  CHECK_INT (rs_store_find_place (store, 6, RS_NS_PER_S / 2), 2);
  CHECK_INT (rs_store_find_place (store, 6, RS_TIME_MAX), 7);
}

static void
completion_offers_names_values_and_operators (void)
{
  static const char *const cases[][2] = {
    { "sever", "severity" },
    { "dir == tx && (LATEN", "latency_ms" },
    { "not findi", "finding" },
    { "dir==", "tx rx" },
    { "severity >= w", "warning" },
    { "kind in {reply, g", "garbage" },
    { "dir == tx a", "and" },
    { "command c", "contains" },
    { "command contains \"sever", "" },
    { "dir == tx", "" },
    { "volume > 5", "" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    gsize start;
    g_auto (GStrv) words = rs_complete_filter (unit_protocols (), cases[i][0], 10, &start);
    g_autofree char *joined = g_strjoinv (" ", words);

    CHECK_STR (joined, cases[i][1]);
  }
}

static void
long_times_read_as_on_a_stopwatch (void)
{
  static const struct {
    gint64 ms;
    guint decimals;
    const char *text;
  } cases[] = {
    { 0, 0, "0 s" },           { 4050, 2, "4.05 s" },         { 59960, 1, "1:00.0 min" },
    { 125000, 0, "2:05 min" }, { 93780000, 0, "26:03:00 h" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    char buffer[RS_CELL_MAX];
    RsText text = RS_TEXT_ON (buffer);

    rs_add_elapsed (&text, cases[i].ms * RS_NS_PER_MS, cases[i].decimals);
    CHECK_STR (buffer, cases[i].text);
  }
}

static void
a_latency_is_short_enough_for_its_column (void)
{
  static const struct {
    gint64 us;
    const char *text;
  } cases[] = {
    { 40249, "40.2 ms" },   { -3060, "-3.1 ms" },   { 123500, "124 ms" },
    { 9999000, "9999 ms" }, { 12460000, "12.5 s" },
  };

  for (gsize i = 0; i < G_N_ELEMENTS (cases); i++) {
    char buffer[RS_CELL_MAX];
    RsText text = RS_TEXT_ON (buffer);

    rs_add_duration (&text, cases[i].us * 1000);
    CHECK_STR (buffer, cases[i].text);
  }
}

/* What the window cannot meet: pages for a terminal, the options for a file on each line, and other programs.
 */
#define NOT_FOR_THE_WINDOW                                                                                   \
  "A draft by|--tx and --rx name|without --tx or --rx|stty |sigrok-cli|hexdump -C|socat -v|od with "         \
  "-v|fuser -v"

static void
check_messages_in (const char *path, guint *count)
{
  g_autoptr (GRegex) literal = g_regex_new ("\"((?:[^\"\\\\\\n]|\\\\.)*)\"", 0, 0, NULL);
  g_autoptr (GRegex) joint = g_regex_new ("\"\\s*\\n\\s*\"|'\\\\?\"'", 0, 0, NULL),
                     number = g_regex_new ("%u", 0, 0, NULL);
  g_autoptr (GRegex) option = g_regex_new (
      "rsdump (commands|compare|diagnose|encode|learn|ports|probe|protocols|send|simulate|verify|-)|(^|[ "
      "(])--[a-z]|\\w -[a-z]\\b",
      0, 0, NULL);
  g_autofree char *source = NULL;
  g_autoptr (GMatchInfo) match = NULL;

  g_file_get_contents (path, &source, NULL, NULL);

  g_autofree char *joined = g_regex_replace_literal (joint, source, -1, 0, "", 0, NULL);

  for (g_regex_match (literal, joined, 0, &match); g_match_info_matches (match);
       g_match_info_next (match, NULL)) {
    g_autofree char *escaped = g_match_info_fetch (match, 1), *format = g_strcompress (escaped);
    g_autofree char *message = g_regex_replace_literal (number, format, -1, 0, "9600", 0, NULL);
    char *commands = strstr (message, "\nrsdump ");

    /* A step's command lines give way to its button. */
    if (commands)
      *commands = '\0';
    if (!g_regex_match (option, message, 0, NULL) || g_regex_match_simple (NOT_FOR_THE_WINDOW, message, 0, 0))
      continue;

    g_autofree char *worded = rs_window_wording (message);

    ++*count;
    CHECK (!g_regex_match (option, worded, 0, NULL), "%s: %s", path, worded);
  }
}

static void
check_messages_under (const char *folder, guint *count)
{
  g_autoptr (GDir) dir = g_dir_open (folder, 0, NULL);

  for (const char *name; dir && (name = g_dir_read_name (dir));) {
    g_autofree char *path = g_build_filename (folder, name, NULL);

    if (g_str_has_suffix (name, ".c"))
      check_messages_in (path, count);
    else if (!g_str_has_suffix (path, "analysis/write"))
      check_messages_under (path, count);
  }
}

static void
no_message_names_an_option_that_the_window_lacks (void)
{
  guint count = 0;

  for (const char *const *part = (const char *const[]){ "capture", "dissectors", "analysis", "inject", NULL };
       *part; part++) {
    g_autofree char *folder = g_build_filename (g_getenv ("RS_SOURCE_DIR"), *part, NULL);

    check_messages_under (folder, &count);
  }
  CHECK (count >= 30, "only %u messages were found", count);

  g_autofree char *worded = rs_window_wording ("So the tap is wrong: capture again with -b 19200.");

  CHECK_STR (worded, "So the tap is wrong: capture again at 19200 baud.");
}

UNIT_MAIN (TEST (the_store_gives_back_every_record_of_every_sample),
           TEST (the_store_keeps_groups_notices_and_long_addresses),
           TEST (a_filter_made_from_a_record_keeps_that_record), TEST (a_filter_covers_a_store_that_grows),
           TEST (the_time_axis_goes_on_where_the_clock_steps_back),
           TEST (completion_offers_names_values_and_operators), TEST (long_times_read_as_on_a_stopwatch),
           TEST (a_latency_is_short_enough_for_its_column),
           TEST (no_message_names_an_option_that_the_window_lacks))
