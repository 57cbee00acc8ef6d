#include "dissectors/protocol.h"

#include "dissectors/envelope.h"
#include "dissectors/suggest.h"

gboolean
rs_protocols_differ_by_map (const RsProtocol *a, const RsProtocol *b)
{
  return rs_protocols_related (a, b) && (a->is_device_map || b->is_device_map) &&
         a->envelopes[RS_ROLE_REQUEST]->checksum == b->envelopes[RS_ROLE_REQUEST]->checksum;
}

gboolean
rs_protocol_allows_baud (const RsProtocol *protocol, guint baud)
{
  for (const guint *allowed = protocol->bauds; *allowed; allowed++)
    if (*allowed == baud)
      return TRUE;
  return FALSE;
}

gboolean
rs_protocol_allows_address (const RsProtocol *protocol, int address)
{
  const RsAddressing *rules = &protocol->address;

  return address >= 0 && (address == rules->broadcast || (address >= rules->min && address <= rules->max));
}

void
rs_protocol_add_addresses (const RsProtocol *protocol, RsText *text)
{
  rs_text_printf (text, "%d to %d", protocol->address.min, protocol->address.max);
  if (protocol->address.broadcast != RS_NO_ADDRESS)
    rs_text_printf (text, ", or %d to broadcast", protocol->address.broadcast);
}

const RsCommand *
rs_protocol_find_command (const RsProtocol *protocol, const char *name, RsVerb verb)
{
  RS_FOR_EACH_COMMAND (command, protocol)
    if (rs_command_message (command, verb) && rs_names_match (name, command->name))
      return command;
  return NULL;
}

const char *
rs_protocol_advice (const RsProtocol *protocol, RsCauseCode cause)
{
  for (const RsAdvice *advice = protocol->advice; advice->cause; advice++)
    if (g_str_equal (advice->cause, rs_cause_names[cause]))
      return advice->text;
  return NULL;
}

const char *
rs_verb_name (RsVerb verb)
{
  static const char *const names[] = { "get",     "set",     "report", "ack",
                                       "refusal", "interim", "notice", "unknown" };

  return names[verb];
}
