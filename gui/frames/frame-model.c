#include "gui/frames/frame-model.h"

struct _RsFrameModel {
  GObject parent;
  RsDocument *document; /* NULL once retired */
  guint count;
  GHashTable *items; /* by position; not referenced */
  GtkBitset *selection;
  gboolean is_choosing;
};

/* What is kept on an item. */
typedef struct {
  RsFrameModel *model;
  guint position, n;
} Row;

static void list_init (GListModelInterface *iface);
static void selection_init (GtkSelectionModelInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE (RsFrameModel, rs_frame_model, G_TYPE_OBJECT,
                               G_IMPLEMENT_INTERFACE (G_TYPE_LIST_MODEL, list_init)
                                   G_IMPLEMENT_INTERFACE (GTK_TYPE_SELECTION_MODEL, selection_init))

static GType
get_item_type (GListModel *list)
{
  return G_TYPE_OBJECT;
}

static guint
get_n_items (GListModel *list)
{
  return RS_FRAME_MODEL (list)->count;
}

static void
forget_row (gpointer data)
{
  g_autofree Row *row = data;

  g_hash_table_remove (row->model->items, GUINT_TO_POINTER (row->position));
  g_object_unref (row->model);
}

static gpointer
get_item (GListModel *list, guint position)
{
  RsFrameModel *self = RS_FRAME_MODEL (list);
  GObject *item = g_hash_table_lookup (self->items, GUINT_TO_POINTER (position));

  if (position >= self->count)
    return NULL;
  if (item)
    return g_object_ref (item);

  Row *row = g_new (Row, 1);

  *row = (Row){ g_object_ref (self), position,
                self->document ? rs_rows_record (rs_document_rows (self->document), position) : 0 };
  item = g_object_new (G_TYPE_OBJECT, NULL);
  g_object_set_data_full (item, "row", row, forget_row);
  g_hash_table_insert (self->items, GUINT_TO_POINTER (position), item);
  return item;
}

guint
rs_frame_model_record (gpointer item)
{
  const Row *row = g_object_get_data (item, "row");

  return row->model->document ? row->n : 0;
}

static void
list_init (GListModelInterface *iface)
{
  iface->get_item_type = get_item_type;
  iface->get_n_items = get_n_items;
  iface->get_item = get_item;
}

static gboolean
is_selected (GtkSelectionModel *model, guint position)
{
  return gtk_bitset_contains (RS_FRAME_MODEL (model)->selection, position);
}

static GtkBitset *
get_selection_in_range (GtkSelectionModel *model, guint position, guint count)
{
  return gtk_bitset_copy (RS_FRAME_MODEL (model)->selection);
}

static void
change_selection (RsFrameModel *self, GtkBitset *selection)
{
  g_autoptr (GtkBitset) changes = self->selection;

  self->selection = selection;
  gtk_bitset_difference (changes, selection);
  if (!gtk_bitset_is_empty (changes))
    gtk_selection_model_selection_changed (GTK_SELECTION_MODEL (self), gtk_bitset_get_minimum (changes),
                                           gtk_bitset_get_maximum (changes) -
                                               gtk_bitset_get_minimum (changes) + 1);
}

/* The current record is the one row that was just selected, or else stays, or else is the first selected. */
static void
choose_current (RsFrameModel *self, const GtkBitset *added)
{
  RsRows *rows = rs_document_rows (self->document);
  guint position;
  gboolean stays = rs_rows_find (rows, rs_document_selected (self->document), &position) &&
                   gtk_bitset_contains (self->selection, position);

  if (gtk_bitset_get_size (added) == 1)
    position = gtk_bitset_get_minimum (added);
  else if (!stays)
    position = gtk_bitset_get_minimum (self->selection);
  self->is_choosing = TRUE;
  rs_document_select (self->document, position < self->count ? rs_rows_record (rows, position) : 0);
  self->is_choosing = FALSE;
}

static gboolean
set_selection (GtkSelectionModel *model, GtkBitset *selected, GtkBitset *mask)
{
  RsFrameModel *self = RS_FRAME_MODEL (model);
  g_autoptr (GtkBitset) added = gtk_bitset_new_range (0, self->count);
  GtkBitset *selection = gtk_bitset_copy (self->selection);

  gtk_bitset_intersect (added, selected);
  gtk_bitset_intersect (added, mask);
  gtk_bitset_subtract (selection, mask);
  gtk_bitset_union (selection, added);
  change_selection (self, selection);
  if (self->document)
    choose_current (self, added);
  return TRUE;
}

static void
selection_init (GtkSelectionModelInterface *iface)
{
  iface->is_selected = is_selected;
  iface->get_selection_in_range = get_selection_in_range;
  iface->set_selection = set_selection;
}

gboolean
rs_frame_model_follow_document (RsFrameModel *self, guint *position)
{
  if (self->is_choosing)
    return FALSE;

  gboolean shown =
      rs_rows_find (rs_document_rows (self->document), rs_document_selected (self->document), position) &&
      *position < self->count;

  change_selection (self, shown ? gtk_bitset_new_range (*position, 1) : gtk_bitset_new_empty ());
  return shown;
}

void
rs_frame_model_update (RsFrameModel *self)
{
  guint before = self->count;

  self->count = rs_rows_count (rs_document_rows (self->document));
  if (self->count > before)
    g_list_model_items_changed (G_LIST_MODEL (self), before, 0, self->count - before);
}

void
rs_frame_model_retire (RsFrameModel *self)
{
  self->document = NULL;
}

static void
rs_frame_model_finalize (GObject *object)
{
  RsFrameModel *self = RS_FRAME_MODEL (object);

  g_hash_table_unref (self->items);
  gtk_bitset_unref (self->selection);
  G_OBJECT_CLASS (rs_frame_model_parent_class)->finalize (object);
}

static void
rs_frame_model_class_init (RsFrameModelClass *class)
{
  G_OBJECT_CLASS (class)->finalize = rs_frame_model_finalize;
}

static void
rs_frame_model_init (RsFrameModel *self)
{
  self->items = g_hash_table_new (NULL, NULL);
  self->selection = gtk_bitset_new_empty ();
}

RsFrameModel *
rs_frame_model_new (RsDocument *document)
{
  RsFrameModel *self = g_object_new (RS_TYPE_FRAME_MODEL, NULL);

  self->document = document;
  self->count = rs_rows_count (rs_document_rows (document));
  return self;
}
