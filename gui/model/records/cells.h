/* The texts of the frame list's columns, which the other panes use too. All are plain UTF-8. */
#pragma once

#include "analysis/record.h"

typedef enum {
  RS_COLUMN_NUMBER,
  RS_COLUMN_TIME,
  RS_COLUMN_DELTA,
  RS_COLUMN_DIR,
  RS_COLUMN_PROTOCOL,
  RS_COLUMN_ADDRESS,
  RS_COLUMN_COMMAND,
  RS_COLUMN_LATENCY,
  RS_COLUMN_FINDINGS,
  RS_COLUMN_BYTES,
  RS_N_COLUMNS,
} RsColumn;

#define RS_CELL_MAX 256

/* The time is that of the day or, unless `since_ns` is RS_NO_TIME, the seconds since then. The delta is
 * always the time since then. */
void rs_cell_add_text (const RsRecord *record, RsColumn column, gint64 since_ns, RsText *text);

/* A filter for the records that have the same in this column; NULL if the cell is empty. Free with g_free().
 */
char *rs_cell_filter (const RsRecord *record, RsColumn column);

/* "40.2 ms", "1250 ms", "12.5 s" */
void rs_add_duration (RsText *text, gint64 duration_ns);

/* A long time as a stopwatch shows it: "4.5 s", "2:05.0 min", "26:03:00 h". */
void rs_add_elapsed (RsText *text, gint64 elapsed_ns, guint decimals);

/* "1 frame", "1,024 frames". With no noun, the number alone. */
void rs_add_count (RsText *text, guint64 count, const char *noun);
