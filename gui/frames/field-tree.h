/* The findings and fields of the current record. It emits "field-selected" (offset, length), with a length of
 * 0 for what has no bytes. */
#pragma once

#include "gui/model/document.h"

#include <gtk/gtk.h>

#define RS_TYPE_FIELD_TREE (rs_field_tree_get_type ())
G_DECLARE_FINAL_TYPE (RsFieldTree, rs_field_tree, RS, FIELD_TREE, GtkBox)

void rs_field_tree_bind (RsFieldTree *self, RsDocument *document);

/* Selects the first field that holds this byte. */
void rs_field_tree_select_byte (RsFieldTree *self, guint offset);
