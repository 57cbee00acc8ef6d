/* The Modbus functions, for a description that says `modbus:`. Those that read and write coils and registers
 * are decoded here, with names from the description's map. The others are ordinary commands in its table. */
#pragma once

#include "dissectors/ops.h"

enum {
  RS_MODBUS_READ_COILS = 0x01,
  RS_MODBUS_READ_DISCRETE = 0x02,
  RS_MODBUS_READ = 0x03,
  RS_MODBUS_READ_INPUT = 0x04,
  RS_MODBUS_WRITE_COIL = 0x05,
  RS_MODBUS_WRITE = 0x06,
  RS_MODBUS_WRITE_COILS = 0x0F,
  RS_MODBUS_WRITE_MANY = 0x10,
  RS_MODBUS_MASK_WRITE = 0x16,
  RS_MODBUS_READ_WRITE = 0x17,
  RS_MODBUS_IDENTIFY = 0x2B,
  RS_MODBUS_EXCEPTION = 0x80, /* added to the function */
};

#define RS_MODBUS_READ_MAX 125
#define RS_MODBUS_WRITE_MAX 123
#define RS_MODBUS_READ_BITS_MAX 2000
#define RS_MODBUS_WRITE_BITS_MAX 1968
#define RS_MODBUS_COIL_ON 0xFF00

/* Where the parts of the data stand, after the function. */
#define RS_MODBUS_START_AT 0
#define RS_MODBUS_COUNT_AT 2
#define RS_MODBUS_RANGE_LEN 4
#define RS_MODBUS_OBJECTS_AT 6 /* in the reply to function 2B; the byte before counts them */

struct RsModbus {
  guint n_mapped; /* the first rows of the table, in the order of their cells */
  gboolean has_all_functions;
  guint8 functions[128 / 8]; /* otherwise, a bit for each that the device has */
  int last_register;         /* where the map is the whole of the device's; otherwise below 0 */
  const char *write_as_read; /* the note for a manual that draws function 10 as 03, or NULL */
  const RsField *exception;  /* each name's remark says what it means */
};

/* The length of the data: `fixed`, plus the byte at `count_at` - 1 unless that is 0. */
typedef struct {
  guint8 fixed, count_at;
} RsModbusLength;

typedef struct {
  const char *name;
  RsVerb verb;
  RsModbusLength lengths[2]; /* by RsRole */
  RsTable table;             /* that it is decoded against, if it is */
} RsModbusFunction;

extern const RsProtocolOps rs_modbus_ops;

/* NULL for a function that the Modbus standard does not define. */
const RsModbusFunction *rs_modbus_function (guint code);

static inline gboolean
rs_modbus_has_function (const RsProtocol *protocol, guint code)
{
  return protocol->modbus->has_all_functions || protocol->modbus->functions[code / 8 % 16] >> code % 8 & 1;
}

static inline gboolean
rs_modbus_is_bits (RsTable table)
{
  return table == RS_TABLE_COIL || table == RS_TABLE_DISCRETE;
}

/* "coil", "discrete-input", "register" or "input-register". */
const char *rs_modbus_table_name (RsTable table);

/* The first row of that table that ends after the cell, or NULL. */
const RsCommand *rs_modbus_row_from (const RsProtocol *protocol, RsTable table, guint number);

/* The row that starts at the cell, or NULL. */
const RsCommand *rs_modbus_row_at (const RsProtocol *protocol, RsTable table, guint number);

/* A row's fields, whether it can be read or written. */
static inline const RsMessage *
rs_modbus_row_message (const RsCommand *row)
{
  return row->report.exists ? &row->report : &row->set;
}

/* Before the data stand the address and the function, and over TCP a header too. */
static inline guint
rs_modbus_head_len (const RsProtocol *protocol)
{
  const RsEnvelope *envelope = protocol->envelopes[RS_ROLE_REQUEST];

  return envelope->overhead - envelope->data->rest;
}

/* A frame's function and data. */
typedef struct {
  guint function;
  RsBytes data;
  guint at; /* of the data in the frame */
} RsModbusPdu;

/* Of a whole frame. */
RsModbusPdu rs_modbus_pdu (const RsProtocol *protocol, RsBytes frame);

void rs_modbus_decode (RsDecoder *decoder);
void rs_modbus_decode_reply (RsDecoder *decoder, RsModbusPdu pdu);
gboolean rs_modbus_encode (const RsProtocol *protocol, const RsCommand *row, RsWords *words, RsBody *body,
                           GError **error);
gboolean rs_modbus_respond (const RsFrame *request, RsOutcome outcome, const RsMemory *memory, RsWire *reply);
