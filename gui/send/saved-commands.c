#include "gui/send/saved-commands.h"

#include "gui/widgets/widgets.h"

#define HEX "hex "
/* No description can have this name. */
#define NO_PROTOCOL "(none)"

struct _RsSavedCommands {
  GtkBox parent;
  GtkFlowBox *buttons;

  RsPreferences *preferences;
  const char *protocol;
};

G_DEFINE_FINAL_TYPE (RsSavedCommands, rs_saved_commands, GTK_TYPE_BOX)

static void refresh (RsSavedCommands *self);

static void
on_clicked (RsSavedCommands *self, GtkButton *button)
{
  const char *line = gtk_button_get_label (button);
  gboolean is_hex = g_str_has_prefix (line, HEX);

  g_signal_emit_by_name (self, "clicked", is_hex ? NULL : line, is_hex ? line + strlen (HEX) : NULL);
}

static void
toggle (RsSavedCommands *self, const char *line)
{
  rs_preferences_toggle_saved_command (self->preferences, self->protocol, line);
  refresh (self);
  gtk_widget_activate_action (GTK_WIDGET (self), "win.save-settings", NULL);
  g_signal_emit_by_name (self, "changed");
}

static void
on_right_click (RsSavedCommands *self, int presses, double x, double y, GtkEventController *gesture)
{
  toggle (self, gtk_button_get_label (GTK_BUTTON (gtk_event_controller_get_widget (gesture))));
}

static void
add_button (RsSavedCommands *self, const char *line)
{
  g_autofree char *tooltip = g_strdup_printf ("Send %s. A right click removes this button.", line);
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "label", line, "tooltip-text", tooltip, NULL);
  GtkEventController *gesture = g_object_new (GTK_TYPE_GESTURE_CLICK, "button", GDK_BUTTON_SECONDARY, NULL);

  g_object_set (gtk_button_get_child (GTK_BUTTON (button)), "ellipsize", PANGO_ELLIPSIZE_END, "width-chars",
                12, "max-width-chars", 18, NULL);
  RS_WATCH (button, "clicked", on_clicked, self);
  RS_WATCH (gesture, "released", on_right_click, self);
  gtk_widget_add_controller (button, gesture);
  gtk_flow_box_append (self->buttons,
                       g_object_new (GTK_TYPE_FLOW_BOX_CHILD, "child", button, "focusable", FALSE, NULL));
}

static void
refresh (RsSavedCommands *self)
{
  g_auto (GStrv) lines = rs_preferences_saved_commands (self->preferences, self->protocol);

  for (GtkFlowBoxChild *child; (child = gtk_flow_box_get_child_at_index (self->buttons, 0));)
    gtk_flow_box_remove (self->buttons, GTK_WIDGET (child));
  for (char **line = lines; *line; line++)
    add_button (self, *line);
  gtk_widget_set_visible (GTK_WIDGET (self), *lines != NULL);
}

gboolean
rs_saved_commands_has (RsSavedCommands *self, const RsOutgoing *outgoing)
{
  g_auto (GStrv) lines = rs_preferences_saved_commands (self->preferences, self->protocol);
  g_autofree char *line = *lines ? rs_outgoing_line (outgoing) : NULL;

  return line && g_strv_contains ((const char *const *) lines, line);
}

void
rs_saved_commands_toggle (RsSavedCommands *self, const RsOutgoing *outgoing)
{
  g_autofree char *line = rs_outgoing_line (outgoing);

  toggle (self, line);
}

void
rs_saved_commands_set_protocol (RsSavedCommands *self, const RsProtocol *protocol)
{
  self->protocol = protocol ? protocol->name : NO_PROTOCOL;
  refresh (self);
}

void
rs_saved_commands_bind (RsSavedCommands *self, RsPreferences *preferences)
{
  self->preferences = preferences;
}

static void
rs_saved_commands_class_init (RsSavedCommandsClass *class)
{
  g_signal_new ("changed", RS_TYPE_SAVED_COMMANDS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new ("clicked", RS_TYPE_SAVED_COMMANDS, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                G_TYPE_STRING, G_TYPE_STRING);
}

static void
rs_saved_commands_init (RsSavedCommands *self)
{
  self->buttons = g_object_new (GTK_TYPE_FLOW_BOX, "selection-mode", GTK_SELECTION_NONE, "hexpand", TRUE,
                                "homogeneous", TRUE, NULL);
  rs_set_accessible_label (self->buttons, "Saved commands");
  gtk_box_append (GTK_BOX (self), GTK_WIDGET (self->buttons));
}
