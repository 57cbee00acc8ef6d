#include "capture/telnet.h"

#include <string.h>

/* The highest option that has been assigned in sequence. */
#define OPTION_MAX 49
#define NEGOTIATION_LEN 3

enum { IN_DATA, AFTER_IAC, AFTER_VERB, IN_SUB, IN_SUB_AFTER_IAC };

static gboolean
is_verb (guint8 byte)
{
  return byte >= RS_TELNET_SB && byte <= RS_TELNET_DONT;
}

/* A subnegotiation whose end was lost must not swallow the rest of the stream. */
static guint8
add_to_sub (RsTelnet *telnet, guint8 byte)
{
  if (telnet->count++ == 0)
    telnet->command.code = byte;
  else
    telnet->command.value = telnet->command.value << 8 | byte;
  return telnet->count == G_MAXUINT8 ? IN_DATA : IN_SUB;
}

gsize
rs_telnet_next (RsTelnet *telnet, const guint8 **input, gsize *len, guint8 *run, RsTelnetCommand *command)
{
  gsize count = 0;

  *command = (RsTelnetCommand){ 0 };
  for (; *len > 0 && !command->verb; ++*input, --*len) {
    guint8 byte = **input;
    gboolean is_iac = byte == RS_TELNET_IAC;

    switch (telnet->state) {
    case IN_DATA:
      if (is_iac)
        telnet->state = AFTER_IAC;
      else
        run[count++] = byte;
      break;
    case AFTER_IAC:
      *telnet = (RsTelnet){ { byte }, is_verb (byte) ? AFTER_VERB : IN_DATA };
      if (is_iac)
        run[count++] = byte;
      break;
    case AFTER_VERB:
      telnet->command.option = byte;
      telnet->state = telnet->command.verb == RS_TELNET_SB ? IN_SUB : IN_DATA;
      if (telnet->state == IN_DATA)
        *command = telnet->command;
      break;
    case IN_SUB:
      telnet->state = is_iac ? IN_SUB_AFTER_IAC : add_to_sub (telnet, byte);
      break;
    default:
      telnet->state = is_iac ? add_to_sub (telnet, byte) : IN_DATA;
      if (byte == RS_TELNET_SE)
        *command = telnet->command;
    }
  }
  return count;
}

void
rs_telnet_escape (const guint8 *data, gsize len, GByteArray *out)
{
  for (const guint8 *byte = data; byte < data + len; byte++)
    for (int copies = *byte == RS_TELNET_IAC ? 2 : 1; copies > 0; copies--)
      g_byte_array_append (out, byte, 1);
}

/* Of the well-formed commands that the bytes begin with. */
static gsize
length_of_commands (const guint8 *data, gsize len)
{
  static const guint8 end[] = { RS_TELNET_IAC, RS_TELNET_SE };
  gsize at = 0;

  while (len - at >= NEGOTIATION_LEN && data[at] == RS_TELNET_IAC && is_verb (data[at + 1]) &&
         data[at + 2] <= OPTION_MAX) {
    const guint8 *found = data[at + 1] == RS_TELNET_SB ? memmem (data + at, len - at, end, sizeof end) : NULL;

    if (data[at + 1] == RS_TELNET_SB && !found)
      break;
    at = found ? (gsize) (found - data) + sizeof end : at + NEGOTIATION_LEN;
  }
  return at;
}

/* Binary data can look like one command by chance, so one alone counts only at the start of a connection.
 * Even there, FF FB 00 with data after it does not: it may be a message's number, as in Modbus/TCP. */
static gboolean
shows_telnet (const guint8 *data, gsize len, gboolean is_start)
{
  gsize commands = length_of_commands (data, len);

  if (!is_start)
    return commands == len && commands > NEGOTIATION_LEN;
  return commands > NEGOTIATION_LEN || (commands && (commands == len || data[2] != RS_TELNET_BINARY));
}

/* Unless the stream is binary, Telnet writes a lone CR as CR NUL. */
static gsize
drop_nuls (guint8 *after_cr, guint8 *run, gsize len)
{
  gsize count = 0;

  for (gsize i = 0; i < len; i++) {
    guint8 byte = run[i];

    if (byte != '\0' || !*after_cr)
      run[count++] = byte;
    *after_cr = byte == '\r';
  }
  return count;
}

static void
note_command (RsTelnetFilter *filter, const RsTelnetCommand *command)
{
  gboolean is_com_port = command->option == RS_TELNET_COM_PORT;

  /* Clients of RFC 2217 send bytes as they are, whether or not they have said so. */
  if (command->verb == RS_TELNET_WILL || command->verb == RS_TELNET_DO)
    filter->is_binary |= is_com_port || command->option == RS_TELNET_BINARY;
  if (command->verb == RS_TELNET_SB && is_com_port) {
    filter->is_binary = TRUE;
    if (command->code % RS_COM_ANSWER == RS_COM_BAUD && command->value && command->value <= RS_BAUD_MAX)
      filter->baud = command->value;
  }
}

gsize
rs_telnet_strip (RsTelnetFilter *filter, RsDir dir, const guint8 *data, gsize len, guint8 *out)
{
  gsize count = 0;

  filter->is_telnet = filter->is_telnet || shows_telnet (data, len, !filter->has_begun[dir]);
  filter->has_begun[dir] |= len > 0;
  if (!filter->is_telnet) {
    memmove (out, data, len);
    return len;
  }
  while (len) {
    RsTelnetCommand command;
    gsize more = rs_telnet_next (&filter->streams[dir], &data, &len, out + count, &command);

    count += filter->is_binary ? more : drop_nuls (&filter->after_cr[dir], out + count, more);
    note_command (filter, &command);
  }
  return count;
}
