/* Asks what to capture from, and starts it. It stays open, with the reason, if a port cannot be opened. */
#pragma once

#include "analysis/diagnose/remedy.h"
#include "gui/model/document.h"
#include "gui/model/preferences.h"

#include <gtk/gtk.h>

#define RS_TYPE_CAPTURE_DIALOG (rs_capture_dialog_get_type ())
G_DECLARE_FINAL_TYPE (RsCaptureDialog, rs_capture_dialog, RS, CAPTURE_DIALOG, GtkWindow)

/* It starts out as it was last used, with what the remedy changes. */
RsCaptureDialog *rs_capture_dialog_new (GtkWindow *parent, RsDocument *document, RsPreferences *preferences,
                                        const RsRemedy *remedy);
