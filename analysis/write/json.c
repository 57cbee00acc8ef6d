/* The listing as JSON lines. It is written straight into the buffer, since a tree would allocate for each
 * record. */
#include "analysis/write/formats.h"
#include "dissectors/field.h"

#include <math.h>

static gboolean
is_plain (char c)
{
  return c >= ' ' && c < 0x7F && c != '"' && c != '\\';
}

/* In quotes, or null. What is not UTF-8 becomes U+FFFD. */
static void
add_string (RsText *out, const char *string)
{
  if (!string) {
    rs_text_add (out, "null");
    return;
  }
  rs_text_add_char (out, '"');
  for (const char *at = string, *end; *at; at = end) {
    for (end = at; is_plain (*end);)
      end++;
    if (end > at) {
      rs_text_add_len (out, at, end - at);
      continue;
    }

    gunichar c = g_utf8_get_char_validated (at, -1);
    gboolean valid = c <= 0x10FFFF;

    end = valid ? g_utf8_next_char (at) : at + 1;
    if (c == '"' || c == '\\')
      rs_text_add (out, c == '"' ? "\\\"" : "\\\\");
    else if (valid && c >= 0xA0)
      rs_text_add_len (out, at, end - at);
    else
      rs_text_printf (out, "\\u%04x", valid ? c : 0xFFFD);
  }
  rs_text_add_char (out, '"');
}

static inline void
add_optional_int (RsText *out, const char *key, gboolean present, gint64 number)
{
  rs_text_add (out, key);
  if (present)
    rs_text_add_int (out, number);
  else
    rs_text_add (out, "null");
}

static inline void
add_optional_ms (RsText *out, const char *key, gint64 ns)
{
  rs_text_add (out, key);
  if (ns != RS_NO_TIME)
    rs_format_ms (out, ns);
  else
    rs_text_add (out, "null");
}

/* A scaled value or a float is given as people know it, where that is a number. */
static void
add_value (RsText *out, const RsValue *value)
{
  gboolean is_real = value->field && rs_field_is_real (value->field);
  gboolean is_amount = is_real && !rs_field_find_name (value->field, value->number) &&
                       isfinite (rs_field_real (value->field, value->number)) && !value->field->style &&
                       !g_str_has_prefix (value->word, "0x");

  if (is_amount)
    rs_text_add (out, value->word);
  else if (rs_value_has_number (value) && !is_real)
    rs_text_add_int (out, value->number);
  else
    add_string (out, value->word);
}

static void
add_fields (RsText *out, const RsValues *values)
{
  const char *opening = "{\"name\":";

  rs_text_add_char (out, '[');
  for (const RsValue *value = values->items; value < values->items + values->count; value++) {
    if (value->envelope)
      continue;
    rs_text_add (out, opening);
    add_string (out, value->name);
    add_optional_int (out, ",\"offset\":", TRUE, value->offset);
    add_optional_int (out, ",\"length\":", TRUE, value->length);
    rs_text_add (out, ",\"value\":");
    add_value (out, value);
    rs_text_add (out, ",\"text\":");
    add_string (out, value->text);
    rs_text_add_char (out, '}');
    opening = ",{\"name\":";
  }
  rs_text_add_char (out, ']');
}

static void
add_findings (RsText *out, const RsFindings *findings)
{
  rs_text_add (out, ",\"findings\":[");
  for (guint i = 0; i < findings->count; i++) {
    RsFindingCode code = findings->items[i].code;

    rs_text_add (out, i ? ",{\"code\":" : "{\"code\":");
    add_string (out, rs_finding_name (code));
    rs_text_add (out, ",\"severity\":");
    add_string (out, rs_severity_name (rs_finding_severity (code)));
    rs_text_add (out, ",\"text\":");
    add_string (out, findings->items[i].text);
    rs_text_add_char (out, '}');
  }
  rs_text_add_char (out, ']');
}

static void
add_frame (RsText *out, const RsRecord *record, RsFormatter *formatter)
{
  gboolean is_frame = rs_record_is_frame (record);

  rs_text_add (out, ",\"kind\":");
  add_string (out, rs_kind_name (record->kind));
  rs_text_add (out, ",\"protocol\":");
  add_string (out, record->frame.protocol ? record->frame.protocol->name : NULL);
  add_optional_int (out, ",\"address\":", record->meaning.address != RS_NO_ADDRESS, record->meaning.address);
  rs_text_add (out, record->frame.bytes.len ? ",\"bytes\":\"" : ",\"bytes\":null");
  rs_text_add_packed (out, record->frame.bytes);
  rs_text_add (out, record->frame.bytes.len ? "\",\"command\":" : ",\"command\":");
  add_string (out, record->command_len ? record->command : NULL);
  rs_text_add (out, is_frame ? ",\"fields\":" : ",\"fields\":null");
  if (is_frame) {
    rs_record_values (record, &formatter->values);
    add_fields (out, &formatter->values);
  }
}

void
rs_format_json (RsText *out, const RsRecord *record, RsFormatter *formatter)
{
  add_optional_int (out, "{\"n\":", TRUE, (gint64) record->n);
  rs_text_add (out, ",\"time\":");
  if (record->settings->times == RS_TIMES_FINE)
    rs_text_add_fixed (out, record->time_ns / 1000, 6);
  else
    add_optional_int (out, "", record->settings->times == RS_TIMES_SECONDS, record->time_ns / RS_NS_PER_S);
  rs_text_add (out, ",\"dir\":");
  add_string (out, rs_dir_name (record->dir));
  rs_format_recalled (out, record, formatter, add_frame);
  add_optional_int (out, ",\"request\":", record->request != 0, (gint64) record->request);
  add_optional_ms (out, ",\"latency_ms\":", record->latency_ns);
  add_optional_ms (out, ",\"gap_ms\":", record->gap_ns);
  add_findings (out, record->findings);
  rs_text_add (out, "}\n");
}
