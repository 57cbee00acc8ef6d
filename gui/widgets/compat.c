#include "gui/widgets/compat.h"

typedef struct {
  GtkWidget *asker;
  GtkWindow *parent;
  RsChosenFunc func;
  gboolean saves;
} Choice;

static void
finish_choice (Choice *choice, GFile *file)
{
  g_autofree char *path = file ? g_file_get_path (file) : NULL;

  if (gtk_widget_get_visible (GTK_WIDGET (choice->parent)))
    choice->func (choice->asker, path);
  g_object_unref (choice->parent);
  g_free (choice);
}

#if GTK_CHECK_VERSION(4, 10, 0)

static void
on_chosen (GObject *dialog, GAsyncResult *result, gpointer user_data)
{
  Choice *choice = user_data;
  g_autoptr (GFile) file = choice->saves
                               ? gtk_file_dialog_save_finish (GTK_FILE_DIALOG (dialog), result, NULL)
                               : gtk_file_dialog_open_finish (GTK_FILE_DIALOG (dialog), result, NULL);

  finish_choice (choice, file);
}

static void
show_chooser (Choice *choice, const char *title, const char *suggestion)
{
  g_autoptr (GtkFileDialog) dialog = gtk_file_dialog_new ();

  gtk_file_dialog_set_title (dialog, title);
  if (choice->saves) {
    gtk_file_dialog_set_initial_name (dialog, suggestion);
    gtk_file_dialog_save (dialog, choice->parent, NULL, on_chosen, choice);
  } else {
    gtk_file_dialog_open (dialog, choice->parent, NULL, on_chosen, choice);
  }
}

GdkRGBA
rs_text_color (GtkWidget *widget)
{
  GdkRGBA color;

  gtk_widget_get_color (widget, &color);
  return color;
}

#else

static void
on_chosen (GtkNativeDialog *dialog, int response, gpointer user_data)
{
  g_autoptr (GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file (GTK_FILE_CHOOSER (dialog)) : NULL;

  g_object_unref (dialog);
  finish_choice (user_data, file);
}

static void
show_chooser (Choice *choice, const char *title, const char *suggestion)
{
  GtkFileChooserNative *dialog = gtk_file_chooser_native_new (
      title, choice->parent, choice->saves ? GTK_FILE_CHOOSER_ACTION_SAVE : GTK_FILE_CHOOSER_ACTION_OPEN,
      NULL, NULL);

  if (choice->saves)
    gtk_file_chooser_set_current_name (GTK_FILE_CHOOSER (dialog), suggestion);
  g_signal_connect (dialog, "response", G_CALLBACK (on_chosen), choice);
  gtk_native_dialog_set_modal (GTK_NATIVE_DIALOG (dialog), TRUE);
  gtk_native_dialog_show (GTK_NATIVE_DIALOG (dialog));
}

GdkRGBA
rs_text_color (GtkWidget *widget)
{
  GdkRGBA color;

  gtk_style_context_get_color (gtk_widget_get_style_context (widget), &color);
  return color;
}

#endif

void
rs_choose_file (GtkWidget *asker, const char *title, const char *suggestion, RsChosenFunc func)
{
  Choice *choice = g_new (Choice, 1);

  *choice =
      (Choice){ asker, g_object_ref (GTK_WINDOW (gtk_widget_get_root (asker))), func, suggestion != NULL };
  show_chooser (choice, title, suggestion);
}

void
rs_scroll_to_row (GtkWidget *view, guint position)
{
#if GTK_CHECK_VERSION(4, 12, 0)
  if (GTK_IS_COLUMN_VIEW (view))
    gtk_column_view_scroll_to (GTK_COLUMN_VIEW (view), position, NULL, GTK_LIST_SCROLL_NONE, NULL);
  else
    gtk_list_view_scroll_to (GTK_LIST_VIEW (view), position, GTK_LIST_SCROLL_NONE, NULL);
#else
  GtkWidget *list = GTK_IS_LIST_VIEW (view) ? view : gtk_widget_get_first_child (view);

  while (!GTK_IS_LIST_VIEW (list))
    list = gtk_widget_get_next_sibling (list);
  gtk_widget_activate_action (list, "list.scroll-to-item", "u", position);
#endif
}
