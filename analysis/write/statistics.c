/* Statistics as text and as JSON. */
#include "analysis/write/color.h"
#include "analysis/write/json-tree.h"
#include "analysis/write/prose.h"
#include "analysis/write/results.h"

#define BAR_WIDTH 40
#define JSON_DECIMALS 6
#define U64 G_GUINT64_FORMAT

static void
append_heading (GString *out, const char *heading, gboolean with_counts, gboolean color)
{
  g_autofree char *line = with_counts ? g_strdup_printf ("%-32s %9s %9s %9s %10s", heading, "requests",
                                                         "replies", "refused", "unanswered")
                                      : g_strdup (heading);

  g_string_append (out, out->len ? "\n" : "");
  rs_prose_append_painted (out, color, RS_COLOR_BOLD, line);
  g_string_append_c (out, '\n');
}

static void
append_counts (GString *out, const char *name, const RsCounts *counts)
{
  g_string_append_printf (out, "  %-30s %9" U64 " %9" U64 " %9" U64 " %10" U64 "\n", name, counts->requests,
                          counts->replies, counts->refused, counts->unanswered);
}

static char *
name_of (const RsDisplayStats *display)
{
  return display->address == RS_NO_ADDRESS
             ? g_strdup (display->protocol->name)
             : g_strdup_printf ("%s %d%s", display->protocol->name, display->address,
                                display->address == display->protocol->address.broadcast ? " (broadcast)"
                                                                                         : "");
}

static void
append_line_load (GString *out, const RsStats *stats, gboolean color)
{
  static const char *const names[] = { "TX", "RX", "unknown" };

  append_heading (out, "Line", FALSE, color);
  g_string_append_printf (out, "  requests %" U64 ", replies %" U64 ", runs of garbage %" U64,
                          stats->kinds[RS_KIND_REQUEST], stats->kinds[RS_KIND_REPLY],
                          stats->kinds[RS_KIND_GARBAGE]);
  if (stats->duration_s > 0) {
    g_string_append (out, ", in ");
    rs_prose_append_number (out, stats->duration_s, 1);
    g_string_append (out, " s");
  }
  g_string_append_c (out, '\n');
  for (RsDir dir = RS_DIR_TX; dir <= RS_DIR_UNKNOWN; dir++) {
    if (dir == RS_DIR_UNKNOWN && !stats->bytes[dir])
      continue;
    g_string_append_printf (out, "  %s %" U64 " bytes", names[dir], stats->bytes[dir]);
    if (stats->load[dir] >= 0) {
      g_string_append (out, ", load ");
      rs_prose_append_number (out, 100 * stats->load[dir], 2);
      g_string_append_c (out, '%');
    }
    g_string_append_c (out, '\n');
  }
}

static void
append_latencies (GString *out, const RsStats *stats, gboolean color)
{
  const struct {
    const char *name;
    double ms;
  } marks[] = { { "  minimum ", stats->min_ms },
                { ", median ", stats->median_ms },
                { ", 95th percentile ", stats->p95_ms },
                { ", maximum ", stats->max_ms } };
  guint64 most = 0;

  append_heading (out, "Latency in ms", FALSE, color);
  for (gsize i = 0; i < G_N_ELEMENTS (marks); i++) {
    g_string_append (out, marks[i].name);
    rs_prose_append_number (out, marks[i].ms, 1);
  }
  g_string_append_c (out, '\n');
  for (guint i = 0; i < stats->histogram->len; i++)
    most = MAX (most, g_array_index (stats->histogram, RsLatencyBin, i).count);
  for (guint i = 0; most && i < stats->histogram->len; i++) {
    const RsLatencyBin *bin = &g_array_index (stats->histogram, RsLatencyBin, i);
    g_autoptr (GString) range = g_string_new (NULL);
    g_autofree char *bar = g_strnfill ((bin->count * BAR_WIDTH + most - 1) / most, '#');

    rs_prose_append_number (range, bin->from_ms, 1);
    g_string_append (range, " to ");
    rs_prose_append_number (range, bin->to_ms, 1);
    g_string_append_printf (out, "  %14s %9" U64 "%s%s\n", range->str, bin->count, *bar ? "  " : "", bar);
  }
}

static void
append_findings (GString *out, const RsStats *stats, gboolean color)
{
  gboolean first = TRUE;

  for (RsFindingCode code = 0; code < RS_N_FINDINGS; code++) {
    if (!stats->findings[code])
      continue;
    if (first)
      append_heading (out, "Findings", FALSE, color);
    first = FALSE;
    g_string_append_printf (out, "  %-7s %-22s %9" U64 "\n", rs_severity_name (rs_finding_severity (code)),
                            rs_finding_name (code), stats->findings[code]);
  }
}

static void
append_state (GString *out, const RsDisplayStats *display, gboolean color)
{
  g_autofree char *name = name_of (display);
  g_autofree char *heading = g_strconcat ("Last known state of ", name, NULL);

  if (display->state->len)
    append_heading (out, heading, FALSE, color);
  for (guint i = 0; i < display->state->len; i++) {
    const RsSetting *setting = &g_array_index (display->state, RsSetting, i);

    g_string_append_printf (out, "  %-30s %s%*s  %s at #%" U64 "\n", setting->name, setting->text,
                            (int) MAX (0, 18 - g_utf8_strlen (setting->text, -1)), "",
                            setting->reported ? "reported" : "set", setting->n);
  }
}

void
rs_stats_append_text (GString *out, const RsStats *stats, gboolean color)
{
  append_line_load (out, stats, color);
  if (stats->commands->len)
    append_heading (out, "Commands", TRUE, color);
  for (guint i = 0; i < stats->commands->len; i++)
    append_counts (out, g_array_index (stats->commands, RsCommandCounts, i).name,
                   &g_array_index (stats->commands, RsCommandCounts, i).counts);
  if (stats->displays->len)
    append_heading (out, "Displays", TRUE, color);
  for (guint i = 0; i < stats->displays->len; i++) {
    g_autofree char *name = name_of (&g_array_index (stats->displays, RsDisplayStats, i));

    append_counts (out, name, &g_array_index (stats->displays, RsDisplayStats, i).counts);
  }
  append_findings (out, stats, color);
  if (stats->latencies)
    append_latencies (out, stats, color);
  for (guint i = 0; i < stats->displays->len; i++)
    append_state (out, &g_array_index (stats->displays, RsDisplayStats, i), color);
}

/* Returns the object, with the counts added at its end. */
static json_t *
add_counts (json_t *object, const RsCounts *counts)
{
  json_object_update_new (object,
                          json_pack ("{sI sI sI sI}", "requests", (json_int_t) counts->requests, "replies",
                                     (json_int_t) counts->replies, "refused", (json_int_t) counts->refused,
                                     "unanswered", (json_int_t) counts->unanswered));
  return object;
}

/* Rounded, and an integer where that leaves it whole. Null below 0. */
static json_t *
json_of_number (double number)
{
  g_autoptr (GString) digits = g_string_new (NULL);

  rs_prose_append_number (digits, number, JSON_DECIMALS);
  return number < 0 ? json_null () : json_loads (digits->str, JSON_DECODE_ANY, NULL);
}

static json_t *
json_of_latencies (const RsStats *stats)
{
  json_t *histogram = json_array ();

  for (guint i = 0; i < stats->histogram->len; i++) {
    const RsLatencyBin *bin = &g_array_index (stats->histogram, RsLatencyBin, i);

    json_array_append_new (histogram,
                           json_pack ("{so so sI}", "from", json_of_number (bin->from_ms), "to",
                                      json_of_number (bin->to_ms), "count", (json_int_t) bin->count));
  }
  return json_pack ("{sI so so so so so}", "count", (json_int_t) stats->latencies, "min",
                    json_of_number (stats->min_ms), "median", json_of_number (stats->median_ms), "p95",
                    json_of_number (stats->p95_ms), "max", json_of_number (stats->max_ms), "histogram",
                    histogram);
}

static json_t *
json_of_display (const RsDisplayStats *display)
{
  json_t *tree = json_pack ("{ss so}", "protocol", display->protocol->name, "address",
                            rs_json_optional (display->address != RS_NO_ADDRESS, display->address));
  json_t *state = json_array ();

  for (guint i = 0; i < display->state->len; i++) {
    const RsSetting *setting = &g_array_index (display->state, RsSetting, i);

    json_array_append_new (state, json_pack ("{ss so sI sb}", "name", setting->name, "text",
                                             rs_json_string (setting->text), "record",
                                             (json_int_t) setting->n, "reported", setting->reported));
  }
  json_object_set_new (add_counts (tree, &display->counts), "state", state);
  return tree;
}

void
rs_stats_append_json (GString *out, const RsStats *stats)
{
  json_t *commands = json_array (), *displays = json_array (), *findings = json_object ();
  json_t *bytes =
      json_pack ("{sI sI sI}", "tx", (json_int_t) stats->bytes[RS_DIR_TX], "rx",
                 (json_int_t) stats->bytes[RS_DIR_RX], "unknown", (json_int_t) stats->bytes[RS_DIR_UNKNOWN]);
  json_t *load = json_pack ("{so so}", "tx", json_of_number (stats->load[RS_DIR_TX]), "rx",
                            json_of_number (stats->load[RS_DIR_RX]));

  for (guint i = 0; i < stats->commands->len; i++) {
    const RsCommandCounts *command = &g_array_index (stats->commands, RsCommandCounts, i);

    json_array_append_new (commands,
                           add_counts (json_pack ("{ss}", "name", command->name), &command->counts));
  }
  for (guint i = 0; i < stats->displays->len; i++)
    json_array_append_new (displays, json_of_display (&g_array_index (stats->displays, RsDisplayStats, i)));
  for (RsFindingCode code = 0; code < RS_N_FINDINGS; code++)
    if (stats->findings[code])
      json_object_set_new (findings, rs_finding_name (code),
                           json_integer ((json_int_t) stats->findings[code]));
  rs_json_append_line (
      out,
      json_pack ("{sI sI sI so so so so so so so}", "requests", (json_int_t) stats->kinds[RS_KIND_REQUEST],
                 "replies", (json_int_t) stats->kinds[RS_KIND_REPLY], "garbage",
                 (json_int_t) stats->kinds[RS_KIND_GARBAGE], "duration_s", json_of_number (stats->duration_s),
                 "bytes", bytes, "load", load, "commands", commands, "displays", displays, "findings",
                 findings, "latency_ms", stats->latencies ? json_of_latencies (stats) : json_null ()));
}
