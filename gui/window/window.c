#include "gui/window/window-private.h"

#include "gui/widgets/widgets.h"

#define GROUP "window"

G_DEFINE_FINAL_TYPE (RsWindow, rs_window, GTK_TYPE_APPLICATION_WINDOW)

static void
show_title (RsWindow *self)
{
  RsDocument *document = self->document;
  g_autofree char *title = g_strdup_printf ("%s%s – rsview", rs_document_is_unsaved (document) ? "*" : "",
                                            rs_document_name (document));

  gtk_window_set_title (GTK_WINDOW (self),
                        rs_document_state (document) == RS_DOCUMENT_EMPTY ? "rsview" : title);
}

static void
save_preferences (RsWindow *self)
{
  g_autoptr (GError) error = NULL;

  if (!rs_preferences_save (self->preferences, &error))
    rs_document_tell (self->document, RS_SEVERITY_NOTE, "The settings will not be remembered: %s",
                      error->message);
}

/* A file is listed once it has been read, or saved. */
static void
list_as_recent (RsWindow *self)
{
  const char *path = rs_document_file (self->document);

  if (!path || rs_document_state (self->document) != RS_DOCUMENT_READY ||
      !g_strcmp0 (path, self->last_listed))
    return;
  g_free (self->last_listed);
  self->last_listed = g_strdup (path);
  rs_preferences_add_recent_file (self->preferences, path);
  save_preferences (self);
}

static void
on_document_changed (RsWindow *self)
{
  gboolean is_empty = rs_document_state (self->document) == RS_DOCUMENT_EMPTY;

  gtk_stack_set_visible_child (self->pages,
                               is_empty ? GTK_WIDGET (self->start_page) : GTK_WIDGET (self->workspace));
  show_title (self);
  list_as_recent (self);
  rs_window_update_actions (self);
}

static void
on_message (RsWindow *self, RsSeverity severity, const char *text)
{
  rs_banner_show (self->banner, severity, text);
}

static gboolean
on_drop (RsWindow *self, const GValue *value)
{
  const char *path = g_file_peek_path (g_value_get_object (value));

  if (path)
    gtk_widget_activate_action (GTK_WIDGET (self), "win.open-path", "^ay", path);
  else
    rs_document_tell (self->document, RS_SEVERITY_ERROR,
                      "That file is not on this machine; copy it here first.");
  return path != NULL;
}

static gboolean
on_close_request (RsWindow *self)
{
  int width, height;

  if (!rs_window_may_leave (self, "window.close", NULL))
    return TRUE;
  gtk_window_get_default_size (GTK_WINDOW (self), &width, &height);
  rs_preferences_set_number (self->preferences, GROUP, "width", width);
  rs_preferences_set_number (self->preferences, GROUP, "height", height);
  rs_preferences_set_number (self->preferences, GROUP, "maximized",
                             gtk_window_is_maximized (GTK_WINDOW (self)));
  rs_workspace_remember (self->workspace, self->preferences);
  save_preferences (self);
  rs_document_close (self->document);
  return FALSE;
}

RsDocument *
rs_window_document (RsWindow *self)
{
  return self->document;
}

static void
rs_window_finalize (GObject *object)
{
  RsWindow *self = RS_WINDOW (object);

  g_clear_object (&self->document);
  g_clear_pointer (&self->waiting_parameter, g_variant_unref);
  g_free (self->last_listed);
  g_free (self->export_path);
  G_OBJECT_CLASS (rs_window_parent_class)->finalize (object);
}

static void
rs_window_class_init (RsWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = rs_window_finalize;
  g_type_ensure (RS_TYPE_BANNER);
  g_type_ensure (RS_TYPE_START_PAGE);
  g_type_ensure (RS_TYPE_WORKSPACE);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("window/window"));
  gtk_widget_class_bind_template_child (widget_class, RsWindow, capture_button);
  gtk_widget_class_bind_template_child (widget_class, RsWindow, stop_button);
  gtk_widget_class_bind_template_child (widget_class, RsWindow, export_button);
  gtk_widget_class_bind_template_child (widget_class, RsWindow, banner);
  gtk_widget_class_bind_template_child (widget_class, RsWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, RsWindow, start_page);
  gtk_widget_class_bind_template_child (widget_class, RsWindow, workspace);
  gtk_widget_class_bind_template_callback (widget_class, on_close_request);
}

static void
rs_window_init (RsWindow *self)
{
  GtkDropTarget *target = gtk_drop_target_new (G_TYPE_FILE, GDK_ACTION_COPY);

  gtk_widget_init_template (GTK_WIDGET (self));
  rs_window_add_actions (self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "view", rs_workspace_actions (self->workspace));
  RS_WATCH (target, "drop", on_drop, self);
  gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (target), GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (target));
}

RsWindow *
rs_window_new (GtkApplication *application, const RsProtocols *protocols, RsPreferences *preferences)
{
  RsWindow *self = g_object_new (
      RS_TYPE_WINDOW, "application", application, "default-width",
      rs_preferences_number (preferences, GROUP, "width", 1366, 400, G_MAXINT16), "default-height",
      rs_preferences_number (preferences, GROUP, "height", 740, 300, G_MAXINT16), "maximized",
      rs_preferences_number (preferences, GROUP, "maximized", FALSE, FALSE, TRUE), NULL);

  self->document = rs_document_new (protocols);
  self->preferences = preferences;
  rs_start_page_bind (self->start_page, preferences);
  rs_workspace_bind (self->workspace, self->document, preferences);
  RS_WATCH (self->document, "changed", on_document_changed, self);
  RS_WATCH (self->document, "concluded", on_document_changed, self);
  RS_WATCH (self->document, "message", on_message, self);
  on_document_changed (self);
  return self;
}
