#include "analysis/write/formats.h"

#define MEMO_KIB 3072
#define WRITE_AT 65536
/* The longest record: a full field tree, or the most garbage with its text and a hex dump. */
#define RECORD_TEXT_MAX 131072

static const struct {
  RsFormatFunc add;
  gsize recalled_max; /* enough for an everyday frame */
} formats[] = {
  [RS_FORMAT_TEXT] = { rs_format_text, 172 },
  [RS_FORMAT_JSON] = { rs_format_json, 492 },
  [RS_FORMAT_CSV] = { rs_format_csv, 172 },
};

struct RsPrinter {
  RsFormatter formatter;
  RsWriteFunc write;
  gpointer user_data;
  RsText out;
  char buffer[WRITE_AT + RECORD_TEXT_MAX];
};

RsPrinter *
rs_printer_new (const RsPrintOptions *options, RsWriteFunc write, gpointer user_data)
{
  RsPrinter *printer = g_new0 (RsPrinter, 1);
  RsFormatter *formatter = &printer->formatter;

  formatter->options = *options;
  formatter->first_ns = formatter->previous_ns = formatter->minute = RS_NO_TIME;
  formatter->recalled_max = formats[options->format].recalled_max;
  formatter->memo = rs_memo_new (sizeof (RsRecalledText) + formatter->recalled_max, MEMO_KIB);
  printer->write = write;
  printer->user_data = user_data;
  printer->out = RS_TEXT_ON (printer->buffer);
  if (options->format == RS_FORMAT_CSV)
    rs_text_add (&printer->out, RS_CSV_HEADER);
  return printer;
}

void
rs_printer_free (RsPrinter *printer)
{
  rs_memo_free (printer->formatter.memo);
  g_free (printer);
}

void
rs_printer_skip (RsPrinter *printer, const RsRecord *record)
{
  if (printer->formatter.first_ns == RS_NO_TIME)
    printer->formatter.first_ns = record->time_ns;
}

void
rs_printer_add (RsPrinter *printer, const RsRecord *record)
{
  rs_printer_skip (printer, record);
  formats[printer->formatter.options.format].add (&printer->out, record, &printer->formatter);
  printer->formatter.previous_ns = record->time_ns;
  if (rs_text_len (&printer->out) >= WRITE_AT)
    rs_printer_flush (printer);
}

void
rs_printer_flush (RsPrinter *printer)
{
  gsize len = rs_text_len (&printer->out);

  if (len)
    printer->write (printer->buffer, len, printer->user_data);
  printer->out = RS_TEXT_ON (printer->buffer);
}
