/* The bytes of the current record, in hex and as text. It emits "byte-picked" (offset). */
#pragma once

#include "gui/model/document.h"

#include <gtk/gtk.h>

#define RS_TYPE_BYTE_VIEW (rs_byte_view_get_type ())
G_DECLARE_FINAL_TYPE (RsByteView, rs_byte_view, RS, BYTE_VIEW, GtkBox)

void rs_byte_view_bind (RsByteView *self, RsDocument *document);
void rs_byte_view_mark (RsByteView *self, guint offset, guint length);
