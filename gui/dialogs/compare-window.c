#include "gui/dialogs/compare-window.h"

#include "capture/notation.h"
#include "gui/model/records/cells.h"
#include "gui/model/studies.h"
#include "gui/widgets/widgets.h"

enum { GOOD, BAD, N_SIDES };

struct _RsCompareWindow {
  GtkWindow parent;
  GtkWidget *exchange;
  GtkBox *differences;
  GtkGrid *pairs;
  GtkLabel *remarks;

  RsSource sources[N_SIDES];
  char *names[N_SIDES];
};

G_DEFINE_FINAL_TYPE (RsCompareWindow, rs_compare_window, GTK_TYPE_WINDOW)

static GtkLabel *
add_text (GtkBox *box, const char *css_class)
{
  GtkWidget *label = rs_label_new (NULL, css_class);

  g_object_set (label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  gtk_box_append (box, label);
  return GTK_LABEL (label);
}

/* `fix` may be NULL. */
static void
add_card (RsCompareWindow *self, const char *tint, const char *summary, const char *fix)
{
  GtkBox *card = g_object_new (GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 6,
                               "css-classes", (const char *[]){ "card", tint, NULL }, NULL);

  rs_label_say (add_text (card, "heading"), summary);
  rs_label_say (add_text (card, NULL), fix);
  gtk_box_append (self->differences, GTK_WIDGET (card));
}

static PangoAttrList *
mark_bytes (const gboolean *marks, gsize count)
{
  PangoAttrList *list = pango_attr_list_new ();

  pango_attr_list_insert (list, pango_attr_insert_hyphens_new (FALSE));
  for (guint i = 0; i < count; i++) {
    if (!marks[i])
      continue;

    PangoAttribute *looks[] = { pango_attr_background_new (0xF5F5, 0x3333, 0x3B3B),
                                pango_attr_background_alpha_new (0x5800),
                                pango_attr_weight_new (PANGO_WEIGHT_BOLD),
                                pango_attr_underline_new (PANGO_UNDERLINE_SINGLE) };

    for (gsize j = 0; j < G_N_ELEMENTS (looks); j++) {
      looks[j]->start_index = 3 * i;
      looks[j]->end_index = 3 * i + 2;
      pango_attr_list_insert (list, looks[j]);
    }
  }
  return list;
}

/* `command` may be NULL. */
static GtkWidget *
command_new (const RsSent *command, const gboolean *marks)
{
  GtkBox *box = GTK_BOX (gtk_box_new (GTK_ORIENTATION_VERTICAL, 2));
  char words[RS_CELL_MAX];
  RsText text = RS_TEXT_ON (words);

  if (!command) {
    rs_label_show (add_text (box, "dim-label"), "Nothing like it");
    return GTK_WIDGET (box);
  }

  const RsWire *wire = &command->sent.wire;
  g_autofree char *hex = rs_notation_format (RS_NOTATION_HEX, wire->data, wire->len);
  g_autoptr (PangoAttrList) looks = mark_bytes (marks, wire->len);

  rs_text_printf (&text, "#%" G_GUINT64_FORMAT "  ", command->sent.n);
  rs_sent_add_words (command, &text);
  rs_label_show (add_text (box, NULL), words);
  g_object_set (add_text (box, "code"), "label", hex, "attributes", looks, "selectable", TRUE, "can-focus",
                FALSE, NULL);
  return GTK_WIDGET (box);
}

static void
show_pairs (RsCompareWindow *self, const GArray *pairs)
{
  for (int side = GOOD; side < N_SIDES; side++) {
    g_autofree char *title = g_strconcat (side == GOOD ? "Works: " : "Fails: ", self->names[side], NULL);

    gtk_label_set_ellipsize (rs_grid_label (self->pairs, side, 0, title, "heading"), PANGO_ELLIPSIZE_MIDDLE);
  }
  for (guint i = 0; i < pairs->len; i++) {
    const RsPair *pair = &g_array_index (pairs, RsPair, i);
    const RsSent *commands[N_SIDES] = { pair->good, pair->bad.sent.wire.len ? &pair->bad : NULL };
    gboolean marks[N_SIDES][RS_FRAME_MAX] = { 0 };

    if (commands[GOOD] && commands[BAD])
      rs_bytes_difference (rs_wire_bytes (&commands[GOOD]->sent.wire),
                           rs_wire_bytes (&commands[BAD]->sent.wire), marks[GOOD], marks[BAD]);
    for (int side = GOOD; side < N_SIDES; side++)
      gtk_grid_attach (self->pairs, command_new (commands[side], marks[side]), side, (int) i + 1, 1, 1);
  }
  gtk_widget_set_visible (GTK_WIDGET (self->pairs), TRUE);
}

static void
show_comparison (RsCompareWindow *self, const RsComparison *comparison)
{
  g_autoptr (GString) remarks = g_string_new (NULL);

  for (guint i = 0; i < comparison->differences->len; i++) {
    const RsDifference *difference = comparison->differences->pdata[i];
    g_autofree char *fix = g_strconcat (difference->is_harmless ? "The display answers all the same. " : "",
                                        "Fix: ", difference->fix, NULL);

    add_card (self, difference->is_harmless ? "on-warning" : "on-error", difference->summary, fix);
  }
  if (!comparison->differences->len)
    add_card (self, "on-good", "No difference found that could make a command fail.", NULL);
  for (guint i = 0; i < comparison->remarks->len; i++)
    g_string_append_printf (remarks, "%s%s", i ? "\n" : "", (const char *) comparison->remarks->pdata[i]);
  rs_label_say (self->remarks, remarks->str);
  show_pairs (self, comparison->pairs);
}

static void
on_compared (GObject *object, GAsyncResult *result, gpointer user_data)
{
  RsCompareWindow *self = RS_COMPARE_WINDOW (object);
  g_autoptr (GError) error = NULL;
  RsCompared *compared = rs_compare_finish (result, &error);

  if (gtk_widget_get_visible (GTK_WIDGET (self))) {
    gtk_widget_set_sensitive (self->exchange, TRUE);
    rs_label_show (self->remarks, NULL);
    if (compared)
      show_comparison (self, compared->comparison);
    else
      add_card (self, "on-error", error->message, NULL);
  }
  g_clear_pointer (&compared, rs_compared_free);
}

static void
start (RsCompareWindow *self)
{
  rs_box_clear (self->differences);
  rs_grid_trim (self->pairs, 0);
  rs_label_show (self->remarks, "Reading both captures…");
  gtk_widget_set_sensitive (self->exchange, FALSE);
  rs_compare_async (&self->sources[GOOD], &self->sources[BAD], self, on_compared);
}

static void
on_exchange (RsCompareWindow *self)
{
  RsSource source = self->sources[GOOD];
  char *name = self->names[GOOD];

  self->sources[GOOD] = self->sources[BAD];
  self->names[GOOD] = self->names[BAD];
  self->sources[BAD] = source;
  self->names[BAD] = name;
  start (self);
}

static void
rs_compare_window_finalize (GObject *object)
{
  RsCompareWindow *self = RS_COMPARE_WINDOW (object);

  for (int side = GOOD; side < N_SIDES; side++) {
    rs_source_clear (&self->sources[side]);
    g_free (self->names[side]);
  }
  G_OBJECT_CLASS (rs_compare_window_parent_class)->finalize (object);
}

static void
rs_compare_window_class_init (RsCompareWindowClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->finalize = rs_compare_window_finalize;
  gtk_widget_class_add_binding_action (widget_class, GDK_KEY_Escape, 0, "window.close", NULL);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("dialogs/compare-window"));
  gtk_widget_class_bind_template_child (widget_class, RsCompareWindow, exchange);
  gtk_widget_class_bind_template_child (widget_class, RsCompareWindow, differences);
  gtk_widget_class_bind_template_child (widget_class, RsCompareWindow, pairs);
  gtk_widget_class_bind_template_child (widget_class, RsCompareWindow, remarks);
  gtk_widget_class_bind_template_callback (widget_class, on_exchange);
}

static void
rs_compare_window_init (RsCompareWindow *self)
{
  gtk_widget_init_template (GTK_WIDGET (self));
}

void
rs_compare_window_open (GtkWindow *parent, const RsSource *good, const char *good_name, const RsSource *bad,
                        const char *bad_name)
{
  RsCompareWindow *self = g_object_new (RS_TYPE_COMPARE_WINDOW, "transient-for", parent, NULL);

  self->sources[GOOD] = rs_source_copy (good);
  self->sources[BAD] = rs_source_copy (bad);
  self->names[GOOD] = g_strdup (good_name);
  self->names[BAD] = g_strdup (bad_name);
  gtk_window_present (GTK_WINDOW (self));
  start (self);
}
