/* What to show of a spoilt command: what was sent, what was meant, and the rule that it broke. */
#include "analysis/diagnose/sender/words.h"

#include "analysis/diagnose/sender/checksums.h"
#include "capture/notation.h"
#include "dissectors/framer.h"

/* As it was typed, with no backslash doubled. */
static void
show_characters (RsCause *cause, RsBytes sent)
{
  char buffer[4 * RS_FRAME_MAX + 1];
  RsText text = RS_TEXT_ON (buffer);

  for (gsize i = 0; i < sent.len; i++)
    if (g_ascii_isprint (sent.data[i]))
      rs_text_add_char (&text, (char) sent.data[i]);
    else
      rs_text_add_escaped (&text, rs_bytes_slice (sent, i, 1));
  rs_cause_detail (cause, "It sent", "\"%s\"  (%zu characters)", buffer, sent.len);
}

static void
show_meant (RsCause *cause, const RsMeant *meant)
{
  RsFrame frame = { meant->protocol, RS_ROLE_REQUEST, RS_STATE_INTACT, rs_wire_bytes (&meant->wire) };
  g_autofree char *bytes = rs_notation_format (RS_NOTATION_HEX, frame.bytes.data, frame.bytes.len);

  if (!frame.bytes.len)
    return;
  if (meant->protocol && rs_framer_begins (meant->protocol, RS_ROLE_REQUEST, frame.bytes)) {
    rs_cause_detail (cause, "It meant", "%s ...    the beginning of a command in %s", bytes,
                     meant->protocol->name);
    return;
  }
  rs_cause_detail_frame (cause, meant->is_guess ? "Perhaps" : "It meant", &frame);
  if (meant->is_swapped)
    rs_cause_detail (cause, "Also", "the two bytes of its checksum are in the wrong order");
  if (!meant->is_guess)
    cause->meant = meant->wire;
}

static void
show_checksum_rule (RsCause *cause, RsBug bug, const RsLayout *right, int rule)
{
  char buffer[160];
  RsText text = RS_TEXT_ON (buffer);

  if (bug == RS_BUG_CHECKSUM && rule != RS_RULE_UNKNOWN) {
    if (rule == RS_RULE_CONSTANT)
      rs_text_add (&text, "a fixed value, whatever the command");
    else
      rs_checksum_add_rule (rule, &text);
    g_free (cause->summary);
    cause->summary = g_strdup_printf ("The controller's checksum is wrong: it sends %s.", buffer);
  }
  text = RS_TEXT_ON (buffer);
  rs_checksum_add_right_rule (right, &text);
  rs_cause_detail (cause, "Right is", "%s", buffer);
}

static void
show_size_rule (RsCause *cause, const RsLayout *sent, const RsLayout *right)
{
  int size = rs_layout_length_found (right);

  rs_cause_detail (cause, "Its size", "is %d; it should be %d%s", rs_layout_length_found (sent), size,
                   size == right->len ? ", the number of bytes in the whole frame, size and checksum included"
                   : size == right->len - right->length.at - right->length.size
                       ? ", the number of bytes after the size, checksum included"
                   : size == right->data.size ? ", the number of data bytes"
                                              : "");
}

/* Bytes are given only where they follow from the evidence. */
static void
give_fix (RsCause *cause, RsBug bug, const RsProtocol *protocol)
{
  const char *fix = rs_bugs[bug].fix;
  RsBytes bytes = rs_wire_bytes (&cause->meant);
  char spelt[4 * RS_FRAME_MAX + 3];
  RsText text = RS_TEXT_ON (spelt);

  if (bug == RS_BUG_HEX_TEXT && bytes.len) {
    g_autofree char *escapes = rs_notation_format (RS_NOTATION_CRESTRON, bytes.data, bytes.len);

    rs_cause_fix (cause, "%s In Crestron, write %s.", fix, escapes);
    return;
  }
  if (!rs_bugs[bug].fix_takes_bytes) {
    rs_cause_fix (cause, "%s", fix);
    return;
  }
  if (!bytes.len)
    rs_text_printf (&text, "what \"rsdump encode -p %s COMMAND\" prints",
                    protocol ? protocol->name : "PROTOCOL");
  /* Quotes would show a typed line end and a true one alike. */
  else if (rs_bytes_are_text (bytes) && bug >= RS_BUG_ADDED_END)
    rs_text_add_quoted (&text, bytes);
  else
    rs_text_add_bytes (&text, bytes);
  rs_cause_fix (cause, "%s %s.", fix, spelt);
}

RsCause *
rs_name_bug (RsInquiry *inquiry, RsBug bug, RsConfidence confidence, const RsEvidence *evidence,
             const RsExample *example, int rule)
{
  RsCause *cause =
      rs_inquiry_add (inquiry, rs_bugs[bug].cause, confidence, evidence, "%s", rs_bugs[bug].summary);
  const RsProtocol *protocol = example->meant.protocol;
  RsLayout right, sent;
  gboolean is_whole = protocol && rs_request_layout (protocol, rs_wire_bytes (&example->meant.wire), &right);

  cause->sent = example->sent;
  if (bug <= RS_BUG_BYTE_AS_DIGIT)
    show_characters (cause, rs_wire_bytes (&example->sent));
  else
    rs_cause_detail_bytes (cause, "It sent", rs_wire_bytes (&example->sent));
  show_meant (cause, &example->meant);
  if (is_whole && (bug == RS_BUG_CHECKSUM || bug == RS_BUG_NO_CHECKSUM))
    show_checksum_rule (cause, bug, &right, rule);
  else if (is_whole && bug == RS_BUG_SIZE &&
           rs_request_layout (protocol, rs_wire_bytes (&example->core), &sent))
    show_size_rule (cause, &sent, &right);
  else if (bug == RS_BUG_PAYLOAD && example->note[0])
    rs_cause_detail (cause, "Wrong", "%s", example->note);
  give_fix (cause, bug, protocol);
  return cause;
}
