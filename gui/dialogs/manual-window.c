#include "gui/dialogs/manual-window.h"

#include "gui/widgets/widgets.h"

struct _RsManualWindow {
  GtkWindow parent;
  GtkListBox *pages;
  GtkScrolledWindow *scroller;
  GtkLabel *text;

  GKeyFile *manual; /* a group for each page, with its title and its markup */
  char **names;
};

G_DEFINE_FINAL_TYPE (RsManualWindow, rs_manual_window, GTK_TYPE_WINDOW)

static void
on_page (RsManualWindow *self, GtkListBoxRow *row)
{
  if (!row)
    return;

  g_autofree char *markup =
      g_key_file_get_string (self->manual, self->names[gtk_list_box_row_get_index (row)], "markup", NULL);

  gtk_label_set_markup (self->text, markup);
  gtk_adjustment_set_value (gtk_scrolled_window_get_vadjustment (self->scroller), 0);
}

static void
on_link (GtkWidget *label, const char *name)
{
  RsManualWindow *self = RS_MANUAL_WINDOW (gtk_widget_get_root (label));

  for (int i = 0; self && self->names[i]; i++)
    if (g_str_equal (name, self->names[i]))
      gtk_list_box_select_row (self->pages, gtk_list_box_get_row_at_index (self->pages, i));
}

static void
rs_manual_window_finalize (GObject *object)
{
  RsManualWindow *self = RS_MANUAL_WINDOW (object);

  g_key_file_unref (self->manual);
  g_strfreev (self->names);
  G_OBJECT_CLASS (rs_manual_window_parent_class)->finalize (object);
}

static void
rs_manual_window_class_init (RsManualWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = rs_manual_window_finalize;
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("dialogs/manual-window"));
  gtk_widget_class_bind_template_child (widget_class, RsManualWindow, pages);
  gtk_widget_class_bind_template_child (widget_class, RsManualWindow, scroller);
  gtk_widget_class_bind_template_child (widget_class, RsManualWindow, text);
  gtk_widget_class_bind_template_callback (widget_class, on_page);
}

static void
rs_manual_window_init (RsManualWindow *self)
{
  g_autoptr (GBytes) bytes =
      g_resources_lookup_data ("/rsview/manual.ini", G_RESOURCE_LOOKUP_FLAGS_NONE, NULL);

  gtk_widget_init_template (GTK_WIDGET (self));
  self->manual = g_key_file_new ();
  g_key_file_load_from_bytes (self->manual, bytes, G_KEY_FILE_NONE, NULL);
  self->names = g_key_file_get_groups (self->manual, NULL);
  for (char **name = self->names; *name; name++) {
    g_autofree char *title = g_key_file_get_string (self->manual, *name, "title", NULL);

    gtk_list_box_append (self->pages, rs_label_new (title, NULL));
  }
  rs_label_follow_links (self->text, on_link);
  gtk_list_box_select_row (self->pages, gtk_list_box_get_row_at_index (self->pages, 0));
}

void
rs_manual_window_open (GtkWindow *parent)
{
  g_autoptr (GList) windows = gtk_window_list_toplevels ();
  GList *open = windows;

  while (open && !RS_IS_MANUAL_WINDOW (open->data))
    open = open->next;
  gtk_window_present (open ? open->data
                           : g_object_new (RS_TYPE_MANUAL_WINDOW, "transient-for", parent, NULL));
}
