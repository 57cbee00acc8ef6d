#include "analysis/write/plots.h"
#include "analysis/write/prose.h"
#include "dissectors/framer.h"

#define BYTES_SHOWN 48

static const char style[] =
    "body{font:15px/1.45 system-ui,sans-serif;color:#1c1c1c;background:#fff;max-width:60rem;margin:2rem "
    "auto;padding:0 1rem}"
    "h1{font-size:1.5rem;margin:0;overflow-wrap:anywhere}h2{font-size:1.15rem;margin:2rem 0 "
    ".5rem;break-after:avoid}"
    "h3{font-size:1rem;margin:1.2rem 0 .3rem;break-after:avoid}p{margin:.4rem 0}.dim,.untested{color:#666}"
    ".card{border-left:5px solid #c01c28;background:#fcf3f3;padding:.7rem 1rem;margin:1rem "
    "0;break-inside:avoid}"
    ".card h3{margin:0;font-size:1.1rem}.good{border-color:#1b7a43;background:#f1f9f3}"
    "pre,code,.bytes{font:13px/1.5 ui-monospace,monospace}pre{margin:.5rem 0;white-space:pre-wrap}li "
    "code{display:block}"
    "table{border-collapse:collapse;width:100%}tr{break-inside:avoid}"
    "th,td{text-align:left;vertical-align:baseline;padding:.25rem .8rem .25rem 0;border-bottom:1px solid "
    "#e2e2e2}"
    ".bytes{min-width:24ch}.n{text-align:right;white-space:nowrap}.pass{color:#1b7a43}.fail{color:#c01c28;"
    "font-weight:600}.warn{"
    "color:#9a6700}"
    "mark{background:#ffd9d9;color:#a0101b;font-weight:700;text-decoration:underline}"
    "svg{width:100%;height:auto;break-inside:avoid}svg text{font-size:12px;fill:#555}svg "
    "path{fill:none;stroke-width:3}"
    ".lane{fill:#f3f3f3}.tx{stroke:#1c71d8}.rx{stroke:#26a269}.error{stroke:#c01c28}.warning{stroke:#e5a50a}"
    "svg .timeout{stroke:#c01c28;stroke-width:1.5}svg .axis{stroke:#888;stroke-width:1}svg "
    ".grid{stroke:#e6e6e6;stroke-width:1}"
    "svg .latency{stroke:#26a269;stroke-width:5;stroke-linecap:round}"
    "@media print{body{margin:0;max-width:none;print-color-adjust:exact}}";

static void
append_element (GString *out, const char *opening, const char *text, const char *closing)
{
  g_string_append (out, opening);
  rs_prose_append_markup (out, text);
  g_string_append (out, closing);
}

/* Marks the bytes that the command that was meant does not have. FALSE if the exhibit is not that example. */
static gboolean
mark_differences (const RsExhibit *exhibit, const RsCause *cause, gboolean *faulty)
{
  RsBytes sent = rs_wire_bytes (&exhibit->wire);
  RsBytes meant = cause && rs_bytes_equal (sent, rs_wire_bytes (&cause->sent)) ? rs_wire_bytes (&cause->meant)
                                                                               : RS_BYTES_NONE;
  gsize same_start = 0, same_end = 0, shorter = MIN (sent.len, meant.len);

  while (same_start < shorter && sent.data[same_start] == meant.data[same_start])
    same_start++;
  while (same_start + same_end < shorter &&
         sent.data[sent.len - 1 - same_end] == meant.data[meant.len - 1 - same_end])
    same_end++;
  for (gsize i = same_start; meant.len && i < sent.len - same_end; i++)
    faulty[i] = sent.len != meant.len || sent.data[i] != meant.data[i];
  return meant.len > 0;
}

static void
append_bytes (GString *out, RsBytes bytes, const gboolean *faulty)
{
  gsize len = MIN (bytes.len, BYTES_SHOWN);

  for (gsize i = 0; i < len; i++)
    g_string_append_printf (out, "%s%s%02X%s", i ? " " : "",
                            faulty[i] && (!i || !faulty[i - 1]) ? "<mark>" : "", bytes.data[i],
                            faulty[i] && (i + 1 == len || !faulty[i + 1]) ? "</mark>" : "");
  g_string_append (out, bytes.len > len ? " ..." : "");
}

static void
append_time (GString *out, gint64 time_ns, const RsSettings *settings)
{
  g_autoptr (GDateTime) time = g_date_time_new_from_unix_local (time_ns / RS_NS_PER_S);
  g_autofree char *text = time && settings->times != RS_TIMES_NONE ? g_date_time_format (time, "%T") : NULL;

  g_string_append (out, text ? text : "");
  if (text && settings->times == RS_TIMES_FINE)
    g_string_append_printf (out, ".%03d", (int) (time_ns % RS_NS_PER_S / RS_NS_PER_MS));
}

static void
append_exhibit (GString *out, const RsExhibit *exhibit, const RsCause *cause, const RsReport *report,
                RsValues *values)
{
  RsFrame frame = rs_exhibit_frame (exhibit);
  gboolean faulty[RS_FRAME_MAX] = { 0 };
  char words[200];
  RsText summary = RS_TEXT_ON (words);

  if (exhibit->kind <= RS_KIND_REPLY && exhibit->protocol) {
    rs_summarise_frame (&frame, &summary, values);
    for (const RsValue *value = values->items; value < values->items + values->count; value++)
      for (guint i = 0; value->faulty && i < value->length; i++)
        faulty[value->offset + i] = TRUE;
  } else if (exhibit->kind != RS_KIND_EVENT) {
    /* A sound frame with bytes after it, such as a line ending, is at fault only there. */
    gsize sound = rs_framer_count_sound (report->protocols, frame.bytes);

    if (!mark_differences (exhibit, cause, faulty))
      for (gsize i =
               rs_framer_count_sound (report->protocols, rs_bytes_slice (frame.bytes, 0, sound)) == sound
                   ? sound
                   : 0;
           i < frame.bytes.len; i++)
        faulty[i] = TRUE;
  }
  g_string_append_printf (out, "<tr><td class=\"n\">#%" G_GUINT64_FORMAT "<td class=\"n\">", exhibit->n);
  append_time (out, exhibit->time_ns, report->settings);
  g_string_append_printf (out, "<td>%s",
                          exhibit->dir == RS_DIR_TX   ? "TX"
                          : exhibit->dir == RS_DIR_RX ? "RX"
                                                      : "");
  append_element (out, "<td>", words, "<td class=\"bytes\">");
  append_bytes (out, frame.bytes, faulty);
  append_element (out, "<td>", exhibit->note, "\n");
}

static void
append_evidence (GString *out, const char *title, const RsEvidence *evidence, const RsCause *cause,
                 const RsReport *report)
{
  g_autofree RsValues *values = g_new (RsValues, 1);

  append_element (
      out, "<h3>", title,
      "</h3>\n<table><tr><th class=\"n\">Record<th>Time<th>Line<th>Command<th>Bytes<th>What is wrong\n");
  for (guint i = 0; i < evidence->kept; i++)
    append_exhibit (out, &evidence->exhibits[i], cause, report, values);
  g_string_append (out, "</table>\n");
  if (evidence->count > evidence->kept)
    g_string_append_printf (out, "<p class=\"dim\">The first %u of %" G_GUINT64_FORMAT ".</p>\n",
                            evidence->kept, evidence->count);
}

static void
append_cause (GString *out, const RsCause *cause)
{
  append_element (out, "<div class=\"card\"><h3>", cause->summary, "</h3>\n");
  g_string_append_printf (out, "<p class=\"dim\">%s &middot; %s &middot; ", rs_cause_name (cause),
                          rs_confidence_name (cause->confidence));
  append_element (out, "", cause->basis, "</p>\n");
  for (guint i = 0; i < cause->details->len; i++)
    append_element (out, i ? "\n" : "<pre>", cause->details->pdata[i],
                    i + 1 == cause->details->len ? "</pre>\n" : "");
  append_element (out, "<p><b>Fix:</b> ", cause->fix, cause->steps->len ? "</p>\n<ol>" : "</p>\n");
  for (guint i = 0; i < cause->steps->len; i++) {
    g_auto (GStrv) lines = g_strsplit (((RsFixStep *) cause->steps->pdata[i])->text, "\n", -1);

    for (char **line = lines; *line; line++)
      append_element (out, line == lines ? "<li>" : "<code>", *line, line == lines ? "" : "</code>");
  }
  g_string_append (out, cause->steps->len ? "</ol></div>\n" : "</div>\n");
}

static void
append_diagnosis (GString *out, const RsDiagnosis *diagnosis, const RsVerdict *verdict)
{
  gboolean has_failed = verdict && !verdict->passed;

  for (guint i = 0; i < diagnosis->causes->len; i++)
    append_cause (out, diagnosis->causes->pdata[i]);
  if (!diagnosis->causes->len)
    append_element (out,
                    diagnosis->is_clean && !has_failed ? "<div class=\"card good\"><h3>"
                                                       : "<div class=\"card\"><h3>",
                    has_failed ? "Rules were broken, but no command is seen to fail for it."
                               : rs_diagnosis_headline (diagnosis),
                    "</h3></div>\n");
  append_element (out, "<p>", diagnosis->checked, "</p>\n");
  for (guint i = 0; i < diagnosis->remarks->len; i++)
    append_element (out, "<p>Note: ", diagnosis->remarks->pdata[i], "</p>\n");
}

static void
append_rules (GString *out, const RsVerdict *verdict)
{
  const char *comma = "<p><b>Commands used:</b> ";

  g_string_append (out, "<h2>Rules</h2>\n<table><tr><th>Result<th>Side<th>Rule<th>Code<th "
                        "class=\"n\">Checked<th class=\"n\">Failed\n");
  for (guint i = 0; i < verdict->rules->len; i++) {
    const RsRule *rule = &g_array_index (verdict->rules, RsRule, i);
    const char *status = rs_rule_status_name (rule->status);

    g_string_append_printf (
        out,
        "<tr><td class=\"%s\">%s<td>%s<td>%s<td><code>%s</code><td class=\"n\">%" G_GUINT64_FORMAT
        "<td class=\"n\">%" G_GUINT64_FORMAT "\n",
        status, status, rs_side_name (rule->side), rule->title, rs_finding_name (rule->code), rule->checked,
        rule->failures.count);
  }
  g_string_append (out, "</table>\n");
  for (guint i = 0; i < verdict->commands->len; i++) {
    const RsCommandUse *use = &g_array_index (verdict->commands, RsCommandUse, i);

    if (use->gets || use->sets) {
      g_string_append_printf (out, "%s%s", comma, use->command->name);
      comma = ", ";
    }
  }
  g_string_append_c (out, '\n');
}

static void
append_plots (GString *out, const RsPlots *plots)
{
  g_autoptr (GString) svg = g_string_new (NULL);

  if (rs_plots_append_timeline (svg, plots))
    g_string_append_printf (out,
                            "<h2>Timeline</h2>\n%s<p class=\"dim\">TX is controller to display. A tall red "
                            "mark is an error, a tall yellow "
                            "one a warning, and a cross a request that got no answer.</p>\n",
                            svg->str);
  if (rs_plots_append_latency (g_string_truncate (svg, 0), plots))
    g_string_append_printf (out, "<h2>Latency</h2>\n%s", svg->str);
}

static void
append_all_evidence (GString *out, const RsReport *report)
{
  g_autoptr (GString) tables = g_string_new (NULL);

  for (guint i = 0; report->diagnosis && i < report->diagnosis->causes->len; i++) {
    const RsCause *cause = report->diagnosis->causes->pdata[i];

    if (cause->evidence.kept)
      append_evidence (tables, rs_cause_name (cause), &cause->evidence, cause, report);
  }
  for (guint i = 0; report->verdict && i < report->verdict->rules->len; i++) {
    const RsRule *rule = &g_array_index (report->verdict->rules, RsRule, i);
    g_autofree char *title =
        g_strdup_printf ("%s (%s)", rs_finding_name (rule->code), rs_side_name (rule->side));

    if (rule->failures.kept)
      append_evidence (tables, title, &rule->failures, NULL, report);
  }
  if (tables->len)
    g_string_append_printf (out, "<h2>Evidence</h2>\n%s", tables->str);
}

static void
append_head (GString *out, const RsReport *report)
{
  const RsProtocol *protocol = report->diagnosis ? report->diagnosis->protocol
                               : report->verdict ? report->verdict->protocol
                                                 : NULL;
  const RsSettings *settings = report->settings;
  g_autofree char *title =
      g_strdup_printf ("%s: %s", report->diagnosis ? "Diagnosis" : "Conformance", report->source);
  g_autoptr (GDateTime) start = rs_plots_start (report->plots);
  g_autofree char *date = start ? g_date_time_format (start, "%F %T %Z") : NULL;

  g_string_append (out, "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">"
                        "<meta name=\"viewport\" content=\"width=device-width,initial-scale=1\">\n");
  append_element (out, "<title>", title, "</title>\n");
  g_string_append_printf (out, "<style>%s</style></head><body>\n", style);
  append_element (out, "<h1>", title, "</h1>\n<p class=\"dim\">");
  if (protocol)
    append_element (out, "", protocol->title, " &middot; ");
  if (settings->baud && settings->medium == RS_MEDIUM_SERIAL)
    g_string_append_printf (out, "%u baud &middot; ", settings->baud);
  if (date)
    append_element (out, "captured ", date, " &middot; ");
  g_string_append (out, "rsdump " RS_VERSION "</p>\n");
}

void
rs_report_append_html (GString *out, const RsReport *report)
{
  const RsVerdict *verdict = report->verdict;

  append_head (out, report);
  if (verdict) {
    g_string_append_printf (out, "<div class=\"card%s\"><h3>%s</h3>", verdict->passed ? " good" : "",
                            verdict->passed ? "Pass" : "Fail");
    append_element (out, "<p>", verdict->summary, "</p></div>\n");
  }
  if (report->diagnosis)
    append_diagnosis (out, report->diagnosis, report->verdict);
  if (verdict)
    append_rules (out, verdict);
  append_plots (out, report->plots);
  append_all_evidence (out, report);
  g_string_append (out, "</body></html>\n");
}
