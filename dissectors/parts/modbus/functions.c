/* The functions of the Modbus standard, and where a frame and a map have what they name. */
#include "dissectors/parts/modbus/modbus.h"

/* clang-format off */
static const RsModbusFunction functions[] = {
  [0x01] = { "read-coils",             RS_VERB_GET,     { { 4 },    { 1, 1 } }, RS_TABLE_COIL },
  [0x02] = { "read-discrete-inputs",   RS_VERB_GET,     { { 4 },    { 1, 1 } }, RS_TABLE_DISCRETE },
  [0x03] = { "read-holding-registers", RS_VERB_GET,     { { 4 },    { 1, 1 } }, RS_TABLE_HOLDING },
  [0x04] = { "read-input-registers",   RS_VERB_GET,     { { 4 },    { 1, 1 } }, RS_TABLE_INPUT },
  [0x05] = { "write-coil",             RS_VERB_SET,     { { 4 },    { 4 } },    RS_TABLE_COIL },
  [0x06] = { "write-register",         RS_VERB_SET,     { { 4 },    { 4 } },    RS_TABLE_HOLDING },
  [0x07] = { "read-exception-status",  RS_VERB_GET,     { { 0 },    { 1 } } },
  [0x08] = { "diagnostics",            RS_VERB_UNKNOWN, { { 4 },    { 4 } } },
  [0x0B] = { "read-event-counter",     RS_VERB_GET,     { { 0 },    { 4 } } },
  [0x0C] = { "read-event-log",         RS_VERB_GET,     { { 0 },    { 1, 1 } } },
  [0x0F] = { "write-coils",            RS_VERB_SET,     { { 5, 5 }, { 4 } },    RS_TABLE_COIL },
  [0x10] = { "write-registers",        RS_VERB_SET,     { { 5, 5 }, { 4 } },    RS_TABLE_HOLDING },
  [0x11] = { "report-server-id",       RS_VERB_GET,     { { 0 },    { 1, 1 } } },
  [0x14] = { "read-file-record",       RS_VERB_GET,     { { 1, 1 }, { 1, 1 } } },
  [0x15] = { "write-file-record",      RS_VERB_SET,     { { 1, 1 }, { 1, 1 } } },
  [0x16] = { "mask-write-register",    RS_VERB_SET,     { { 6 },    { 6 } } },
  [0x17] = { "read-write-registers",   RS_VERB_SET,     { { 9, 9 }, { 1, 1 } }, RS_TABLE_HOLDING },
  [0x18] = { "read-fifo-queue",        RS_VERB_GET,     { { 2 },    { 2, 2 } } },
  [0x2B] = { "read-device-identification", RS_VERB_GET, { { 3 },    { RS_MODBUS_OBJECTS_AT } } },
};
/* clang-format on */

const RsModbusFunction *
rs_modbus_function (guint code)
{
  return code < G_N_ELEMENTS (functions) && functions[code].name ? &functions[code] : NULL;
}

const char *
rs_modbus_table_name (RsTable table)
{
  static const char *const names[] = { "", "coil", "discrete-input", "register", "input-register" };

  return names[table];
}

const RsCommand *
rs_modbus_row_from (const RsProtocol *protocol, RsTable table, guint number)
{
  guint low = 0, high = protocol->modbus->n_mapped;

  while (low < high) {
    const RsCells *cells = &protocol->commands[(low + high) / 2].cells;

    if (cells->table < table || (cells->table == table && cells->start + cells->count <= number))
      low = (low + high) / 2 + 1;
    else
      high = (low + high) / 2;
  }
  return protocol->commands[low].cells.table == table ? &protocol->commands[low] : NULL;
}

const RsCommand *
rs_modbus_row_at (const RsProtocol *protocol, RsTable table, guint number)
{
  const RsCommand *row = rs_modbus_row_from (protocol, table, number);

  return row && row->cells.start == number ? row : NULL;
}

RsModbusPdu
rs_modbus_pdu (const RsProtocol *protocol, RsBytes frame)
{
  guint at = rs_modbus_head_len (protocol), overhead = protocol->envelopes[RS_ROLE_REQUEST]->overhead;

  return (RsModbusPdu){ rs_bytes_u8 (frame, at - 1),
                        rs_bytes_slice (frame, at, frame.len - MIN (frame.len, overhead)), at };
}

gboolean
rs_request_cells (const RsFrame *request, RsCells *cells)
{
  if (!request->protocol->modbus)
    return FALSE;

  RsModbusPdu pdu = rs_modbus_pdu (request->protocol, request->bytes);
  const RsModbusFunction *function = rs_modbus_function (pdu.function);
  gboolean is_single = pdu.function == RS_MODBUS_WRITE || pdu.function == RS_MODBUS_WRITE_COIL;

  *cells = (RsCells){ function ? function->table : RS_TABLE_NONE, rs_bytes_u16 (pdu.data, RS_MODBUS_START_AT),
                      is_single ? 1 : rs_bytes_u16 (pdu.data, RS_MODBUS_COUNT_AT) };
  return cells->table != RS_TABLE_NONE && pdu.data.len >= RS_MODBUS_RANGE_LEN;
}
