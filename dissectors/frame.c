/* What every protocol shares in decoding: the checks and the values of the envelope. */
#include "dissectors/ops.h"

const char *const rs_untabled_value_names[] = {
  "start", "size",     "address",    "group", "code",      "checksum", "end",  "status",
  "data",  "register", "byte-count", "value", "exception", "count",    "bits", NULL,
};

static const RsMisprint *
find_misprint (const RsFrame *frame)
{
  for (const RsMisprint *misprint = frame->protocol->misprints; misprint->printed.len; misprint++)
    if (rs_bytes_equal (misprint->printed, frame->bytes))
      return misprint;
  return NULL;
}

static void
add_checksum (RsText *text, const RsLayout *layout, guint checksum)
{
  RsCoding coding = layout->envelope->sum->coding;
  RsWire wire = { 0 };

  rs_coding_write (coding, checksum, &wire);
  if (coding.base)
    rs_text_add_escaped (text, rs_wire_bytes (&wire));
  else
    rs_text_add_bytes (text, rs_wire_bytes (&wire));
}

static void
explain_misprint (const RsFrame *frame, RsFindings *findings)
{
  RsWire right;

  if (!find_misprint (frame) || !rs_repair (frame, &right))
    return;

  RsText text = rs_findings_open (findings, RS_FINDING_MISPRINT);

  rs_text_add (&text, "the vendor's manual prints this example wrongly; ");
  rs_text_add (&text, frame->role == RS_ROLE_REQUEST ? "send " : "it should be ");
  rs_add_wire_bytes (frame->protocol, rs_wire_bytes (&right), &text);
}

static void
explain_syntax (const RsFrame *frame, RsFindings *findings)
{
  RsText text = rs_findings_open (findings, RS_FINDING_BAD_SYNTAX);
  RsWire right;

  rs_add_wire_bytes (frame->protocol, rs_bytes_slice (frame->bytes, 0, 24), &text);
  if (rs_repair (frame, &right)) {
    rs_text_add (&text, " should be ");
    rs_add_wire_bytes (frame->protocol, rs_wire_bytes (&right), &text);
  } else {
    rs_text_add (&text, " is against the protocol's grammar");
  }
}

static void
explain_damage (const RsFrame *frame, const RsIdentity *identity, RsFindings *findings)
{
  const RsLayout *layout = &identity->layout;
  const RsEnvelope *envelope = layout->envelope;
  RsText text;

  if (!envelope->checksum && frame->protocol->is_text) {
    explain_syntax (frame, findings);
  } else if (!envelope->checksum || !layout->checksum.size) {
    rs_findings_add (findings, RS_FINDING_BAD_LENGTH, "%zu bytes leave no room for the %s; expected %u",
                     frame->bytes.len, envelope->checksum ? "checksum" : "frame", envelope->overhead);
  } else if (layout->wrong_tail) {
    RsWire right;

    rs_wire_set (&right, frame->bytes);
    rs_layout_seal (layout, &right);
    text = rs_findings_open (findings, RS_FINDING_BAD_LENGTH);
    rs_text_printf (&text, "a frame of %zu bytes should end in ", frame->bytes.len);
    rs_text_add_bytes (
        &text, rs_bytes_from (rs_wire_bytes (&right),
                              layout->data.at + layout->data.size == layout->checksum.at || !layout->data.at
                                  ? layout->checksum.at + layout->checksum.size
                                  : layout->data.at + layout->data.size));
  } else {
    text = rs_findings_open (findings, RS_FINDING_BAD_CHECKSUM);
    add_checksum (&text, layout, layout->checksum_found);
    rs_text_add (&text, ", should be ");
    add_checksum (&text, layout, rs_layout_checksum_right (layout, frame->bytes));
  }
}

static void
explain_truncation (const RsFrame *frame, RsFindings *findings)
{
  RsShape shape = frame->protocol->ops->measure (frame->protocol, frame->bytes, frame->role,
                                                 RS_MEASURE_CLOSED | RS_MEASURE_SPOKEN);

  rs_findings_add (findings, RS_FINDING_TRUNCATED, "the line fell silent after %zu byte%s; expected %s%u",
                   frame->bytes.len, frame->bytes.len == 1 ? "" : "s", shape.known ? "" : "at least ",
                   shape.length);
}

static void
check_envelope (const RsDecoder *decoder, RsFindings *findings)
{
  const RsFrame *frame = decoder->frame;
  const RsProtocol *protocol = frame->protocol;
  const RsLayout *layout = &decoder->identity->layout;
  RsMeaning *meaning = decoder->meaning;

  if (frame->state != RS_STATE_TRUNCATED)
    meaning->checked |= RS_FOUND (MISPRINT) | (layout->envelope->checksum ? RS_FOUND (BAD_CHECKSUM) : 0);
  if (frame->state != RS_STATE_INTACT) {
    if (frame->state == RS_STATE_TRUNCATED)
      explain_truncation (frame, findings);
    else
      explain_damage (frame, decoder->identity, findings);
    explain_misprint (frame, findings);
    return;
  }
  if (protocol->checksum_misprint && rs_layout_is_excused (protocol, layout, frame->bytes))
    rs_findings_add (findings, RS_FINDING_MISPRINT, "%s", protocol->checksum_misprint->text);
  meaning->checked |= RS_FOUND (BAD_LENGTH);
  if (layout->length.size && layout->declared != layout->data.size)
    rs_findings_add (findings, RS_FINDING_BAD_LENGTH, "the size field is %02X, should be %02X",
                     rs_layout_length_found (layout), rs_layout_length_right (layout));
  if (findings->mask & RS_FOUND (BAD_LENGTH))
    explain_misprint (frame, findings);
  if (meaning->address == RS_NO_ADDRESS)
    return;
  meaning->checked |= RS_FOUND (BAD_ADDRESS);
  if (!rs_protocol_allows_address (protocol, meaning->address)) {
    RsText text = rs_findings_open (findings, RS_FINDING_BAD_ADDRESS);

    rs_text_printf (&text, "address %d; expected ", meaning->address);
    rs_protocol_add_addresses (protocol, &text);
  }
}

static RsValue *
mark_envelope (RsValue *value, gboolean faulty)
{
  if (value) {
    value->envelope = TRUE;
    value->faulty = faulty;
  }
  return value;
}

static void
add_code_value (RsDecoder *decoder, gboolean faulty)
{
  const RsLayout *layout = &decoder->identity->layout;
  RsSlot slot = layout->code;
  char code[16];
  RsText text = RS_TEXT_ON (code);
  gint64 number;

  for (const RsFrameField *own = layout->fields; own < layout->fields + layout->n_fields; own++)
    if (g_strcmp0 (own->part->label, "code") == 0)
      slot = own->slot;
  if (decoder->frame->protocol->is_text || slot.size > 4) {
    mark_envelope (rs_decoder_add_bytes (decoder, "code", slot), faulty);
    return;
  }
  rs_coding_read_any ((RsCoding){ (guint8) slot.size }, rs_bytes_in (decoder->frame->bytes, slot), 0,
                      &number);
  rs_text_add_code (&text, (guint) number, slot.size);
  mark_envelope (rs_decoder_add_number (decoder, "code", slot, number, code), faulty);
}

static void
add_checksum_value (RsDecoder *decoder)
{
  const RsLayout *layout = &decoder->identity->layout;
  RsBytes bytes = decoder->frame->bytes;
  guint right = rs_layout_checksum_right (layout, bytes);
  gboolean wrong = layout->checksum_found != right;
  RsValue *value = mark_envelope (rs_decoder_add_bytes (decoder, "checksum", layout->checksum), wrong);

  if (!value)
    return;

  RsText text = RS_TEXT_ON (value->text);

  /* As its bytes read on the wire, whatever their order. */
  value->is_number = TRUE;
  value->number = layout->envelope->sum->coding.base ? layout->checksum_found
                                                     : rs_bytes_uint (bytes, value->offset, value->length);
  add_checksum (&text, layout, layout->checksum_found);
  rs_text_add (&text, wrong ? " (should be " : " (right");
  if (wrong)
    add_checksum (&text, layout, right);
  rs_text_add (&text, ")");
}

static void
add_envelope_values (RsDecoder *decoder, guint32 found)
{
  const RsLayout *layout = &decoder->identity->layout;
  RsSlot start = layout->start;
  int address = layout->address_number;
  char broadcast[32];

  /* Zeros after a start marker belong to what follows. */
  while (start.size > 1 && !rs_bytes_u8 (decoder->frame->bytes, start.size - 1U))
    start.size--;
  g_snprintf (broadcast, sizeof broadcast, "%d (broadcast)", address);
  mark_envelope (rs_decoder_add_bytes (decoder, "start", start), FALSE);
  mark_envelope (
      rs_decoder_add_number (decoder, "size", layout->length, rs_layout_length_found (layout), NULL),
      found & RS_FOUND (BAD_LENGTH));
  mark_envelope (
      rs_decoder_add_number (decoder, "address", layout->address, address,
                             address == decoder->frame->protocol->address.broadcast ? broadcast : NULL),
      found & RS_FOUND (BAD_ADDRESS));
  add_code_value (decoder, found & RS_FOUND (UNKNOWN_COMMAND));
  if (layout->checksum.size && decoder->frame->state != RS_STATE_TRUNCATED)
    add_checksum_value (decoder);
  mark_envelope (rs_decoder_add_bytes (decoder, "end", layout->end), layout->wrong_tail);
}

/* An insertion sort, since only the few values of the envelope are out of place. */
static void
sort_values (RsValues *values)
{
  for (guint i = 1; i < values->count; i++) {
    guint to = i;

    while (to > 0 && values->items[to - 1].offset > values->items[i].offset)
      to--;
    if (to < i) {
      RsValue moved = values->items[i];

      memmove (&values->items[to + 1], &values->items[to], (i - to) * sizeof moved);
      values->items[to] = moved;
    }
  }
}

static void
decode (const RsFrame *frame, RsMeaning *meaning, RsText *summary, RsFindings *findings, RsValues *values,
        RsWire *repair)
{
  const RsProtocol *protocol = frame->protocol;
  RsIdentity identity;
  RsDecoder decoder = { frame, &identity, meaning, summary, findings, values, FALSE, repair };
  RsFindings untrusted;
  RsSlot secrets[RS_SECRETS_MAX];

  protocol->ops->identify (frame, &identity);
  *meaning = (RsMeaning){ .verb = RS_VERB_UNKNOWN, .address = identity.layout.address_number };
  meaning->has_no_secret = !protocol->has_secrets || !rs_identity_secrets (&identity, secrets);
  if (values)
    values->count = 0;

  check_envelope (&decoder, findings);

  guint32 checked = meaning->checked;

  if (frame->state != RS_STATE_INTACT) {
    rs_findings_clear (&untrusted);
    decoder.findings = &untrusted;
  }
  protocol->ops->decode (&decoder);
  if (identity.layout.n_fields)
    rs_decoder_add_frame_fields (&decoder);
  if (frame->state != RS_STATE_INTACT)
    meaning->checked = checked | findings->mask;

  if (meaning->address != RS_NO_ADDRESS && meaning->address == protocol->address.broadcast) {
    meaning->to_many = TRUE;
    meaning->need = MAX (meaning->need, protocol->address.broadcast_need);
  }
  if (frame->state == RS_STATE_TRUNCATED)
    meaning->need = MAX (meaning->need, RS_NEED_OPTIONAL);
  if (values) {
    add_envelope_values (&decoder, findings->mask);
    sort_values (values);
  }
}

void
rs_decode (const RsFrame *frame, RsMeaning *meaning, RsText *summary, RsFindings *findings, RsValues *values)
{
  decode (frame, meaning, summary, findings, values, NULL);
}

RsMeaning
rs_summarise_frame (const RsFrame *frame, RsText *summary, RsValues *values)
{
  RsMeaning meaning;
  RsFindings findings;

  rs_findings_clear (&findings);
  decode (frame, &meaning, summary, &findings, values, NULL);
  return meaning;
}

static guint32
decode_quietly (const RsFrame *frame, RsMeaning *meaning, RsValues *values, RsWire *repair)
{
  char nothing[1];
  RsText summary = RS_TEXT_ON (nothing);
  RsFindings findings;

  rs_findings_clear (&findings);
  decode (frame, meaning, &summary, &findings, values, repair);
  return findings.mask;
}

guint32
rs_decode_meaning (const RsFrame *frame, RsMeaning *meaning, RsValues *values)
{
  return decode_quietly (frame, meaning, values, NULL);
}

void
rs_decode_numbers (const RsFrame *frame, RsValues *values)
{
  char nothing[1];
  RsText summary = RS_TEXT_ON (nothing);
  RsMeaning meaning = { 0 };
  RsFindings findings;
  RsIdentity identity;
  RsDecoder decoder = { frame, &identity, &meaning, &summary, &findings, values, TRUE };

  rs_findings_clear (&findings);
  values->count = 0;
  frame->protocol->ops->identify (frame, &identity);
  frame->protocol->ops->decode (&decoder);
}

/* Any text can pass for a value, but few binary queries have the size and the range of their own report. */
static gboolean
is_sound_number (const RsProtocol *protocol, const RsIdentity *report)
{
  return !protocol->is_text && report->entry && report->content.is_whole && report->content.is_valid &&
         report->content.count &&
         report->entry->message->fields[report->content.count - 1].type == RS_FIELD_NUMBER;
}

gboolean
rs_answers (const RsProtocol *protocol, RsBytes request, RsBytes reply)
{
  RsIdentity identity;

  protocol->ops->identify (&(RsFrame){ protocol, RS_ROLE_REPLY, RS_STATE_INTACT, reply, request }, &identity);
  /* A copy of a get is its echo, unless a true reply has just those bytes. */
  return identity.answers && (identity.verb != RS_VERB_REPORT || identity.tentative ||
                              !rs_bytes_equal (request, reply) || is_sound_number (protocol, &identity));
}

int
rs_reply_source (const RsFrame *reply, RsVerb *verb)
{
  RsIdentity identity;

  reply->protocol->ops->identify (reply, &identity);
  *verb = identity.verb;
  return identity.layout.address_number;
}

RsMatch
rs_frame_layout (const RsFrame *frame, RsLayout *layout)
{
  RsIdentity identity;

  frame->protocol->ops->identify (frame, &identity);
  *layout = identity.layout;
  return identity.match;
}

static gboolean
find_whole (const RsProtocol *protocol, RsRole role, RsBytes bytes, RsLayout *layout)
{
  return rs_frame_layout (&(RsFrame){ protocol, role, RS_STATE_INTACT, bytes }, layout) == RS_MATCH_YES &&
         layout->len == bytes.len && !layout->is_unended;
}

gboolean
rs_is_intact (const RsProtocol *protocol, RsRole role, RsBytes bytes)
{
  RsLayout layout;

  return find_whole (protocol, role, bytes, &layout) && rs_layout_is_intact (protocol, &layout, bytes);
}

gboolean
rs_seal (const RsProtocol *protocol, RsRole role, RsWire *frame)
{
  RsLayout layout;

  if (!find_whole (protocol, role, rs_wire_bytes (frame), &layout))
    return FALSE;
  rs_layout_seal (&layout, frame);
  return TRUE;
}

/* Makes a mistyped request again from what it says. */
static gboolean
retype (const RsFrame *frame, const RsIdentity *identity, RsWire *repaired)
{
  char words[RS_SUMMARY_MAX];
  RsText summary = RS_TEXT_ON (words);
  RsMeaning meaning = { 0 };
  RsFindings findings;
  RsDecoder decoder = { frame, identity, &meaning, &summary, &findings };

  rs_findings_clear (&findings);
  frame->protocol->ops->decode (&decoder);
  rs_decoder_add_frame_fields (&decoder);
  return rs_encode (frame->protocol, words, identity->layout.address_number, FALSE, repaired, NULL);
}

gboolean
rs_repair (const RsFrame *frame, RsWire *repaired)
{
  const RsMisprint *misprint = find_misprint (frame);
  RsFrame right = *frame;
  RsIdentity identity;
  RsMeaning meaning;

  frame->protocol->ops->identify (frame, &identity);
  if (identity.layout.is_sloppy)
    return retype (frame, &identity, repaired);
  if (frame->state == RS_STATE_TRUNCATED && !misprint)
    return FALSE;
  rs_wire_set (repaired, misprint && misprint->right.len ? misprint->right : frame->bytes);
  right.state = RS_STATE_INTACT;
  right.bytes = rs_wire_bytes (repaired);
  decode_quietly (&right, &meaning, NULL, repaired);
  return rs_seal (frame->protocol, frame->role, repaired) && !rs_bytes_equal (right.bytes, frame->bytes) &&
         rs_findings_severity (rs_decode_meaning (&right, &meaning, NULL) & ~RS_FOUND (REFUSED)) <
             RS_SEVERITY_ERROR;
}

const RsValue *
rs_values_find (const RsValues *values, const char *name)
{
  for (guint i = 0; i < values->count; i++)
    if (!values->items[i].envelope && g_str_equal (values->items[i].name, name))
      return &values->items[i];
  return NULL;
}
