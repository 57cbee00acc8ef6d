#include "gui/send/send-panel.h"

#include "capture/notation.h"
#include "dissectors/encode.h"
#include "dissectors/field.h"
#include "gui/dialogs/question.h"
#include "gui/model/live/outgoing.h"
#include "gui/model/live/send-port.h"
#include "gui/model/protocols.h"
#include "gui/model/records/cells.h"
#include "gui/send/command-form.h"
#include "gui/send/job-bar.h"
#include "gui/send/send-history.h"
#include "gui/widgets/choices.h"
#include "gui/widgets/port-chooser.h"
#include "gui/widgets/widgets.h"
#include "inject/effect.h"

#define NO_ADDRESS_WORD "none"

struct _RsSendPanel {
  GtkBox parent;
  GtkLabel *connected, *hint;
  GtkWidget *port_row, *disconnect, *address_label, *send;
  RsPortChooser *port;
  GtkDropDown *baud, *protocol;
  GtkSpinButton *address;
  RsCommandForm *form;
  GtkEditable *bytes;
  RsSendHistory *history;
  RsJobBar *replay;

  RsDocument *document;
  RsPreferences *preferences;
  RsSendPort *send_port;
  gboolean was_live;
  const RsProtocol *spoken; /* what the capture was last seen to use */
  RsSettings settings;
  GBytes *typed;         /* NULL while the entry holds none */
  gboolean is_from_form; /* other bytes go as they are, with no login */
  GBytes *unconfirmed;   /* these two wait for the answer to a question */
  RsTape *tape;
  GCancellable *preparing;
  guint replay_line; /* in the history; 0 unless a replay is under way */
};

G_DEFINE_FINAL_TYPE (RsSendPanel, rs_send_panel, GTK_TYPE_BOX)

static RsBytes
view_of (GBytes *bytes)
{
  return (RsBytes){ g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes) };
}

static void
show_hint (RsSendPanel *self, const char *text, RsSeverity severity)
{
  rs_label_show (self->hint, text);
  gtk_widget_set_css_classes (
      GTK_WIDGET (self->hint),
      (const char *[]){ severity ? rs_severity_class (severity) : "dim-label", NULL });
}

static void
describe_bytes (RsSendPanel *self)
{
  const char *text = gtk_editable_get_text (self->bytes);
  g_autoptr (GByteArray) bytes = g_byte_array_new ();
  g_autoptr (GError) error = NULL;
  g_autofree char *words = NULL;
  RsSeverity severity = RS_SEVERITY_ERROR;

  g_clear_pointer (&self->typed, g_bytes_unref);
  if (*text && rs_notation_parse_typed (text, bytes, &error) && bytes->len) {
    self->typed = g_bytes_new (bytes->data, bytes->len);
    words = rs_describe_request (rs_protocol_choice_get (self->protocol), view_of (self->typed), &severity);
  }
  show_hint (self, error ? error->message : words, severity);
  gtk_widget_set_sensitive (self->send, self->typed != NULL);
}

static void
on_bytes_changed (RsSendPanel *self)
{
  self->is_from_form = FALSE;
  describe_bytes (self);
}

/* NULL unless the text would be read back as the same bytes. */
static char *
format_as_text (RsBytes bytes)
{
  gsize size = 4 * bytes.len + 1;
  g_autofree char *buffer = g_malloc (size);
  RsText text = rs_text_on (buffer, size);
  g_autoptr (GByteArray) again = g_byte_array_new ();

  rs_text_add_escaped (&text, bytes);
  if (!rs_notation_parse_typed (buffer, again, NULL) ||
      !rs_bytes_equal (bytes, (RsBytes){ again->data, again->len }))
    return NULL;
  return g_steal_pointer (&buffer);
}

static void
show_bytes (RsSendPanel *self, RsBytes bytes)
{
  g_autofree char *text = rs_protocol_choice_get (self->protocol)->is_text ? format_as_text (bytes) : NULL;
  g_autofree char *hex = rs_notation_format (RS_NOTATION_HEX, bytes.data, bytes.len);

  gtk_editable_set_text (self->bytes, text ? text : hex);
  /* The entry is silent if it held this text already. */
  on_bytes_changed (self);
}

static gboolean
read_address (RsSendPanel *self, const RsProtocol *protocol, int *address, GError **error)
{
  const char *word = gtk_editable_get_text (GTK_EDITABLE (self->address));
  gint64 number;

  *address = RS_NO_ADDRESS;
  if (!protocol->address.exists ||
      (protocol->address.is_optional && (!*word || g_str_equal (word, NO_ADDRESS_WORD))))
    return TRUE;
  if (rs_parse_number (word, &number) && number >= 0 && number <= RS_ADDRESS_MAX &&
      rs_protocol_allows_address (protocol, (int) number)) {
    *address = (int) number;
    return TRUE;
  }

  char choices[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (choices);

  rs_protocol_add_addresses (protocol, &text);
  g_set_error (error, G_IO_ERROR, G_IO_ERROR_INVALID_ARGUMENT, "Enter the display's address: %s.", choices);
  return FALSE;
}

static void
encode (RsSendPanel *self)
{
  if (!self->document)
    return;

  const RsProtocol *protocol = rs_protocol_choice_get (self->protocol);
  g_autofree char *words = rs_command_form_dup_words (self->form);
  g_autoptr (GError) error = NULL;
  RsWire wire = { 0 };
  int address;

  /* What is forbidden is forced, since the hint shows what is wrong with it. But force takes the first layout
   * that can hold the values, so it comes second. */
  if (read_address (self, protocol, &address, &error) && words &&
      !rs_encode (protocol, words, address, FALSE, &wire, NULL) &&
      !rs_encode (protocol, words, address, TRUE, &wire, &error))
    wire.len = 0;
  show_bytes (self, rs_wire_bytes (&wire));
  self->is_from_form = TRUE;
  if (error)
    show_hint (self, error->message, RS_SEVERITY_ERROR);
}

static void
show_address (RsSendPanel *self, const RsProtocol *protocol)
{
  const RsAddressing *address = &protocol->address;
  int broadcast = address->broadcast == RS_NO_ADDRESS ? address->min : address->broadcast;
  char choices[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (choices);

  gtk_widget_set_visible (GTK_WIDGET (self->address), address->exists);
  gtk_widget_set_visible (self->address_label, address->exists);
  if (!address->exists)
    return;
  rs_protocol_add_addresses (protocol, &text);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->address), choices);
  gtk_spin_button_set_range (self->address,
                             address->is_optional ? RS_NO_ADDRESS : MIN (address->min, broadcast),
                             MAX (address->max, broadcast));
  gtk_spin_button_set_value (self->address,
                             address->is_optional ? RS_NO_ADDRESS : rs_protocol_default_address (protocol));
}

static void
on_protocol (RsSendPanel *self)
{
  const RsProtocol *protocol = rs_protocol_choice_get (self->protocol);

  if (!protocol)
    return;
  show_address (self, protocol);
  rs_command_form_set_protocol (self->form, protocol);
  rs_baud_choice_set (self->baud, protocol->baud);
  gtk_widget_set_visible (GTK_WIDGET (self->baud), protocol->baud != 0);
  rs_port_chooser_offer_simulator (self->port, protocol);
  encode (self);
}

static void
show_connection (RsSendPanel *self)
{
  gboolean direct = rs_document_talking_connection (self->document) != NULL;
  g_autofree char *text =
      direct ? g_strconcat ("Connected to ", rs_document_name (self->document), NULL) : NULL;

  rs_label_show (self->connected, text);
  gtk_widget_set_visible (self->port_row, !direct);
  gtk_widget_set_visible (self->disconnect, rs_send_port_connection (self->send_port) != NULL);
}

void
rs_send_panel_disconnect (RsSendPanel *self)
{
  rs_send_port_close (self->send_port);
  show_connection (self);
}

/* NULL, with a hint that says why, if there is nowhere to send to. */
static RsConnection *
connect_connection (RsSendPanel *self)
{
  RsConnection *connection = rs_document_talking_connection (self->document);
  g_autofree char *port = rs_port_chooser_dup_port (self->port);
  const RsProtocol *protocol = rs_protocol_choice_get (self->protocol);
  /* The capture's settings are no guide to another protocol. */
  RsSettings captured = !self->spoken || self->spoken == protocol ? self->settings : (RsSettings){ 0 };
  RsConnectionSetup setup = {
    .mode = RS_LIVE_CONTROLLER,
    .port = port,
    .protocol = protocol,
    .baud = protocol->baud ? rs_baud_choice_get (self->baud) : 0,
    .line = captured.line,
    .timeout_ms = MAX (captured.timeout_ms, rs_preferences_timeout_ms (self->preferences)),
  };
  g_autoptr (GError) error = NULL;

  if (!connection && port)
    connection = rs_send_port_connect (self->send_port, protocol->set, &setup, &error);
  show_connection (self);
  if (connection) {
    describe_bytes (self);
    return connection;
  }
  show_hint (self,
             error ? error->message
             : rs_document_is_live (self->document)
                 ? "This capture only listens. Choose another port to send on."
                 : "Choose the port to send on, above.",
             RS_SEVERITY_ERROR);
  rs_port_chooser_focus (self->port);
  return NULL;
}

static void
send_confirmed (GtkWidget *asker, gboolean took_risk)
{
  RsSendPanel *self = RS_SEND_PANEL (asker);
  g_autoptr (GBytes) bytes = g_steal_pointer (&self->unconfirmed);
  RsConnection *connection = connect_connection (self);
  RsSeverity severity;
  g_autofree char *words =
      rs_describe_request (rs_protocol_choice_get (self->protocol), view_of (bytes), &severity);

  if (connection)
    rs_connection_send (connection, rs_send_history_add (self->history, words, bytes), view_of (bytes),
                        !self->is_from_form);
}

static void
send_typed (RsSendPanel *self)
{
  const RsProtocol *protocol = rs_protocol_choice_get (self->protocol);

  if (!self->typed || !connect_connection (self))
    return;
  g_clear_pointer (&self->unconfirmed, g_bytes_unref);
  self->unconfirmed = g_bytes_ref (self->typed);
  if (rs_effect_of (protocol->set, protocol, view_of (self->typed)) == RS_EFFECT_RESETS)
    rs_question_ask (GTK_WIDGET (self), "Reset the display?",
                     "This command wipes the display's settings, and that cannot be undone.", "_Reset", NULL,
                     send_confirmed);
  else
    send_confirmed (GTK_WIDGET (self), FALSE);
}

void
rs_send_panel_offer (RsSendPanel *self, RsBytes bytes, gboolean now)
{
  show_bytes (self, bytes);
  if (now)
    send_typed (self);
}

static void
on_history_picked (RsSendPanel *self, GBytes *bytes)
{
  show_bytes (self, view_of (bytes));
  gtk_widget_grab_focus (self->send);
}

static void
replay_confirmed (GtkWidget *asker, gboolean took_risk)
{
  RsSendPanel *self = RS_SEND_PANEL (asker);
  RsConnection *connection = connect_connection (self);
  guint count = self->tape->entries->len;
  g_autofree char *title = g_strdup_printf ("Replay of %u frame%s", count, count == 1 ? "" : "s");

  if (!connection)
    return;
  self->replay_line = rs_send_history_add (self->history, title, NULL);
  rs_job_bar_show_progress (self->replay, 0, count);
  rs_connection_replay (connection, g_steal_pointer (&self->tape), rs_job_bar_speed (self->replay));
}

static void
on_tape_made (GObject *object, GAsyncResult *result, gpointer user_data)
{
  g_autoptr (GError) error = NULL;
  RsTape *tape = rs_make_tape_finish (result, &error);

  /* Then the panel may be gone. */
  if (g_error_matches (error, G_IO_ERROR, G_IO_ERROR_CANCELLED))
    return;

  RsSendPanel *self = user_data;

  g_clear_object (&self->preparing);
  g_clear_pointer (&self->tape, rs_tape_free);
  self->tape = tape;
  rs_job_bar_show_idle (self->replay);
  if (!tape) {
    show_hint (self, error->message, RS_SEVERITY_ERROR);
  } else if (tape->reset_n) {
    g_autofree char *body = g_strdup_printf ("Frame #%" G_GUINT64_FORMAT
                                             " wipes the display's settings, and that cannot be undone.",
                                             tape->reset_n);

    rs_question_ask (GTK_WIDGET (self), "Replay a reset?", body, "_Replay", NULL, replay_confirmed);
  } else {
    replay_confirmed (GTK_WIDGET (self), FALSE);
  }
}

void
rs_send_panel_replay (RsSendPanel *self, GArray *numbers)
{
  if (self->preparing || self->replay_line) {
    show_hint (self, "A replay is under way. Wait for it, or cancel it.", RS_SEVERITY_ERROR);
  } else if (connect_connection (self)) {
    self->preparing = g_cancellable_new ();
    rs_job_bar_show_progress (self->replay, 0, 0);
    rs_make_tape_async (rs_rows_store (rs_document_rows (self->document)), numbers, self->preparing,
                        on_tape_made, self);
  }
}

static void
cancel_replay (RsSendPanel *self)
{
  RsConnection *connections[] = { rs_document_talking_connection (self->document),
                                  rs_send_port_connection (self->send_port) };

  if (self->preparing)
    rs_job_bar_show_idle (self->replay);
  g_cancellable_cancel (self->preparing);
  g_clear_object (&self->preparing);
  for (gsize i = 0; i < G_N_ELEMENTS (connections); i++)
    if (connections[i])
      rs_connection_cancel_replay (connections[i]);
}

static void
on_talked (RsSendPanel *self, const RsNews *news)
{
  if (news->kind == RS_NEWS_ANSWERED) {
    rs_send_history_answer (self->history, news->part, news->text, news->well);
  } else if (news->kind == RS_NEWS_REPLAYING) {
    rs_job_bar_show_progress (self->replay, news->part, news->whole);
  } else if (news->kind == RS_NEWS_REPLAYED) {
    rs_send_history_answer (self->history, self->replay_line, news->text, news->well);
    rs_job_bar_show_idle (self->replay);
    self->replay_line = 0;
  } else if (news->kind == RS_NEWS_NOTICE) {
    show_hint (self, news->text, RS_SEVERITY_NONE);
  } else if (news->kind == RS_NEWS_FAILED) {
    rs_send_panel_disconnect (self);
    show_hint (self, news->text, RS_SEVERITY_ERROR);
  }
}

static void
on_send_port_news (const RsNews *news, gpointer user_data)
{
  on_talked (user_data, news);
}

/* A port that was picked for one job is not carried into a new capture, or out of sight. */
static void
on_document_changed (RsSendPanel *self)
{
  gboolean is_live = rs_document_is_live (self->document);

  if (is_live && !self->was_live)
    rs_port_chooser_set_port (self->port, "");
  if ((is_live && !self->was_live) || rs_document_state (self->document) == RS_DOCUMENT_EMPTY)
    rs_send_port_close (self->send_port);
  self->was_live = is_live;
  show_connection (self);
}

/* The form follows the capture, but only when that changes, so that the user's own choice stands. */
static void
on_concluded (RsSendPanel *self)
{
  const RsConclusions *conclusions = rs_document_conclusions (self->document);

  if (!conclusions)
    return;

  const RsProtocol *spoken =
      rs_protocols_find (rs_document_protocols (self->document), conclusions->settings.protocol, NULL);

  spoken = spoken ? spoken : conclusions->diagnosis->protocol;
  if (spoken && spoken != self->spoken)
    rs_protocol_choice_set (self->protocol, spoken);
  if (conclusions->settings.baud &&
      (conclusions->settings.baud != self->settings.baud || spoken != self->spoken))
    rs_baud_choice_set (self->baud, conclusions->settings.baud);
  self->spoken = spoken;
  self->settings = conclusions->settings;
}

void
rs_send_panel_bind (RsSendPanel *self, RsDocument *document, RsPreferences *preferences)
{
  rs_protocol_choice_fill (self->protocol, rs_document_protocols (document), NULL);
  rs_protocol_choice_set (self->protocol, rs_usual_protocol (rs_document_protocols (document)));
  self->document = document;
  self->preferences = preferences;
  RS_WATCH (document, "changed", on_document_changed, self);
  RS_WATCH (document, "concluded", on_concluded, self);
  RS_WATCH (document, "talked", on_talked, self);
  RS_WATCH (self->replay, "cancelled", cancel_replay, self);
  show_connection (self);
}

static void
rs_send_panel_dispose (GObject *object)
{
  RsSendPanel *self = RS_SEND_PANEL (object);

  self->document = NULL;
  g_cancellable_cancel (self->preparing);
  g_clear_object (&self->preparing);
  g_clear_pointer (&self->send_port, rs_send_port_free);
  g_clear_pointer (&self->typed, g_bytes_unref);
  g_clear_pointer (&self->unconfirmed, g_bytes_unref);
  g_clear_pointer (&self->tape, rs_tape_free);
  G_OBJECT_CLASS (rs_send_panel_parent_class)->dispose (object);
}

static void
rs_send_panel_class_init (RsSendPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rs_send_panel_dispose;
  g_type_ensure (RS_TYPE_PORT_CHOOSER);
  g_type_ensure (RS_TYPE_COMMAND_FORM);
  g_type_ensure (RS_TYPE_SEND_HISTORY);
  g_type_ensure (RS_TYPE_JOB_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("send/send-panel"));
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, connected);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, port_row);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, port);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, baud);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, disconnect);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, protocol);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, address_label);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, address);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, form);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, bytes);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, send);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, hint);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, history);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, replay);
  gtk_widget_class_bind_template_callback (widget_class, rs_send_panel_disconnect);
  gtk_widget_class_bind_template_callback (widget_class, on_protocol);
  gtk_widget_class_bind_template_callback (widget_class, encode);
  gtk_widget_class_bind_template_callback (widget_class, on_bytes_changed);
  gtk_widget_class_bind_template_callback (widget_class, send_typed);
  gtk_widget_class_bind_template_callback (widget_class, on_history_picked);
}

static void
rs_send_panel_init (RsSendPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->send_port = rs_send_port_new (on_send_port_news, self);
  rs_port_chooser_set_label (self->port, "Port to send on");
  rs_baud_choice_fill (self->baud);
  rs_spin_name_value (self->address, RS_NO_ADDRESS, NO_ADDRESS_WORD);
}
