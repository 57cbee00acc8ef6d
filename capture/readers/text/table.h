/* The rows of a CSV file as spreadsheets save them: any usual separator, quotes, columns in any order. */
#pragma once

#include <glib.h>

#define RS_TABLE_COLUMNS 8

/* Plain data; all zero until a header has been found. */
typedef struct {
  char separator;
  int positions[RS_TABLE_COLUMNS]; /* of each wanted column, from 1; 0 where the file lacks it */
} RsTable;

/* Takes the line as the header if it has the first `required` of the columns. `columns` ends with NULL; each
 * lists its names in lower case, as "|time|start_time|". */
gboolean rs_table_read_header (RsTable *table, const char *line, const char *const *columns, guint required);

/* Whether the line ends inside a quoted cell, which then goes on in the next line. */
gboolean rs_table_row_goes_on (const RsTable *table, const char *line);

/* Points `cells` at the wanted cells, in `line`, which it changes. A cell that is missing is empty. Returns
 * FALSE if every cell of the row is. */
gboolean rs_table_read_row (const RsTable *table, char *line, const char *cells[RS_TABLE_COLUMNS]);
