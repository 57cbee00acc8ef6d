/* Validates and prints the fields that were read from a frame, and keeps them as values. */
#include "dissectors/field.h"
#include "dissectors/ops.h"

#define CHOICES_IN_FINDINGS 8

static RsValue *
add_value (RsDecoder *decoder, const char *name, RsSlot slot)
{
  RsValues *values = decoder->values;

  if (!values || values->count == RS_VALUES_MAX || !slot.size ||
      (gsize) slot.at + slot.size > decoder->frame->bytes.len)
    return NULL;

  RsValue *value = &values->items[values->count++];

  value->name = name;
  value->command = NULL;
  value->field = NULL;
  value->offset = slot.at;
  value->length = slot.size;
  value->envelope = value->is_number = value->faulty = FALSE;
  value->number = 0;
  return value;
}

RsValue *
rs_decoder_add_number (RsDecoder *decoder, const char *name, RsSlot slot, gint64 number, const char *text)
{
  RsValue *value = decoder->numbers_only ? NULL : add_value (decoder, name, slot);

  if (value) {
    RsText word = RS_TEXT_ON (value->word);

    value->is_number = TRUE;
    value->number = number;
    rs_text_add_int (&word, number);
    g_strlcpy (value->text, text ? text : value->word, sizeof value->text);
  }
  return value;
}

static RsValue *
add_string (RsDecoder *decoder, const char *name, RsSlot slot, RsBytes bytes, gboolean is_text)
{
  RsValue *value = add_value (decoder, name, slot);

  if (!value)
    return NULL;

  RsText word = RS_TEXT_ON (value->word), text = rs_text_on (value->text, sizeof value->text - 4);

  if (is_text) {
    rs_text_add_escaped (&word, bytes);
    g_strlcpy (value->text, value->word, sizeof value->text);
    return value;
  }
  rs_text_add_packed (&word, bytes);
  rs_text_add_bytes (&text, bytes);
  if (rs_text_len (&text) + 1 < 3 * bytes.len)
    g_strlcat (value->text, " ...", sizeof value->text);
  return value;
}

RsValue *
rs_decoder_add_bytes (RsDecoder *decoder, const char *name, RsSlot slot)
{
  return decoder->numbers_only ? NULL
                               : add_string (decoder, name, slot, rs_bytes_in (decoder->frame->bytes, slot),
                                             decoder->frame->protocol->is_text);
}

static void
say_string (RsText *text, RsBytes bytes, gboolean is_text)
{
  (is_text ? rs_text_add_quoted : rs_text_add_packed) (text, bytes);
}

void
rs_add_wire_bytes (const RsProtocol *protocol, RsBytes bytes, RsText *text)
{
  (protocol->is_text ? rs_text_add_quoted : rs_text_add_bytes) (text, bytes);
}

void
rs_decoder_add_rest (RsDecoder *decoder, RsSlot rest)
{
  if (rest.size) {
    rs_text_add (decoder->summary, " data=");
    say_string (decoder->summary, rs_bytes_in (decoder->frame->bytes, rest),
                decoder->frame->protocol->is_text);
    rs_decoder_add_bytes (decoder, "data", rest);
  }
}

static void
add_label (RsDecoder *decoder, const RsCommand *command, const RsField *field, gboolean named)
{
  rs_text_add_char (decoder->summary, ' ');
  if (named || !rs_field_is_main (field, command)) {
    rs_text_add (decoder->summary, field->name);
    rs_text_add_char (decoder->summary, '=');
  }
}

/* Returns whether the value is at fault. */
static gboolean
check_value (RsDecoder *decoder, const RsField *field, RsSpan span)
{
  const RsValueMisprint *misprint = field->misprint;

  decoder->meaning->checked |= RS_FOUND (BAD_VALUE);
  if (G_LIKELY (rs_field_allows (field, span.number)))
    return FALSE;

  if (misprint && misprint->printed == span.number &&
      (misprint->right >= 0 || decoder->frame->role == RS_ROLE_REPLY)) {
    rs_findings_add (decoder->findings, RS_FINDING_MISPRINT, "%s", misprint->text);
    if (decoder->repair && misprint->right >= 0)
      rs_coding_replace (field->coding, rs_field_insert (field, misprint->right), decoder->repair,
                         span.slot.at);
    return TRUE;
  }

  RsText text = rs_findings_open (decoder->findings, RS_FINDING_BAD_VALUE);

  rs_text_printf (&text, "%s is ", field->name);
  if (span.number == RS_UNLISTED_WORD)
    say_string (&text, rs_bytes_slice (rs_bytes_in (decoder->frame->bytes, span.slot), 0, 24), TRUE);
  else
    rs_field_add_word (field, span.number, &text);
  rs_text_add (&text, "; expected ");
  rs_field_add_choices (field, CHOICES_IN_FINDINGS, &text);
  return TRUE;
}

static void
describe_number (RsValue *value)
{
  RsText word = RS_TEXT_ON (value->word), text = RS_TEXT_ON (value->text);
  const RsValueName *name = rs_field_find_name (value->field, value->number);

  rs_field_add_word (value->field, value->number, &word);
  rs_field_add_reading (value->field, value->number, &text);
  if (name && name->remark)
    rs_text_printf (&text, " (%s)", name->remark);
}

static RsValue *
add_number_field (RsDecoder *decoder, const RsCommand *command, const RsField *field, RsSpan span,
                  gboolean named, gboolean goes_unsaid)
{
  if (!goes_unsaid && !decoder->numbers_only) {
    add_label (decoder, command, field, named);
    if (decoder->frame->role == RS_ROLE_REQUEST)
      rs_field_add_word (field, span.number, decoder->summary);
    else
      rs_field_add_reading (field, span.number, decoder->summary);
  }

  RsValue *value =
      goes_unsaid && field->flags & RS_FIELD_RESERVED ? NULL : add_value (decoder, field->name, span.slot);

  if (value) {
    value->field = field;
    value->is_number = TRUE;
    value->number = span.number;
    if (!decoder->numbers_only)
      describe_number (value);
  }
  return value;
}

static RsValue *
add_string_field (RsDecoder *decoder, const RsCommand *command, const RsField *field, RsSpan span,
                  gboolean named, gboolean goes_unsaid)
{
  RsBytes bytes = rs_bytes_in (decoder->frame->bytes, span.slot);
  gboolean is_text = field->type != RS_FIELD_BYTES;
  RsWire plain;

  plain.len = 0;
  for (gsize at = 0; field->flags & RS_FIELD_IN_HEX && at < bytes.len; at += 2)
    rs_wire_add (&plain, 1,
                 g_ascii_xdigit_value ((char) bytes.data[at]) * 16 +
                     g_ascii_xdigit_value ((char) rs_bytes_u8 (bytes, at + 1)));
  if (field->flags & RS_FIELD_IN_HEX)
    bytes = rs_wire_bytes (&plain);
  /* Displays fill a name up with zeros. */
  while (is_text && decoder->frame->role == RS_ROLE_REPLY && bytes.len && !bytes.data[bytes.len - 1])
    bytes.len--;
  if (!goes_unsaid) {
    add_label (decoder, command, field, named);
    say_string (decoder->summary, bytes, is_text);
  }

  RsValue *value = add_string (decoder, field->name, span.slot, bytes, is_text);

  if (value)
    value->field = field;
  return value;
}

static RsValue *
add_field (RsDecoder *decoder, const RsCommand *command, const RsField *field, RsSpan span, gboolean named,
           gboolean goes_unsaid)
{
  gboolean is_number = field->type == RS_FIELD_NUMBER;
  gboolean faulty = is_number && check_value (decoder, field, span);
  RsValue *value = (is_number && span.number != RS_UNLISTED_WORD ? add_number_field : add_string_field) (
      decoder, command, field, span, named, goes_unsaid);

  if (value) {
    value->command = command;
    value->faulty = faulty;
  }
  return value;
}

static void
check_order (RsDecoder *decoder, const RsCommand *command, const RsMessage *message, const RsContent *content,
             guint first_value)
{
  gint64 last = G_MININT64;
  gboolean in_order = TRUE;

  for (const char *const *name = command->ordered; *name; name++) {
    for (guint i = 0; i < content->count; i++) {
      if (g_str_equal (message->fields[i].name, *name)) {
        in_order &= content->spans[i].number >= last;
        last = content->spans[i].number;
      }
    }
  }
  if (in_order)
    return;

  RsText text = rs_findings_open (decoder->findings, RS_FINDING_BAD_VALUE);

  rs_text_add (&text, "the limits are out of order; expected ");
  for (const char *const *name = command->ordered; *name; name++)
    rs_text_printf (&text, "%s%s", name == command->ordered ? "" : " <= ", *name);
  for (guint i = first_value; decoder->values && i < decoder->values->count; i++)
    decoder->values->items[i].faulty = TRUE;
}

void
rs_decoder_add_fields (RsDecoder *decoder, const RsCommand *command, const RsMessage *message,
                       const RsContent *content, gboolean named)
{
  guint first_value = decoder->values ? decoder->values->count : 0;

  for (guint i = 0; i < content->count; i++) {
    const RsField *field = &message->fields[i];
    RsSpan span = content->spans[i];
    gboolean is_usual = field->type == RS_FIELD_NUMBER
                            ? field->flags & RS_FIELD_OPTIONAL && span.number == field->usual
                            : !span.slot.size && !rs_field_is_main (field, command);
    /* A request must read as all its bytes, so that its words give them again. */
    gboolean is_idle = field->flags & RS_FIELD_IDLE && decoder->frame->role == RS_ROLE_REPLY;

    add_field (decoder, command, field, span, named, is_usual || is_idle);
  }
  if (command->ordered && content->is_whole)
    check_order (decoder, command, message, content, first_value);
}

void
rs_decoder_add_frame_fields (RsDecoder *decoder)
{
  const RsLayout *layout = &decoder->identity->layout;

  for (guint i = 0; !decoder->numbers_only && i < layout->n_fields; i++) {
    const RsFrameField *own = &layout->fields[i];
    const RsField *field = own->part->field;

    if (!field)
      continue;

    gboolean has_default = field->flags & RS_FIELD_OPTIONAL;
    gboolean is_usual = has_default && (decoder->frame->role == RS_ROLE_REPLY || own->number == field->usual);
    guint32 checked = decoder->meaning->checked;
    RsValue *value = add_field (decoder, NULL, field, (RsSpan){ own->slot, own->number }, TRUE,
                                is_usual || field->flags & RS_FIELD_SECRET);

    decoder->meaning->checked = checked;
    if (value)
      value->envelope = has_default || field->flags & RS_FIELD_SECRET;
    if (!is_usual && decoder->frame->role == RS_ROLE_REQUEST && g_str_equal (field->name, RS_GROUP_FIELD)) {
      decoder->meaning->to_many = TRUE;
      decoder->meaning->need = RS_NEED_OPTIONAL;
    }
  }
}
