#include "gui/widgets/focus-keeper.h"

static gboolean
check_focus (gpointer window)
{
  GtkWidget *focus = gtk_widget_get_visible (window) ? gtk_window_get_focus (window) : NULL;
  g_autoptr (GtkWidget) before = g_weak_ref_get (g_object_get_data (window, "focus-before-menu"));

  if (focus && !gtk_widget_get_visible (GTK_WIDGET (gtk_widget_get_native (focus))) &&
      !(before && gtk_widget_get_mapped (before) && gtk_widget_grab_focus (before)))
    gtk_window_set_focus (window, NULL);
  return G_SOURCE_REMOVE;
}

static void
on_focus (GtkWindow *window, GParamSpec *property, GWeakRef *before)
{
  GtkWidget *focus = gtk_window_get_focus (window);

  if (focus && GTK_IS_POPOVER (gtk_widget_get_native (focus)))
    g_idle_add_full (G_PRIORITY_HIGH, check_focus, g_object_ref (window), g_object_unref);
  else if (focus && !gtk_widget_get_ancestor (focus, GTK_TYPE_MENU_BUTTON))
    g_weak_ref_set (before, focus);
}

static void
free_weak_ref (gpointer ref)
{
  g_weak_ref_clear (ref);
  g_free (ref);
}

void
rs_keep_focus_out_of_closed_menus (GtkWindow *window)
{
  GWeakRef *before = g_new0 (GWeakRef, 1);

  g_object_set_data_full (G_OBJECT (window), "focus-before-menu", before, free_weak_ref);
  g_signal_connect (window, "notify::focus-widget", G_CALLBACK (on_focus), before);
}
