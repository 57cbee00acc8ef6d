/* The frame list: one row a record. */
#pragma once

#include "gui/model/document.h"
#include "gui/model/preferences.h"

#include <gtk/gtk.h>

#define RS_TYPE_FRAME_LIST (rs_frame_list_get_type ())
G_DECLARE_FINAL_TYPE (RsFrameList, rs_frame_list, RS, FRAME_LIST, GtkBox)

void rs_frame_list_bind (RsFrameList *self, RsDocument *document);
void rs_frame_list_set_relative_time (RsFrameList *self, gboolean relative);

/* Gives the current row the keyboard. */
void rs_frame_list_focus (RsFrameList *self);

/* The numbers of the selected records, as guint32 in order. Unref the array. */
GArray *rs_frame_list_selection (RsFrameList *self);

void rs_frame_list_restore (RsFrameList *self, RsPreferences *preferences);
void rs_frame_list_remember (RsFrameList *self, RsPreferences *preferences);
