/* How long a Modbus frame is, whether it is for this device, and what answers it. */
#include "dissectors/parts/modbus/modbus.h"

#define LAST_EXCEPTION 0x0B
#define MAX_DATA 256 /* the standard says 252; a byte count of 255 makes 256 */
#define IDENTIFY_MEI 0x0E
#define USUAL_ADDRESS_MAX 32

/* Evidence, in bits. */
#define FUNCTION_BITS 4
#define PLAUSIBLE_BITS 6
#define AGREED_LENGTH_BITS 7

/* The length of the data as far as they tell it, or 0 where their count is impossible. */
static gsize
measure_data (guint code, RsBytes data, RsRole role, gboolean *is_possible)
{
  const RsModbusFunction *function = rs_modbus_function (code);
  RsModbusLength length = function->lengths[role];
  gboolean counted = length.count_at && data.len >= length.count_at;
  guint count = counted ? rs_bytes_u8 (data, length.count_at - 1U) : 0;
  gsize len = length.fixed + count;

  *is_possible = !counted ||
                 (count && (count % 2 == 0 || role == RS_ROLE_REQUEST || function->table < RS_TABLE_HOLDING));
  if (code != RS_MODBUS_IDENTIFY)
    return len;
  *is_possible = !data.len || rs_bytes_u8 (data, 0) == IDENTIFY_MEI;
  for (guint left = role == RS_ROLE_REPLY ? rs_bytes_u8 (data, RS_MODBUS_OBJECTS_AT - 1) : 0;
       left && len <= data.len; left--)
    len += 2 + rs_bytes_u8 (data, len + 1);
  return len;
}

/* Whether the head is one that a sane controller or device would send. */
static gboolean
is_plausible (const RsProtocol *protocol, RsBytes bytes, guint code, RsBytes data, RsRole role)
{
  const RsModbusFunction *function = rs_modbus_function (code);
  guint count = rs_bytes_u16 (data, RS_MODBUS_COUNT_AT);

  if (!function->table || !data.len ||
      (int) rs_bytes_u8 (bytes, rs_modbus_head_len (protocol) - 2) > protocol->address.max)
    return FALSE;
  if (code == RS_MODBUS_WRITE || (role == RS_ROLE_REPLY && function->lengths[role].count_at))
    return TRUE;
  if (code == RS_MODBUS_WRITE_COIL)
    return count == 0 || count == RS_MODBUS_COIL_ON;
  return count <= (rs_modbus_is_bits (function->table) ? RS_MODBUS_READ_BITS_MAX : RS_MODBUS_READ_MAX);
}

/* Whether the frame keeps to the device's functions and registers, as far as it shows them. */
static gboolean
is_on_map (const RsProtocol *protocol, guint code, RsBytes data, RsRole role, guint flags)
{
  const RsModbusFunction *function = rs_modbus_function (code);
  int last = protocol->modbus->last_register;
  guint start = rs_bytes_u16 (data, RS_MODBUS_START_AT);
  guint count = code == RS_MODBUS_WRITE ? 1 : rs_bytes_u16 (data, RS_MODBUS_COUNT_AT);
  gboolean names_cells =
      function && function->table && !(role == RS_ROLE_REPLY && function->lengths[role].count_at);

  if (!rs_modbus_has_function (protocol, code & ~RS_MODBUS_EXCEPTION))
    return FALSE;
  if (last >= 0)
    return !names_cells || function->table != RS_TABLE_HOLDING ||
           start + MIN (count, RS_MODBUS_READ_MAX) <= (guint) last + 1;
  /* A partial map is only recognised by a request for something in it. */
  return flags & RS_MEASURE_SPOKEN || (names_cells && (data.len < RS_MODBUS_COUNT_AT ||
                                                       rs_modbus_row_at (protocol, function->table, start)));
}

/* The length comes from the function, not from the CRC: a frame plus a stray 00 still passes that. */
static RsShape
measure_pdu (const RsProtocol *protocol, RsBytes bytes, RsRole role, guint flags)
{
  guint head = rs_modbus_head_len (protocol), overhead = protocol->envelopes[role]->overhead;
  guint code = rs_bytes_u8 (bytes, head - 1);
  RsBytes data = rs_bytes_from (bytes, head);
  RsShape shape = { RS_FIT_LOOSE, 0, (guint16) overhead, (guint16) (overhead + MAX_DATA), FUNCTION_BITS };
  gboolean is_possible;

  if (bytes.len < head)
    return (RsShape){ RS_FIT_COMMAND, (guint16) overhead };
  if (!code || (code & RS_MODBUS_EXCEPTION && role == RS_ROLE_REQUEST))
    return (RsShape){ RS_FIT_NONE };
  shape.off_map = protocol->is_device_map && !is_on_map (protocol, code, data, role, flags);
  shape.known = rs_modbus_function (code & ~RS_MODBUS_EXCEPTION) &&
                rs_modbus_has_function (protocol, code & ~RS_MODBUS_EXCEPTION);
  if (code & RS_MODBUS_EXCEPTION) {
    gboolean standard = rs_bytes_u8 (data, 0) >= 1 && rs_bytes_u8 (data, 0) <= LAST_EXCEPTION;

    shape.fit = standard || !data.len ? RS_FIT_COMMAND : RS_FIT_LOOSE;
    shape.length = (guint16) (overhead + 1);
    shape.alt_min = shape.alt_max = 0;
    shape.telling = shape.known && standard;
  } else if (rs_modbus_function (code)) {
    shape.length = (guint16) (overhead + MIN (MAX_DATA, measure_data (code, data, role, &is_possible)));
    shape.fit = is_possible ? RS_FIT_COMMAND : RS_FIT_LOOSE;
    shape.telling = is_possible && shape.known && is_plausible (protocol, bytes, code, data, role);
  }
  shape.bits += shape.telling ? PLAUSIBLE_BITS : 0;
  /* With no map to narrow it down, a head is met so often that it only counts if the frame ends with the
   * bytes.
   */
  shape.telling &=
      (protocol->modbus->last_register >= 0 && !shape.off_map && data.len >= 2) || shape.length == bytes.len;
  return shape;
}

static RsShape
measure (const RsProtocol *protocol, RsBytes bytes, RsRole role, guint flags)
{
  const RsEnvelope *envelope = protocol->envelopes[role];
  RsLayout layout;

  if (!envelope->length) {
    RsShape shape = measure_pdu (protocol, bytes, role, flags);
    gsize summed = shape.length - envelope->checksum->size;
    gint64 found;

    shape.intact = shape.length && shape.length <= bytes.len &&
                   rs_coding_read (envelope->sum->coding, rs_bytes_from (bytes, summed), 0, &found) &&
                   found == envelope->checksum->compute ((RsBytes){ bytes.data, summed });
    /* Without its CRC or a map, nothing vouches for a frame. */
    shape.weak = !shape.intact && protocol->modbus->last_register < 0;
    /* Many other protocols have this CRC, and a start marker where Modbus has its address. */
    shape.unlikely =
        !(shape.intact && shape.fit == RS_FIT_COMMAND) && rs_bytes_u8 (bytes, 0) > USUAL_ADDRESS_MAX;
    shape.bits += shape.intact ? 8U * envelope->checksum->size : 0;
    return shape;
  }

  RsMatch match = rs_envelope_match (protocol, envelope, bytes, RS_EXTENT_OPEN, &layout);

  if (match < RS_MATCH_SHORT)
    return (RsShape){ RS_FIT_NONE };

  RsShape shape = measure_pdu (protocol, rs_bytes_slice (bytes, 0, layout.len), role, flags);
  gboolean agrees = shape.length == layout.len || (match == RS_MATCH_SHORT && shape.length < layout.len);
  /* With no checksum, it takes a known function to tell this header from other bytes. */
  gboolean is_vouched = shape.known || flags & RS_MEASURE_SPOKEN || bytes.len < rs_modbus_head_len (protocol);

  shape.fit = agrees && is_vouched ? shape.fit : MIN (shape.fit, RS_FIT_LOOSE);
  shape.bits += layout.bits + (agrees ? AGREED_LENGTH_BITS : 0);
  shape.length = layout.len;
  shape.alt_min = shape.alt_max = 0;
  shape.intact = match == RS_MATCH_YES;
  return shape;
}

static gboolean
answers (const RsProtocol *protocol, RsBytes request, RsBytes reply)
{
  RsModbusPdu asked = rs_modbus_pdu (protocol, request), given = rs_modbus_pdu (protocol, reply);
  const RsModbusFunction *function = rs_modbus_function (asked.function);
  guint count = rs_bytes_u16 (asked.data, RS_MODBUS_COUNT_AT);

  /* Over TCP, the reply repeats the number of the transaction. */
  if (protocol->envelopes[RS_ROLE_REPLY]->length && rs_bytes_u16 (request, 0) != rs_bytes_u16 (reply, 0))
    return FALSE;
  if (given.function != asked.function)
    return given.function == (asked.function | RS_MODBUS_EXCEPTION);
  if (!function || !function->table || !rs_modbus_has_function (protocol, asked.function))
    return TRUE;
  if (function->lengths[RS_ROLE_REPLY].count_at)
    return rs_bytes_u8 (given.data, 0) == (rs_modbus_is_bits (function->table) ? (count + 7) / 8 : 2 * count);
  return rs_bytes_equal (rs_bytes_slice (asked.data, 0, RS_MODBUS_RANGE_LEN),
                         rs_bytes_slice (given.data, 0, RS_MODBUS_RANGE_LEN));
}

/* A frame that is cut short is laid out as if it went on, and then loses the parts that it lacks. */
static void
lay_out_beginning (const RsFrame *frame, RsIdentity *identity)
{
  const RsEnvelope *envelope = frame->protocol->envelopes[frame->role];
  RsLayout *layout = &identity->layout;
  RsWire longer;

  rs_wire_set (&longer, frame->bytes);
  rs_wire_add (&longer, MAX (envelope->data->rest, envelope->overhead - MIN (envelope->overhead, longer.len)),
               0);
  rs_envelope_match (frame->protocol, envelope, rs_wire_bytes (&longer), RS_EXTENT_STRETCHED, layout);
  identity->match = RS_MATCH_SHORT;
  layout->checksum.size = 0;
  if (layout->code.at >= frame->bytes.len)
    layout->code.size = 0;
  if (layout->address.at >= frame->bytes.len)
    layout->address_number = RS_NO_ADDRESS;
}

static void
identify (const RsFrame *frame, RsIdentity *identity)
{
  const RsProtocol *protocol = frame->protocol;

  identity->match = frame->state == RS_STATE_TRUNCATED
                        ? RS_MATCH_NO
                        : rs_envelope_match (protocol, protocol->envelopes[frame->role], frame->bytes,
                                             RS_EXTENT_STRETCHED, &identity->layout);
  if (identity->match != RS_MATCH_YES)
    lay_out_beginning (frame, identity);
  identity->verb = RS_VERB_UNKNOWN;
  identity->entry = identity->known = NULL;
  identity->tentative = FALSE;
  identity->answers = frame->request.len && answers (protocol, frame->request, frame->bytes);
}

const RsProtocolOps rs_modbus_ops = { measure, identify, rs_modbus_decode, rs_modbus_encode,
                                      rs_modbus_respond };
