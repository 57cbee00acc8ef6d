#include "inject/amend.h"

#include "dissectors/encode.h"
#include "dissectors/suggest.h"
#include "dissectors/words.h"

/* Whether the report can be sent back as it reads: plain values, with no unit, and no rule between them. */
static gboolean
is_plain (const RsCommand *command)
{
  RS_FOR_EACH_FIELD (field, &command->report)
    if (field->unit || field->style || field->type != RS_FIELD_NUMBER || rs_field_is_main (field, command))
      return FALSE;
  return rs_command_message (command, RS_VERB_GET) && !command->ordered;
}

char *
rs_amend_plan (const RsProtocol *protocol, const char *text, int address, RsWire *get)
{
  g_autoptr (RsWords) words = rs_words_parse (text, NULL);

  if (!words || words->verb != RS_VERB_SET || words->n_arguments != 1 || words->arguments[0].key ||
      (address != RS_NO_ADDRESS && address == protocol->address.broadcast) ||
      rs_protocol_find_command (protocol, words->name, RS_VERB_SET))
    return NULL;
  RS_FOR_EACH_COMMAND (command, protocol) {
    RS_FOR_EACH_FIELD (field, &command->set) {
      g_autofree char *query =
          rs_names_match (words->name, field->name) ? g_strconcat ("get ", command->name, NULL) : NULL;

      if (query && is_plain (command) && rs_encode (protocol, query, address, FALSE, get, NULL))
        return g_strconcat (field->name, "=", words->arguments[0].value, NULL);
    }
  }
  return NULL;
}

gboolean
rs_amend_encode (const RsProtocol *protocol, const char *report, const char *change, int address,
                 gboolean force, RsWire *set, GError **error)
{
  g_auto (GStrv) parts = g_strsplit (report, " ", -1);
  g_autoptr (GString) words = g_string_new (rs_verb_name (RS_VERB_SET));
  gsize key_len = strcspn (change, "=") + 1;

  for (char **part = parts + (parts[0] != NULL); *part; part++)
    if (strncmp (*part, change, key_len) != 0)
      g_string_append_printf (words, " %s", *part);
  g_string_append_printf (words, " %s", change);
  return rs_encode (protocol, words->str, address, force, set, error);
}

gboolean
rs_amend_rehearse (const RsProtocol *protocol, const RsWire *get, const char *change, int address,
                   gboolean force, RsWire *set, GError **error)
{
  RsFrame request = { protocol, RS_ROLE_REQUEST, RS_STATE_INTACT, rs_wire_bytes (get) };
  char report[RS_SUMMARY_MAX];
  RsText summary = RS_TEXT_ON (report);
  RsWire reply = { 0 };

  rs_respond (&request, RS_OUTCOME_DONE, NULL, &reply);
  rs_summarise_frame (
      &(RsFrame){ protocol, RS_ROLE_REPLY, RS_STATE_INTACT, rs_wire_bytes (&reply), request.bytes }, &summary,
      NULL);
  return rs_amend_encode (protocol, report, change, address, force, set, error);
}
