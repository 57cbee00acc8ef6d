/* One line a record, with its findings, field tree and hex dump indented below. */
#include "analysis/write/color.h"
#include "analysis/write/formats.h"

#include <time.h>

#define INDENT "      "
#define COMMAND_WIDTH 24
#define BYTES_WIDTH 14
#define TREE_BYTES_WIDTH 12
#define TREE_NAME_WIDTH 20
#define DUMP_WIDTH 16

static inline void
paint (RsText *out, const RsPrintOptions *options, const char *color)
{
  if (options->color)
    rs_text_add (out, color);
}

static void
spell_minute (RsFormatter *formatter, guint64 second)
{
  time_t whole = (time_t) second;
  char *text = formatter->minute_text;
  struct tm parts;

  localtime_r (&whole, &parts);
  formatter->minute = (gint64) (second / 60);
  formatter->minute_len = formatter->options.clock == RS_CLOCK_DATE
                              ? strftime (text, sizeof formatter->minute_text, "%F %H:%M:", &parts)
                              : strftime (text, sizeof formatter->minute_text, "%H:%M:", &parts);
}

static inline void
add_time (RsText *out, const RsRecord *record, RsFormatter *formatter)
{
  RsClock clock = formatter->options.clock;
  gint64 time_ns = record->time_ns;

  if (clock == RS_CLOCK_RELATIVE)
    time_ns -= formatter->first_ns;
  else if (clock == RS_CLOCK_DELTA)
    time_ns = formatter->previous_ns == RS_NO_TIME ? 0 : time_ns - formatter->previous_ns;
  if (clock == RS_CLOCK_DELTA || time_ns < 0)
    rs_text_add_char (out, time_ns < 0 ? '-' : '+');

  guint64 ms = (guint64) ABS (time_ns) / RS_NS_PER_MS, second = ms / 1000;

  if (clock == RS_CLOCK_TIME || clock == RS_CLOCK_DATE) {
    if ((gint64) (second / 60) != formatter->minute)
      spell_minute (formatter, second);
    rs_text_add_len (out, formatter->minute_text, formatter->minute_len);
    rs_text_add_digits (out, second % 60, 2);
  } else {
    rs_text_add_padded (out, second, clock == RS_CLOCK_RELATIVE && time_ns >= 0 ? 4 : 0, ' ');
  }
  if (record->settings->times == RS_TIMES_FINE) {
    rs_text_add_char (out, '.');
    rs_text_add_digits (out, ms % 1000, 3);
  }
  rs_text_add (out, "  ");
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

static char
as_text (guint byte)
{
  return g_ascii_isprint (byte) ? (char) byte : '.';
}

static void
add_meaning (RsText *out, const RsRecord *record)
{
  RsBytes bytes = record->frame.bytes;

  if (record->kind == RS_KIND_GARBAGE) {
    rs_text_add (out, "garbage  \"");
    for (gsize i = 0; i < bytes.len; i++)
      rs_text_add_char (out, as_text (bytes.data[i]));
    rs_text_add_char (out, '"');
    rs_text_add_spaces (out, COMMAND_WIDTH - (gssize) bytes.len - 3);
    return;
  }
  rs_text_add (out, record->frame.protocol ? record->frame.protocol->name : "unknown");
  if (record->meaning.address != RS_NO_ADDRESS) {
    rs_text_add_char (out, ' ');
    rs_text_add_int (out, record->meaning.address);
  }
  rs_text_add (out, "  ");
  rs_text_add_len (out, record->command, record->command_len);
  rs_text_add_spaces (out, COMMAND_WIDTH - (gssize) width_of_command (record));
}

/* The meaning, then the bytes as the maker's manual writes them. After a reply there is room for its pairing.
 */
static void
add_columns (RsText *out, const RsRecord *record, RsFormatter *formatter)
{
  const RsFrame *frame = &record->frame;

  add_meaning (out, record);
  paint (out, &formatter->options, RS_COLOR_OFF);
  rs_text_add (out, "  ");

  const char *bytes = out->at;

  if (frame->protocol && rs_protocol_is_plain_text (frame->protocol))
    rs_text_add_quoted (out, frame->bytes);
  /* Unknown text stands in the command's place. */
  else if (frame->protocol || !record->command_len)
    rs_text_add_bytes (out, frame->bytes);
  if (record->kind == RS_KIND_REPLY)
    rs_text_add_spaces (out, MAX (BYTES_WIDTH - (out->at - bytes), 0) + 3);
}

static inline void
add_pairing (RsText *out, const RsRecord *record)
{
  if (record->latency_ns == RS_NO_TIME) {
    rs_text_add (out, "answers #");
  } else {
    guint64 ms = ((guint64) ABS (record->latency_ns) + RS_NS_PER_MS / 2) / RS_NS_PER_MS;

    if (record->latency_ns < 0 && ms)
      rs_text_add_char (out, '-');
    rs_text_add_padded (out, ms, 0, 0);
    rs_text_add (out, " ms after #");
  }
  rs_text_add_padded (out, record->request, 0, 0);
}

static inline void
add_traffic (RsText *out, const RsRecord *record, RsFormatter *formatter)
{
  const RsPrintOptions *options = &formatter->options;

  paint (out, options, record->dir == RS_DIR_TX ? RS_COLOR_TX : record->dir == RS_DIR_RX ? RS_COLOR_RX : "");
  rs_text_add_len (out, record->dir == RS_DIR_TX ? "TX  " : record->dir == RS_DIR_RX ? "RX  " : "??  ", 4);
  rs_format_recalled (out, record, formatter, add_columns);
  if (record->request) {
    paint (out, options, RS_COLOR_DIM);
    add_pairing (out, record);
    paint (out, options, RS_COLOR_OFF);
  }
  while (out->at[-1] == ' ')
    out->at--;
  rs_text_add_char (out, '\n');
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

void
rs_format_text (RsText *out, const RsRecord *record, RsFormatter *formatter)
{
  const RsPrintOptions *options = &formatter->options;
  gboolean is_event = record->kind == RS_KIND_EVENT;
  /* The first line is most of the listing's time. A copy can stay in registers. */
  RsText line = *out;

  rs_text_add_padded (&line, record->n, 4, ' ');
  rs_text_add (&line, "  ");
  if (record->settings->times != RS_TIMES_NONE)
    add_time (&line, record, formatter);
  if (is_event)
    rs_text_add (&line, "--  ");
  else
    add_traffic (&line, record, formatter);
  *out = line;

  for (guint i = 0; i < record->findings->count; i++) {
    const RsFinding *finding = &record->findings->items[i];

    if (!is_event || i)
      rs_text_add (out, INDENT);
    add_finding (out, finding, options);
  }
  if (options->tree)
    add_tree (out, record, options, &formatter->values);
  if (options->hex_dump)
    add_hex_dump (out, record->frame.bytes);
}
