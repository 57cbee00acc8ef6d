#include "gui/window/start-page.h"

#include "gui/model/live/unsaved-file.h"
#include "gui/model/samples.h"
#include "gui/widgets/widgets.h"

#include <glib/gstdio.h>

#define LEFT_OVER_MAX 3

struct _RsStartPage {
  GtkBox parent;
  GtkBox *left_over, *ways;
  GtkListBox *recent, *samples;

  RsPreferences *preferences;
};

G_DEFINE_FINAL_TYPE (RsStartPage, rs_start_page, GTK_TYPE_BOX)

static void
set_path_action (gpointer widget, const char *action, const char *path)
{
  gtk_actionable_set_action_target_value (widget, g_variant_new_bytestring (path));
  gtk_actionable_set_action_name (widget, action);
}

static void
add_file (GtkListBox *list, const char *path, const char *title, const char *subtitle)
{
  GtkWidget *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", rs_two_lines_new (title, subtitle), NULL);

  set_path_action (row, "win.open-path", path);
  gtk_list_box_append (list, row);
}

static void
show_recent (RsStartPage *self)
{
  g_auto (GStrv) paths = rs_preferences_recent_files (self->preferences);

  rs_list_box_clear (self->recent);
  for (char **path = paths; *path; path++) {
    g_autofree char *shown = rs_text_shown (*path);
    g_autofree char *name = g_path_get_basename (shown);
    g_autofree char *folder = g_path_get_dirname (shown);

    add_file (self->recent, *path, name, folder);
  }
}

static void
add_left_over (RsStartPage *self, const char *path)
{
  GStatBuf info;
  g_autoptr (GDateTime) time =
      g_stat (path, &info) == 0 ? g_date_time_new_from_unix_local (info.st_mtime) : NULL;

  if (!time)
    return;

  g_autofree char *when = g_date_time_format (time, "%F %R");
  g_autofree char *size = g_format_size (info.st_size);
  g_autofree char *text = g_strdup_printf ("A capture of %s was never saved (%s).", when, size);
  GtkBox *card = g_object_new (GTK_TYPE_BOX, "spacing", 8, "css-classes",
                               (const char *[]){ "card", "on-warning", NULL }, NULL);
  GtkWidget *icon = gtk_image_new (), *label = rs_label_new (text, NULL);
  GtkWidget *recover = gtk_button_new_with_label ("Recover"), *delete = gtk_button_new_with_label ("Delete");

  rs_image_show_severity (GTK_IMAGE (icon), RS_SEVERITY_WARNING);
  gtk_widget_set_hexpand (label, TRUE);
  gtk_widget_add_css_class (recover, "suggested-action");
  set_path_action (recover, "win.recover", path);
  set_path_action (delete, "win.delete-left-over", path);
  gtk_box_append (card, icon);
  gtk_box_append (card, label);
  gtk_box_append (card, delete);
  gtk_box_append (card, recover);
  gtk_box_append (self->left_over, GTK_WIDGET (card));
}

void
rs_start_page_refresh (RsStartPage *self)
{
  g_auto (GStrv) left = rs_unsaved_file_list_left ();

  rs_box_clear (self->left_over);
  for (guint i = 0; left[i] && i < LEFT_OVER_MAX; i++)
    add_left_over (self, left[i]);
  gtk_widget_set_visible (GTK_WIDGET (self->left_over), left[0] != NULL);
  show_recent (self);
}

void
rs_start_page_bind (RsStartPage *self, RsPreferences *preferences)
{
  self->preferences = preferences;
}

static void
add_way (RsStartPage *self, const char *icon, const char *title, const char *subtitle, const char *action)
{
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 12));
  GtkWidget *button = g_object_new (GTK_TYPE_BUTTON, "child", line, "action-name", action, NULL);
  GtkWidget *texts = rs_two_lines_new (title, subtitle);

  gtk_widget_set_hexpand (texts, TRUE);
  gtk_widget_set_hexpand (button, FALSE);
  gtk_box_append (line, g_object_new (GTK_TYPE_IMAGE, "icon-name", icon, "pixel-size", 24, NULL));
  gtk_box_append (line, texts);
  gtk_widget_add_css_class (button, "way");
  rs_set_accessible_label (button, title);
  gtk_box_append (self->ways, button);
}

static void
rs_start_page_class_init (RsStartPageClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("window/start-page"));
  gtk_widget_class_bind_template_child (widget_class, RsStartPage, left_over);
  gtk_widget_class_bind_template_child (widget_class, RsStartPage, ways);
  gtk_widget_class_bind_template_child (widget_class, RsStartPage, recent);
  gtk_widget_class_bind_template_child (widget_class, RsStartPage, samples);
  gtk_widget_class_bind_template_callback (widget_class, rs_start_page_refresh);
}

static void
rs_start_page_init (RsStartPage *self)
{
  g_autoptr (GPtrArray) samples = rs_samples_list ();

  gtk_widget_init_template (GTK_WIDGET (self));
  add_way (self, "document-open-symbolic", "Open a file", "A capture or a log; or paste bytes with Ctrl+V",
           "win.open");
  add_way (self, "media-record-symbolic", "Start a capture",
           "Tap a cable, stand in between, or connect directly", "win.capture");
  add_way (self, "system-search-symbolic", "Find the display", "Try every protocol and rate, and connect",
           "win.find");
  add_way (self, "video-display-symbolic", "Try the simulator",
           "Send commands to a display, with no hardware", "win.simulate");
  for (guint i = 0; i < samples->len; i++) {
    const RsSample *sample = samples->pdata[i];
    g_autofree char *name = g_filename_display_basename (sample->path);

    add_file (self->samples, sample->path, sample->description, name);
  }
}
