#include "gui/window/application.h"

struct _RsApplication {
  GtkApplication parent;
  RsLibrary *library;
  RsPreferences *preferences;
  GString *warning; /* for the first window */
};

G_DEFINE_FINAL_TYPE (RsApplication, rs_application, GTK_TYPE_APPLICATION)

/* Wireshark's, where it has one. */
static const struct {
  const char *action;
  const char *keys[3];
} shortcuts[] = {
  { "app.quit", { "<Control>q" } },
  { "win.open", { "<Control>o" } },
  { "win.export::pcap", { "<Control>s", "<Control><Shift>s" } },
  { "win.reload", { "<Control>r" } },
  { "win.close-capture", { "<Control>w" } },
  { "win.capture", { "<Control>k" } },
  { "win.find", { "<Control><Shift>k" } },
  { "win.manual", { "F1" } },
  { "win.toggle-capture", { "<Control>e" } },
  { "view.focus-filter", { "<Control>slash", "<Control>f" } },
  { "view.focus-go-to", { "<Control>g" } },
  { "view.next-problem", { "<Control>n" } },
  { "view.previous-problem", { "<Control>b" } },
  { "view.partner", { "<Control>period", "<Control>comma" } },
  { "view.next", { "<Control>Down", "F8" } },
  { "view.previous", { "<Control>Up", "F7" } },
  { "view.first", { "<Control>Home" } },
  { "view.last", { "<Control>End" } },
  { "view.time::clock", { "<Control><Alt>2" } },
  { "view.time::relative", { "<Control><Alt>4" } },
  { "view.side-panel", { "F9" } },
  { "view.panel(0)", { "<Alt>1" } },
  { "view.panel(1)", { "<Alt>2" } },
  { "view.panel(2)", { "<Alt>3" } },
  { "view.panel(3)", { "<Alt>4" } },
};

static void
set_theme (GSimpleAction *action, GVariant *state, gpointer user_data)
{
  RsApplication *self = user_data;
  const char *theme = g_variant_get_string (state, NULL);
  gboolean dark = g_str_equal (theme, "dark"), light = g_str_equal (theme, "light");
  GtkSettings *settings = gtk_settings_get_default ();

  /* GTK's own theme is the one that is sure to come in both shades. */
  if (dark || light) {
    g_object_set (settings, "gtk-theme-name", "Default", "gtk-application-prefer-dark-theme", dark, NULL);
  } else {
    theme = "system";
    gtk_settings_reset_property (settings, "gtk-theme-name");
    gtk_settings_reset_property (settings, "gtk-application-prefer-dark-theme");
  }
  g_simple_action_set_state (action, g_variant_new_string (theme));
  rs_preferences_set_text (self->preferences, "window", "theme", theme);
}

static void
show_about (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  gtk_show_about_dialog (gtk_application_get_active_window (user_data), "program-name", "rsview", "version",
                         RS_VERSION, "logo-icon-name", "rsview", "license-type", GTK_LICENSE_MIT_X11,
                         "comments", "Decodes the RS-232 line between a controller and a display", NULL);
}

static void
quit (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  g_autoptr (GList) windows = g_list_copy (gtk_application_get_windows (user_data));

  for (GList *window = windows; window; window = window->next)
    gtk_window_close (window->data);
}

static void
rs_application_startup (GApplication *application)
{
  static const GActionEntry actions[] = {
    { "theme", NULL, "s", "'system'", set_theme },
    { "about", show_about },
    { "quit", quit },
  };
  RsApplication *self = RS_APPLICATION (application);
  g_autoptr (GError) error = NULL;

  G_APPLICATION_CLASS (rs_application_parent_class)->startup (application);
  self->preferences = rs_preferences_load (&error);
  if (error)
    g_string_append_printf (self->warning, "%s%s", self->warning->len ? "\n" : "", error->message);
  g_action_map_add_action_entries (G_ACTION_MAP (self), actions, G_N_ELEMENTS (actions), self);
  for (gsize i = 0; i < G_N_ELEMENTS (shortcuts); i++)
    gtk_application_set_accels_for_action (GTK_APPLICATION (self), shortcuts[i].action, shortcuts[i].keys);

  g_autoptr (GtkCssProvider) style = gtk_css_provider_new ();
  g_autofree char *theme = rs_preferences_text (self->preferences, "window", "theme", "system");

  gtk_css_provider_load_from_resource (style, "/rsview/style.css");
  gtk_style_context_add_provider_for_display (gdk_display_get_default (), GTK_STYLE_PROVIDER (style),
                                              GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
  if (!g_str_equal (theme, "system"))
    g_action_group_change_action_state (G_ACTION_GROUP (self), "theme", g_variant_new_string (theme));
}

RsWindow *
rs_application_open_window (RsApplication *self)
{
  RsWindow *window = rs_window_new (GTK_APPLICATION (self), self->library, self->preferences);

  if (self->warning->len)
    rs_document_tell (rs_window_document (window), RS_SEVERITY_WARNING, "%s", self->warning->str);
  g_string_truncate (self->warning, 0);
  gtk_window_present (GTK_WINDOW (window));
  return window;
}

static void
rs_application_finalize (GObject *object)
{
  RsApplication *self = RS_APPLICATION (object);

  g_clear_pointer (&self->preferences, rs_preferences_free);
  g_object_unref (self->library);
  g_string_free (self->warning, TRUE);
  G_OBJECT_CLASS (rs_application_parent_class)->finalize (object);
}

static void
rs_application_class_init (RsApplicationClass *class)
{
  G_OBJECT_CLASS (class)->finalize = rs_application_finalize;
  G_APPLICATION_CLASS (class)->startup = rs_application_startup;
}

static void
rs_application_init (RsApplication *self)
{
}

RsApplication *
rs_application_new (RsLibrary *library, const char *warning)
{
  RsApplication *self = g_object_new (RS_TYPE_APPLICATION, "flags", G_APPLICATION_NON_UNIQUE,
                                      "resource-base-path", "/rsview", NULL);

  self->library = g_object_ref (library);
  self->warning = g_string_new (warning);
  return self;
}
