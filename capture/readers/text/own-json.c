/* rsdump's own JSON: an object a line, or spread over many as jq prints it. */
#include "capture/notation.h"
#include "capture/readers/text/formats.h"
#include "capture/readers/text/json-objects.h"
#include "capture/readers/text/label.h"
#include "capture/readers/text/own.h"

typedef struct {
  RsOwn own;
  RsJsonObjects objects;
} Json;

static gboolean
probe (const char *line)
{
  return rs_json_after_key (line, "\"bytes\"") || rs_json_after_key (line, "\"kind\"");
}

/* Until 2106 a double is within a quarter of a microsecond of an epoch time, so rounding it to six decimals
 * gives the digits that were written. An integer is the time of a log that had only whole seconds. */
static gboolean
read_time (const json_t *time, RsOwnRecord *record)
{
  char digits[G_ASCII_DTOSTR_BUF_SIZE];
  const char *text = json_string_value (time);

  if (json_is_number (time))
    text = g_ascii_formatd (digits, sizeof digits, json_is_real (time) ? "%.6f" : "%.0f",
                            json_number_value (time));
  record->has_stamp = text && rs_stamp_parse_any (text, &record->stamp);
  record->stamp.digits = record->stamp.digits ? 6 : 0; /* whatever zeros another tool has dropped */
  return record->has_stamp || !time || json_is_null (time);
}

static gboolean
read_bytes (const json_t *hex, GByteArray *bytes)
{
  if (!json_is_string (hex))
    return !hex || json_is_null (hex);
  return rs_notation_parse (json_string_value (hex), (gssize) json_string_length (hex), bytes, NULL);
}

static void
take_record (RsLog *log, gpointer state, const json_t *object)
{
  const json_t *findings = json_object_get (object, "findings");
  double n = rs_json_member_number (object, "n");
  GByteArray *bytes = rs_log_scratch (log);
  RsOwnRecord record = {
    .n = n > 0 && n < (double) G_MAXINT64 ? (guint64) n : 0,
    .dir = rs_label_of_name (rs_json_member_text (object, "dir")),
    .is_event = g_str_equal (rs_json_member_text (object, "kind"), "event"),
  };

  for (gsize i = 0; i < json_array_size (findings); i++)
    rs_own_note_finding (&record, rs_json_member_text (json_array_get (findings, i), "code"),
                         rs_json_member_text (json_array_get (findings, i), "text"));
  if (!read_time (json_object_get (object, "time"), &record) ||
      !read_bytes (json_object_get (object, "bytes"), bytes))
    rs_log_damage (log, record.dir, "the record's time or bytes cannot be read");
  else if (bytes->len == 0 && !record.is_event)
    rs_log_skip (log);
  else
    rs_own_deliver (log, state, &record, bytes->data, bytes->len);
}

static void
lose_record (RsLog *log, gpointer state, const char *fault)
{
  RsOwn *own = state;

  rs_log_damage (log, RS_DIR_UNKNOWN, "a record %s", fault);
  own->last_n += own->last_n > 0; /* so that it is not reported as missing too */
}

static const RsJsonHandlers handlers = { "\"bytes\"", take_record, lose_record };

static void
read_line (RsLog *log, gpointer state, char *line)
{
  rs_json_objects_read (&((Json *) state)->objects, line, &handlers, log, state);
}

static void
finish (RsLog *log, gpointer state)
{
  rs_json_objects_end (&((Json *) state)->objects, &handlers, log, state);
  rs_own_finish (log, state);
}

static void
clear (gpointer state)
{
  rs_json_objects_clear (&((Json *) state)->objects);
}

const RsLogFormat rs_own_json_format = {
  "json",
  probe,
  read_line,
  finish,
  clear,
  sizeof (Json),
  { .sides = RS_SIDES_UNSURE, .messages = TRUE },
  .is_json = TRUE,
};
