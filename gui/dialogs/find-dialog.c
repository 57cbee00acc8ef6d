#include "gui/dialogs/find-dialog.h"

#include "gui/model/library.h"
#include "gui/widgets/port-chooser.h"
#include "gui/widgets/protocol-chooser.h"
#include "gui/widgets/widgets.h"

#define PORT_KEY "capture", "direct-port-1"
#define SEARCH_JOB 1

struct _RsFindDialog {
  GtkWindow parent;
  GtkButton *go;
  GtkWidget *wishes;
  RsPortChooser *port;
  RsProtocolChooser *protocol;
  GtkCheckButton *dialects;
  GtkEditable *addresses;
  GtkProgressBar *progress;
  GtkLabel *outcome;

  RsDocument *document;
  RsPreferences *preferences;
  /* The queries that miss would mislead the diagnosis, so the search has a connection that records nothing.
   */
  RsConnection *connection;
  RsMailbox *mailbox;
  RsCandidate first; /* that was found; no protocol until then */
  GString *found;
};

G_DEFINE_FINAL_TYPE (RsFindDialog, rs_find_dialog, GTK_TYPE_WINDOW)

static void
close_connection (RsFindDialog *self)
{
  if (self->connection)
    rs_connection_close (g_steal_pointer (&self->connection));
  g_clear_pointer (&self->mailbox, rs_mailbox_close);
}

static void
show_state (RsFindDialog *self, const char *outcome, RsSeverity severity)
{
  gtk_button_set_label (self->go, !self->connection ? "_Find" : self->first.protocol ? "C_onnect" : "_Stop");
  if (self->connection)
    gtk_widget_grab_focus (GTK_WIDGET (self->go));
  gtk_widget_set_sensitive (self->wishes, !self->connection);
  gtk_widget_set_visible (GTK_WIDGET (self->progress), self->connection != NULL);
  rs_set_severity_class (self->outcome, severity);
  rs_label_say (self->outcome, outcome);
}

static RsPipelineSetup
describe_port (RsFindDialog *self, const char *port, const RsProtocol *protocol, guint baud)
{
  return (RsPipelineSetup){ RS_LIVE_CONTROLLER, port,
                            .stated = { protocol, rs_document_protocols (self->document), baud,
                                        .timeout_ms = rs_preferences_timeout_ms (self->preferences) } };
}

static void
connect_to_first (RsFindDialog *self)
{
  g_autofree char *port = rs_port_chooser_dup_port (self->port);
  RsPipelineSetup setup = describe_port (self, port, self->first.protocol, self->first.baud);
  GtkWidget *window = GTK_WIDGET (gtk_window_get_transient_for (GTK_WINDOW (self)));
  g_autoptr (GError) error = NULL;

  if (!rs_document_capture (self->document, &setup, &error)) {
    show_state (self, error->message, RS_SEVERITY_ERROR);
    return;
  }
  rs_preferences_set_text (self->preferences, PORT_KEY, port);
  gtk_widget_activate_action (window, "view.address", "i", self->first.address);
  rs_document_tell (self->document, RS_SEVERITY_NONE, "%s.", self->found->str);
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
on_news (const RsNews *news, gpointer user_data)
{
  RsFindDialog *self = user_data;

  if (news->kind == RS_NEWS_PROGRESS) {
    gtk_progress_bar_set_fraction (self->progress, (double) news->part / news->whole);
    gtk_progress_bar_set_text (self->progress, news->text);
  } else if (news->kind == RS_NEWS_FOUND) {
    g_autofree char *what = rs_candidate_describe (&news->display);

    g_string_append_printf (self->found, "%s%s", self->first.protocol ? "; " : "Found ", what);
    if (!self->first.protocol)
      self->first = news->display;
    show_state (self, self->found->str, RS_SEVERITY_NONE);
  } else if (news->kind == RS_NEWS_DONE || news->kind == RS_NEWS_FAILED) {
    close_connection (self);
    if (self->first.protocol)
      connect_to_first (self);
    else
      show_state (self, news->text, RS_SEVERITY_ERROR);
  }
}

static gboolean
search (RsFindDialog *self, const char *port, GError **error)
{
  const char *addresses = gtk_editable_get_text (self->addresses);
  RsProbeOptions wanted = { rs_document_protocols (self->document),
                            .with_dialects = gtk_check_button_get_active (self->dialects) };

  rs_protocol_chooser_fill (self->protocol, wanted.protocols, "Any protocol");
  wanted.protocol = rs_protocol_chooser_get (self->protocol);
  if (*addresses && !rs_addresses_parse (&wanted.addresses, addresses, wanted.protocol, error))
    return FALSE;

  RsPipelineSetup setup = describe_port (self, port, wanted.protocol, 0);

  self->mailbox = rs_mailbox_new (on_news, self);
  self->connection = rs_connection_open (&setup, NULL, NULL, self->mailbox, error);
  if (self->connection)
    rs_connection_add_job (self->connection,
                           (RsJob){ SEARCH_JOB, .probe = g_memdup2 (&wanted, sizeof wanted) });
  return self->connection != NULL;
}

static void
on_go (RsFindDialog *self)
{
  g_autofree char *port = rs_port_chooser_dup_port (self->port);
  g_autoptr (GError) error = NULL;

  if (self->connection) {
    rs_connection_cancel_job (self->connection, SEARCH_JOB);
    return;
  }
  self->first = (RsCandidate){ NULL };
  g_string_truncate (self->found, 0);
  gtk_progress_bar_set_fraction (self->progress, 0);
  gtk_progress_bar_set_text (self->progress, "Connecting…");
  if (port && !search (self, port, &error))
    close_connection (self);
  show_state (self, !port ? "Choose a port." : error ? error->message : NULL, RS_SEVERITY_ERROR);
}

static void
show_dialects (RsFindDialog *self)
{
  gtk_widget_set_sensitive (GTK_WIDGET (self->dialects), rs_protocol_chooser_get (self->protocol) != NULL);
}

static void
rs_find_dialog_dispose (GObject *object)
{
  close_connection (RS_FIND_DIALOG (object));
  G_OBJECT_CLASS (rs_find_dialog_parent_class)->dispose (object);
}

static void
rs_find_dialog_finalize (GObject *object)
{
  g_string_free (RS_FIND_DIALOG (object)->found, TRUE);
  G_OBJECT_CLASS (rs_find_dialog_parent_class)->finalize (object);
}

static void
rs_find_dialog_class_init (RsFindDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rs_find_dialog_dispose;
  G_OBJECT_CLASS (class)->finalize = rs_find_dialog_finalize;
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  g_type_ensure (RS_TYPE_PORT_CHOOSER);
  g_type_ensure (RS_TYPE_PROTOCOL_CHOOSER);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("dialogs/find-dialog"));
  gtk_widget_class_bind_template_child (widget_class, RsFindDialog, go);
  gtk_widget_class_bind_template_child (widget_class, RsFindDialog, wishes);
  gtk_widget_class_bind_template_child (widget_class, RsFindDialog, port);
  gtk_widget_class_bind_template_child (widget_class, RsFindDialog, protocol);
  gtk_widget_class_bind_template_child (widget_class, RsFindDialog, dialects);
  gtk_widget_class_bind_template_child (widget_class, RsFindDialog, addresses);
  gtk_widget_class_bind_template_child (widget_class, RsFindDialog, progress);
  gtk_widget_class_bind_template_child (widget_class, RsFindDialog, outcome);
  gtk_widget_class_bind_template_callback (widget_class, on_go);
  gtk_widget_class_bind_template_callback (widget_class, show_dialects);
}

static void
rs_find_dialog_init (RsFindDialog *self)
{
  self->found = g_string_new (NULL);
  gtk_widget_init_template (GTK_WIDGET (self));
  /* The queries end with the dialog, whoever may still hold it. */
  g_signal_connect (self, "unmap", G_CALLBACK (close_connection), NULL);
}

RsFindDialog *
rs_find_dialog_new (GtkWindow *parent, RsDocument *document, RsPreferences *preferences, const char *port,
                    const RsRemedy *remedy)
{
  RsFindDialog *self = g_object_new (RS_TYPE_FIND_DIALOG, "transient-for", parent, NULL);
  const RsProtocols *protocols = rs_document_protocols (document);
  g_autofree char *last_port = rs_preferences_text (preferences, PORT_KEY, "");
  g_autofree char *address = g_strdup_printf ("%d", remedy->address);
  gboolean knows_address = remedy->protocol && remedy->address != RS_NO_ADDRESS &&
                           remedy->address != remedy->protocol->address.broadcast;

  self->document = document;
  self->preferences = preferences;
  rs_port_chooser_set_port (self->port, port ? port : last_port);
  rs_port_chooser_offer_simulator (self->port,
                                   remedy->protocol ? remedy->protocol : rs_usual_protocol (protocols));
  rs_protocol_chooser_fill (self->protocol, protocols, "Any protocol");
  rs_protocol_chooser_set (self->protocol, remedy->protocol);
  gtk_check_button_set_active (self->dialects, remedy->kind == RS_REMEDY_DIALECTS);
  gtk_editable_set_text (self->addresses, remedy->kind == RS_REMEDY_ADDRESSES ? "1-32"
                                          : knows_address                     ? address
                                                                              : "");
  show_dialects (self);
  return self;
}
