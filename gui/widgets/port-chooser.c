#include "gui/widgets/port-chooser.h"

#include "capture/devices.h"
#include "gui/widgets/widgets.h"

#define LIST_WIDTH 320

struct _RsPortChooser {
  GtkBox parent;
  GtkEntry *entry;
  GtkPopover *popover;
  GtkListBox *list;

  char *root;
  GFileMonitor *monitor;
  const RsProtocol *simulated;
};

G_DEFINE_FINAL_TYPE (RsPortChooser, rs_port_chooser, GTK_TYPE_BOX)

/* `port` is what goes into the entry; NULL for a row that only tells. */
static void
add_row (RsPortChooser *self, const char *port, const char *title, const char *description)
{
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", rs_two_lines_new (title, description),
                                 "activatable", port != NULL, "width-request", LIST_WIDTH, NULL);

  g_object_set_data_full (G_OBJECT (row), "port", g_strdup (port), g_free);
  gtk_list_box_append (self->list, row);
}

static void
refresh (RsPortChooser *self)
{
  g_autoptr (GPtrArray) devices = rs_devices_list (self->root);

  rs_list_box_clear (self->list);
  for (guint i = 0; i < devices->len; i++) {
    const RsDevice *device = devices->pdata[i];
    g_autofree char *description = g_strconcat (*device->description ? device->description : device->driver,
                                                device->allowed ? "" : " (you may not open it)", NULL);

    add_row (self, device->path, device->path, description);
  }
  if (!devices->len)
    add_row (self, NULL, "No serial port found", "Plug in an adapter, and it appears here");
  add_row (self, "tcp:", "tcp:HOST:PORT", "A display's LAN port, or a serial server");
  add_row (self, "rfc2217:", "rfc2217:HOST:PORT", "A serial server whose baud can be set from here");
  if (self->simulated) {
    g_autofree char *port = g_strconcat ("sim:", self->simulated->name, NULL);

    add_row (self, port, port, "A simulated display");
  } else {
    add_row (self, "listen:", "listen:PORT", "Wait for a controller to connect");
    add_row (self, "pty:", "pty:PATH", "A new port for controller software to open");
  }
}

static void
on_devices_changed (RsPortChooser *self, GFile *file, GFile *other, GFileMonitorEvent event)
{
  gboolean is_plugging = event == G_FILE_MONITOR_EVENT_CREATED || event == G_FILE_MONITOR_EVENT_DELETED ||
                         event == G_FILE_MONITOR_EVENT_ATTRIBUTE_CHANGED;

  if (is_plugging && gtk_widget_get_visible (GTK_WIDGET (self->popover)))
    refresh (self);
}

static void
on_row_activated (RsPortChooser *self, GtkListBoxRow *row)
{
  rs_port_chooser_set_port (self, g_object_get_data (G_OBJECT (row), "port"));
  gtk_popover_popdown (self->popover);
  rs_port_chooser_focus (self);
}

static void
on_typed (RsPortChooser *self)
{
  g_signal_emit_by_name (self, "changed");
}

char *
rs_port_chooser_dup_port (RsPortChooser *self)
{
  g_autofree char *port = g_strstrip (g_strdup (gtk_editable_get_text (GTK_EDITABLE (self->entry))));

  return *port ? g_steal_pointer (&port) : NULL;
}

void
rs_port_chooser_set_port (RsPortChooser *self, const char *port)
{
  gtk_editable_set_text (GTK_EDITABLE (self->entry), port);
}

void
rs_port_chooser_set_label (RsPortChooser *self, const char *label)
{
  rs_set_accessible_label (self->entry, label);
}

void
rs_port_chooser_offer_simulator (RsPortChooser *self, const RsProtocol *protocol)
{
  self->simulated = protocol;
}

void
rs_port_chooser_focus (RsPortChooser *self)
{
  gtk_entry_grab_focus_without_selecting (self->entry);
  gtk_editable_set_position (GTK_EDITABLE (self->entry), -1);
}

void
rs_port_chooser_set_root (RsPortChooser *self, const char *root)
{
  g_autoptr (GFile) folder = g_file_new_build_filename (root, "dev", NULL);

  g_free (self->root);
  self->root = g_strdup (root);
  g_clear_object (&self->monitor);
  self->monitor = g_file_monitor_directory (folder, G_FILE_MONITOR_NONE, NULL, NULL);
  if (self->monitor)
    RS_WATCH (self->monitor, "changed", on_devices_changed, self);
}

static void
rs_port_chooser_finalize (GObject *object)
{
  RsPortChooser *self = RS_PORT_CHOOSER (object);

  g_clear_object (&self->monitor);
  g_free (self->root);
  G_OBJECT_CLASS (rs_port_chooser_parent_class)->finalize (object);
}

static void
rs_port_chooser_class_init (RsPortChooserClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = rs_port_chooser_finalize;
  g_signal_new ("changed", RS_TYPE_PORT_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("widgets/port-chooser"));
  gtk_widget_class_bind_template_child (widget_class, RsPortChooser, entry);
  gtk_widget_class_bind_template_child (widget_class, RsPortChooser, popover);
  gtk_widget_class_bind_template_child (widget_class, RsPortChooser, list);
  gtk_widget_class_bind_template_callback (widget_class, refresh);
  gtk_widget_class_bind_template_callback (widget_class, on_row_activated);
}

static void
rs_port_chooser_init (RsPortChooser *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  RS_WATCH (self->entry, "changed", on_typed, self);
  gtk_entry_set_activates_default (self->entry, TRUE);
  rs_port_chooser_set_root (self, "/");
}
