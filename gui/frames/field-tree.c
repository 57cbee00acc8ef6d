#include "gui/frames/field-tree.h"

#include "gui/model/records/details.h"
#include "gui/widgets/compat.h"
#include "gui/widgets/widgets.h"

#define NAME_CHARS 14

struct _RsFieldTree {
  GtkBox parent;
  GtkListView *view;
  GtkWidget *empty;
  GtkPopover *menu;

  RsDocument *document;
  GtkSingleSelection *selection;
  GSimpleActionGroup *actions;
  guint partner; /* the one that is shown */
};

G_DEFINE_FINAL_TYPE (RsFieldTree, rs_field_tree, GTK_TYPE_BOX)

/* The tree keeps the detail. NULL for no row. */
static RsDetail *
detail_of (GtkTreeListRow *row)
{
  g_autoptr (RsDetail) detail = row ? gtk_tree_list_row_get_item (row) : NULL;

  return detail;
}

static RsDetail *
selected_detail (RsFieldTree *self)
{
  return detail_of (gtk_single_selection_get_selected_item (self->selection));
}

static GtkWidget *
value_widget_new (const RsDetail *detail)
{
  GtkWidget *label = rs_label_new (detail->is_message ? NULL : detail->text,
                                   detail->severity ? rs_severity_class (detail->severity) : NULL);

  if (!detail->link) {
    g_object_set (label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "hexpand", TRUE, NULL);
    if (detail->is_message)
      rs_label_say (GTK_LABEL (label), detail->text);
    return label;
  }

  GtkButton *link = g_object_new (GTK_TYPE_BUTTON, "focus-on-click", FALSE, NULL);

  rs_button_set_link (link, detail->text, "view.go-to", g_variant_new_uint32 (detail->link));
  gtk_label_set_ellipsize (GTK_LABEL (label), PANGO_ELLIPSIZE_END);
  gtk_button_set_child (link, label);
  return GTK_WIDGET (link);
}

static void
on_bind (GtkSignalListItemFactory *factory, GtkListItem *item)
{
  GtkTreeListRow *row = gtk_list_item_get_item (item);
  const RsDetail *detail = detail_of (row);
  GtkBox *line = GTK_BOX (gtk_box_new (GTK_ORIENTATION_HORIZONTAL, 8));
  GtkWidget *name = rs_label_new (detail->name, detail->severity   ? rs_severity_class (detail->severity)
                                                : detail->children ? "strong"
                                                : detail->is_minor ? "minor"
                                                                   : NULL);

  g_object_set (name, "valign", GTK_ALIGN_START, "width-chars",
                gtk_tree_list_row_get_depth (row) ? NAME_CHARS : -1, NULL);
  if (detail->severity && !gtk_tree_list_row_get_depth (row)) {
    GtkImage *icon = g_object_new (GTK_TYPE_IMAGE, "valign", GTK_ALIGN_START, NULL);

    rs_image_show_severity (icon, detail->severity);
    gtk_box_append (line, GTK_WIDGET (icon));
  }
  gtk_box_append (line, name);
  gtk_box_append (line, value_widget_new (detail));
  gtk_list_item_set_child (item, g_object_new (GTK_TYPE_TREE_EXPANDER, "list-row", row, "child", line, NULL));
}

static GListModel *
children_of (gpointer item, gpointer user_data)
{
  RsDetail *detail = item;

  return detail->children ? G_LIST_MODEL (g_object_ref (detail->children)) : NULL;
}

static void
on_field_selected (RsFieldTree *self)
{
  const RsDetail *detail = selected_detail (self);

  rs_enable_action (self->actions, "filter", detail && detail->filter);
  rs_enable_action (self->actions, "copy", detail != NULL);
  g_signal_emit_by_name (self, "field-selected", detail ? detail->offset : 0, detail ? detail->length : 0);
}

static void
refresh (RsFieldTree *self)
{
  RsStore *store = rs_rows_store (rs_document_rows (self->document));
  guint n = rs_document_selected (self->document);
  g_autoptr (GtkTreeListModel) tree =
      n ? gtk_tree_list_model_new (rs_details_new (store, n), FALSE, FALSE, children_of, NULL, NULL) : NULL;

  for (guint i = 0; tree && i < g_list_model_get_n_items (G_LIST_MODEL (tree)); i++) {
    g_autoptr (GtkTreeListRow) row = gtk_tree_list_model_get_row (tree, i);

    gtk_tree_list_row_set_expanded (row, !detail_of (row)->folded);
  }
  self->partner = n ? rs_store_partner (store, n) : 0;
  gtk_single_selection_set_model (self->selection, G_LIST_MODEL (tree));
  gtk_widget_set_visible (self->empty, !n);
}

/* A request that is being looked at may get its answer. */
static void
on_rows_changed (RsFieldTree *self, RsRows *rows)
{
  guint n = rs_document_selected (self->document);

  if (n && rs_store_partner (rs_rows_store (rows), n) != self->partner)
    refresh (self);
}

void
rs_field_tree_select_byte (RsFieldTree *self, guint offset)
{
  GListModel *rows = G_LIST_MODEL (self->selection);

  for (guint i = 0; i < g_list_model_get_n_items (rows); i++) {
    g_autoptr (GtkTreeListRow) row = g_list_model_get_item (rows, i);
    const RsDetail *detail = detail_of (row);

    if (detail->children && !detail->folded)
      gtk_tree_list_row_set_expanded (row, TRUE);
    if (!detail->children && offset >= detail->offset && offset < detail->offset + detail->length) {
      gtk_single_selection_set_selected (self->selection, i);
      rs_scroll_to_row (GTK_WIDGET (self->view), i);
      return;
    }
  }
  gtk_single_selection_set_selected (self->selection, GTK_INVALID_LIST_POSITION);
}

static void
on_activate (RsFieldTree *self, guint position)
{
  g_autoptr (GtkTreeListRow) row = g_list_model_get_item (G_LIST_MODEL (self->selection), position);

  if (detail_of (row)->link)
    gtk_widget_activate_action (GTK_WIDGET (self), "view.go-to", "u", detail_of (row)->link);
  else
    gtk_tree_list_row_set_expanded (row, !gtk_tree_list_row_get_expanded (row));
}

static void
on_menu_click (RsFieldTree *self, int presses, double x, double y)
{
  GtkWidget *picked = gtk_widget_pick (GTK_WIDGET (self->view), x, y, GTK_PICK_DEFAULT);
  GtkWidget *expander = picked ? gtk_widget_get_ancestor (picked, GTK_TYPE_TREE_EXPANDER) : NULL;

  if (!expander)
    return;
  gtk_single_selection_set_selected (
      self->selection,
      gtk_tree_list_row_get_position (gtk_tree_expander_get_list_row (GTK_TREE_EXPANDER (expander))));
  rs_popup_at (self->menu, GTK_WIDGET (self->view), x, y);
}

static gboolean
on_key (RsFieldTree *self, guint keyval, guint keycode, GdkModifierType state)
{
  GtkTreeListRow *row = gtk_single_selection_get_selected_item (self->selection);
  GtkWidget *focus = gtk_widget_get_focus_child (GTK_WIDGET (self->view));

  if (focus && rs_is_menu_key (keyval, state))
    rs_popup_at (self->menu, focus, gtk_widget_get_width (focus) / 4.0, gtk_widget_get_height (focus));
  else if (keyval == GDK_KEY_c && state & GDK_CONTROL_MASK)
    gtk_widget_activate_action (GTK_WIDGET (self), "field.copy", NULL);
  else if (row && (keyval == GDK_KEY_Left || keyval == GDK_KEY_Right))
    gtk_tree_list_row_set_expanded (row, keyval == GDK_KEY_Right);
  else
    return FALSE;
  return TRUE;
}

static void
filter_on_field (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  gtk_widget_activate_action (user_data, "view.filter", "s", selected_detail (user_data)->filter);
}

static void
copy_value (GSimpleAction *action, GVariant *parameter, gpointer user_data)
{
  gdk_clipboard_set_text (gtk_widget_get_clipboard (user_data), selected_detail (user_data)->text);
}

void
rs_field_tree_bind (RsFieldTree *self, RsDocument *document)
{
  self->document = document;
  RS_WATCH (document, "selected", refresh, self);
  RS_WATCH (rs_document_rows (document), "changed", on_rows_changed, self);
}

static void
rs_field_tree_dispose (GObject *object)
{
  RsFieldTree *self = RS_FIELD_TREE (object);

  if (self->selection)
    g_signal_handlers_disconnect_by_data (self->selection, self);
  g_clear_object (&self->selection);
  g_clear_object (&self->actions);
  G_OBJECT_CLASS (rs_field_tree_parent_class)->dispose (object);
}

static void
rs_field_tree_class_init (RsFieldTreeClass *class)
{
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS (class);

  G_OBJECT_CLASS (class)->dispose = rs_field_tree_dispose;
  g_signal_new ("field-selected", RS_TYPE_FIELD_TREE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
                G_TYPE_UINT, G_TYPE_UINT);
  gtk_widget_class_set_template_from_resource (widget_class, RS_UI ("frames/field-tree"));
  gtk_widget_class_bind_template_child (widget_class, RsFieldTree, view);
  gtk_widget_class_bind_template_child (widget_class, RsFieldTree, empty);
  gtk_widget_class_bind_template_child (widget_class, RsFieldTree, menu);
  gtk_widget_class_bind_template_callback (widget_class, on_activate);
  gtk_widget_class_bind_template_callback (widget_class, on_menu_click);
  gtk_widget_class_bind_template_callback (widget_class, on_key);
}

static void
rs_field_tree_init (RsFieldTree *self)
{
  static const GActionEntry actions[] = { { "filter", filter_on_field }, { "copy", copy_value } };
  g_autoptr (GtkListItemFactory) factory = gtk_signal_list_item_factory_new ();

  gtk_widget_init_template (GTK_WIDGET (self));
  self->actions = g_simple_action_group_new ();
  g_action_map_add_action_entries (G_ACTION_MAP (self->actions), actions, G_N_ELEMENTS (actions), self);
  gtk_widget_insert_action_group (GTK_WIDGET (self), "field", G_ACTION_GROUP (self->actions));
  self->selection = g_object_new (GTK_TYPE_SINGLE_SELECTION, "autoselect", FALSE, "can-unselect", TRUE, NULL);
  RS_WATCH (self->selection, "notify::selected-item", on_field_selected, self);
  g_signal_connect (factory, "bind", G_CALLBACK (on_bind), NULL);
  gtk_list_view_set_factory (self->view, factory);
  gtk_list_view_set_model (self->view, GTK_SELECTION_MODEL (self->selection));
  on_field_selected (self);
}
