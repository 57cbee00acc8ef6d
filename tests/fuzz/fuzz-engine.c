/* The framers, the engine and all that reads its records. Whatever arrives, and however it is cut, every byte
 * lands in exactly one record, and all output is UTF-8 that is safe in a terminal.
 *
 * The input is three bytes of settings, and then chunks: flags, delay, length, data. On a serial line the
 * diagnosis tries every baud rate on garbage, which is slow under the sanitizers, so the line is a network
 * unless RS_FUZZ_VARIANT is set. */
#include "analysis/engine/engine.h"
#include "analysis/learn/draft.h"
#include "analysis/write/printer.h"
#include "analysis/write/report.h"
#include "analysis/write/results.h"
#include "tests/fuzz/fuzz.h"

enum { SETTINGS_SIZE = 3, CHUNK_HEAD_SIZE = 3 };

typedef struct {
  guint64 count, sum;
} Bytes;

typedef struct {
  RsPrinter *printer;
  RsDiagnoser *diagnoser;
  RsVerifier *verifier;
  RsTally *tally;
  RsPlots *plots;
  RsListener *listener;
  RsTranscript *transcripts[2]; /* which take four records each in turn */
  guint64 last_n;
  Bytes fed, listed;
} Run;

static void
count_bytes (Bytes *bytes, const guint8 *data, gsize len)
{
  bytes->count += len;
  for (gsize i = 0; i < len; i++)
    bytes->sum += data[i];
}

static void
check_lines (const char *text, gsize len, gpointer user_data)
{
  for (const char *end; len > 0; len -= end + 1 - text, text = end + 1) {
    end = memchr (text, '\n', len);
    g_assert (end);
    if (end > text)
      fuzz_check_message (text, end - text);
  }
}

static void
take_record (const RsRecord *record, gpointer user_data)
{
  Run *run = user_data;

  g_assert (record->n == run->last_n + 1 && record->request < record->n);
  g_assert ((record->kind == RS_KIND_EVENT) == (record->frame.bytes.len == 0));
  run->last_n = record->n;
  count_bytes (&run->listed, record->frame.bytes.data, record->frame.bytes.len);
  rs_printer_add (run->printer, record);
  rs_diagnoser_add (run->diagnoser, record);
  rs_verifier_add (run->verifier, record);
  rs_tally_add (run->tally, record);
  rs_plots_add (run->plots, record);
  rs_listener_add (run->listener, record);
  rs_transcript_add (run->transcripts[record->n / 4 % 2], record);
}

static RsSettings
read_settings (guint8 bits)
{
  static const guint bauds[] = { 0, 1200, 9600, 115200 };

  return (RsSettings){
    .baud = bauds[bits & 3],
    .times = (bits >> 2 & 3) % 3,
    .sides = bits >> 4 & 3,
    .medium = g_getenv ("RS_FUZZ_VARIANT") ? RS_MEDIUM_SERIAL : RS_MEDIUM_NETWORK,
    .messages = bits >> 6 & 1,
    .guessed_dirs = bits >> 7,
  };
}

/* NULL for about half of the numbers. */
static const RsProtocol *
nth_protocol (guint index)
{
  return fuzz_protocols ()->items[MIN (index % (2 * fuzz_protocols ()->count), fuzz_protocols ()->count)];
}

static void
feed (RsEngine *engine, Run *run, const guint8 *data, const guint8 *end)
{
  /* Chunks without data, by the low bits of their flags. */
  static const RsChunkKind events[] = { RS_CHUNK_TICK, RS_CHUNK_LOST, RS_CHUNK_END, RS_CHUNK_SETTINGS };
  gint64 time_ns = RS_NS_PER_S;

  while (end - data >= CHUNK_HEAD_SIZE) {
    guint flags = data[0];
    gint64 delay_ms = data[1] == G_MAXUINT8 ? -30 : data[1] * data[1] / 4;
    gsize len = MIN (data[2], end - data - CHUNK_HEAD_SIZE);
    RsSettings settings = read_settings (data[1]);

    time_ns = MAX (0, time_ns + delay_ms * RS_NS_PER_MS);
    data += CHUNK_HEAD_SIZE;
    rs_engine_feed (engine, &(RsChunk){ len ? RS_CHUNK_DATA : events[flags >> 2 & 3], (flags & 3) % 3,
                                        time_ns, data, len, len ? flags >> 3 : 0, .settings = &settings });
    count_bytes (&run->fed, data, len);
    data += len;
  }
}

/* Both are slow, so only some inputs get this far. */
static void
append_draft_and_comparison (GString *text, const RsSettings *settings, const Run *run)
{
  const char *reason;
  g_autofree char *draft = rs_draft_write (rs_listener_finish (run->listener), RS_DRAFT_NAME, &reason);

  g_string_append_printf (text, "%s\n", draft ? draft : reason);
  rs_transcript_finish (run->transcripts[0], settings);
  rs_transcript_finish (run->transcripts[1], settings);

  g_autoptr (RsComparison) comparison = rs_compare (run->transcripts[0], run->transcripts[1]);

  rs_comparison_append_text (text, comparison, FALSE);
  rs_comparison_append_json (text, comparison);
}

static void
check_results (const RsEngine *engine, const Run *run)
{
  const RsSettings *settings = rs_engine_settings (engine);
  g_autoptr (RsDiagnosis) diagnosis = rs_diagnoser_conclude (run->diagnoser, settings);
  g_autoptr (RsVerdict) verdict = rs_verifier_conclude (run->verifier, RS_SIDE_BOTH, TRUE);
  g_autoptr (RsStats) stats = rs_tally_conclude (run->tally);
  g_autoptr (GString) text = g_string_new (NULL);

  g_assert (run->listed.count == run->fed.count && run->listed.sum == run->fed.sum);
  g_assert (stats->bytes[RS_DIR_TX] + stats->bytes[RS_DIR_RX] + stats->bytes[RS_DIR_UNKNOWN] ==
            run->fed.count);
  rs_diagnosis_append_text (text, diagnosis, NULL, FALSE);
  rs_diagnosis_append_json (text, diagnosis);
  rs_verdict_append_text (text, verdict, FALSE);
  rs_verdict_append_json (text, verdict);
  rs_verdict_append_junit (text, verdict, "input");
  rs_stats_append_text (text, stats, FALSE);
  rs_stats_append_json (text, stats);
  rs_report_append_html (text,
                         &(RsReport){ "input", settings, run->plots, diagnosis, verdict, fuzz_protocols () });
  if (run->fed.sum % 4 == 0)
    append_draft_and_comparison (text, settings, run);
  check_lines (text->str, text->len, NULL);
}

int
LLVMFuzzerTestOneInput (const guint8 *data, size_t size)
{
  if (size < SETTINGS_SIZE)
    return 0;

  RsSettings settings = read_settings (data[0]);
  RsEngineOptions options = { nth_protocol ((data[1] & 7) + (data[1] >> 4) * 8), fuzz_protocols (),
                              .swap = data[1] >> 3 & 1, .roles_fixed = data[1] >> 4 == 15 };
  RsPrintOptions print = { (data[2] & 3) % 3, (data[2] >> 2 & 7) % 5, data[2] >> 5 & 1, data[2] >> 6 & 1 };
  g_autoptr (RsPrinter) printer = rs_printer_new (&print, check_lines, NULL);
  g_autoptr (RsDiagnoser) diagnoser = rs_diagnoser_new (fuzz_protocols ());
  g_autoptr (RsVerifier) verifier = rs_verifier_new ();
  g_autoptr (RsTally) tally = rs_tally_new ();
  g_autoptr (RsPlots) plots = rs_plots_new ();
  g_autoptr (RsListener) listener = rs_listener_new ();
  g_autoptr (RsTranscript) good = rs_transcript_new (fuzz_protocols ()),
                           bad = rs_transcript_new (fuzz_protocols ());
  Run run = { printer, diagnoser, verifier, tally, plots, listener, { good, bad } };
  g_autoptr (RsEngine) engine = rs_engine_new (&options, take_record, &run);

  rs_engine_feed (engine,
                  &(RsChunk){ RS_CHUNK_SETTINGS, RS_DIR_UNKNOWN, RS_NS_PER_S, .settings = &settings });
  feed (engine, &run, data + SETTINGS_SIZE, data + size);
  rs_engine_finish (engine);
  rs_printer_flush (printer);
  check_results (engine, &run);
  return 0;
}
