#include "inject/sender.h"

#include "capture/clock.h"
#include "dissectors/encode.h"
#include "inject/amend.h"
#include "inject/effect.h"
#include "inject/session.h"

#include <gio/gio.h>

/* Added to the protocol's pauses, since the way to the display may shorten one. */
#define MARGIN_MS 10

struct RsSender {
  RsLive *live;
  const RsProtocol *protocol;
  guint retries;
  RsSenderHandlers handlers;
  RsExchange *exchange;
  RsTimer *timer;
  gint64 earliest_ns;         /* for any request */
  gint64 earliest_command_ns; /* for a set */
  RsScript *script;
  guint at;
  guint attempts;
  gboolean all_well;
  guint pause_ms; /* after the answer to the last request */

  RsSession session;
  char *password;
  gboolean awaits_greeting, says_hello;
  gboolean has_said_hello; /* for this attempt; once is enough, should the display close after it */
  guint connection;        /* that took the last command */
};

static const RsStep *
current_step (const RsSender *sender)
{
  return &g_array_index (sender->script->steps, RsStep, sender->at);
}

static void
finish (RsSender *sender, const GError *error)
{
  g_clear_pointer (&sender->script, rs_script_free);
  sender->handlers.done (sender->all_well && !error, error, sender->handlers.user_data);
}

static void
ask_password (RsSender *sender)
{
  if (sender->handlers.ask_password (sender->handlers.user_data))
    return;

  g_autoptr (GError) error = g_error_new_literal (
      G_IO_ERROR, G_IO_ERROR_PERMISSION_DENIED,
      "the display asks for a password; put it into the environment variable " RS_PASSWORD_VARIABLE);

  finish (sender, error);
}

/* Does what the connection still needs, and returns whether a command can go out now. */
static gboolean
open_session (RsSender *sender)
{
  RsSession *session = &sender->session;
  RsWire hello;

  rs_session_follow (session);
  /* Where no greeting comes in time, the command itself will show what is wrong. */
  sender->awaits_greeting = session->state == RS_SESSION_AWAITS_GREETING && !sender->awaits_greeting;
  if (sender->awaits_greeting) {
    rs_timer_set (sender->timer, rs_timeout_ns (rs_live_settings (sender->live), sender->protocol));
    return FALSE;
  }
  if (session->state == RS_SESSION_OWES_DIGEST && !sender->password) {
    ask_password (sender);
    return FALSE;
  }
  sender->says_hello =
      session->state == RS_SESSION_OWES_HELLO && !sender->has_said_hello &&
      rs_encode (sender->protocol, sender->protocol->hello, RS_NO_ADDRESS, FALSE, &hello, NULL);
  if (session->state != RS_SESSION_OWES_DIGEST)
    session->state = RS_SESSION_OPEN;
  sender->has_said_hello = sender->says_hello;
  if (sender->says_hello)
    rs_exchange_send (sender->exchange, rs_wire_bytes (&hello));
  return !sender->says_hello;
}

static void
send_when_allowed (RsSender *sender, const RsStep *step)
{
  RsBytes bytes = { g_bytes_get_data (step->bytes, NULL), g_bytes_get_size (step->bytes) };
  gint64 earliest_ns = sender->earliest_ns;
  gint64 now_ns = rs_live_now (sender->live);

  if (sender->earliest_command_ns > now_ns &&
      rs_effect_of (sender->script->protocols, sender->protocol, bytes) != RS_EFFECT_NONE)
    earliest_ns = MAX (earliest_ns, sender->earliest_command_ns);

  gint64 wait_ns = now_ns < earliest_ns ? earliest_ns - now_ns : rs_live_prepare (sender->live);

  if (wait_ns) {
    rs_timer_set (sender->timer, wait_ns);
    return;
  }
  if (!step->is_verbatim && rs_port_is_connected (sender->session.port) && !open_session (sender))
    return;

  g_autoptr (GByteArray) whole = g_byte_array_new ();

  if (!step->is_verbatim && sender->session.state == RS_SESSION_OWES_DIGEST) {
    g_autofree char *digest = rs_login_digest (sender->session.challenge, sender->password);

    g_byte_array_append (whole, (const guint8 *) digest, RS_DIGEST_LEN);
  }
  g_byte_array_append (whole, bytes.data, bytes.len);
  sender->attempts++;
  sender->connection = sender->session.connection;
  rs_exchange_send (sender->exchange, (RsBytes){ whole->data, whole->len });
}

static void
advance (RsSender *sender, guint delay_ms)
{
  sender->at++;
  sender->attempts = 0;
  rs_timer_set (sender->timer, delay_ms * RS_NS_PER_MS);
  sender->handlers.progress (sender->at, sender->script->steps->len, sender->handlers.user_data);
}

static void
on_timer (gpointer user_data)
{
  RsSender *sender = user_data;

  if (sender->at >= sender->script->steps->len)
    finish (sender, NULL);
  else if (current_step (sender)->bytes)
    send_when_allowed (sender, current_step (sender));
  else
    advance (sender, current_step (sender)->wait_ms);
}

static char *
describe (RsAnswer answer, const char *reply, const RsStep *step, guint attempts)
{
  GString *text = g_string_new (NULL);

  if (step->expected)
    g_string_printf (text, "expected \"%s\", but ", step->expected);
  if (answer == RS_ANSWER_MISSING || (answer == RS_ANSWER_GOOD && !reply[0]))
    g_string_append (text, "no answer came");
  else if (answer == RS_ANSWER_FAULTY)
    g_string_append (text, "the answer was damaged or did not fit the request");
  else
    g_string_append_printf (text, "the display %s: %s", answer == RS_ANSWER_GOOD ? "answered" : "refused",
                            reply);
  if (attempts > 1)
    g_string_append_printf (text, " (%u attempts)", attempts);
  return g_string_free (text, FALSE);
}

static void
report_problem (RsSender *sender, guint line, const char *message)
{
  sender->all_well = FALSE;
  sender->handlers.problem (line, message, sender->handlers.user_data);
}

/* Goes on to the set that follows a read, with the values that were read. Without them it is not sent. */
static void
advance_to_change (RsSender *sender, const char *report)
{
  const RsStep *read = current_step (sender);
  RsStep *write = &g_array_index (sender->script->steps, RsStep, sender->at + 1);
  g_autoptr (GError) error = NULL;
  RsWire wire;

  if (report && rs_amend_encode (sender->script->protocol, report, read->change, read->address,
                                 sender->script->force, &wire, &error)) {
    g_bytes_unref (write->bytes);
    write->bytes = g_bytes_new (wire.data, wire.len);
    advance (sender, 0);
    return;
  }
  if (error)
    report_problem (sender, read->line, error->message);
  sender->at++;
  if (write->expected)
    finish (sender, NULL);
  else
    advance (sender, 0);
}

/* The display may have carried the command out, so only --retries sends it again. */
static void
lose_port (RsSender *sender, const char *text)
{
  g_autoptr (GError) error = g_error_new_literal (G_IO_ERROR, G_IO_ERROR_CONNECTION_CLOSED, text);

  sender->attempts += sender->says_hello;
  sender->says_hello = sender->has_said_hello = FALSE;
  if (sender->attempts <= sender->retries && rs_port_can_return (sender->session.port))
    rs_timer_set (sender->timer, 0);
  else
    finish (sender, error);
}

static void
on_settled (RsAnswer answer, const char *text, gpointer user_data)
{
  RsSender *sender = user_data;
  const RsStep *step = current_step (sender);

  if (answer == RS_ANSWER_NO_PORT) {
    lose_port (sender, text);
    return;
  }
  sender->earliest_ns =
      MAX (sender->earliest_ns, rs_live_now (sender->live) + sender->pause_ms * RS_NS_PER_MS);
  if (answer == RS_ANSWER_GOOD && sender->session.state == RS_SESSION_OWES_DIGEST &&
      sender->session.connection == sender->connection)
    sender->session.state = RS_SESSION_OPEN;
  if (sender->says_hello) {
    sender->says_hello = FALSE;
    rs_timer_set (sender->timer, 0);
    return;
  }
  if (step->change && answer == RS_ANSWER_GOOD) {
    advance_to_change (sender, text);
    return;
  }
  if (step->expected ? answer != RS_ANSWER_FAULTY && rs_script_expects (step->expected, text)
                     : answer == RS_ANSWER_GOOD) {
    advance (sender, 0);
    return;
  }
  if (answer != RS_ANSWER_GOOD && sender->attempts <= sender->retries) {
    rs_timer_set (sender->timer, 0);
    return;
  }

  g_autofree char *message = describe (answer, text, step, sender->attempts);

  report_problem (sender, step->expected ? step->expected_line : step->line, message);
  if (step->expected)
    finish (sender, NULL);
  else if (step->change)
    advance_to_change (sender, NULL);
  else
    advance (sender, 0);
}

static gint64
end_of_pause (const RsRecord *request, guint pause_ms)
{
  return pause_ms ? request->time_ns + (pause_ms + MARGIN_MS) * RS_NS_PER_MS : 0;
}

void
rs_sender_take_record (RsSender *sender, const RsRecord *record)
{
  if (record->kind == RS_KIND_REQUEST && record->dir == RS_DIR_TX && record->frame.protocol) {
    const RsTiming *timing = &record->frame.protocol->timing;

    sender->pause_ms = timing->pause_ms;
    if (record->meaning.verb == RS_VERB_SET)
      sender->earliest_ns = end_of_pause (record, timing->after_command_ms);
    else
      sender->earliest_command_ns = end_of_pause (record, timing->command_after_poll_ms);
  }
  if (rs_session_take_record (&sender->session, record) && sender->awaits_greeting)
    rs_timer_set (sender->timer, 0);
  rs_exchange_take_record (sender->exchange, record);
}

void
rs_sender_set_password (RsSender *sender, const char *password)
{
  g_free (sender->password);
  sender->password = g_strdup (password);
  rs_timer_set (sender->timer, 0);
}

void
rs_sender_set_protocol (RsSender *sender, const RsProtocol *protocol)
{
  sender->protocol = protocol;
  sender->session = rs_session_start (sender->live, protocol);
}

void
rs_sender_stop (RsSender *sender)
{
  g_clear_pointer (&sender->script, rs_script_free);
  rs_exchange_free (sender->exchange);
  sender->exchange = rs_exchange_new (sender->live, on_settled, sender);
  sender->awaits_greeting = sender->says_hello = sender->has_said_hello = FALSE;
  rs_timer_unset (sender->timer);
}

void
rs_sender_run (RsSender *sender, RsScript *script)
{
  rs_sender_stop (sender);
  sender->script = script;
  sender->at = sender->attempts = 0;
  sender->all_well = TRUE;
  rs_timer_set (sender->timer, 0);
}

RsSender *
rs_sender_new (RsLive *live, const RsProtocol *protocol, guint retries, const RsSenderHandlers *handlers)
{
  RsSender *sender = g_new0 (RsSender, 1);

  sender->live = live;
  rs_sender_set_protocol (sender, protocol);
  sender->password = g_strdup (g_getenv (RS_PASSWORD_VARIABLE));
  sender->retries = retries;
  sender->handlers = *handlers;
  sender->exchange = rs_exchange_new (live, on_settled, sender);
  sender->timer = rs_timer_new (on_timer, sender);
  return sender;
}

void
rs_sender_free (RsSender *sender)
{
  g_clear_pointer (&sender->script, rs_script_free);
  rs_timer_free (sender->timer);
  rs_exchange_free (sender->exchange);
  g_free (sender->password);
  g_free (sender);
}
