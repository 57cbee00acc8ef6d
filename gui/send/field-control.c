#include "gui/send/field-control.h"

#include "dissectors/field.h"
#include "dissectors/words.h"
#include "gui/widgets/choices.h"
#include "gui/widgets/widgets.h"

#define WORD_MAX 64
#define NAMES_IN_TOOLTIP 8
#define CHOICES_MAX 1024
#define LEFT_OUT "(left out)"
/* A range with names besides is listed whole if it is no longer than this. */
#define LISTED_RANGE_MAX 300

static gint64
first_value (const RsField *field)
{
  gint64 value = field->flags & RS_FIELD_OPTIONAL ? field->usual : field->initial;

  if (rs_field_allows (field, value))
    return value;
  return field->flags & RS_FIELD_RANGED || !field->names ? field->min : field->names[0].value;
}

/* Text is given as it stands on the wire, with no escapes. */
static char *
first_word (const RsField *field)
{
  char buffer[WORD_MAX];
  RsText text = RS_TEXT_ON (buffer);
  RsWire initial = { 0 };

  if (field->type == RS_FIELD_NUMBER) {
    rs_field_add_word (field, first_value (field), &text);
    return g_strdup (buffer);
  }
  if (!field->initial_text)
    return g_strnfill (field->min * (field->type == RS_FIELD_BYTES ? 2 : 1), '0');
  rs_words_unescape (field->initial_text, &initial);
  return g_utf8_make_valid ((const char *) initial.data, (gssize) initial.len);
}

static GtkWidget *
list_new (const RsField *field)
{
  GtkStringList *words = gtk_string_list_new (NULL);

  if (field->flags & RS_FIELD_TRAILING)
    gtk_string_list_append (words, LEFT_OUT);
  for (const RsValueName *name = field->names; name->name; name++)
    if (rs_field_is_first_name (field, name))
      gtk_string_list_append (words, name->name);
  for (gint64 value = field->min; field->flags & RS_FIELD_RANGED && value <= field->max; value++) {
    char buffer[WORD_MAX];
    RsText text = RS_TEXT_ON (buffer);

    rs_field_add_word (field, value, &text);
    if (!rs_field_find_name (field, value))
      gtk_string_list_append (words, buffer);
  }

  return gtk_drop_down_new (G_LIST_MODEL (words), NULL);
}

static GtkWidget *
number_new (const RsField *field)
{
  GtkWidget *number = gtk_spin_button_new_with_range (
      rs_field_real (field, field->min), rs_field_real (field, field->max), rs_field_real (field, 1));

  rs_spin_keep_text (GTK_SPIN_BUTTON (number), 0, NULL);
  gtk_spin_button_set_digits (GTK_SPIN_BUTTON (number), field->decimals);
  return number;
}

GtkWidget *
rs_field_control_new (const RsField *field, void (*changed) (GtkWidget *control))
{
  gboolean has_steps = field->type == RS_FIELD_NUMBER && !(field->coding.flags & RS_CODING_FLOAT);
  gboolean ranged = field->flags & RS_FIELD_RANGED, trails = field->flags & RS_FIELD_TRAILING;
  char choices[CHOICES_MAX];
  RsText choices_text = RS_TEXT_ON (choices);
  GtkWidget *control;

  rs_field_add_choices (field, NAMES_IN_TOOLTIP, &choices_text);
  if (has_steps && ranged && !field->names && !field->style && !trails)
    control = number_new (field);
  else if (has_steps && field->names && (!ranged || field->max - field->min <= LISTED_RANGE_MAX))
    control = list_new (field);
  else
    control = g_object_new (GTK_TYPE_ENTRY, "placeholder-text", choices, NULL);
  g_object_set_data (G_OBJECT (control), "field", (gpointer) field);
  rs_field_control_set_word (control, NULL);
  g_signal_connect (control, GTK_IS_DROP_DOWN (control) ? "notify::selected" : "changed",
                    G_CALLBACK (changed), NULL);
  gtk_widget_set_tooltip_text (control, choices);
  gtk_widget_set_hexpand (control, TRUE);
  rs_set_accessible_label (control, field->name);
  return control;
}

static char *
quote (const char *word)
{
  gsize size = 4 * strlen (word) + 1;
  g_autofree char *escaped = g_malloc (size);
  RsText text = rs_text_on (escaped, size);

  rs_text_add_escaped (&text, rs_bytes_of_string (word));
  return g_strconcat ("\"", escaped, "\"", NULL);
}

char *
rs_field_control_dup_word (GtkWidget *control)
{
  const RsField *field = g_object_get_data (G_OBJECT (control), "field");
  /* A number's text, since its value lags until the focus leaves, and a mnemonic sends before that. */
  const char *word = GTK_IS_DROP_DOWN (control) ? rs_choice_text (GTK_DROP_DOWN (control))
                                                : gtk_editable_get_text (GTK_EDITABLE (control));

  if (!*word || (GTK_IS_DROP_DOWN (control) && g_str_equal (word, LEFT_OUT)))
    return NULL;
  if (field->type == RS_FIELD_TEXT)
    return quote (word);

  GString *bare = g_string_new (word);

  /* People write bytes with spaces between them. */
  if (field->type == RS_FIELD_BYTES)
    g_string_replace (bare, " ", "", 0);
  return g_strstrip (g_string_free (bare, FALSE));
}

static char *
unquote (const char *word)
{
  gsize len = strlen (word);
  g_autofree char *inner = len > 1 && *word == '"' ? g_strndup (word + 1, len - 2) : g_strdup (word);
  RsWire text = { 0 };

  rs_words_unescape (inner, &text);
  return g_utf8_make_valid ((const char *) text.data, (gssize) text.len);
}

gboolean
rs_field_control_set_word (GtkWidget *control, const char *word)
{
  const RsField *field = g_object_get_data (G_OBJECT (control), "field");
  gboolean is_left_out = !word && field->flags & RS_FIELD_TRAILING;
  g_autofree char *shown = is_left_out ? g_strdup (GTK_IS_DROP_DOWN (control) ? LEFT_OUT : "")
                           : !word     ? first_word (field)
                           : field->type == RS_FIELD_TEXT ? unquote (word)
                                                          : g_strdup (word);

  if (GTK_IS_DROP_DOWN (control))
    return rs_choice_select (GTK_DROP_DOWN (control), shown);
  if (GTK_IS_SPIN_BUTTON (control))
    gtk_spin_button_set_value (GTK_SPIN_BUTTON (control), g_ascii_strtod (shown, NULL));
  if (!g_str_equal (shown, gtk_editable_get_text (GTK_EDITABLE (control))))
    gtk_editable_set_text (GTK_EDITABLE (control), shown);
  return TRUE;
}
