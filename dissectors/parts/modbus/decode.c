/* Modbus requests to words. */
#include "dissectors/parts/modbus/cells.h"

static RsModbusRange
range_at (RsModbusPdu pdu, guint at, RsTable table)
{
  return (RsModbusRange){ table, (int) rs_bytes_u16 (pdu.data, at),
                          rs_bytes_u16 (pdu.data, at + RS_MODBUS_COUNT_AT) };
}

/* Reports the first cell in the range that does not allow the access. */
static gboolean
check_access (RsDecoder *decoder, RsModbusRange range, RsVerb verb)
{
  const RsProtocol *protocol = decoder->frame->protocol;
  int last = range.table == RS_TABLE_HOLDING ? protocol->modbus->last_register : -1;
  const RsCommand *first = rs_modbus_row_from (protocol, range.table, range.start), *row = first;
  guint number = range.start, end = range.start + range.count;

  decoder->meaning->checked |= protocol->is_device_map ? RS_FOUND (BAD_ACCESS) : 0;
  for (; row && row->cells.table == range.table && row->cells.start < end; row++) {
    decoder->meaning->n_commands += first == decoder->meaning->command;
    if (row->cells.start > number && last >= 0 && verb == RS_VERB_SET)
      break;
    if (!rs_command_message (row, verb)) {
      rs_findings_add (decoder->findings, RS_FINDING_BAD_ACCESS, "%s (%s 0x%02X) may only be %s", row->name,
                       rs_modbus_table_name (range.table), row->cells.start,
                       verb == RS_VERB_SET ? "read" : "written");
      return FALSE;
    }
    number = row->cells.start + row->cells.count;
  }
  if (last >= 0 && verb == RS_VERB_SET && number < end && number <= (guint) last)
    rs_findings_add (decoder->findings, RS_FINDING_BAD_ACCESS,
                     "register 0x%02X is reserved, and may only be read", number);
  else if (last >= 0 && range.count && end > (guint) last + 1)
    rs_findings_add (decoder->findings, RS_FINDING_BAD_ACCESS,
                     "register 0x%02X is outside the map; expected 0x00 to 0x%02X",
                     MAX (range.start, last + 1), last);
  else if (end > G_MAXUINT16 + 1)
    rs_findings_add (decoder->findings, RS_FINDING_BAD_ACCESS, "the range runs past 0xFFFF");
  else
    return TRUE;
  return FALSE;
}

/* A count that is out of range says nothing about the cells after the first. */
static void
check_range (RsDecoder *decoder, RsModbusPdu pdu, guint at, RsTable table, RsVerb verb, guint most)
{
  RsModbusRange range = range_at (pdu, at, table);
  gboolean is_counted = range.count >= 1 && range.count <= most;

  range.count = is_counted ? range.count : 1;
  rs_modbus_add_start (decoder, table, pdu.at + at, !check_access (decoder, range, verb));
  if (pdu.data.len < at + RS_MODBUS_RANGE_LEN)
    return;
  decoder->meaning->checked |= RS_FOUND (BAD_VALUE);
  if (!is_counted)
    rs_findings_add (decoder->findings, RS_FINDING_BAD_VALUE, "count is %u; expected 1 to %u",
                     range_at (pdu, at, table).count, most);
  rs_modbus_add_count (decoder, pdu.at + at + RS_MODBUS_COUNT_AT);
}

static RsSlot
data_from (RsModbusPdu pdu, guint at)
{
  return (RsSlot){ pdu.at + at, rs_bytes_from (pdu.data, at).len };
}

static void
say_count (RsDecoder *decoder, guint count)
{
  rs_text_add (decoder->summary, " count=");
  rs_text_add_int (decoder->summary, count);
}

static void
check_write_as_read (RsDecoder *decoder, RsModbusPdu pdu)
{
  const char *note = decoder->frame->protocol->modbus->write_as_read;
  guint byte_count = rs_bytes_u8 (pdu.data, RS_MODBUS_RANGE_LEN);

  if (!note || !byte_count || byte_count != 2 * rs_bytes_u16 (pdu.data, RS_MODBUS_COUNT_AT) ||
      pdu.data.len != RS_MODBUS_RANGE_LEN + 1 + byte_count)
    return;
  rs_findings_add (decoder->findings, RS_FINDING_MISPRINT, "%s", note);
  if (decoder->repair)
    rs_wire_put (decoder->repair, pdu.at - 1, 1, RS_MODBUS_WRITE_MANY);
}

static void
decode_read (RsDecoder *decoder, RsModbusPdu pdu, RsTable table, const RsCommand *row)
{
  RsModbusRange range = range_at (pdu, 0, table);

  rs_modbus_say_cell (decoder, row, range);
  if (range.count != (row ? row->cells.count : 1) && pdu.data.len >= RS_MODBUS_RANGE_LEN)
    say_count (decoder, range.count);
  rs_modbus_check_data_len (decoder, pdu, RS_MODBUS_RANGE_LEN);
  check_write_as_read (decoder, pdu);
  check_range (decoder, pdu, 0, table, RS_VERB_GET,
               rs_modbus_is_bits (table) ? RS_MODBUS_READ_BITS_MAX : RS_MODBUS_READ_MAX);
  rs_decoder_add_rest (decoder, data_from (pdu, RS_MODBUS_RANGE_LEN));
}

static void
decode_write (RsDecoder *decoder, RsModbusPdu pdu, RsTable table)
{
  RsModbusRange range = { table, (int) rs_bytes_u16 (pdu.data, RS_MODBUS_START_AT), 1 };
  const RsCommand *row = rs_modbus_row_of (decoder->frame->protocol, range);
  RsSlot slot = { pdu.at + RS_MODBUS_COUNT_AT, pdu.data.len >= RS_MODBUS_RANGE_LEN ? 2 : 0 };
  guint value = rs_bytes_u16 (pdu.data, RS_MODBUS_COUNT_AT);

  rs_modbus_say_cell (decoder, row, range);
  rs_modbus_check_data_len (decoder, pdu, RS_MODBUS_RANGE_LEN);
  rs_modbus_add_start (decoder, table, pdu.at, !check_access (decoder, range, RS_VERB_SET));
  if (table == RS_TABLE_HOLDING) {
    rs_modbus_add_registers (decoder, range, slot, FALSE);
  } else if (value == 0 || value == RS_MODBUS_COIL_ON) {
    rs_modbus_add_bit (decoder, row, slot, value != 0, FALSE);
  } else {
    rs_text_printf (decoder->summary, " 0x%04X", value);
    rs_findings_add (decoder->findings, RS_FINDING_BAD_VALUE,
                     "a coil's value is 0x%04X; expected 0xFF00 for on or 0x0000 for off", value);
  }
  rs_decoder_add_rest (decoder, data_from (pdu, RS_MODBUS_RANGE_LEN));
}

/* The range at `at`, its byte count and its values. */
static void
decode_write_many (RsDecoder *decoder, RsModbusPdu pdu, guint at, RsTable table)
{
  RsModbusRange range = range_at (pdu, at, table);
  gboolean is_bits = rs_modbus_is_bits (table);
  guint count_at = at + RS_MODBUS_RANGE_LEN, byte_count = rs_bytes_u8 (pdu.data, count_at);
  guint right = is_bits ? (range.count + 7) / 8 : 2 * range.count;
  /* A value of several registers can only be written so, and goes by its own name. */
  const RsCommand *row = range.count > 1 && !at ? rs_modbus_row_of (decoder->frame->protocol, range) : NULL;

  rs_text_add_char (decoder->summary, ' ');
  rs_text_add (decoder->summary, row ? row->name : is_bits ? "coils " : "registers");
  if (is_bits)
    rs_text_add_code (decoder->summary, range.start, 2);
  check_range (decoder, pdu, at, table, RS_VERB_SET,
               is_bits ? RS_MODBUS_WRITE_BITS_MAX : RS_MODBUS_WRITE_MAX);
  if (byte_count != right)
    rs_findings_add (decoder->findings, RS_FINDING_BAD_LENGTH, "the byte count is %u, should be %u: %s",
                     byte_count, right, is_bits ? "one for each eight coils" : "two for each register");
  else
    rs_modbus_check_data_len (decoder, pdu, count_at + 1 + byte_count);
  if (decoder->repair && pdu.data.len == count_at + 1 + right)
    rs_wire_put (decoder->repair, pdu.at + count_at, 1, right);
  rs_modbus_add_byte_count (decoder, pdu.at + count_at);
  if (is_bits)
    rs_modbus_add_bits (decoder, range, data_from (pdu, count_at + 1));
  else
    rs_modbus_add_registers (decoder, range, data_from (pdu, count_at + 1), !row);
}

static void
decode_read_write (RsDecoder *decoder, RsModbusPdu pdu)
{
  RsModbusRange read = range_at (pdu, 0, RS_TABLE_HOLDING);

  check_range (decoder, pdu, 0, RS_TABLE_HOLDING, RS_VERB_GET, RS_MODBUS_READ_MAX);
  decode_write_many (decoder, pdu, RS_MODBUS_RANGE_LEN, RS_TABLE_HOLDING);
  rs_text_add (decoder->summary, " read=");
  rs_text_add_code (decoder->summary, read.start, 2);
  say_count (decoder, read.count);
}

/* The table's row for a function, such as `register`, stands for the cells that have none of their own. */
static const RsCommand *
row_of_function (const RsDecoder *decoder, guint function)
{
  const RsEntry *entry = rs_index_next (decoder->frame->protocol, decoder->identity->layout.envelope,
                                        &(RsCode){ { (guint8) function }, 1 }, NULL);

  return entry ? entry->command : NULL;
}

static void
decode_request (RsDecoder *decoder, RsModbusPdu pdu, const RsModbusFunction *function)
{
  const RsCommand *row = rs_modbus_row_at (decoder->frame->protocol, function->table,
                                           rs_bytes_u16 (pdu.data, RS_MODBUS_START_AT));
  const RsAddressing *addressing = &decoder->frame->protocol->address;

  decoder->meaning->verb = function->verb;
  rs_text_add (decoder->summary, rs_verb_name (function->verb));
  if (pdu.data.len < RS_MODBUS_COUNT_AT) {
    rs_modbus_check_data_len (decoder, pdu, RS_MODBUS_RANGE_LEN);
    return;
  }
  decoder->meaning->command =
      row && pdu.function != RS_MODBUS_READ_WRITE ? row : row_of_function (decoder, pdu.function);
  if (function->verb == RS_VERB_GET && decoder->meaning->address == addressing->broadcast &&
      addressing->broadcast_need == RS_NEED_NONE)
    rs_findings_add (decoder->findings, RS_FINDING_BAD_ADDRESS,
                     "only a write may be broadcast; expected an address from %d to %d", addressing->min,
                     addressing->max);
  if (function->verb == RS_VERB_GET)
    decode_read (decoder, pdu, function->table, row);
  else if (pdu.function == RS_MODBUS_READ_WRITE)
    decode_read_write (decoder, pdu);
  else if (function->lengths[RS_ROLE_REQUEST].count_at)
    decode_write_many (decoder, pdu, 0, function->table);
  else
    decode_write (decoder, pdu, function->table);
}

static void
decode_foreign (RsDecoder *decoder, RsModbusPdu pdu, const RsModbusFunction *function)
{
  RsText text = rs_findings_open (decoder->findings, RS_FINDING_UNKNOWN_COMMAND);
  const char *comma = "";

  if (function) {
    rs_text_add (decoder->summary, function->name);
    if (decoder->frame->role == RS_ROLE_REQUEST)
      decoder->meaning->verb = function->verb;
  } else {
    rs_text_add (decoder->summary, "unknown ");
    rs_text_add_code (decoder->summary, pdu.function, 1);
  }
  rs_decoder_add_rest (decoder, data_from (pdu, 0));
  rs_text_printf (&text, "function %02X is not in the device's specification; expected", pdu.function);
  for (guint code = 1; code < RS_MODBUS_EXCEPTION; code++) {
    if (rs_modbus_has_function (decoder->frame->protocol, code)) {
      rs_text_printf (&text, "%s %02X", comma, code);
      comma = ",";
    }
  }
  rs_text_add (&text, " (hex)");
}

void
rs_modbus_decode (RsDecoder *decoder)
{
  const RsFrame *frame = decoder->frame;
  const RsLayout *layout = &decoder->identity->layout;
  RsModbusPdu pdu = { rs_bytes_u8 (frame->bytes, layout->code.at), rs_bytes_in (frame->bytes, layout->data),
                      layout->data.at };
  const RsModbusFunction *function = rs_modbus_function (pdu.function);
  gboolean is_reply = frame->role == RS_ROLE_REPLY,
           is_exception = is_reply && pdu.function & RS_MODBUS_EXCEPTION;

  decoder->meaning->checked |= RS_FOUND (UNKNOWN_COMMAND) | (is_reply ? RS_FOUND (REFUSED) : 0);
  if (layout->code.size && !is_exception && !rs_modbus_has_function (frame->protocol, pdu.function))
    decode_foreign (decoder, pdu, function);
  else if (is_exception || (is_reply && function && (function->table || pdu.function == RS_MODBUS_IDENTIFY)))
    rs_modbus_decode_reply (decoder, pdu);
  else if (function && function->table)
    decode_request (decoder, pdu, function);
  else
    rs_modbus_decode_plain (decoder);
}
