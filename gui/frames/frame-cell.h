/* The cells of the frame list. */
#pragma once

#include "gui/model/records/cells.h"

#include <gtk/gtk.h>

#define RS_TYPE_FRAME_CELL (rs_frame_cell_get_type ())
G_DECLARE_FINAL_TYPE (RsFrameCell, rs_frame_cell, RS, FRAME_CELL, GtkWidget)

GtkWidget *rs_frame_cell_new (RsColumn column);

/* `since_ns` is as for rs_cell_add_text(). */
void rs_frame_cell_show (RsFrameCell *self, const RsRecord *record, gint64 since_ns);

RsColumn rs_frame_cell_column (RsFrameCell *self);
guint rs_frame_cell_record (RsFrameCell *self);
const char *rs_frame_cell_text (RsFrameCell *self);
