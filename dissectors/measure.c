/* Says what frame of a protocol could start at some bytes, and how good the evidence for it is. */
#include "dissectors/ops.h"

#include <string.h>

/* How far a size field may be off for the frame to be recognised all the same. */
#define SIZE_SLACK 6

/* Evidence, in bits. One byte of a binary code proves little, since a table has many. */
#define CODE_BYTE_BITS 3
#define ZERO_CHECKSUM_BITS 2
#define PLAIN_BITS 1
#define TELLING_HEAD_BITS 20

static gboolean
is_weak (const RsEnvelope *envelope)
{
  return !envelope->is_marked && (!envelope->checksum || envelope->checksum->size == 1);
}

static guint
code_bits (const RsProtocol *protocol, const RsCode *code)
{
  return protocol->is_text ? rs_literal_bits ((RsBytes){ code->data, code->len }, TRUE)
                           : CODE_BYTE_BITS * code->len;
}

/* In text with no checksum, only the grammar vouches for a frame, so the data must read as the command's. */
static gboolean
measure_text (const RsProtocol *protocol, RsBytes bytes, const RsLayout *layout, RsShape *shape)
{
  RsIdentity identity;

  identity.layout = *layout;
  rs_message_find (protocol, bytes, NULL, &identity);
  shape->known = identity.known != NULL;
  if (identity.known)
    shape->bits += code_bits (protocol, &identity.code);
  if (!identity.entry)
    return identity.known && identity.code.len < identity.known->code.len;
  shape->bits += identity.entry->bits;
  shape->bad_value = !identity.content.is_valid;
  shape->is_variant |= identity.content.is_variant;
  for (guint i = 0; i < identity.content.count; i++) {
    const RsSpan *span = &identity.content.spans[i];

    /* A word from a list is as good as fixed text. */
    if (span->number >= RS_FIRST_SPELT && !(identity.entry->message->fields[i].flags & RS_FIELD_IN_CODE))
      shape->bits += rs_literal_bits (rs_bytes_in (bytes, span->slot), TRUE);
  }
  return identity.content.is_whole || !rs_envelope_is_request (layout->envelope);
}

/* Fills in what the code says about the length, and returns whether the data's is one that it allows. */
static gboolean
measure_binary (const RsProtocol *protocol, RsBytes bytes, const RsLayout *layout, RsMatch match,
                RsShape *shape)
{
  const RsEnvelope *envelope = layout->envelope;
  int size = layout->length.size ? layout->declared : layout->data.size;
  gboolean is_sized = layout->length.size || match == RS_MATCH_YES, fitting = FALSE;
  guint min = G_MAXUINT, max = 0, prefix_bits = 0;
  RsCode code;

  rs_code_of (layout, bytes, &code);
  for (const RsEntry *entry = NULL; (entry = rs_index_next (protocol, envelope, &code, entry));) {
    gboolean has_prefix = rs_bytes_have_prefix (rs_bytes_in (bytes, layout->data), entry->message->prefix,
                                                envelope->ignore_data_case);

    if (!code.len && !has_prefix && match == RS_MATCH_YES)
      continue;
    shape->known = TRUE;
    fitting |= !is_sized || (size >= entry->min_data && size <= entry->max_data);
    min = MIN (min, entry->min_data);
    max = MAX (max, entry->max_data);
    prefix_bits = MAX (prefix_bits, has_prefix ? entry->bits : 0);
  }
  if (!shape->known)
    return FALSE;
  shape->bits += code_bits (protocol, &code) + prefix_bits / 2;
  if (layout->length.size) {
    shape->alt_min = (guint16) (envelope->overhead + min);
    shape->alt_max = (guint16) MAX (0, (int) envelope->overhead + MIN ((int) max, size + SIZE_SLACK));
  }
  return fitting;
}

/* An acknowledgement or a refusal, which may repeat the code of any request. */
static gboolean
measure_status (const RsProtocol *protocol, RsBytes bytes, const RsLayout *layout, RsShape *shape)
{
  const RsEnvelope *envelope = layout->envelope;
  RsCode code;

  rs_code_of (layout, bytes, &code);
  shape->known = !envelope->code || rs_index_has_request (protocol, &code);
  if (shape->known)
    shape->bits += code_bits (protocol, &code);
  if (!layout->length.size)
    return shape->known;
  shape->alt_min = (guint16) (envelope->overhead + envelope->data->min);
  shape->alt_max = envelope->data->max ? 0 : shape->alt_min;
  return shape->known && layout->declared >= envelope->data->min && layout->declared <= envelope->data->max;
}

static gsize
misprint_length (const RsProtocol *protocol, RsBytes bytes, gssize declared)
{
  for (const RsMisprint *misprint = protocol->misprints; misprint->printed.len; misprint++)
    if ((gssize) misprint->printed.len == declared && rs_bytes_have_prefix (bytes, misprint->printed, FALSE))
      return misprint->printed.len;
  return 0;
}

/* Whether the bytes have not come as far as the command yet. */
static gboolean
is_undecided (const RsProtocol *protocol, RsBytes bytes, const RsLayout *layout)
{
  const RsEnvelope *envelope = layout->envelope;

  return (envelope->code && !layout->code.size) || (envelope->length && !layout->length.size) ||
         (protocol->is_text && !envelope->checksum) || (!envelope->verbs && bytes.len <= layout->data.at);
}

static gboolean
measure_message (const RsProtocol *protocol, RsBytes bytes, const RsLayout *layout, RsMatch match,
                 RsShape *shape)
{
  const RsEnvelope *envelope = layout->envelope;

  if (!envelope->verbs)
    return measure_status (protocol, bytes, layout, shape);
  /* Only its request can say what a reply with no code holds. */
  if (!envelope->code && !rs_envelope_is_request (envelope)) {
    shape->known = TRUE;
    return match != RS_MATCH_BAD_LENGTH;
  }
  return protocol->is_text && !envelope->checksum ? measure_text (protocol, bytes, layout, shape)
                                                  : measure_binary (protocol, bytes, layout, match, shape);
}

/* A short frame of another protocol, sent over and over, cancels out in an XOR. */
static gboolean
is_repetition (RsBytes frame)
{
  for (gsize period = 1; period <= frame.len / 2; period++)
    if (frame.data[period] == frame.data[0] && frame.len % period == 0 &&
        !memcmp (frame.data, frame.data + period, frame.len - period))
      return TRUE;
  return FALSE;
}

static RsShape
shape_of (const RsProtocol *protocol, RsBytes bytes, const RsLayout *layout, RsMatch match)
{
  const RsEnvelope *envelope = layout->envelope;
  gboolean possible = match != RS_MATCH_BAD_LENGTH;
  RsShape shape = {
    RS_FIT_COMMAND,
    possible ? layout->len : 0,
    .bits = layout->bits,
    .weak = is_weak (envelope),
    .unlikely = layout->unlikely,
    .vague = envelope->is_vague,
    .nameless = envelope->is_vague && envelope->verbs & 1U << RS_VERB_REPORT,
    .needs_edge = envelope->is_vague || (protocol->is_text && !envelope->is_marked &&
                                         (!envelope->code || envelope->code->min != envelope->code->max)),
    .is_variant = layout->is_variant,
  };

  if (shape.weak && ((!possible && layout->declared > 0) || layout->len > protocol->max_len))
    return (RsShape){ RS_FIT_NONE };
  if (match == RS_MATCH_SHORT && is_undecided (protocol, bytes, layout)) {
    if (shape.weak && layout->length.size && layout->declared < 0)
      shape.fit = RS_FIT_LOOSE;
    shape.alt_max = (guint16) envelope->overhead;
    shape.telling = !protocol->is_text && envelope->is_marked && layout->bits >= TELLING_HEAD_BITS;
    return shape;
  }
  if (!measure_message (protocol, bytes, layout, match, &shape) || !possible)
    shape.fit = possible && envelope->is_marked && envelope->checksum ? RS_FIT_ENVELOPE : RS_FIT_LOOSE;
  shape.telling = shape.fit >= RS_FIT_ENVELOPE && !shape.unlikely && !shape.vague;
  if (!possible && shape.known) {
    shape.length =
        (guint16) misprint_length (protocol, bytes, (gssize) envelope->overhead + layout->declared);
    shape.telling = shape.length > 0;
  }
  shape.intact = match == RS_MATCH_YES && rs_layout_is_intact (protocol, layout, bytes);
  if (shape.intact && envelope->checksum) {
    shape.bits += layout->checksum_found ? 8U * envelope->checksum->size : ZERO_CHECKSUM_BITS;
    shape.unlikely |= envelope->checksum->size == 1 && is_repetition (rs_bytes_slice (bytes, 0, layout->len));
  }
  shape.bits += shape.is_variant ? 0 : PLAIN_BITS;
  return shape;
}

static guint
rank_of (const RsShape *shape, RsBytes bytes, gboolean closed)
{
  gboolean is_short = shape->length > bytes.len;
  guint state = shape->intact || (is_short && !closed) ? 2 : !is_short && shape->length ? 1 : 0;

  return shape->fit == RS_FIT_NONE ? 0 : 16 * shape->fit + 4 * state + 2 * !shape->vague + shape->known;
}

/* For a frame that is short: it is whole if only its line end is missing. */
static RsMatch
match_unended (const RsProtocol *protocol, const RsEnvelope *envelope, RsBytes bytes, RsLayout *layout)
{
  RsLayout unended;

  if (rs_envelope_match (protocol, envelope, bytes, RS_EXTENT_UNENDED, &unended) != RS_MATCH_YES)
    return RS_MATCH_SHORT;
  *layout = unended;
  return RS_MATCH_YES;
}

/* Of the envelopes that fit, the first with a known command wins. */
RsShape
rs_general_measure (const RsProtocol *protocol, RsBytes bytes, RsRole role, guint flags)
{
  gboolean closed = flags & RS_MEASURE_CLOSED;
  RsShape best = { RS_FIT_NONE }, pending = { RS_FIT_NONE };
  guint best_rank = 0;

  RS_FOR_EACH_ENVELOPE (envelope, protocol, role) {
    RsLayout layout;

    if (!rs_envelope_may_start (envelope, rs_bytes_u8 (bytes, 0)) ||
        (envelope->is_vague && !(flags & RS_MEASURE_SPOKEN)))
      continue;

    RsMatch match =
        rs_envelope_match (protocol, envelope, bytes, closed ? RS_EXTENT_CLOSED : RS_EXTENT_OPEN, &layout);

    if (G_UNLIKELY (flags & RS_MEASURE_UNENDED) && match == RS_MATCH_SHORT && closed && protocol->is_text)
      match = match_unended (protocol, envelope, bytes, &layout);
    if (match == RS_MATCH_NO)
      continue;

    RsShape shape = shape_of (protocol, bytes, &layout, match);
    guint rank = rank_of (&shape, bytes, closed);

    if (shape.fit == RS_FIT_COMMAND && !shape.vague &&
        (shape.intact || (shape.length > bytes.len && !closed)))
      return shape;
    if (shape.fit == RS_FIT_COMMAND && shape.length > bytes.len && !closed && !pending.fit)
      pending = shape;
    /* Of two damaged frames, the longer explains more. */
    if (rank > best_rank ||
        (rank == best_rank && !best.intact && shape.length > best.length && shape.length <= bytes.len)) {
      best = shape;
      best_rank = rank;
    }
  }
  return pending.fit ? pending : best;
}

RsShape
rs_measure_sloppy (const RsProtocol *protocol, RsBytes bytes, gboolean closed)
{
  gsize limit = MIN (bytes.len, protocol->max_len), len = !g_ascii_isprint (rs_bytes_u8 (bytes, 0));
  RsIdentity identity;

  if (!rs_protocol_is_plain_text (protocol))
    return (RsShape){ RS_FIT_NONE };
  while (len < limit && g_ascii_isprint (bytes.data[len]))
    len++;

  gsize text_len = len;

  while (len < MIN (limit, text_len + 2) && rs_byte_ends_line (bytes.data[len]))
    len++;
  if (len == bytes.len && len < text_len + 2 && !closed)
    return (RsShape){ RS_FIT_LOOSE, (guint16) (len + 1) };
  if (len == text_len && len < bytes.len)
    return (RsShape){ RS_FIT_NONE };
  rs_general_identify (&(RsFrame){ protocol, RS_ROLE_REQUEST, RS_STATE_DAMAGED, { bytes.data, len } },
                       &identity);
  if (!identity.layout.is_sloppy || !identity.entry || !identity.content.is_whole ||
      !identity.content.is_valid || identity.layout.envelope->command)
    return (RsShape){ RS_FIT_NONE };
  return (RsShape){ RS_FIT_LOOSE, (guint16) len,
                    .bits =
                        identity.layout.bits + code_bits (protocol, &identity.code) + identity.entry->bits,
                    .known = TRUE };
}

const RsProtocolOps rs_general_ops = { rs_general_measure, rs_general_identify, rs_general_decode,
                                       rs_general_encode, rs_general_respond };
