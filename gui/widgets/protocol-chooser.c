#include "gui/widgets/protocol-chooser.h"

#include "gui/widgets/widgets.h"

struct _RsProtocolChooser {
  GtkBox parent;
  GtkMenuButton *button;
  GtkLabel *name;
  GtkEditable *query;
  GtkListBox *choices;

  const RsProtocols *protocols;
  const char *none;
  const RsProtocol *chosen;
};

G_DEFINE_FINAL_TYPE (RsProtocolChooser, rs_protocol_chooser, GTK_TYPE_BOX)

static const char *
group_of (const RsProtocol *protocol)
{
  return protocol->file ? "Your own" : protocol->maker ? protocol->maker : "Other makers";
}

static int
place_of_group (const RsProtocol *protocol)
{
  return protocol->file ? 0 : protocol->maker ? 1 : 2;
}

static int
compare_protocols (const void *a, const void *b)
{
  const RsProtocol *first = *(const RsProtocol *const *) a, *second = *(const RsProtocol *const *) b;
  int order = place_of_group (first) - place_of_group (second);

  order = order ? order : g_ascii_strcasecmp (group_of (first), group_of (second));
  return order ? order : strcmp (first->name, second->name);
}

static gboolean
matches (const RsProtocol *protocol, const char *query)
{
  g_autofree char *about = g_strjoin (" ", protocol->name, protocol->title, protocol->maker, NULL);

  return g_str_match_string (query, about, TRUE);
}

static void
add_row (RsProtocolChooser *self, const RsProtocol *protocol, GtkWidget *child)
{
  GObject *row = g_object_new (GTK_TYPE_LIST_BOX_ROW, "child", child, NULL);

  g_object_set_data (row, "protocol", (gpointer) protocol);
  gtk_list_box_append (self->choices, GTK_WIDGET (row));
}

static const RsProtocol *
protocol_of (GtkListBoxRow *row)
{
  return row ? g_object_get_data (G_OBJECT (row), "protocol") : NULL;
}

static void
head_group (GtkListBoxRow *row, GtkListBoxRow *before, gpointer user_data)
{
  const RsProtocol *protocol = protocol_of (row), *above = protocol_of (before);

  if (protocol && (!above || !g_str_equal (group_of (protocol), group_of (above))))
    gtk_list_box_row_set_header (row, rs_label_new (group_of (protocol), "maker"));
}

static void
refill (RsProtocolChooser *self)
{
  const char *query = gtk_editable_get_text (self->query);
  g_autofree const RsProtocol **sorted =
      g_memdup2 (self->protocols->items, self->protocols->count * sizeof (gpointer));

  qsort (sorted, self->protocols->count, sizeof (gpointer), compare_protocols);
  rs_list_box_clear (self->choices);
  if (!*query)
    add_row (self, NULL, rs_label_new (self->none, NULL));
  for (guint i = 0; i < self->protocols->count; i++)
    if (matches (sorted[i], query))
      add_row (self, sorted[i], rs_two_lines_new (sorted[i]->name, sorted[i]->title));
}

static void
on_show (RsProtocolChooser *self)
{
  gtk_editable_set_text (self->query, "");
  refill (self);
}

static void
close_list (RsProtocolChooser *self)
{
  gtk_menu_button_popdown (self->button);
}

static void
choose (RsProtocolChooser *self, GtkListBoxRow *row)
{
  close_list (self);
  rs_protocol_chooser_set (self, protocol_of (row));
  g_signal_emit_by_name (self, "chosen");
}

/* The one whose name was typed, or else the first that is listed. */
static void
choose_first (RsProtocolChooser *self)
{
  GtkListBoxRow *best = gtk_list_box_get_row_at_index (self->choices, 0), *row;

  for (int i = 0; (row = gtk_list_box_get_row_at_index (self->choices, i)); i++)
    if (protocol_of (row) && g_str_equal (protocol_of (row)->name, gtk_editable_get_text (self->query)))
      best = row;
  if (best)
    choose (self, best);
}

void
rs_protocol_chooser_set (RsProtocolChooser *self, const RsProtocol *protocol)
{
  self->chosen = protocol ? rs_protocols_find (self->protocols, protocol->name, NULL) : NULL;
  gtk_label_set_text (self->name, self->chosen ? self->chosen->name : self->none);
}

const RsProtocol *
rs_protocol_chooser_get (RsProtocolChooser *self)
{
  return self->chosen;
}

void
rs_protocol_chooser_fill (RsProtocolChooser *self, const RsProtocols *protocols, const char *none)
{
  self->protocols = protocols;
  self->none = none;
  rs_protocol_chooser_set (self, self->chosen);
}

static gboolean
mnemonic_activate (GtkWidget *widget, gboolean cycles)
{
  gtk_menu_button_popup (RS_PROTOCOL_CHOOSER (widget)->button);
  return TRUE;
}

static void
rs_protocol_chooser_class_init (RsProtocolChooserClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  widget_class->mnemonic_activate = mnemonic_activate;
  g_signal_new ("chosen", RS_TYPE_PROTOCOL_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("widgets/protocol-chooser"));
  gtk_widget_class_bind_template_child (widget_class, RsProtocolChooser, button);
  gtk_widget_class_bind_template_child (widget_class, RsProtocolChooser, name);
  gtk_widget_class_bind_template_child (widget_class, RsProtocolChooser, query);
  gtk_widget_class_bind_template_child (widget_class, RsProtocolChooser, choices);
  gtk_widget_class_bind_template_callback (widget_class, on_show);
  gtk_widget_class_bind_template_callback (widget_class, refill);
  gtk_widget_class_bind_template_callback (widget_class, choose);
  gtk_widget_class_bind_template_callback (widget_class, choose_first);
  gtk_widget_class_bind_template_callback (widget_class, close_list);
}

static void
rs_protocol_chooser_init (RsProtocolChooser *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
  /* The button would centre its name and its arrow. */
  gtk_widget_set_halign (gtk_widget_get_parent (GTK_WIDGET (self->name)), GTK_ALIGN_FILL);
  gtk_list_box_set_header_func (self->choices, head_group, NULL, NULL);
}
