/* One line a record, with its findings, field tree and hex dump indented below. */
#include "analysis/write/color.h"
#include "analysis/write/formats.h"
#include "dissectors/put.h"

#include <time.h>

#define INDENT "      "
#define COMMAND_WIDTH 24
#define BYTES_WIDTH 14
#define TREE_BYTES_WIDTH 12
#define TREE_NAME_WIDTH 20
#define DUMP_WIDTH 16
#define LINE_OVERHEAD 512

static void
paint (RsText *out, const RsPrintOptions *options, const char *color)
{
  if (options->color)
    rs_text_add (out, color);
}

static char *
put_paint (char *at, const RsPrintOptions *options, const char *color)
{
  return G_UNLIKELY (options->color) ? rs_put_string (at, color) : at;
}

static char *
put_calendar_time (char *at, guint64 second, RsClock clock, RsTimeColumn *column)
{
  if ((gint64) (second / 60) != column->minute) {
    time_t whole = (time_t) second;
    struct tm parts;

    localtime_r (&whole, &parts);
    column->minute = (gint64) (second / 60);
    column->prefix_len = clock == RS_CLOCK_DATE
                             ? strftime (column->prefix, sizeof column->prefix, "%F %H:%M:", &parts)
                             : strftime (column->prefix, sizeof column->prefix, "%H:%M:", &parts);
  }
  memcpy (at, column->prefix, sizeof column->prefix);
  return rs_put_digits (at + column->prefix_len, second % 60, 2);
}

static char *
put_time (char *at, const RsRecord *record, RsClock clock, RsTimeColumn *column)
{
  gint64 time_ns = record->time_ns;

  if (clock == RS_CLOCK_RELATIVE)
    time_ns -= column->first_ns;
  else if (clock == RS_CLOCK_DELTA)
    time_ns = column->previous_ns == RS_NO_TIME ? 0 : time_ns - column->previous_ns;
  if (clock == RS_CLOCK_DELTA || time_ns < 0)
    *at++ = time_ns < 0 ? '-' : '+';

  guint64 ms = (guint64) ABS (time_ns) / RS_NS_PER_MS;

  if (clock == RS_CLOCK_TIME || clock == RS_CLOCK_DATE)
    at = put_calendar_time (at, ms / 1000, clock, column);
  else
    at = rs_put_number (at, ms / 1000, clock == RS_CLOCK_RELATIVE && time_ns >= 0 ? 4 : 0);
  if (record->settings->times == RS_TIMES_FINE) {
    *at++ = '.';
    at = rs_put_digits (at, ms % 1000, 3);
  }
  return RS_PUT_LITERAL (at, "  ");
}

static void
add_finding (RsText *out, const RsFinding *finding, const RsPrintOptions *options)
{
  RsSeverity severity = rs_finding_severity (finding->code);

  paint (out, options, rs_color_of_severity (severity));
  rs_text_add (out, rs_severity_name (severity));
  rs_text_add_char (out, ' ');
  rs_text_add (out, rs_finding_name (finding->code));
  paint (out, options, RS_COLOR_OFF);
  rs_text_add (out, ": ");
  rs_text_add (out, finding->text);
  rs_text_add_char (out, '\n');
}

/* Pads what has this width to a column of at most COMMAND_WIDTH. */
static char *
put_spaces (char *at, gsize width, gsize column)
{
  memset (at, ' ', COMMAND_WIDTH);
  return at + (width < column ? column - width : 0);
}

/* Only a reply can hold more than ASCII: a unit such as °C. */
static gsize
width_of_command (const RsRecord *record)
{
  gsize width = record->command_len;

  if (record->meaning.verb == RS_VERB_REPORT && width <= COMMAND_WIDTH + 2)
    for (gsize i = sizeof "report x"; i < record->command_len; i++)
      width -= (record->command[i] & 0xC0) == 0x80;
  return width;
}

static char *
put_frame (char *at, const RsRecord *record)
{
  at = rs_put_string (at, record->frame.protocol ? record->frame.protocol->name : "unknown");
  if (record->meaning.address != RS_NO_ADDRESS) {
    *at++ = ' ';
    at = rs_put_number (at, record->meaning.address, 0);
  }
  at = rs_put_len (RS_PUT_LITERAL (at, "  "), record->command, record->command_len);
  return put_spaces (at, width_of_command (record), COMMAND_WIDTH);
}

static char
as_text (guint byte)
{
  return g_ascii_isprint (byte) ? (char) byte : '.';
}

static char *
put_garbage (char *at, RsBytes bytes)
{
  at = RS_PUT_LITERAL (at, "garbage  \"");
  for (gsize i = 0; i < bytes.len; i++)
    *at++ = as_text (bytes.data[i]);
  *at++ = '"';
  return put_spaces (at, bytes.len + 3, COMMAND_WIDTH);
}

/* As the maker's manual writes it. */
static char *
put_wire (char *at, const RsFrame *frame)
{
  if (G_LIKELY (!frame->protocol || !rs_protocol_is_plain_text (frame->protocol)))
    return rs_put_bytes (at, frame->bytes);

  RsText text = rs_text_on (at + 1, 4 * frame->bytes.len + 1);

  *at = '"';
  rs_text_add_escaped (&text, frame->bytes);
  return RS_PUT_LITERAL (text.at, "\"");
}

static char *
put_pairing (char *at, const RsRecord *record, gsize bytes_width)
{
  at = RS_PUT_LITERAL (put_spaces (at, bytes_width, BYTES_WIDTH), "   ");
  if (record->latency_ns == RS_NO_TIME)
    return rs_put_number (RS_PUT_LITERAL (at, "answers #"), record->request, 0);

  guint64 ms = ((guint64) ABS (record->latency_ns) + RS_NS_PER_MS / 2) / RS_NS_PER_MS;

  if (record->latency_ns < 0 && ms)
    *at++ = '-';
  return rs_put_number (RS_PUT_LITERAL (rs_put_number (at, ms, 0), " ms after #"), record->request, 0);
}

static void
add_tree (RsText *out, const RsRecord *record, const RsPrintOptions *options, RsValues *values)
{
  rs_record_values (record, values);
  for (const RsValue *value = values->items; value < values->items + values->count; value++) {
    RsBytes bytes = rs_bytes_slice (record->frame.bytes, value->offset, MIN (value->length, 3));
    const char *start = out->at;

    rs_text_add (out, INDENT "  ");
    rs_text_add_bytes (out, bytes);
    rs_text_add (out, value->length > bytes.len ? ".." : "");
    rs_text_add_spaces (out, (gssize) sizeof INDENT + 1 + TREE_BYTES_WIDTH - (out->at - start));
    paint (out, options,
           value->faulty     ? rs_color_of_severity (RS_SEVERITY_ERROR)
           : value->envelope ? RS_COLOR_DIM
                             : "");
    rs_text_printf (out, "%-*s %s", TREE_NAME_WIDTH, value->name, value->text);
    paint (out, options, RS_COLOR_OFF);
    rs_text_add_char (out, '\n');
  }
}

static void
add_hex_dump (RsText *out, RsBytes bytes)
{
  for (gsize at = 0; at < bytes.len; at += DUMP_WIDTH) {
    RsBytes row = rs_bytes_slice (bytes, at, DUMP_WIDTH);

    rs_text_printf (out, INDENT "  0x%04zx:  ", at);
    rs_text_add_bytes (out, row);
    rs_text_add_spaces (out, 3 * (DUMP_WIDTH - (gssize) row.len) + 2);
    for (gsize i = 0; i < row.len; i++)
      rs_text_add_char (out, as_text (row.data[i]));
    rs_text_add_char (out, '\n');
  }
}

static char *
put_traffic (char *at, const RsRecord *record, const RsPrintOptions *options)
{
  static const char labels[][5] = { [RS_DIR_TX] = "TX  ", [RS_DIR_RX] = "RX  ", [RS_DIR_UNKNOWN] = "??  " };

  at = put_paint (at, options,
                  record->dir == RS_DIR_TX   ? RS_COLOR_TX
                  : record->dir == RS_DIR_RX ? RS_COLOR_RX
                                             : "");
  at = RS_PUT_LITERAL (at, labels[record->dir]);
  at = record->kind == RS_KIND_GARBAGE ? put_garbage (at, record->frame.bytes) : put_frame (at, record);

  char *bytes = RS_PUT_LITERAL (put_paint (at, options, RS_COLOR_OFF), "  ");

  /* Unknown text stands in the command's place. */
  at = record->frame.protocol || !record->command_len ? put_wire (bytes, &record->frame) : bytes;
  if (record->request)
    at = put_paint (put_pairing (put_paint (at, options, RS_COLOR_DIM), record, at - bytes), options,
                    RS_COLOR_OFF);
  while (at[-1] == ' ')
    at--;
  *at++ = '\n';
  return at;
}

void
rs_format_text (RsText *out, const RsRecord *record, const RsPrintOptions *options, RsTimeColumn *column,
                RsValues *values)
{
  gboolean is_event = record->kind == RS_KIND_EVENT;
  char *at = out->at;

  /* The first line is most of the listing's time, so its room is checked once and not for each part. */
  g_assert ((gsize) (out->end - at) > LINE_OVERHEAD + record->command_len + 4 * record->frame.bytes.len);
  at = RS_PUT_LITERAL (rs_put_number (at, record->n, 4), "  ");
  if (record->settings->times != RS_TIMES_NONE)
    at = put_time (at, record, options->clock, column);
  out->at = is_event ? RS_PUT_LITERAL (at, "--  ") : put_traffic (at, record, options);

  for (guint i = 0; i < record->findings->count; i++) {
    const RsFinding *finding = &record->findings->items[i];

    if (!is_event || i)
      rs_text_add (out, INDENT);
    add_finding (out, finding, options);
  }
  if (options->tree)
    add_tree (out, record, options, values);
  if (options->hex_dump)
    add_hex_dump (out, record->frame.bytes);
}
