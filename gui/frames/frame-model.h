/* The rows as GTK's list and selection. It keeps an object only for a row that GTK holds, and the selection
 * as ranges, so that neither grows with the capture. It serves one set of rows: make another when they are
 * replaced. */
#pragma once

#include "gui/model/document.h"

#include <gtk/gtk.h>

#define RS_TYPE_FRAME_MODEL (rs_frame_model_get_type ())
G_DECLARE_FINAL_TYPE (RsFrameModel, rs_frame_model, RS, FRAME_MODEL, GObject)

RsFrameModel *rs_frame_model_new (RsDocument *document);

/* Takes in the rows that were added. */
void rs_frame_model_update (RsFrameModel *self);

/* Cuts it off from the rows, before they are read again through another. */
void rs_frame_model_retire (RsFrameModel *self);

/* Selects the current record alone, unless it was chosen here. Returns whether it did. */
gboolean rs_frame_model_follow_document (RsFrameModel *self, guint *position);

/* The number of the record that an item of the list stands for. */
guint rs_frame_model_record (gpointer item);
