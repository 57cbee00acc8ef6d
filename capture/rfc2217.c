#include "capture/rfc2217.h"

#include "capture/clock.h"
#include "capture/port-kind.h"
#include "capture/telnet.h"
#include "capture/tty.h"

#include <gio/gio.h>
#include <string.h>

#define ANSWER_WAIT_NS (3 * RS_NS_PER_S)
#define EXCUSE_MAX 80

#define NO_FLOW_CONTROL 1
/* In the order of their numbers, which start at 1. */
#define PARITIES "NOEMS"
#define LINE_ERROR_BITS 0x1E /* of the line state */
enum { MODEM_CTS = 0x10, MODEM_DSR = 0x20, MODEM_RING = 0x40, MODEM_DCD = 0x80 };

typedef enum { STAGE_IDLE, STAGE_OFFERED, STAGE_SETTING, STAGE_OPEN } Stage;

struct RsRfc2217 {
  RsPort *port;
  RsNegotiatedFunc negotiated;
  gpointer user_data;
  guint baud, refused_baud;
  RsLineFormat line;
  RsTimer *timer;

  Stage stage;
  RsTelnet telnet;
  guint unconfirmed; /* requests for a rate */
  gboolean never_confirms, has_other_format;
  guint8 errors, control;
  GString *excuse;
};

static const guint8 wanted_options[] = { RS_TELNET_BINARY, RS_TELNET_NO_GO_AHEAD, RS_TELNET_COM_PORT };

static void
send_verb (RsRfc2217 *client, guint8 verb, guint8 option)
{
  const guint8 command[] = { RS_TELNET_IAC, verb, option };

  rs_port_put (client->port, command, sizeof command);
}

static void
send_setting (RsRfc2217 *client, guint8 code, guint32 value)
{
  const guint8 head[] = { RS_TELNET_IAC, RS_TELNET_SB, RS_TELNET_COM_PORT, code };
  const guint8 tail[] = { RS_TELNET_IAC, RS_TELNET_SE };
  const guint8 number[] = { value >> 24, value >> 16, value >> 8, value };
  gsize size = code == RS_COM_BAUD ? sizeof number : 1;
  g_autoptr (GByteArray) out = g_byte_array_append (g_byte_array_new (), head, sizeof head);

  rs_telnet_escape (number + sizeof number - size, size, out);
  g_byte_array_append (out, tail, sizeof tail);
  rs_port_put (client->port, out->data, out->len);
}

static void
ask_for_baud (RsRfc2217 *client)
{
  send_setting (client, RS_COM_BAUD, client->baud);
  client->unconfirmed += !client->never_confirms;
  rs_timer_set (client->timer, ANSWER_WAIT_NS);
}

static guint
format_setting (const RsRfc2217 *client, guint code)
{
  if (code == RS_COM_PARITY)
    return 1 + (guint) (strchr (PARITIES, client->line.parity) - PARITIES);
  return code == RS_COM_DATA_BITS ? client->line.data_bits : client->line.stop_bits;
}

/* The rate comes last, so that its confirmation stands for all. */
static void
set_up_line (RsRfc2217 *client)
{
  client->stage = STAGE_SETTING;
  for (guint code = RS_COM_DATA_BITS; code <= RS_COM_STOP_BITS; code++)
    send_setting (client, code, format_setting (client, code));
  send_setting (client, RS_COM_CONTROL, NO_FLOW_CONTROL);
  send_setting (client, RS_COM_LINE_STATE_MASK, LINE_ERROR_BITS);
  send_setting (client, RS_COM_MODEM_STATE_MASK, G_MAXUINT8);
  ask_for_baud (client);
}

static void
end_negotiation (RsRfc2217 *client, const char *failure)
{
  client->stage = failure ? STAGE_IDLE : STAGE_OPEN;
  client->negotiated (failure, client->user_data);
}

static void
refuse_server (RsRfc2217 *client)
{
  end_negotiation (client, "the server does not speak RFC 2217; switch that on in its settings, or use "
                           "tcp:HOST:PORT and set the rate there");
}

static void
on_silence (gpointer user_data)
{
  RsRfc2217 *client = user_data;

  if (client->stage == STAGE_OFFERED) {
    refuse_server (client);
  } else if (client->unconfirmed) {
    client->unconfirmed = 0;
    client->never_confirms = TRUE;
    rs_port_report (
        client->port, RS_PORT_NOTICE,
        "the server does not confirm its settings, so it may run at another rate than it was asked for");
    if (client->stage == STAGE_SETTING)
      end_negotiation (client, NULL);
  }
}

static void
take_baud (RsRfc2217 *client, guint baud)
{
  if (!client->unconfirmed || --client->unconfirmed)
    return;

  gboolean is_other = baud && baud <= RS_BAUD_MAX && !rs_baud_is_near (baud, client->baud);
  g_autofree char *refusal =
      g_strdup_printf ("the server cannot do %u baud, and stays at %u", client->baud, baud);

  if (client->stage == STAGE_SETTING) {
    if (client->has_other_format && !is_other)
      rs_port_report (client->port, RS_PORT_NOTICE,
                      "the server did not take the line format %s; set it there",
                      rs_line_name (client->line).text);
    end_negotiation (client, is_other ? refusal : NULL);
  } else if (is_other) {
    client->refused_baud = client->baud;
    client->baud = baud;
    rs_port_report (client->port, RS_PORT_RETUNED, "%s", refusal);
  }
}

static void
take_answer (RsRfc2217 *client, int code, guint32 value)
{
  if (code == RS_COM_BAUD)
    take_baud (client, value);
  else if (code >= RS_COM_DATA_BITS && code <= RS_COM_STOP_BITS)
    client->has_other_format |= value != format_setting (client, code);
  else if (code == RS_COM_LINE_STATE && client->stage == STAGE_OPEN)
    client->errors |= rs_line_errors_of_status (value);
  else if (code == RS_COM_MODEM_STATE)
    client->control = (value & MODEM_CTS ? RS_CONTROL_CTS : 0) | (value & MODEM_DSR ? RS_CONTROL_DSR : 0) |
                      (value & MODEM_RING ? RS_CONTROL_RING : 0) | (value & MODEM_DCD ? RS_CONTROL_DCD : 0);
}

/* The wanted options were offered both ways at the start, so only others need an answer. */
static void
take_command (RsRfc2217 *client, const RsTelnetCommand *command)
{
  gboolean is_com_port = command->option == RS_TELNET_COM_PORT;
  gboolean is_offer = command->verb == RS_TELNET_WILL || command->verb == RS_TELNET_DO;

  if (is_offer && !memchr (wanted_options, command->option, sizeof wanted_options))
    send_verb (client, command->verb == RS_TELNET_DO ? RS_TELNET_WONT : RS_TELNET_DONT, command->option);
  else if (is_com_port && is_offer && client->stage == STAGE_OFFERED)
    set_up_line (client);
  else if (is_com_port && command->verb == RS_TELNET_DONT && client->stage == STAGE_OFFERED)
    refuse_server (client);
  else if (is_com_port && command->verb == RS_TELNET_SB)
    take_answer (client, command->code - RS_COM_ANSWER, command->value);
}

/* What comes before the line is set up is the server's own talk, or was read at another rate. */
static void
take_data (RsRfc2217 *client, const guint8 *data, gsize len)
{
  guint8 errors = client->errors;

  if (client->stage == STAGE_OPEN) {
    client->errors = 0;
    rs_port_deliver (client->port, data, len, errors);
    return;
  }
  for (gsize i = 0; i < len && client->excuse->len < EXCUSE_MAX; i++)
    g_string_append_c (client->excuse, g_ascii_isprint (data[i]) ? data[i] : ' ');
}

void
rs_rfc2217_decode (RsRfc2217 *client, const guint8 *data, gsize len)
{
  while (len && client->stage != STAGE_IDLE) {
    guint8 run[RS_PORT_READ_SIZE];
    RsTelnetCommand command;
    gsize count = rs_telnet_next (&client->telnet, &data, &len, run, &command);

    if (count)
      take_data (client, run, count);
    take_command (client, &command);
  }
}

void
rs_rfc2217_start (RsRfc2217 *client)
{
  client->stage = STAGE_OFFERED;
  client->telnet = (RsTelnet){ 0 };
  client->never_confirms = client->has_other_format = FALSE;
  client->errors = 0;
  g_string_truncate (client->excuse, 0);
  for (gsize i = 0; i < G_N_ELEMENTS (wanted_options); i++) {
    send_verb (client, RS_TELNET_WILL, wanted_options[i]);
    send_verb (client, RS_TELNET_DO, wanted_options[i]);
  }
  rs_timer_set (client->timer, ANSWER_WAIT_NS);
}

const char *
rs_rfc2217_stop (RsRfc2217 *client)
{
  client->stage = STAGE_IDLE;
  client->unconfirmed = 0;
  rs_timer_unset (client->timer);
  return g_strstrip (client->excuse->str);
}

gboolean
rs_rfc2217_is_busy (const RsRfc2217 *client)
{
  return client->unconfirmed > 0;
}

gboolean
rs_rfc2217_set_baud (RsRfc2217 *client, guint baud, GError **error)
{
  if (baud == client->refused_baud) {
    g_set_error (error, G_IO_ERROR, G_IO_ERROR_NOT_SUPPORTED, "%s: the server cannot do %u baud",
                 rs_port_name (client->port), baud);
    return FALSE;
  }
  client->baud = baud;
  if (client->stage >= STAGE_SETTING)
    ask_for_baud (client);
  return TRUE;
}

guint
rs_rfc2217_baud (const RsRfc2217 *client)
{
  return client->baud;
}

guint8
rs_rfc2217_control_lines (const RsRfc2217 *client)
{
  return client->control;
}

RsRfc2217 *
rs_rfc2217_new (RsPort *port, const RsPortOptions *options, RsNegotiatedFunc negotiated, gpointer user_data)
{
  RsRfc2217 *client = g_new (RsRfc2217, 1);

  *client = (RsRfc2217){ port, negotiated, user_data, options->baud, .line = options->line };
  client->timer = rs_timer_new (on_silence, client);
  client->excuse = g_string_new (NULL);
  return client;
}

void
rs_rfc2217_free (RsRfc2217 *client)
{
  rs_timer_free (client->timer);
  g_string_free (client->excuse, TRUE);
  g_free (client);
}
