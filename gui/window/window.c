#include "gui/window/window-private.h"

#include "gui/widgets/choices.h"
#include "gui/widgets/focus-keeper.h"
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
  g_action_group_activate_action (G_ACTION_GROUP (self), "save-settings", NULL);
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
show_live_facts (RsWindow *self)
{
  const RsLiveFacts *live = rs_document_live_facts (self->document);

  self->is_syncing = TRUE;
  rs_baud_choice_set (self->live_baud, live->baud);
  self->is_syncing = FALSE;
  gtk_widget_set_visible (GTK_WIDGET (self->live_baud), live->baud != 0);
  if (live->display_port) {
    g_free (self->display_port);
    self->display_port = g_strdup (live->display_port);
  }
}

static void
on_live_baud (RsWindow *self)
{
  if (self->document && !self->is_syncing)
    rs_document_set_baud (self->document, rs_baud_choice_get (self->live_baud));
}

static void
on_document_changed (RsWindow *self)
{
  gboolean is_empty = rs_document_state (self->document) == RS_DOCUMENT_EMPTY;
  GtkWidget *page = is_empty ? GTK_WIDGET (self->start_page) : GTK_WIDGET (self->workspace);

  if (page != gtk_stack_get_visible_child (self->pages)) {
    gtk_stack_set_visible_child (self->pages, page);
    if (!is_empty)
      rs_workspace_take_focus (self->workspace);
  }
  show_title (self);
  show_live_facts (self);
  list_as_recent (self);
  rs_window_update_actions (self);
}

static void
on_library_changed (RsWindow *self)
{
  rs_banner_clear (self->banner);
  rs_document_set_protocols (self->document, rs_library_protocols (self->library));
}

static void
on_descriptions_skipped (RsWindow *self, const char *lines)
{
  rs_document_tell (self->document, RS_SEVERITY_WARNING, "%s", lines);
}

/* The first monitor's size, where that is less. */
static int
fit_screen (int size, gboolean is_width)
{
  g_autoptr (GdkMonitor) monitor =
      g_list_model_get_item (gdk_display_get_monitors (gdk_display_get_default ()), 0);
  GdkRectangle screen = { .width = size, .height = size };

  if (monitor)
    gdk_monitor_get_geometry (monitor, &screen);
  return MIN (size, is_width ? screen.width : screen.height);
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
  rs_source_clear (&self->next);
  g_free (self->last_listed);
  g_free (self->display_port);
  g_free (self->learning);
  g_free (self->export_path);
  G_OBJECT_CLASS (rs_window_parent_class)->finalize (object);
}

static void
rs_window_class_init (RsWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = rs_window_finalize;
  /* Not one of the application's shortcuts, which would come before an entry's own. */
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_v, GDK_CONTROL_MASK, "win.paste", NULL);
  g_type_ensure (RS_TYPE_BANNER);
  g_type_ensure (RS_TYPE_START_PAGE);
  g_type_ensure (RS_TYPE_WORKSPACE);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("window/window"));
  gtk_widget_class_bind_template_child (widget_class, RsWindow, live_baud);
  gtk_widget_class_bind_template_child (widget_class, RsWindow, capture_button);
  gtk_widget_class_bind_template_child (widget_class, RsWindow, stop_button);
  gtk_widget_class_bind_template_child (widget_class, RsWindow, export_button);
  gtk_widget_class_bind_template_child (widget_class, RsWindow, banner);
  gtk_widget_class_bind_template_child (widget_class, RsWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, RsWindow, start_page);
  gtk_widget_class_bind_template_child (widget_class, RsWindow, workspace);
  gtk_widget_class_bind_template_callback (widget_class, on_close_request);
  gtk_widget_class_bind_template_callback (widget_class, on_live_baud);
}

static void
rs_window_init (RsWindow *self)
{
  GtkDropTarget *target = gtk_drop_target_new (G_TYPE_FILE, GDK_ACTION_COPY);

  gtk_widget_init_template (GTK_WIDGET (self));
  rs_baud_choice_fill (self->live_baud);
  rs_keep_focus_out_of_closed_menus (GTK_WINDOW (self));
  rs_window_add_actions (self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "view", rs_workspace_actions (self->workspace));
  RS_WATCH (target, "drop", on_drop, self);
  gtk_event_controller_set_propagation_phase (GTK_EVENT_CONTROLLER (target), GTK_PHASE_CAPTURE);
  gtk_widget_add_controller (GTK_WIDGET (self), GTK_EVENT_CONTROLLER (target));
}

RsWindow *
rs_window_new (GtkApplication *application, RsLibrary *library, RsPreferences *preferences)
{
  RsWindow *self = g_object_new (
      RS_TYPE_WINDOW, "application", application, "default-width",
      rs_preferences_number (preferences, GROUP, "width", fit_screen (1366, TRUE), 400, G_MAXINT16),
      "default-height",
      rs_preferences_number (preferences, GROUP, "height", fit_screen (740, FALSE), 300, G_MAXINT16),
      "maximized", rs_preferences_number (preferences, GROUP, "maximized", FALSE, FALSE, TRUE), NULL);

  self->library = library;
  self->document = rs_document_new (rs_library_protocols (library));
  self->preferences = preferences;
  rs_start_page_bind (self->start_page, preferences);
  rs_workspace_bind (self->workspace, self->document, preferences);
  RS_WATCH (self->document, "changed", on_document_changed, self);
  RS_WATCH (self->document, "concluded", on_document_changed, self);
  RS_WATCH (self->document, "message", on_message, self);
  RS_WATCH (library, "changed", on_library_changed, self);
  RS_WATCH (library, "skipped", on_descriptions_skipped, self);
  on_document_changed (self);
  return self;
}
