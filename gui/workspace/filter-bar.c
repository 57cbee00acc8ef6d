#include "gui/workspace/filter-bar.h"

#include "analysis/filter/filter.h"
#include "gui/model/records/completion.h"
#include "gui/model/records/plain-filter.h"
#include "gui/model/wording.h"
#include "gui/widgets/widgets.h"

#define WORDS_MAX 10

struct _RsFilterBar {
  GtkBox parent;
  GtkEntry *entry;
  GtkPopover *popover;
  GtkListBox *words;
  GtkLabel *mistake;

  RsDocument *document;
  gsize word_start;
  gboolean is_quiet; /* the text is not being typed */
};

G_DEFINE_FINAL_TYPE (RsFilterBar, rs_filter_bar, GTK_TYPE_BOX)

static const char *
typed (RsFilterBar *self)
{
  return gtk_editable_get_text (GTK_EDITABLE (self->entry));
}

static void
hide_popover (RsFilterBar *self)
{
  gtk_popover_popdown (self->popover);
}

/* Shows the words or, with none to offer, the mistake. Both may be NULL. */
static void
show_popover (RsFilterBar *self, char **words, const GError *mistake)
{
  gboolean has_words = words && *words;

  rs_list_box_clear (self->words);
  for (; words && *words; words++)
    gtk_list_box_append (self->words, rs_label_new (*words, NULL));
  gtk_widget_set_visible (GTK_WIDGET (self->words), has_words);
  rs_label_say (self->mistake, mistake && !has_words ? mistake->message : NULL);
  if ((has_words || mistake) && gtk_widget_get_mapped (GTK_WIDGET (self)))
    rs_popup_at (self->popover, GTK_WIDGET (self->entry), 0,
                 gtk_widget_get_height (GTK_WIDGET (self->entry)));
  else
    hide_popover (self);
}

static void
on_changed (RsFilterBar *self)
{
  const char *text = typed (self);
  const RsProtocols *protocols = rs_document_protocols (self->document);
  g_autoptr (GError) error = NULL;
  g_autofree char *meant = rs_filter_from_plain_words (protocols, text);
  g_autoptr (RsFilter) filter = rs_filter_new (protocols, meant, &error);
  g_autofree char *tooltip = error                       ? rs_window_wording (error->message)
                             : g_str_equal (meant, text) ? NULL
                                                         : g_strdup (meant);

  rs_set_css_class (self->entry, "valid", filter && *text);
  rs_set_css_class (self->entry, "invalid", !filter);
  gtk_accessible_update_state (GTK_ACCESSIBLE (self->entry), GTK_ACCESSIBLE_STATE_INVALID,
                               filter ? GTK_ACCESSIBLE_INVALID_FALSE : GTK_ACCESSIBLE_INVALID_TRUE, -1);
  gtk_widget_set_tooltip_text (GTK_WIDGET (self->entry), tooltip);
  gtk_entry_set_icon_from_icon_name (self->entry, GTK_ENTRY_ICON_SECONDARY,
                                     *text ? "edit-clear-symbolic" : NULL);
  if (self->is_quiet)
    return;

  g_auto (GStrv) words = *text ? rs_complete_filter (protocols, text, WORDS_MAX, &self->word_start) : NULL;

  show_popover (self, words, error);
}

static void
on_activate (RsFilterBar *self)
{
  g_autofree char *meant = rs_filter_from_plain_words (rs_document_protocols (self->document), typed (self));
  g_autoptr (GError) error = NULL;

  if (!rs_rows_set_filter (rs_document_rows (self->document), meant, &error))
    gtk_editable_set_position (GTK_EDITABLE (self->entry), error->code - 1);
  show_popover (self, NULL, error);
}

static void
set_text (RsFilterBar *self, const char *text)
{
  self->is_quiet = TRUE;
  gtk_editable_set_text (GTK_EDITABLE (self->entry), text);
  gtk_editable_set_position (GTK_EDITABLE (self->entry), -1);
  self->is_quiet = FALSE;
}

void
rs_filter_bar_apply (RsFilterBar *self, const char *text)
{
  set_text (self, text);
  on_activate (self);
}

static void
on_icon (RsFilterBar *self, GtkEntryIconPosition icon)
{
  if (icon == GTK_ENTRY_ICON_SECONDARY)
    rs_filter_bar_apply (self, "");
  else
    on_activate (self);
}

static void
on_word_clicked (RsFilterBar *self, GtkListBoxRow *row)
{
  g_autofree char *text = g_strdup_printf ("%.*s%s ", (int) self->word_start, typed (self),
                                           gtk_label_get_text (GTK_LABEL (gtk_list_box_row_get_child (row))));

  set_text (self, text);
  hide_popover (self);
}

static void
step_through_words (RsFilterBar *self, int step)
{
  GtkListBoxRow *row = gtk_list_box_get_selected_row (self->words);

  row = gtk_list_box_get_row_at_index (self->words, row ? gtk_list_box_row_get_index (row) + step : 0);
  if (row)
    gtk_list_box_select_row (self->words, row);
}

static gboolean
on_key (RsFilterBar *self, guint keyval)
{
  gboolean is_open = gtk_widget_get_visible (GTK_WIDGET (self->popover));
  GtkListBoxRow *first = is_open ? gtk_list_box_get_row_at_index (self->words, 0) : NULL;
  GtkListBoxRow *chosen = first ? gtk_list_box_get_selected_row (self->words) : NULL;

  if (keyval == GDK_KEY_Escape && is_open)
    hide_popover (self);
  else if (keyval == GDK_KEY_Escape)
    rs_filter_bar_apply (self, "");
  else if (first && (keyval == GDK_KEY_Down || keyval == GDK_KEY_Up))
    step_through_words (self, keyval == GDK_KEY_Down ? 1 : -1);
  else if ((first && keyval == GDK_KEY_Tab) ||
           (chosen && (keyval == GDK_KEY_Return || keyval == GDK_KEY_KP_Enter)))
    on_word_clicked (self, chosen ? chosen : first);
  else
    return FALSE;
  return TRUE;
}

void
rs_filter_bar_focus (RsFilterBar *self)
{
  gtk_widget_grab_focus (GTK_WIDGET (self->entry));
}

/* The rows drop a filter whose names are gone. */
static void
on_protocols (RsFilterBar *self)
{
  if (!*rs_rows_filter (rs_document_rows (self->document)))
    set_text (self, "");
}

void
rs_filter_bar_bind (RsFilterBar *self, RsDocument *document)
{
  self->document = document;
  RS_WATCH (document, "protocols", on_protocols, self);
}

static void
rs_filter_bar_class_init (RsFilterBarClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("workspace/filter-bar"));
  gtk_widget_class_bind_template_child (widget_class, RsFilterBar, entry);
  gtk_widget_class_bind_template_child (widget_class, RsFilterBar, popover);
  gtk_widget_class_bind_template_child (widget_class, RsFilterBar, words);
  gtk_widget_class_bind_template_child (widget_class, RsFilterBar, mistake);
  gtk_widget_class_bind_template_callback (widget_class, on_changed);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
  gtk_widget_class_bind_template_callback (widget_class, on_icon);
  gtk_widget_class_bind_template_callback (widget_class, on_key);
  gtk_widget_class_bind_template_callback (widget_class, hide_popover);
  gtk_widget_class_bind_template_callback (widget_class, on_word_clicked);
}

static void
rs_filter_bar_init (RsFilterBar *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}
