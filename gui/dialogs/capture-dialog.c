#include "gui/dialogs/capture-dialog.h"

#include "gui/model/library.h"
#include "gui/widgets/choices.h"
#include "gui/widgets/port-chooser.h"
#include "gui/widgets/protocol-chooser.h"
#include "gui/widgets/widgets.h"
#include "inject/ports.h"
#include "inject/simulator.h"

#define GROUP "capture"

typedef struct {
  const char *key, *title, *description;
  RsLiveMode mode;
  const char *ports[2]; /* their labels; the simulator has none */
} Way;

static const Way ways[] = {
  { "tap",
    "Tap both wires",
    "Listen through a Y-cable, with an adapter on each wire or on one. Sends nothing.",
    RS_LIVE_TAP,
    { "TX port", "RX port" } },
  { "one-line",
    "Tap one line",
    "Listen to one line that carries both directions. Sends nothing.",
    RS_LIVE_ONE_LINE,
    { "Port" } },
  { "proxy",
    "Proxy",
    "Stand between the controller and the display, and pass everything on.",
    RS_LIVE_PROXY,
    { "Controller", "Display" } },
  { "direct",
    "Direct connection",
    "Be the controller, and send commands to a display.",
    RS_LIVE_CONTROLLER,
    { "Display" } },
  { "simulator", "Simulator", "Send commands to a simulated display. Needs no hardware.",
    RS_LIVE_CONTROLLER },
};

struct _RsCaptureDialog {
  GtkWindow parent;
  GtkListBox *modes;
  GtkLabel *port_label, *second_label, *problem;
  RsPortChooser *port, *second_port;
  RsProtocolChooser *protocol;
  GtkDropDown *baud, *line, *fault;
  GtkWidget *baud_label, *fault_label;
  GtkCheckButton *find_baud;
  GtkSpinButton *timeout;

  RsDocument *document;
  RsPreferences *preferences;
  const Way *way;
  gboolean is_protocol_chosen; /* in this dialog */
};

G_DEFINE_FINAL_TYPE (RsCaptureDialog, rs_capture_dialog, GTK_TYPE_WINDOW)

static char *
port_key (const Way *way, int index)
{
  return g_strdup_printf ("%s-port-%d", way->key, index + 1);
}

static const RsProtocol *
protocol_or_first (RsCaptureDialog *self)
{
  const RsProtocol *protocol = rs_protocol_chooser_get (self->protocol);

  return protocol ? protocol : rs_usual_protocol (rs_document_protocols (self->document));
}

static void
offer_simulator (RsCaptureDialog *self)
{
  const RsProtocol *protocol = protocol_or_first (self);

  rs_port_chooser_offer_simulator (self->port, self->way->mode == RS_LIVE_CONTROLLER ? protocol : NULL);
  rs_port_chooser_offer_simulator (self->second_port, self->way->mode == RS_LIVE_PROXY ? protocol : NULL);
}

/* The simulator has none, and nor has a protocol that runs only over a network. */
static gboolean
has_serial_line (RsCaptureDialog *self)
{
  return self->way->ports[0] && protocol_or_first (self)->baud;
}

static void
show_serial_line (RsCaptureDialog *self)
{
  gboolean shown = has_serial_line (self);

  gtk_widget_set_visible (self->baud_label, shown);
  gtk_widget_set_visible (GTK_WIDGET (self->baud), shown);
  gtk_widget_set_visible (GTK_WIDGET (self->line), shown);
}

static void
on_protocol (RsCaptureDialog *self)
{
  rs_baud_choice_set (self->baud, protocol_or_first (self)->baud);
  rs_choice_select_or_add (self->line, protocol_or_first (self)->line_format);
  show_serial_line (self);
  offer_simulator (self);
}

static void
on_protocol_chosen (RsCaptureDialog *self)
{
  self->is_protocol_chosen = TRUE;
  on_protocol (self);
}

/* The last protocol and rate belong to the last kind of capture. Another kind has another display. */
static void
recall_protocol (RsCaptureDialog *self)
{
  g_autofree char *mode = rs_preferences_text (self->preferences, GROUP, "mode", "");
  g_autofree char *name = rs_preferences_text (self->preferences, GROUP, "protocol", "");
  g_autofree char *line = rs_preferences_text (self->preferences, GROUP, "line", "");
  gboolean is_last = g_str_equal (mode, self->way->key);

  rs_protocol_chooser_set (self->protocol,
                           is_last ? rs_protocols_find (rs_document_protocols (self->document), name, NULL)
                                   : NULL);
  on_protocol (self);
  if (is_last) {
    rs_choice_select (self->line, line);
    rs_baud_choice_set (self->baud,
                        rs_preferences_number (self->preferences, GROUP, "baud", 0, 1, RS_BAUD_MAX));
  }
}

static void
show_port (RsCaptureDialog *self, int index, GtkLabel *label, RsPortChooser *chooser)
{
  const char *title = self->way->ports[index];
  g_autofree char *key = port_key (self->way, index);
  g_autofree char *port = rs_preferences_text (self->preferences, GROUP, key, "");

  rs_label_show (label, title);
  gtk_widget_set_visible (GTK_WIDGET (chooser), title != NULL);
  rs_port_chooser_set_port (chooser, title ? port : "");
  if (title)
    rs_port_chooser_set_label (chooser, title);
}

static void
on_mode (RsCaptureDialog *self, GtkListBoxRow *row)
{
  if (!row)
    return;
  self->way = &ways[gtk_list_box_row_get_index (row)];

  gboolean simulates = !self->way->ports[0];

  if (!self->is_protocol_chosen)
    recall_protocol (self);
  show_port (self, 0, self->port_label, self->port);
  show_port (self, 1, self->second_label, self->second_port);
  offer_simulator (self);
  show_serial_line (self);
  gtk_widget_set_visible (GTK_WIDGET (self->find_baud), self->way->mode <= RS_LIVE_ONE_LINE);
  gtk_widget_set_visible (self->fault_label, simulates);
  gtk_widget_set_visible (GTK_WIDGET (self->fault), simulates);
  rs_label_show (self->problem, NULL);
}

static char *
simulator_port (RsCaptureDialog *self)
{
  guint fault = gtk_drop_down_get_selected (self->fault);

  return g_strconcat ("sim:", protocol_or_first (self)->name, fault ? ",fault=" : NULL,
                      fault ? rs_faults[fault - 1].name : NULL, NULL);
}

static const char *
find_missing_port (const RsPipelineSetup *setup)
{
  if (setup->mode == RS_LIVE_TAP)
    return setup->port || setup->second_port ? NULL : "Choose a port for TX, for RX, or for both.";
  if (setup->mode == RS_LIVE_PROXY)
    return setup->port && setup->second_port ? NULL
                                             : "Choose a port for the controller and one for the display.";
  return setup->port ? NULL : "Choose a port.";
}

static void
remember (RsCaptureDialog *self, const RsPipelineSetup *setup)
{
  const char *ports[] = { setup->port, setup->second_port };
  const RsProtocol *protocol = rs_protocol_chooser_get (self->protocol);

  for (int i = 0; i < 2 && self->way->ports[i]; i++) {
    g_autofree char *key = port_key (self->way, i);

    rs_preferences_set_text (self->preferences, GROUP, key, ports[i] ? ports[i] : "");
  }
  rs_preferences_set_timeout_ms (self->preferences, setup->stated.timeout_ms);
  rs_preferences_set_text (self->preferences, GROUP, "mode", self->way->key);
  rs_preferences_set_text (self->preferences, GROUP, "protocol", protocol ? protocol->name : "");
  rs_preferences_set_text (self->preferences, GROUP, "line", rs_choice_text (self->line));
  rs_preferences_set_number (self->preferences, GROUP, "baud", (int) rs_baud_choice_get (self->baud));
}

static void
on_start (RsCaptureDialog *self)
{
  double timeout_ms;

  if (!rs_spin_read (self->timeout, &timeout_ms)) {
    rs_label_show (self->problem,
                   "Enter a timeout of up to " G_STRINGIFY (RS_LONGEST_TIMEOUT_MS) " ms, or leave it empty.");
    return;
  }

  gboolean simulates = !self->way->ports[0];
  g_autofree char *port = simulates ? simulator_port (self) : rs_port_chooser_dup_port (self->port);
  g_autofree char *second_port = rs_port_chooser_dup_port (self->second_port);
  g_autoptr (GError) error = NULL;
  RsPipelineSetup setup = {
    .mode = self->way->mode,
    .port = port,
    .second_port = second_port,
    .stated = { .protocol = rs_protocol_chooser_get (self->protocol),
                .baud = has_serial_line (self) ? rs_baud_choice_get (self->baud) : 0,
                .timeout_ms = (guint) timeout_ms },
    .find_baud = self->way->mode <= RS_LIVE_ONE_LINE && gtk_check_button_get_active (self->find_baud),
  };
  const char *missing = find_missing_port (&setup);

  if (!missing && !setup.stated.protocol && setup.mode == RS_LIVE_CONTROLLER)
    setup.stated.protocol = rs_any_port_protocol (rs_document_protocols (self->document), port, NULL);
  if (has_serial_line (self))
    rs_line_format_parse (rs_choice_text (self->line), &setup.stated.line);
  if (missing || !rs_document_capture (self->document, &setup, &error)) {
    rs_label_say (self->problem, missing ? missing : error->message);
    return;
  }
  remember (self, &setup);
  gtk_window_destroy (GTK_WINDOW (self));
}

static void
select_way (RsCaptureDialog *self, const char *key)
{
  int index = G_N_ELEMENTS (ways) - 1;

  while (index > 0 && !g_str_equal (ways[index].key, key))
    index--;

  GtkListBoxRow *row = gtk_list_box_get_row_at_index (self->modes, index);

  gtk_list_box_select_row (self->modes, row);
  gtk_window_set_focus (GTK_WINDOW (self), GTK_WIDGET (row));
}

static void
restore (RsCaptureDialog *self)
{
  g_autofree char *mode = rs_preferences_text (self->preferences, GROUP, "mode", "");

  select_way (self, mode);
  gtk_spin_button_set_range (self->timeout, 0, RS_LONGEST_TIMEOUT_MS);
  gtk_spin_button_set_value (self->timeout, rs_preferences_timeout_ms (self->preferences));
}

static void
suggest (RsCaptureDialog *self, const RsRemedy *remedy)
{
  if (remedy->kind == RS_REMEDY_SIMULATE) {
    select_way (self, "proxy");
    rs_protocol_chooser_set (self->protocol, remedy->protocol);
    on_protocol_chosen (self);

    g_autofree char *port = simulator_port (self);

    rs_port_chooser_set_port (self->second_port, port);
  } else if (remedy->kind != RS_REMEDY_NONE) {
    /* The others are about a tap. */
    select_way (self, self->way->mode == RS_LIVE_ONE_LINE ? "one-line" : "tap");
    rs_baud_choice_set (self->baud, remedy->baud);
    gtk_check_button_set_active (self->find_baud, remedy->kind == RS_REMEDY_FIND_BAUD);
  }
}

static void
rs_capture_dialog_class_init (RsCaptureDialogClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  g_type_ensure (RS_TYPE_PORT_CHOOSER);
  g_type_ensure (RS_TYPE_PROTOCOL_CHOOSER);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("dialogs/capture-dialog"));
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, modes);
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, port_label);
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, port);
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, second_label);
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, second_port);
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, protocol);
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, baud_label);
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, baud);
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, line);
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, find_baud);
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, fault_label);
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, fault);
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, timeout);
  gtk_widget_class_bind_template_child (widget_class, RsCaptureDialog, problem);
  gtk_widget_class_bind_template_callback (widget_class, on_start);
  gtk_widget_class_bind_template_callback (widget_class, on_mode);
  gtk_widget_class_bind_template_callback (widget_class, on_protocol_chosen);
}

static void
rs_capture_dialog_init (RsCaptureDialog *self)
{
  g_autoptr (GtkStringList) faults = gtk_string_list_new ((const char *const[]){ "None", NULL });

  self->way = ways;
  gtk_widget_init_template (GTK_WIDGET (self));
  for (gsize i = 0; i < G_N_ELEMENTS (ways); i++) {
    GtkWidget *lines = rs_two_lines_new (ways[i].title, ways[i].description);

    /* The dialog would keep room for the lines that wrapping might need. */
    gtk_label_set_wrap (GTK_LABEL (gtk_widget_get_last_child (lines)), FALSE);
    gtk_list_box_append (self->modes, lines);
  }
  for (RsFault fault = 0; fault < RS_N_FAULTS; fault++)
    gtk_string_list_append (faults, rs_faults[fault].name);
  gtk_drop_down_set_model (self->fault, G_LIST_MODEL (faults));
  rs_baud_choice_fill (self->baud);
  rs_spin_keep_text (self->timeout, 0, "as the protocol says");
}

RsCaptureDialog *
rs_capture_dialog_new (GtkWindow *parent, RsDocument *document, RsPreferences *preferences,
                       const RsRemedy *remedy)
{
  RsCaptureDialog *self = g_object_new (RS_TYPE_CAPTURE_DIALOG, "transient-for", parent, NULL);

  self->document = document;
  self->preferences = preferences;
  rs_protocol_chooser_fill (self->protocol, rs_document_protocols (document), "Detect");
  restore (self);
  suggest (self, remedy);
  return self;
}
