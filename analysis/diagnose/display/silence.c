/* silent-display: the wire cannot tell its causes apart, so this lists what to try. */
#include "analysis/diagnose/detector.h"
#include "dissectors/framer.h"

#define SERIAL_PORT "/dev/ttyUSB0"
#define NETWORK_PORT "tcp:HOST:PORT"

static void
add_dialects (RsCause *cause, const RsProtocol *protocol, const char *port, int number, const char *address)
{
  g_autoptr (GString) commands = g_string_new (NULL);

  RS_FOR_EACH_PROTOCOL (other, protocol->set)
    if (other != protocol && rs_protocols_related (other, protocol) && !other->modbus && other->queries[0])
      g_string_append_printf (commands, "\nrsdump send -i %s -p %s%s %s", port, other->name, address,
                              other->queries[0]);
  if (commands->len)
    rs_cause_remedy (cause, (RsRemedy){ RS_REMEDY_DIALECTS, protocol, number },
                     "Try the other dialects; a display is silent on any but its own:%s", commands->str);
}

static void
add_cable_steps (RsCause *cause, const RsProtocol *protocol)
{
  if (protocol)
    rs_cause_step (
        cause,
        "Check the cable: %s takes %s. It goes to the display's input, not its output. Exchange the two "
        "data wires and send again.",
        protocol->name, protocol->cable);
  else
    rs_cause_step (cause, "Check the cable and its ground. Exchange the two data wires and send again.");
  rs_cause_step (
      cause,
      "Check the levels: the TTL pins of an ESP32, an Arduino or a Raspberry Pi need a converter, such "
      "as a MAX3232, to reach an RS-232 port.");
}

static void
add_known_steps (RsCause *cause, const RsProtocol *protocol, int number, const char *address,
                 gboolean is_network)
{
  const char *port = is_network ? NETWORK_PORT : SERIAL_PORT;

  if (!is_network && protocol->baud)
    add_cable_steps (cause, protocol);
  add_dialects (cause, protocol, port, number, address);
  if (number != RS_NO_ADDRESS)
    rs_cause_remedy (cause, (RsRemedy){ RS_REMEDY_ADDRESSES, protocol },
                     "Look for the display at another address than %d:\nrsdump probe -i %s -p %s -a 1-32",
                     number, port, protocol->name);
  if (protocol->baud && !is_network)
    rs_cause_remedy (cause, (RsRemedy){ RS_REMEDY_SEARCH },
                     "The display should be at %u baud, %s. Look for it at other rates and in other "
                     "protocols:\nrsdump probe -i %s",
                     protocol->baud, protocol->line_format, port);
}

static void
add_unknown_steps (RsCause *cause, RsBytes sent, gboolean is_network)
{
  rs_cause_step (cause,
                 "Hold the command against the manual: its address, %s, and whether it is answered at all.",
                 !rs_bytes_are_text (sent)                     ? "its checksum"
                 : rs_byte_ends_line (sent.data[sent.len - 1]) ? "its line end"
                                                               : "its line end, since it has none");
  if (!is_network) {
    add_cable_steps (cause, NULL);
    rs_cause_step (cause, "Check the rate, the data bits and the parity against the manual.");
  }
  rs_cause_step_compare (cause);
}

void
rs_name_silent_display (RsInquiry *inquiry, const RsEvidence *evidence, RsConfidence confidence,
                        gboolean answered_before)
{
  RsFrame first = rs_exhibit_frame (&evidence->exhibits[0]);
  const RsProtocol *protocol = inquiry->is_foreign ? NULL : first.protocol;
  gboolean is_network = inquiry->settings->medium == RS_MEDIUM_NETWORK;
  RsMeaning meaning = { .address = RS_NO_ADDRESS };

  if (protocol)
    rs_decode_meaning (&first, &meaning, NULL);

  gboolean is_unsaid =
      meaning.address == RS_NO_ADDRESS ||
      (!protocol->address.is_optional && meaning.address == rs_protocol_default_address (protocol));
  g_autofree char *address = is_unsaid ? g_strdup ("") : g_strdup_printf (" -a %d", meaning.address);
  g_autofree char *then =
      protocol
          ? g_strdup_printf (" Then:\nrsdump send -i %s -p %s%s %s", is_network ? NETWORK_PORT : SERIAL_PORT,
                             protocol->name, address, protocol->queries[0] ? protocol->queries[0] : "COMMAND")
          : g_strdup ("");
  gboolean is_loose =
      protocol && protocol->is_text && !rs_framer_is_plain (protocol, RS_ROLE_REQUEST, first.bytes);
  RsCause *cause = rs_inquiry_add (inquiry, RS_CAUSE_SILENT_DISPLAY,
                                   is_loose ? MIN (confidence, RS_CONFIDENCE_LIKELY) : confidence, evidence,
                                   answered_before ? "The display answered at first, and then fell silent."
                                   : protocol      ? "The commands are correct, and not one byte comes back."
                                                   : "The controller sends, and not one byte comes back.");

  first.protocol = protocol;
  rs_cause_detail_frame (cause, "It sent", &first);
  rs_cause_fix (cause, "The wire cannot tell why. Try these in order%s.",
                protocol ? ", with the computer in the controller's place" : "");
  rs_cause_remedy (
      cause, (RsRemedy){ protocol ? RS_REMEDY_QUERY : RS_REMEDY_NONE, protocol, meaning.address },
      "Switch the display on with its remote. In its menu, turn %s control on and eco mode off.%s",
      is_network ? "LAN" : "RS-232", then);
  if (protocol && meaning.command && g_str_equal (meaning.command->name, "power") &&
      rs_protocol_advice (protocol, RS_CAUSE_STANDBY))
    rs_cause_step (cause, "If it works only while the display is on: %s",
                   rs_protocol_advice (protocol, RS_CAUSE_STANDBY));
  /* rsdump reads what some models forgive. */
  if (is_loose)
    rs_cause_step (
        cause, "Spell the command just as the manual does, with every leading zero and the same line end.");
  if (answered_before)
    rs_cause_step (
        cause, "See whether it lost mains power, or a plug came loose, just before #%" G_GUINT64_FORMAT ".",
        evidence->exhibits[0].n);
  else if (protocol)
    add_known_steps (cause, protocol, meaning.address, address, is_network);
  else
    add_unknown_steps (cause, first.bytes, is_network);
}
