/* rsdump's own CSV, and any other table of messages whose columns are named as plainly. */
#include "capture/notation.h"
#include "capture/readers/text/formats.h"
#include "capture/readers/text/label.h"
#include "capture/readers/text/own.h"
#include "capture/readers/text/table.h"

enum { BYTES, DIRECTION, N, TIME, KIND, FINDINGS, DETAILS };

static const char *const columns[] = {
  [BYTES] = "|bytes|data|hex|",
  [DIRECTION] = "|dir|direction|",
  [N] = "|n|",
  [TIME] = "|time|timestamp|time [s]|",
  [KIND] = "|kind|",
  [FINDINGS] = "|findings|",
  [DETAILS] = "|details|",
  NULL,
};

typedef struct {
  RsOwn own;
  RsTable table;
} Csv;

static gboolean
probe (const char *line)
{
  RsTable table;

  return rs_table_read_header (&table, line, columns, DIRECTION + 1);
}

static gboolean
read_time (const char *cell, RsOwnRecord *record)
{
  const char *end = rs_stamp_parse_any (cell, &record->stamp);

  record->has_stamp = end && !*end;
  return record->has_stamp || !*cell;
}

static void
read_line (RsLog *log, gpointer state, char *line)
{
  Csv *self = state;
  const char *cells[RS_TABLE_COLUMNS];
  GByteArray *bytes = rs_log_scratch (log);
  RsOwnRecord record = RS_OWN_RECORD;
  g_autoptr (GError) error = NULL;

  if (!g_ascii_isdigit (*line) && rs_table_read_header (&self->table, line, columns, DIRECTION + 1))
    return;
  if (!self->table.separator) {
    rs_log_skip (log);
    return;
  }
  if (!rs_table_read_row (&self->table, line, cells))
    return;

  gboolean has_time = read_time (cells[TIME], &record);

  record.n = g_ascii_strtoull (cells[N], NULL, 10);
  record.dir = rs_label_of_name (cells[DIRECTION]);
  record.is_event = g_ascii_strcasecmp (cells[KIND], "event") == 0;
  rs_own_note_finding (&record, cells[FINDINGS], cells[DETAILS]);
  rs_notation_parse (cells[BYTES], -1, bytes, &error);
  if (!bytes->len && !record.n && !record.has_stamp && record.dir == RS_DIR_UNKNOWN) {
    rs_log_skip (log);
  } else if (!has_time) {
    rs_log_fail (log, "\"%.24s\" is not a time; correct it, or delete the row", cells[TIME]);
  } else {
    rs_own_deliver (log, &self->own, &record, bytes->data, bytes->len);
    if (!bytes->len && !record.is_event)
      rs_log_damage (log, record.dir, "the row's bytes cannot be read (%s)",
                     error ? error->message : "there are none");
  }
}

static gboolean
goes_on (gconstpointer state, const char *line)
{
  return rs_table_row_goes_on (&((const Csv *) state)->table, line);
}

const RsLogFormat rs_own_csv_format = {
  "csv",
  probe,
  read_line,
  rs_own_finish,
  .state_size = sizeof (Csv),
  .settings = { .sides = RS_SIDES_UNSURE, .messages = TRUE },
  .goes_on = goes_on,
};
