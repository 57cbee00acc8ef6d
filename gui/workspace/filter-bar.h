/* The filter entry, which checks and completes as the user types. */
#pragma once

#include "gui/model/document.h"

#include <gtk/gtk.h>

#define RS_TYPE_FILTER_BAR (rs_filter_bar_get_type ())
G_DECLARE_FINAL_TYPE (RsFilterBar, rs_filter_bar, RS, FILTER_BAR, GtkBox)

void rs_filter_bar_bind (RsFilterBar *self, RsDocument *document);
void rs_filter_bar_apply (RsFilterBar *self, const char *text);
void rs_filter_bar_focus (RsFilterBar *self);
