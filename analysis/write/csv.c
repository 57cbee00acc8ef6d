#include "analysis/write/formats.h"

/* A spreadsheet runs a cell that starts with one of these as a formula, in quotes or not. One that splits at
 * semicolons starts a cell after each, so the guard stands there too. */
#define FORMULA_STARTS "=+-@\t\r"

static void
add_cell_text (RsText *out, const char *text)
{
  gboolean may_start_cell = TRUE;

  for (const char *at = text; *at; at++) {
    if (may_start_cell && strchr (FORMULA_STARTS, *at))
      rs_text_add_char (out, '\'');
    if (*at == '"')
      rs_text_add_char (out, '"');
    rs_text_add_char (out, *at);
    may_start_cell = *at == ';' || (may_start_cell && (*at == ' ' || *at == '"'));
  }
}

static void
add_word (RsText *out, const char *word)
{
  rs_text_add_char (out, ',');
  rs_text_add (out, word ? word : "");
}

static void
add_ms (RsText *out, gint64 ns)
{
  rs_text_add_char (out, ',');
  if (ns != RS_NO_TIME)
    rs_format_ms (out, ns);
}

static void
add_findings (RsText *out, const RsFindings *findings)
{
  rs_text_add_char (out, ',');
  for (guint i = 0; i < findings->count; i++) {
    rs_text_add (out, i ? " " : "");
    rs_text_add (out, rs_finding_name (findings->items[i].code));
  }
  rs_text_add (out, findings->count ? ",\"" : ",");
  for (guint i = 0; i < findings->count; i++) {
    rs_text_add (out, i ? " | " : "");
    add_cell_text (out, findings->items[i].text);
  }
  rs_text_add (out, findings->count ? "\"\n" : "\n");
}

static void
add_frame (RsText *out, const RsRecord *record, RsFormatter *formatter)
{
  add_word (out, rs_kind_name (record->kind));
  add_word (out, record->frame.protocol ? record->frame.protocol->name : NULL);
  rs_text_add_char (out, ',');
  if (record->meaning.address != RS_NO_ADDRESS)
    rs_text_add_int (out, record->meaning.address);
  rs_text_add (out, record->command_len ? ",\"" : ",");
  add_cell_text (out, record->command);
  rs_text_add (out, record->command_len ? "\"," : ",");
  rs_text_add_bytes (out, record->frame.bytes);
}

void
rs_format_csv (RsText *out, const RsRecord *record, RsFormatter *formatter)
{
  rs_text_add_padded (out, record->n, 0, 0);
  rs_text_add_char (out, ',');
  if (record->settings->times == RS_TIMES_FINE)
    rs_text_add_fixed (out, record->time_ns / 1000, 6);
  else if (record->settings->times == RS_TIMES_SECONDS)
    rs_text_add_int (out, record->time_ns / RS_NS_PER_S);
  add_word (out, rs_dir_name (record->dir));
  rs_format_recalled (out, record, formatter, add_frame);
  rs_text_add_char (out, ',');
  if (record->request)
    rs_text_add_padded (out, record->request, 0, 0);
  add_ms (out, record->latency_ns);
  add_ms (out, record->gap_ns);
  add_findings (out, record->findings);
}
