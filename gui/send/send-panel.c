#include "gui/send/send-panel-private.h"

#include "gui/widgets/choices.h"
#include "gui/widgets/widgets.h"

G_DEFINE_FINAL_TYPE (RsSendPanel, rs_send_panel, GTK_TYPE_BOX)

RsConnection *
rs_send_panel_connection (RsSendPanel *self)
{
  RsConnection *direct = rs_document_talking_connection (self->document);

  return direct ? direct : rs_send_port_connection (self->send_port);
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

/* No job goes on over a connection that it was not started on. */
static void
end_jobs (RsSendPanel *self)
{
  rs_send_panel_forget_jobs (self);
  rs_job_bar_show_progress (self->jobs, NULL, 0);
  rs_job_bar_show_repeat (self->jobs, NULL);
}

void
rs_send_panel_disconnect (RsSendPanel *self)
{
  if (rs_send_port_connection (self->send_port))
    end_jobs (self);
  rs_send_port_close (self->send_port);
  show_connection (self);
}

static RsConnection *
open_port (RsSendPanel *self, const char *port, GError **error)
{
  const RsProtocol *protocol = rs_composer_protocol (self->composer);
  /* The capture's settings are no guide to another protocol. */
  RsSettings captured = !self->spoken || self->spoken == protocol ? self->settings : (RsSettings){ 0 };
  RsPipelineSetup setup = {
    .mode = RS_LIVE_CONTROLLER,
    .port = port,
    .stated = { .protocol = protocol,
                .protocols = rs_document_protocols (self->document),
                .baud = !protocol || protocol->baud ? rs_baud_choice_get (self->baud) : 0,
                .line = captured.line,
                .timeout_ms = MAX (captured.timeout_ms, rs_preferences_timeout_ms (self->preferences)) },
  };

  if (!rs_send_port_is_set_up (self->send_port, &setup))
    end_jobs (self);
  return rs_send_port_connect (self->send_port, &setup, error);
}

RsConnection *
rs_send_panel_connect (RsSendPanel *self)
{
  RsConnection *connection = rs_document_talking_connection (self->document);
  g_autofree char *port = rs_port_chooser_dup_port (self->port);
  g_autoptr (GError) error = NULL;

  if (!connection && port)
    connection = open_port (self, port, &error);
  show_connection (self);
  if (connection) {
    rs_composer_tell (self->composer, NULL, RS_SEVERITY_NONE);
    return connection;
  }
  rs_composer_tell (self->composer,
                    error ? error->message
                    : rs_document_is_live (self->document)
                        ? "This capture only listens. Choose another port to send on."
                        : "Choose the port to send on, above.",
                    RS_SEVERITY_ERROR);
  rs_port_chooser_focus (self->port);
  return NULL;
}

void
rs_send_panel_offer (RsSendPanel *self, RsBytes bytes, gboolean now)
{
  rs_composer_show_bytes (self->composer, bytes);
  if (now)
    rs_send_panel_send (self, rs_composer_outgoing (self->composer));
}

void
rs_send_panel_set_address (RsSendPanel *self, int address)
{
  rs_composer_set_address (self->composer, address);
}

void
rs_send_panel_focus (RsSendPanel *self)
{
  rs_composer_focus (self->composer);
}

static void
on_history_picked (RsSendPanel *self, const RsOutgoing *outgoing)
{
  rs_composer_show_outgoing (self->composer, outgoing);
  rs_composer_focus_send (self->composer);
}

static void
fit_port_to_protocol (RsSendPanel *self)
{
  const RsProtocol *protocol = rs_composer_protocol (self->composer);

  rs_baud_choice_set (self->baud, protocol ? protocol->baud : 0);
  gtk_widget_set_visible (GTK_WIDGET (self->baud), !protocol || protocol->baud);
  rs_port_chooser_offer_simulator (self->port, protocol);
}

static void
take_protocol (RsSendPanel *self, const RsProtocol *protocol)
{
  rs_composer_set_protocol (self->composer, protocol);
  fit_port_to_protocol (self);
}

/* A direct connection takes the protocol's rate with it, unless it runs at one that the user or a search has
 * chosen. */
static void
on_protocol_chosen (RsSendPanel *self)
{
  const RsProtocol *protocol = rs_composer_protocol (self->composer);
  const RsLiveFacts *live = rs_document_live_facts (self->document);

  self->is_protocol_chosen = TRUE;
  fit_port_to_protocol (self);
  if (!rs_document_talking_connection (self->document))
    return;
  if (protocol && protocol->baud && live->baud == (live->protocol ? live->protocol->baud : RS_USUAL_BAUD))
    rs_document_set_baud (self->document, protocol->baud);
  rs_document_speak (self->document, protocol);
}

/* The form starts from what the chosen port's displays have told, or else from what a tap hears, which is as
 * fresh. A file may be of another day. */
static void
recall_values (RsSendPanel *self)
{
  g_autofree char *port = rs_port_chooser_dup_port (self->port);
  gboolean is_open =
      rs_document_talking_connection (self->document) || rs_send_port_is_open_on (self->send_port, port);
  g_autoptr (RsStats) told = is_open ? rs_connection_stats (rs_send_panel_connection (self)) : NULL;
  const RsConclusions *heard =
      rs_document_is_live (self->document) ? rs_document_conclusions (self->document) : NULL;

  rs_composer_recall (self->composer, told ? told : heard ? heard->stats : NULL);
}

static void
on_talked (RsSendPanel *self, const RsNews *news)
{
  rs_send_panel_take_job_news (self, news, TRUE);
  if (news->kind == RS_NEWS_DONE && rs_send_panel_connection (self))
    recall_values (self);
}

static void
on_send_port_news (const RsNews *news, gpointer user_data)
{
  RsSendPanel *self = user_data;

  rs_send_panel_take_job_news (self, news, FALSE);
  if (news->kind == RS_NEWS_DONE && rs_send_panel_connection (self)) {
    recall_values (self);
  } else if (news->kind == RS_NEWS_NOTICE) {
    rs_composer_tell (self->composer, news->text, RS_SEVERITY_NONE);
  } else if (news->kind == RS_NEWS_FAILED) {
    rs_send_panel_disconnect (self);
    rs_composer_tell (self->composer, news->text, RS_SEVERITY_ERROR);
  }
}

static void
start_afresh (RsSendPanel *self)
{
  rs_send_port_close (self->send_port);
  end_jobs (self);
  rs_send_history_clear (self->history);
  rs_composer_clear (self->composer);
  rs_baud_choice_set (self->baud, RS_USUAL_BAUD);
  fit_port_to_protocol (self);
  self->is_protocol_chosen = FALSE;
  self->spoken = NULL;
  self->settings = (RsSettings){ 0 };
}

/* Each capture starts empty. A port that was picked beside a file is not carried into a live one. */
static void
on_document_changed (RsSendPanel *self)
{
  gboolean is_live = rs_document_is_live (self->document);

  if (rs_document_state (self->document) == RS_DOCUMENT_EMPTY) {
    start_afresh (self);
  } else if (is_live && !self->was_live) {
    rs_port_chooser_set_port (self->port, "");
    take_protocol (self, self->spoken = rs_document_live_facts (self->document)->protocol);
  } else if (!rs_send_panel_connection (self) && self->was_live) {
    end_jobs (self);
  }
  self->was_live = is_live;
  show_connection (self);
}

/* The form follows the capture until the user chooses a protocol. */
static void
on_concluded (RsSendPanel *self)
{
  const RsConclusions *conclusions = rs_document_conclusions (self->document);

  if (!conclusions)
    return;

  const RsProtocol *spoken =
      rs_protocols_find (rs_document_protocols (self->document), conclusions->settings.protocol, NULL);

  spoken = spoken ? spoken : conclusions->diagnosis->protocol;
  if (spoken && spoken != rs_composer_protocol (self->composer) && !self->is_protocol_chosen)
    take_protocol (self, spoken);
  if (conclusions->settings.baud && !self->is_protocol_chosen &&
      (conclusions->settings.baud != self->settings.baud || spoken != self->spoken))
    rs_baud_choice_set (self->baud, conclusions->settings.baud);
  self->spoken = spoken;
  self->settings = conclusions->settings;
  if (rs_document_is_live (self->document) && !rs_send_panel_connection (self))
    recall_values (self);
}

static void
on_protocols (RsSendPanel *self)
{
  rs_composer_bind (self->composer, rs_document_protocols (self->document), self->preferences);
}

void
rs_send_panel_bind (RsSendPanel *self, RsDocument *document, RsPreferences *preferences)
{
  self->document = document;
  self->preferences = preferences;
  RS_WATCH (document, "changed", on_document_changed, self);
  RS_WATCH (document, "concluded", on_concluded, self);
  RS_WATCH (document, "protocols", on_protocols, self);
  RS_WATCH (document, "talked", on_talked, self);
  RS_WATCH (self->port, "changed", recall_values, self);
  on_protocols (self);
  show_connection (self);
}

static void
rs_send_panel_dispose (GObject *object)
{
  RsSendPanel *self = RS_SEND_PANEL (object);

  rs_send_panel_forget_jobs (self);
  g_clear_pointer (&self->send_port, rs_send_port_free);
  G_OBJECT_CLASS (rs_send_panel_parent_class)->dispose (object);
}

static void
rs_send_panel_class_init (RsSendPanelClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rs_send_panel_dispose;
  g_type_ensure (RS_TYPE_PORT_CHOOSER);
  g_type_ensure (RS_TYPE_COMPOSER);
  g_type_ensure (RS_TYPE_SEND_HISTORY);
  g_type_ensure (RS_TYPE_JOB_BAR);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("send/send-panel"));
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, connected);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, port_row);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, port);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, baud);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, disconnect);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, composer);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, history);
  gtk_widget_class_bind_template_child (widget_class, RsSendPanel, jobs);
  gtk_widget_class_bind_template_callback (widget_class, rs_send_panel_disconnect);
  gtk_widget_class_bind_template_callback (widget_class, on_protocol_chosen);
  gtk_widget_class_bind_template_callback (widget_class, rs_send_panel_send);
  gtk_widget_class_bind_template_callback (widget_class, on_history_picked);
  gtk_widget_class_bind_template_callback (widget_class, rs_send_panel_cancel);
  gtk_widget_class_bind_template_callback (widget_class, rs_send_panel_toggle_repeat);
  gtk_widget_class_bind_template_callback (widget_class, rs_send_panel_choose_script);
}

static void
rs_send_panel_init (RsSendPanel *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  self->send_port = rs_send_port_new (on_send_port_news, self);
  rs_port_chooser_set_label (self->port, "Port to send on");
  rs_baud_choice_fill (self->baud);
}
