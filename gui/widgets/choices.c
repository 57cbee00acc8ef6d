#include "gui/widgets/choices.h"

#include "capture/settings.h"

const char *
rs_choice_text (GtkDropDown *choice)
{
  GtkStringObject *item = gtk_drop_down_get_selected_item (choice);

  return item ? gtk_string_object_get_string (item) : "";
}

gboolean
rs_choice_select (GtkDropDown *choice, const char *text)
{
  GtkStringList *list = GTK_STRING_LIST (gtk_drop_down_get_model (choice));

  for (guint i = 0; i < g_list_model_get_n_items (G_LIST_MODEL (list)); i++) {
    if (g_str_equal (text, gtk_string_list_get_string (list, i))) {
      gtk_drop_down_set_selected (choice, i);
      return TRUE;
    }
  }
  return FALSE;
}

void
rs_choice_select_or_add (GtkDropDown *choice, const char *text)
{
  if (!rs_choice_select (choice, text)) {
    gtk_string_list_append (GTK_STRING_LIST (gtk_drop_down_get_model (choice)), text);
    rs_choice_select (choice, text);
  }
}

void
rs_baud_choice_fill (GtkDropDown *choice)
{
  static const char *const rates[] = { RS_OFFERED_BAUDS, NULL };
  g_autoptr (GtkStringList) list = gtk_string_list_new (rates);

  gtk_drop_down_set_model (choice, G_LIST_MODEL (list));
  rs_baud_choice_set (choice, RS_USUAL_BAUD);
}

guint
rs_baud_choice_get (GtkDropDown *choice)
{
  return g_ascii_strtoull (rs_choice_text (choice), NULL, 10);
}

void
rs_baud_choice_set (GtkDropDown *choice, guint baud)
{
  g_autofree char *text = g_strdup_printf ("%u", baud);

  if (baud)
    rs_choice_select_or_add (choice, text);
}
