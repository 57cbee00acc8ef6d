/* Puts an identified frame into words, and finds fault with its code and data. */
#include "dissectors/ops.h"

#define ITEMS_IN_FINDINGS 12

static void
add_code (const RsDecoder *decoder, RsText *text, gboolean is_full)
{
  const RsCode *code = &decoder->identity->code;
  RsBytes bytes = { code->data, code->len };

  if (decoder->frame->protocol->is_text) {
    rs_add_wire_bytes (decoder->frame->protocol, bytes, text);
    return;
  }
  while (!is_full && bytes.len > 1 && !bytes.data[0])
    bytes = rs_bytes_from (bytes, 1);
  rs_text_add (text, "0x");
  for (gsize i = 0; i < bytes.len; i++)
    rs_text_add_bytes (text, rs_bytes_slice (bytes, i, 1));
}

static void
decode_status (RsDecoder *decoder)
{
  const RsLayout *layout = &decoder->identity->layout;
  const RsEnvelope *envelope = layout->envelope;
  gboolean fits = rs_layout_data_fits (layout);

  rs_text_add (decoder->summary, envelope->name);
  for (const RsFrameField *own = layout->fields; own < layout->fields + layout->n_fields; own++) {
    const char *label = own->part->label;
    RsValue *value = label && !g_str_equal (label, "code")
                         ? rs_decoder_add_number (decoder, label, own->slot, own->number, envelope->name)
                         : NULL;

    if (value)
      g_strlcpy (value->word, value->text, sizeof value->word);
  }
  /* What an acknowledgement or an echo repeats is the request's, and is not said again. */
  if (!fits || envelope->verb == RS_VERB_REFUSAL || envelope->verb == RS_VERB_NOTICE)
    rs_decoder_add_rest (decoder, layout->data);
  else
    rs_decoder_add_bytes (decoder, "data", layout->data);
  decoder->meaning->checked |= RS_FOUND (REFUSED) | RS_FOUND (BAD_VALUE);
  decoder->meaning->reasons = envelope->verb == RS_VERB_REFUSAL ? envelope->outcomes : 0;
  if (!fits)
    rs_findings_add (decoder->findings, RS_FINDING_BAD_LENGTH, "%s has %u more data byte%s; expected %u",
                     envelope->name, layout->data.size, layout->data.size == 1 ? "" : "s",
                     envelope->data->min);
  else if (envelope->verb == RS_VERB_REFUSAL)
    rs_findings_add (decoder->findings, RS_FINDING_REFUSED, "%s", envelope->meaning);
}

static void
decode_odd_status (RsDecoder *decoder, const char *label, RsSlot data)
{
  guint number = rs_bytes_uint (decoder->frame->bytes, data.at, data.size);
  char word[sizeof "0x12345678"];
  RsText text = RS_TEXT_ON (word);

  rs_text_add_code (&text, number, MIN (data.size, 4));
  rs_text_printf (decoder->summary, "reply %s=%s", label, word);
  rs_decoder_add_number (decoder, label, data, number, NULL);
  decoder->meaning->checked |= RS_FOUND (BAD_VALUE);
  rs_findings_add (decoder->findings, RS_FINDING_BAD_VALUE,
                   "%s is %s; expected an acknowledgement or a refusal", label, word);
}

static void
explain_missing_item (RsDecoder *decoder, RsBytes data)
{
  const RsProtocol *protocol = decoder->frame->protocol;
  const RsIdentity *identity = decoder->identity;
  gboolean is_short = data.len < identity->known->min_data && protocol->items_are_listed;
  RsText text =
      rs_findings_open (decoder->findings, is_short                     ? RS_FINDING_BAD_LENGTH
                                           : protocol->items_are_listed ? RS_FINDING_BAD_VALUE
                                                                        : RS_FINDING_UNKNOWN_COMMAND);
  guint count = 0;

  rs_text_add (&text, "code ");
  add_code (decoder, &text, FALSE);
  if (is_short) {
    rs_text_printf (&text, " has %zu data bytes; expected %u", data.len, identity->known->min_data);
    return;
  }
  rs_text_add (&text, " has no item ");
  rs_add_wire_bytes (protocol, rs_bytes_slice (data, 0, MAX (2, identity->known->message->prefix.len)),
                     &text);
  decoder->meaning->checked |= RS_FOUND (BAD_VALUE);
  if (!protocol->items_are_listed) {
    rs_text_printf (&text, "; \"rsdump commands -p %s\" lists those that it has", protocol->name);
    return;
  }
  rs_text_add (&text, "; expected");
  for (const RsEntry *entry = NULL;
       count < ITEMS_IN_FINDINGS &&
       (entry = rs_index_next (protocol, identity->layout.envelope, &identity->code, entry));) {
    rs_text_add (&text, count++ ? ", " : " ");
    rs_add_wire_bytes (protocol, entry->message->prefix, &text);
    rs_text_printf (&text, " (%s)", entry->command->name);
  }
}

/* The code is unknown, or it is known and what should follow it is not. */
static void
decode_unknown (RsDecoder *decoder, RsSlot data)
{
  const RsIdentity *identity = decoder->identity;

  rs_text_add (decoder->summary, identity->code.len ? "unknown " : "unknown");
  if (identity->code.len)
    add_code (decoder, decoder->summary, TRUE);
  rs_decoder_add_rest (decoder, data);
  if (identity->known && identity->code.len) {
    explain_missing_item (decoder, rs_bytes_in (decoder->frame->bytes, data));
    return;
  }

  RsText text = rs_findings_open (decoder->findings, RS_FINDING_UNKNOWN_COMMAND);

  rs_text_add (&text, identity->code.len ? "code " : "this command");
  if (identity->code.len)
    add_code (decoder, &text, FALSE);
  rs_text_printf (&text, " is not in the specification; \"rsdump commands -p %s\" lists those that are",
                  decoder->frame->protocol->name);
}

static void
explain_misfit (RsDecoder *decoder, RsSlot data)
{
  const RsEntry *entry = decoder->identity->entry;
  const RsProtocol *protocol = decoder->frame->protocol;
  RsText text =
      rs_findings_open (decoder->findings, protocol->is_text ? RS_FINDING_BAD_SYNTAX : RS_FINDING_BAD_LENGTH);

  rs_text_printf (&text, "%s %s has ", rs_verb_name (entry->verb), entry->command->name);
  if (protocol->is_text) {
    rs_add_wire_bytes (protocol, rs_bytes_slice (rs_bytes_in (decoder->frame->bytes, data), 0, 24), &text);
    rs_text_printf (&text, " for its data; \"rsdump commands -p %s %s\" says what it takes", protocol->name,
                    entry->command->name);
    return;
  }
  rs_text_printf (&text, "%u data byte%s; expected %u", data.size, data.size == 1 ? "" : "s",
                  entry->min_data);
  if (entry->max_data > entry->min_data)
    rs_text_printf (&text, " to %u", entry->max_data);
}

static void
decode_entry (RsDecoder *decoder, RsSlot data)
{
  const RsEntry *entry = decoder->identity->entry;
  const RsContent *content = &decoder->identity->content;

  decoder->meaning->command = entry->command;
  decoder->meaning->resets = entry->verb == RS_VERB_SET && entry->command->resets;
  rs_text_add (decoder->summary, rs_verb_name (entry->verb));
  if (entry->verb == RS_VERB_ACK)
    return;
  rs_text_add_char (decoder->summary, ' ');
  rs_text_add (decoder->summary, entry->command->name);
  rs_decoder_add_fields (decoder, entry->command, entry->message, content, FALSE);
  if (content->is_whole)
    return;
  explain_misfit (decoder, data);
  if (decoder->frame->protocol->is_text || data.size > entry->max_data)
    rs_decoder_add_rest (decoder, content->rest);
}

/* It names no command in full, and its request was not seen or is not known. */
static gboolean
is_nameless_report (const RsIdentity *identity)
{
  return identity->code.is_partial &&
         (!identity->code.len || (identity->known && identity->code.len < identity->known->code.len));
}

void
rs_general_decode (RsDecoder *decoder)
{
  const RsIdentity *identity = decoder->identity;
  const RsLayout *layout = &identity->layout;
  const RsProtocol *protocol = decoder->frame->protocol;
  RsSlot data = rs_message_data (protocol, layout, decoder->frame->bytes);
  RsMeaning *meaning = decoder->meaning;
  const RsPart *status;

  if (identity->match == RS_MATCH_NO || (layout->envelope->code && !layout->code.size) ||
      (identity->match != RS_MATCH_YES && !layout->envelope->verbs && !layout->data.at)) {
    rs_text_add (decoder->summary, "incomplete");
    return;
  }
  meaning->verb = identity->verb;
  meaning->tentative = identity->tentative;
  meaning->checked |= RS_FOUND (UNKNOWN_COMMAND);
  if (protocol->is_text)
    meaning->checked |= RS_FOUND (BAD_SYNTAX);
  if (!layout->envelope->verbs) {
    decode_status (decoder);
  } else if (identity->entry) {
    decode_entry (decoder, data);
  } else if ((status = rs_odd_status (protocol, identity))) {
    decode_odd_status (decoder, status->label, data);
  } else if (is_nameless_report (identity)) {
    meaning->verb = RS_VERB_REPORT;
    rs_text_add (decoder->summary, rs_verb_name (RS_VERB_REPORT));
    rs_decoder_add_rest (decoder, data);
  } else {
    decode_unknown (decoder, data);
  }
  if ((protocol->sets_need_no_reply && meaning->verb != RS_VERB_GET) ||
      !protocol->envelopes[RS_ROLE_REPLY]->name)
    meaning->need = RS_NEED_OPTIONAL;
}
