/* Modbus replies to words. One to a read carries no register number, so it takes its names from the request.
 */
#include "dissectors/field.h"
#include "dissectors/parts/modbus/cells.h"

static void
decode_bits (RsDecoder *decoder, RsModbusRange range, RsSlot slot)
{
  const RsProtocol *protocol = decoder->frame->protocol;
  const RsCommand *row = range.start < 0 ? NULL : rs_modbus_row_from (protocol, range.table, range.start);

  if (range.start >= 0 && range.count == 1) {
    row = rs_modbus_row_of (protocol, range);
    rs_modbus_say_cell (decoder, row, range);
    rs_modbus_add_bit (decoder, row, slot, rs_bytes_u8 (decoder->frame->bytes, slot.at) & 1, FALSE);
    return;
  }
  rs_text_printf (decoder->summary, " %ss", rs_modbus_table_name (range.table));
  if (range.start >= 0)
    rs_text_printf (decoder->summary, " 0x%04X", range.start);
  rs_modbus_add_bits (decoder, range, slot);
  for (; row && row->cells.table == range.table &&
         row->cells.start < range.start + MIN (range.count, 8U * slot.size);
       row++) {
    guint bit = row->cells.start - range.start, at = slot.at + bit / 8;

    rs_modbus_add_bit (decoder, row, (RsSlot){ at, 1 },
                       rs_bytes_u8 (decoder->frame->bytes, at) >> bit % 8 & 1, TRUE);
  }
}

static void
decode_report (RsDecoder *decoder, RsModbusPdu pdu, RsTable table)
{
  const RsProtocol *protocol = decoder->frame->protocol;
  RsModbusPdu asked = rs_modbus_pdu (protocol, decoder->frame->request);
  gboolean is_asked = asked.data.len >= RS_MODBUS_RANGE_LEN, is_bits = rs_modbus_is_bits (table);
  guint byte_count = rs_bytes_u8 (pdu.data, 0);
  RsModbusRange range = { table, is_asked ? (int) rs_bytes_u16 (asked.data, RS_MODBUS_START_AT) : -1,
                          !is_bits   ? byte_count / 2
                          : is_asked ? rs_bytes_u16 (asked.data, RS_MODBUS_COUNT_AT)
                                     : 8 * byte_count };
  RsSlot slot = { pdu.at + 1, rs_bytes_from (pdu.data, 1).len };

  decoder->meaning->verb = RS_VERB_REPORT;
  decoder->meaning->command = is_asked ? rs_modbus_row_at (protocol, table, range.start) : NULL;
  rs_text_add (decoder->summary, "report");
  if (byte_count == 0 || (byte_count % 2 && !is_bits))
    rs_findings_add (decoder->findings, RS_FINDING_BAD_LENGTH, "the byte count is %u; expected %s",
                     byte_count, is_bits ? "one for each eight bits" : "two for each register");
  else
    rs_modbus_check_data_len (decoder, pdu, 1 + byte_count);
  rs_modbus_add_byte_count (decoder, pdu.at);
  if (is_bits) {
    decode_bits (decoder, range, slot);
    return;
  }

  const RsCommand *row = rs_modbus_row_of (protocol, range);
  gboolean is_single = row || (is_asked && byte_count == 2);

  if (is_single)
    rs_modbus_say_cell (decoder, row, range);
  else
    rs_text_add (decoder->summary, table == RS_TABLE_INPUT ? " input-registers" : " registers");
  rs_modbus_add_registers (decoder, range, slot, !is_single);
}

/* It repeats part of the request. Any fault in that is the request's, and is not reported again. */
static void
decode_ack (RsDecoder *decoder, RsModbusPdu pdu, RsTable table)
{
  decoder->meaning->verb = RS_VERB_ACK;
  rs_text_add (decoder->summary, "ack");
  rs_modbus_check_data_len (decoder, pdu, RS_MODBUS_RANGE_LEN);
  if (!decoder->values)
    return;

  char nothing[1];
  RsText unsaid = RS_TEXT_ON (nothing);
  RsFindings unreported;
  RsMeaning meaning = *decoder->meaning;
  RsDecoder quiet = *decoder;
  RsModbusRange range = { table, (int) rs_bytes_u16 (pdu.data, RS_MODBUS_START_AT), 1 };
  RsSlot slot = { pdu.at + RS_MODBUS_COUNT_AT, pdu.data.len >= RS_MODBUS_RANGE_LEN ? 2 : 0 };

  rs_findings_clear (&unreported);
  quiet.meaning = &meaning;
  quiet.summary = &unsaid;
  quiet.findings = &unreported;
  rs_modbus_add_start (&quiet, table, pdu.at, FALSE);
  if (pdu.function == RS_MODBUS_WRITE)
    rs_modbus_add_registers (&quiet, range, slot, FALSE);
  else if (pdu.function == RS_MODBUS_WRITE_COIL)
    rs_modbus_add_bit (&quiet, rs_modbus_row_of (decoder->frame->protocol, range), slot,
                       rs_bytes_u16 (pdu.data, RS_MODBUS_COUNT_AT) != 0, FALSE);
  else
    rs_modbus_add_count (&quiet, slot.at);
}

static void
decode_identification (RsDecoder *decoder, RsModbusPdu pdu)
{
  static const char *const names[] = { "vendor",  "product-code", "revision",   "vendor-url",
                                       "product", "model",        "application" };
  gsize at = RS_MODBUS_OBJECTS_AT;

  decoder->meaning->verb = RS_VERB_REPORT;
  rs_text_add (decoder->summary, "report identification");
  for (guint left = rs_bytes_u8 (pdu.data, at - 1); left && at + 2 <= pdu.data.len; left--) {
    guint id = rs_bytes_u8 (pdu.data, at);
    RsBytes object = rs_bytes_slice (pdu.data, at + 2, rs_bytes_u8 (pdu.data, at + 1));
    RsValue *value = rs_decoder_add_bytes (decoder, "value", (RsSlot){ pdu.at + at + 2, object.len });

    if (id < G_N_ELEMENTS (names))
      rs_text_printf (decoder->summary, " %s=\"", names[id]);
    else
      rs_text_printf (decoder->summary, " 0x%02X=\"", id);
    rs_text_add_escaped (decoder->summary, object);
    rs_text_add_char (decoder->summary, '"');
    if (value) {
      RsText text = RS_TEXT_ON (value->text);

      rs_text_add_escaped (&text, object);
      g_strlcpy (value->word, value->text, sizeof value->word);
    }
    at += 2 + rs_bytes_u8 (pdu.data, at + 1);
  }
  rs_modbus_check_data_len (decoder, pdu, at);
}

static void
decode_exception (RsDecoder *decoder, RsModbusPdu pdu)
{
  static const RsOutcome outcomes[] = { [1] = RS_OUTCOME_UNKNOWN,
                                        RS_OUTCOME_BAD_ACCESS,
                                        RS_OUTCOME_BAD_VALUE };
  guint code = rs_bytes_u8 (pdu.data, 0);
  const RsValueName *name = rs_field_find_name (decoder->frame->protocol->modbus->exception, code);
  RsValue *value =
      rs_decoder_add_number (decoder, "exception", (RsSlot){ pdu.at, 1 }, code, name ? name->name : NULL);

  if (value)
    g_strlcpy (value->word, value->text, sizeof value->word);
  decoder->meaning->verb = RS_VERB_REFUSAL;
  decoder->meaning->reasons =
      1U << (code && code < G_N_ELEMENTS (outcomes) ? outcomes[code] : RS_OUTCOME_UNAVAILABLE);
  rs_text_add (decoder->summary, "exception ");
  if (name)
    rs_text_add (decoder->summary, name->name);
  else
    rs_text_add_code (decoder->summary, code, 1);
  rs_findings_add (decoder->findings, RS_FINDING_REFUSED, "%s",
                   !name          ? "the device sent an exception that Modbus does not define"
                   : name->remark ? name->remark
                                  : name->name);
}

void
rs_modbus_decode_reply (RsDecoder *decoder, RsModbusPdu pdu)
{
  const RsModbusFunction *function = rs_modbus_function (pdu.function);

  if (!function)
    decode_exception (decoder, pdu);
  else if (!function->table)
    decode_identification (decoder, pdu);
  else if (function->lengths[RS_ROLE_REPLY].count_at)
    decode_report (decoder, pdu, function->table);
  else
    decode_ack (decoder, pdu, function->table);
}
