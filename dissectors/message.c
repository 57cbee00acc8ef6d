#include "dissectors/message.h"

#include "dissectors/field.h"

static gboolean
is_padding (guint byte)
{
  return byte == ' ' || byte == 0;
}

RsSlot
rs_message_data (const RsProtocol *protocol, const RsLayout *layout, RsBytes frame)
{
  const RsEnvelope *envelope = layout->envelope;
  RsSlot data = layout->data;

  /* A request is held to its grammar, unless that pads the data to a fixed size. */
  if (!protocol->is_text || !data.size ||
      (rs_envelope_is_request (envelope) && !layout->is_sloppy && envelope->data->min != envelope->data->max))
    return data;
  for (; data.size && is_padding (rs_bytes_u8 (frame, data.at)); data.size--)
    data.at++;
  while (data.size && is_padding (rs_bytes_u8 (frame, data.at + data.size - 1U)))
    data.size--;
  return data;
}

/* How much of the bytes a field of no fixed size takes: up to the fixed bytes that follow it, or all. */
static gsize
measure_free_field (RsBytes bytes, RsBytes follows)
{
  const guint8 *end =
      follows.len && bytes.len ? memmem (bytes.data, bytes.len, follows.data, follows.len) : NULL;

  return end ? (gsize) (end - bytes.data) : bytes.len;
}

static gboolean
read_string (const RsField *field, RsBytes bytes, RsBytes follows, RsSpan *span, RsContent *content)
{
  gsize unit = field->flags & RS_FIELD_IN_HEX ? 2 : 1;
  gsize len = field[1].name && field->min == field->max ? MIN (bytes.len, unit * (gsize) field->max)
                                                        : measure_free_field (bytes, follows);

  for (gsize i = 0; unit == 2 && i < len; i++)
    if (!g_ascii_isxdigit (bytes.data[i]) || len % 2)
      return FALSE;
  span->slot.size = (guint16) len;
  content->is_whole &= len >= unit * (gsize) field->min && len <= unit * (gsize) field->max;
  return len > 0 || field->min == 0;
}

static gboolean
read_value (const RsField *field, RsBytes bytes, RsBytes follows, gboolean ignore_case, RsSpan *span,
            RsContent *content)
{
  gboolean is_packed = field[1].name && !follows.len;
  gsize len = rs_field_read (field, bytes, is_packed, ignore_case, &span->number);

  /* A word that merely starts with a listed one is another word. */
  if (G_UNLIKELY (field->flags & RS_FIELD_WORDS) && field->coding.base && !is_packed &&
      len != measure_free_field (bytes, follows)) {
    len = measure_free_field (bytes, follows);
    span->number = RS_UNLISTED_WORD;
  }
  if (!len)
    return FALSE;
  if (field->coding.base && span->number < RS_UNLISTED_WORD)
    content->is_variant |= !rs_coding_is_plain (field->coding, rs_bytes_slice (bytes, 0, len));
  span->slot.size = (guint16) len;
  content->is_valid &= rs_field_allows (field, span->number);
  return TRUE;
}

void
rs_content_read (const RsMessage *message, RsBytes frame, RsSlot data, gboolean ignore_case,
                 RsContent *content)
{
  RsBytes body = rs_bytes_slice (frame, 0, (gsize) data.at + data.size);
  gsize at = data.at, start = at;

  content->count = 0;
  content->is_whole = content->is_valid = TRUE;
  content->is_variant = FALSE;
  RS_FOR_EACH_FIELD (field, message) {
    RsSpan *span = &content->spans[content->count];

    if (!(field->flags & RS_FIELD_SHARED))
      start = at + field->before.len;

    RsBytes bytes = rs_bytes_from (body, start), follows = field[1].name ? field[1].before : message->suffix;

    *span = (RsSpan){ { (guint16) start, 0 } };
    if (field->flags & RS_FIELD_IN_CODE) {
      content->count++;
      continue;
    }
    if (at >= body.len && field->flags & RS_FIELD_TRAILING && !(field->flags & RS_FIELD_SHARED))
      break;
    if (!rs_bytes_have_prefix (rs_bytes_from (body, at), field->before, ignore_case) ||
        !(field->type == RS_FIELD_NUMBER ? read_value (field, bytes, follows, ignore_case, span, content)
                                         : read_string (field, bytes, follows, span, content))) {
      content->is_whole = FALSE;
      break;
    }
    at = start + span->slot.size;
    content->count++;
  }
  if (rs_bytes_have_prefix (rs_bytes_from (body, at), message->suffix, ignore_case))
    at += message->suffix.len;
  else
    content->is_whole = FALSE;
  content->rest = (RsSlot){ (guint16) at, (guint16) rs_bytes_from (body, at).len };
  content->is_whole &= content->rest.size == 0;
}

/* The reasons to prefer one entry to another, from the least weighty to the most. */
enum {
  PREFER_LISTED = 1 << 0, /* a request whose first value is in a closed list */
  PREFER_PLAIN = 1 << 1,  /* its numbers have as many digits as its format */
  PREFER_VALID = 1 << 2,
  PREFER_WHOLE = 1 << 3,
  PREFER_ASKED = 1 << 4,
  PREFER_LONGER_PREFIX = 1 << 5, /* for each byte */
};

static int
weigh (const RsEntry *entry, const RsContent *content, const RsCommand *asked)
{
  const RsField *first = entry->message->fields;
  gboolean is_listed = entry->verb <= RS_VERB_SET && first && first->names &&
                       !(first->flags & (RS_FIELD_OPEN | RS_FIELD_RANGED));

  return (int) entry->message->prefix.len * PREFER_LONGER_PREFIX +
         (asked && entry->command->name == asked->name) * PREFER_ASKED + content->is_whole * PREFER_WHOLE +
         !content->is_variant * PREFER_PLAIN + content->is_valid * (PREFER_VALID + is_listed * PREFER_LISTED);
}

void
rs_message_find (const RsProtocol *protocol, RsBytes frame, const RsCommand *asked, RsIdentity *identity)
{
  const RsLayout *layout = &identity->layout;
  const RsEnvelope *envelope = layout->envelope;
  RsSlot data = rs_message_data (protocol, layout, frame);
  gboolean ignore_case = envelope->ignore_data_case || layout->is_sloppy;
  int best = -1;

  rs_code_of (layout, frame, &identity->code);
  identity->known = identity->entry = NULL;
  if (envelope->code && !layout->code.size)
    return;
  for (const RsEntry *entry = NULL; (entry = rs_index_next (protocol, envelope, &identity->code, entry));) {
    RsBytes prefix = entry->message->prefix;
    gboolean has_prefix = rs_bytes_have_prefix (rs_bytes_in (frame, data), prefix, ignore_case);
    gboolean is_named = identity->code.len == entry->code.len && (entry->code.len || prefix.len);
    RsContent content;

    if (!identity->known && (identity->code.len || envelope->command || (is_named && has_prefix)))
      identity->known = entry;
    /* Where a reply does not name its command in full, only its request can. */
    if (!has_prefix ||
        !(is_named || entry->verb <= RS_VERB_SET || (asked && entry->command->name == asked->name)))
      continue;
    rs_content_read (entry->message, frame, (RsSlot){ data.at + prefix.len, data.size - prefix.len },
                     ignore_case, &content);

    int weight = weigh (entry, &content, asked);

    if (weight > best && (is_named || entry->verb > RS_VERB_SET || content.is_whole)) {
      best = weight;
      identity->entry = entry;
      identity->content = content;
    }
  }
  if (!identity->entry)
    return;

  const RsMessage *message = identity->entry->message;

  identity->known = identity->entry;
  identity->content.is_variant |= data.at != layout->data.at;
  if (message->fields && message->fields->flags & RS_FIELD_IN_CODE)
    identity->content.spans[0] = (RsSpan){ { layout->code.at + message->code.len,
                                             layout->code.size - MIN (layout->code.size, message->code.len) },
                                           identity->entry->code_value };
}

guint
rs_identity_secrets (const RsIdentity *identity, RsSlot slots[RS_SECRETS_MAX])
{
  const RsLayout *layout = &identity->layout;
  guint count = 0;

  for (const RsFrameField *own = layout->fields; own < layout->fields + layout->n_fields; own++)
    if (own->part->field && own->part->field->flags & RS_FIELD_SECRET)
      slots[count++] = own->slot;
  for (guint i = 0; identity->entry && i < identity->content.count; i++)
    if (identity->entry->message->fields[i].flags & RS_FIELD_SECRET)
      slots[count++] = identity->content.spans[i].slot;
  return count;
}
