#include "gui/model/live/outgoing.h"

#include "analysis/feed.h"
#include "capture/notation.h"
#include "dissectors/encode.h"
#include "dissectors/framer.h"
#include "inject/amend.h"

#define RECORDS_DESCRIBED 3

typedef struct {
  GString *text;
  RsSeverity worst;
} Description;

static void
describe_record (const RsRecord *record, gpointer user_data)
{
  Description *description = user_data;
  GString *text = description->text;

  if (record->kind == RS_KIND_EVENT)
    return;
  description->worst = MAX (description->worst, rs_findings_severity (record->findings->mask));
  if (record->n > RECORDS_DESCRIBED) {
    g_string_append (text, record->n == RECORDS_DESCRIBED + 1 ? "; and more" : "");
    return;
  }
  g_string_append_printf (text, "%s%s", text->len ? "; " : "", record->command);
  for (guint i = 0; i < record->findings->count; i++) {
    const RsFinding *finding = &record->findings->items[i];

    if (record->command_len)
      g_string_append_printf (text, " (%s: %s)", rs_finding_name (finding->code), finding->text);
    else
      g_string_append (text, finding->text);
  }
}

RsOutgoing *
rs_outgoing_from_bytes (const RsProtocols *protocols, const RsProtocol *protocol, RsBytes bytes)
{
  RsOutgoing *outgoing = g_rc_box_new0 (RsOutgoing);
  Description description = { g_string_new (NULL), RS_SEVERITY_NONE };
  g_autoptr (RsEngine) engine = rs_engine_new (&(RsEngineOptions){ protocol, protocols, .roles_fixed = TRUE },
                                               describe_record, &description);

  rs_feed_bytes (engine, RS_DIR_TX, bytes);
  rs_engine_finish (engine);

  g_autofree char *hex = rs_notation_format (RS_NOTATION_HEX, bytes.data, bytes.len);

  if (!description.text->len)
    g_string_assign (description.text, hex);
  *outgoing = (RsOutgoing){ protocols,
                            protocol,
                            RS_NO_ADDRESS,
                            g_bytes_new (bytes.data, bytes.len),
                            .title = g_string_free (description.text, FALSE),
                            .severity = description.worst };
  return outgoing;
}

RsOutgoing *
rs_outgoing_from_words (const RsProtocol *protocol, const char *words, int address, GError **error)
{
  RsWire wire, set;
  g_autofree char *change = rs_amend_plan (protocol, words, address, &wire);

  /* Forcing takes the first layout that can hold the values, valid or not, so it is only the fallback. */
  if (change ? !rs_amend_rehearse (protocol, &wire, change, address, FALSE, &set, error)
             : !rs_encode (protocol, words, address, FALSE, &wire, NULL) &&
                   !rs_encode (protocol, words, address, TRUE, &wire, error))
    return NULL;

  RsOutgoing *outgoing = rs_outgoing_from_bytes (protocol->set, protocol, rs_wire_bytes (&wire));

  outgoing->address = address;
  outgoing->words = g_strdup (words);
  outgoing->is_change = change != NULL;
  if (change) {
    g_autofree char *get = outgoing->title;

    outgoing->title = g_strdup_printf ("%s, then set it with %s and the rest as reported", get, change);
  }
  return outgoing;
}

RsOutgoing *
rs_outgoing_ref (RsOutgoing *outgoing)
{
  return g_rc_box_acquire (outgoing);
}

static void
clear (gpointer data)
{
  RsOutgoing *outgoing = data;

  g_bytes_unref (outgoing->bytes);
  g_free (outgoing->words);
  g_free (outgoing->title);
}

void
rs_outgoing_unref (RsOutgoing *outgoing)
{
  g_rc_box_release_full (outgoing, clear);
}

RsBytes
rs_outgoing_bytes (const RsOutgoing *outgoing)
{
  return (RsBytes){ g_bytes_get_data (outgoing->bytes, NULL), g_bytes_get_size (outgoing->bytes) };
}

gboolean
rs_outgoing_decode (const RsOutgoing *outgoing, RsMeaning *meaning, RsValues *values)
{
  RsFrame frame = { outgoing->protocol, RS_ROLE_REQUEST, RS_STATE_INTACT, rs_outgoing_bytes (outgoing) };

  if (!frame.protocol || outgoing->is_change ||
      rs_framer_length (frame.protocol, frame.role, frame.bytes) != frame.bytes.len)
    return FALSE;
  rs_decode_meaning (&frame, meaning, values);
  return meaning->command && meaning->verb <= RS_VERB_SET;
}

char *
rs_outgoing_line (const RsOutgoing *outgoing)
{
  RsBytes bytes = rs_outgoing_bytes (outgoing);
  g_autofree char *hex = rs_notation_format (RS_NOTATION_HEX, bytes.data, bytes.len);

  if (!outgoing->words)
    return g_strconcat ("hex ", hex, NULL);

  /* The form names every field, and the decoder only those that need it. */
  g_autoptr (RsOutgoing) brief =
      rs_outgoing_from_words (outgoing->protocol, outgoing->title, outgoing->address, NULL);

  return g_strdup (brief && g_bytes_equal (brief->bytes, outgoing->bytes) ? outgoing->title
                                                                          : outgoing->words);
}

RsScript *
rs_outgoing_script (const RsOutgoing *outgoing, GError **error)
{
  g_autoptr (RsScript) script =
      rs_script_new (outgoing->protocols, outgoing->protocol, outgoing->address, TRUE);

  if (outgoing->is_change ? !rs_script_add_words (script, outgoing->words, error)
                          : !rs_script_add_bytes (script, rs_outgoing_bytes (outgoing), error))
    return NULL;
  g_array_index (script->steps, RsStep, 0).is_verbatim = !outgoing->words;
  return g_steal_pointer (&script);
}

char *
rs_format_for_typing (const RsProtocol *protocol, RsBytes bytes)
{
  gsize size = 4 * bytes.len + 1;
  g_autofree char *buffer = g_malloc (size);
  RsText text = rs_text_on (buffer, size);
  g_autoptr (GByteArray) again = g_byte_array_new ();

  rs_text_add_escaped (&text, bytes);
  /* Only if the text would be read back as the same bytes. */
  if (protocol && protocol->is_text && rs_notation_parse_typed (buffer, again, NULL) &&
      rs_bytes_equal (bytes, (RsBytes){ again->data, again->len }))
    return g_steal_pointer (&buffer);
  return rs_notation_format (RS_NOTATION_HEX, bytes.data, bytes.len);
}
