#include "gui/model/records/cells.h"

#include "gui/model/wording.h"

#include <time.h>

#define BYTES_SHOWN 48

void
rs_add_duration (RsText *text, gint64 duration_ns)
{
  gboolean seconds = ABS (duration_ns) >= 10 * RS_NS_PER_S;
  gboolean whole = !seconds && ABS (duration_ns) >= 100 * RS_NS_PER_MS;
  gint64 unit_ns = (seconds ? RS_NS_PER_S : RS_NS_PER_MS) / (whole ? 1 : 10);
  gint64 units = (duration_ns + (duration_ns < 0 ? -unit_ns : unit_ns) / 2) / unit_ns;

  if (whole)
    rs_text_add_int (text, units);
  else
    rs_text_add_fixed (text, units, 1);
  rs_text_add (text, seconds ? " s" : " ms");
}

void
rs_add_elapsed (RsText *text, gint64 elapsed_ns, guint decimals)
{
  gint64 per_second = 1;

  for (guint i = 0; i < decimals; i++)
    per_second *= 10;

  gint64 unit_ns = RS_NS_PER_S / per_second, units = (elapsed_ns + unit_ns / 2) / unit_ns;
  gint64 minutes = units / per_second / 60;

  if (minutes >= 60) {
    rs_text_add_int (text, minutes / 60);
    rs_text_add_char (text, ':');
  }
  if (minutes) {
    rs_text_add_padded (text, minutes % 60, minutes >= 60 ? 2 : 0, '0');
    rs_text_add_char (text, ':');
  }
  rs_text_add_padded (text, units / per_second % 60, minutes ? 2 : 0, '0');
  if (decimals) {
    rs_text_add_char (text, '.');
    rs_text_add_padded (text, units % per_second, decimals, '0');
  }
  rs_text_add (text, minutes >= 60 ? " h" : minutes ? " min" : " s");
}

void
rs_add_count (RsText *text, guint64 count, const char *noun)
{
  if (count >= 1000) {
    rs_add_count (text, count / 1000, NULL);
    rs_text_add_char (text, ',');
  }
  rs_text_add_padded (text, count % 1000, count >= 1000 ? 3 : 0, '0');
  if (noun)
    rs_text_printf (text, " %s%s", noun, count == 1 ? "" : "s");
}

static void
add_time (const RsRecord *record, gint64 since_ns, RsText *text)
{
  gboolean fine = record->settings->times == RS_TIMES_FINE;
  time_t second = record->time_ns / RS_NS_PER_S;
  struct tm parts;

  if (record->settings->times == RS_TIMES_NONE)
    return;
  if (since_ns != RS_NO_TIME) {
    if (fine)
      rs_text_add_fixed (text, (record->time_ns - since_ns) / RS_NS_PER_MS, 3);
    else
      rs_text_add_int (text, (record->time_ns - since_ns) / RS_NS_PER_S);
    return;
  }
  localtime_r (&second, &parts);
  rs_text_printf (text, "%02d:%02d:%02d", parts.tm_hour, parts.tm_min, parts.tm_sec);
  if (fine)
    rs_text_printf (text, ".%03d", (int) (record->time_ns % RS_NS_PER_S / RS_NS_PER_MS));
}

static void
add_command (const RsRecord *record, RsText *text)
{
  if (record->kind == RS_KIND_GARBAGE) {
    rs_text_add_char (text, '"');
    rs_text_add_escaped (text, rs_bytes_slice (record->frame.bytes, 0, BYTES_SHOWN));
    rs_text_add (text, record->frame.bytes.len > BYTES_SHOWN ? "…" : "\"");
  } else if (rs_record_is_unknown (record) && !record->command_len) {
    rs_cell_add_text (record, RS_COLUMN_BYTES, RS_NO_TIME, text);
  } else if (record->kind == RS_KIND_EVENT && record->request) {
    rs_text_printf (text, "no reply to #%" G_GUINT64_FORMAT, record->request);
  } else {
    g_autofree char *event =
        record->kind == RS_KIND_EVENT ? rs_window_wording (record->findings->items[0].text) : NULL;
    const char *words = event ? event : record->command, *end;

    /* As many whole characters as fit. */
    g_utf8_validate_len (words, MIN (strlen (words), (gsize) (text->end - text->at)), &end);
    rs_text_add_len (text, words, end - words);
  }
}

static const char *
worst_finding (const RsFindings *findings)
{
  RsSeverity worst = rs_findings_severity (findings->mask);

  for (guint i = 0; i < findings->count; i++)
    if (rs_finding_severity (findings->items[i].code) == worst)
      return rs_finding_name (findings->items[i].code);
  return NULL;
}

static void
add_findings (const RsFindings *findings, RsText *text)
{
  if (findings->count)
    rs_text_add (text, worst_finding (findings));
  if (findings->count > 1)
    rs_text_printf (text, " +%u", findings->count - 1);
}

void
rs_cell_add_text (const RsRecord *record, RsColumn column, gint64 since_ns, RsText *text)
{
  switch (column) {
  case RS_COLUMN_NUMBER:
    rs_text_add_int (text, (gint64) record->n);
    break;
  case RS_COLUMN_TIME:
    add_time (record, since_ns, text);
    break;
  case RS_COLUMN_DELTA:
    if (since_ns != RS_NO_TIME && record->settings->times != RS_TIMES_NONE)
      rs_add_duration (text, record->time_ns - since_ns);
    break;
  case RS_COLUMN_DIR:
    rs_text_add (text, record->dir == RS_DIR_TX ? "TX" : record->dir == RS_DIR_RX ? "RX" : "");
    break;
  case RS_COLUMN_PROTOCOL:
    rs_text_add (text, record->frame.protocol          ? record->frame.protocol->name
                       : rs_record_is_unknown (record) ? "unknown"
                                                       : "");
    break;
  case RS_COLUMN_ADDRESS:
    if (record->meaning.address != RS_NO_ADDRESS)
      rs_text_add_int (text, record->meaning.address);
    break;
  case RS_COLUMN_COMMAND:
    add_command (record, text);
    break;
  case RS_COLUMN_LATENCY:
    if (record->latency_ns != RS_NO_TIME)
      rs_add_duration (text, record->latency_ns);
    break;
  case RS_COLUMN_FINDINGS:
    add_findings (record->findings, text);
    break;
  default:
    rs_text_add_bytes (text, rs_bytes_slice (record->frame.bytes, 0, BYTES_SHOWN));
    rs_text_add (text, record->frame.bytes.len > BYTES_SHOWN ? " …" : "");
  }
}

static char *
filter_on_command (const RsRecord *record)
{
  if (!record->command_len)
    return g_strdup_printf ("kind == %s", rs_kind_name (record->kind));

  GString *filter = g_string_new ("command == \"");

  for (const char *at = record->command; *at; at++)
    g_string_append_printf (filter, "%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
  return g_string_free (g_string_append_c (filter, '"'), FALSE);
}

static char *
filter_on_bytes (RsBytes bytes)
{
  GString *filter = g_string_new (bytes.len > RS_FRAME_MAX ? "bytes contains " : "bytes == ");

  for (gsize i = 0; i < MIN (bytes.len, RS_FRAME_MAX); i++)
    g_string_append_printf (filter, "%s%02x", i ? ":" : "", rs_bytes_u8 (bytes, i));
  return g_string_free (filter, FALSE);
}

char *
rs_cell_filter (const RsRecord *record, RsColumn column)
{
  const RsMeaning *meaning = &record->meaning;

  switch (column) {
  case RS_COLUMN_NUMBER:
  case RS_COLUMN_TIME:
  case RS_COLUMN_DELTA:
    return g_strdup_printf ("n >= %" G_GUINT64_FORMAT, record->n);
  case RS_COLUMN_DIR:
    return record->dir == RS_DIR_UNKNOWN ? NULL : g_strconcat ("dir == ", rs_dir_name (record->dir), NULL);
  case RS_COLUMN_PROTOCOL:
    return record->frame.protocol ? g_strconcat ("protocol == ", record->frame.protocol->name, NULL) : NULL;
  case RS_COLUMN_ADDRESS:
    return meaning->address == RS_NO_ADDRESS ? NULL : g_strdup_printf ("address == %d", meaning->address);
  case RS_COLUMN_COMMAND:
    return filter_on_command (record);
  case RS_COLUMN_LATENCY:
    return record->latency_ns < 0
               ? NULL
               : g_strdup_printf ("latency_ms >= %" G_GINT64_FORMAT, record->latency_ns / RS_NS_PER_MS);
  case RS_COLUMN_FINDINGS:
    return record->findings->count ? g_strconcat ("finding == ", worst_finding (record->findings), NULL)
                                   : NULL;
  default:
    return record->frame.bytes.len ? filter_on_bytes (record->frame.bytes) : NULL;
  }
}
