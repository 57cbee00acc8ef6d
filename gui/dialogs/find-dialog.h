/* Find the Display: probes a port, and ends in a direct connection to what answered. */
#pragma once

#include "analysis/diagnose/remedy.h"
#include "gui/model/document.h"
#include "gui/model/preferences.h"

#include <gtk/gtk.h>

#define RS_TYPE_FIND_DIALOG (rs_find_dialog_get_type ())
G_DECLARE_FINAL_TYPE (RsFindDialog, rs_find_dialog, RS, FIND_DIALOG, GtkWindow)

/* It starts out on that port, which may be NULL, and on the search that the remedy stands for. */
RsFindDialog *rs_find_dialog_new (GtkWindow *parent, RsDocument *document, RsPreferences *preferences,
                                  const char *port, const RsRemedy *remedy);
