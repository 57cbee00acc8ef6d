/* Read As: the hints for a file that is not read rightly by itself. It stays open, with the reason, while the
 * file cannot be read so. */
#pragma once

#include "gui/model/source.h"

#include <gtk/gtk.h>

#define RS_TYPE_READING_DIALOG (rs_reading_dialog_get_type ())
G_DECLARE_FINAL_TYPE (RsReadingDialog, rs_reading_dialog, RS, READING_DIALOG, GtkWindow)

typedef void (*RsReadFunc) (GtkWindow *parent, const RsSource *source);

/* `func` gets a copy of the source with the user's hints, unless the user cancels. */
void rs_reading_dialog_ask (GtkWindow *parent, const RsSource *source, RsReadFunc func);
