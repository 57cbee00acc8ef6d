/* Why the display ignores commands, or that nothing is wrong. */
#pragma once

#include "gui/model/document.h"

#include <gtk/gtk.h>

#define RS_TYPE_DIAGNOSIS_PANEL (rs_diagnosis_panel_get_type ())
G_DECLARE_FINAL_TYPE (RsDiagnosisPanel, rs_diagnosis_panel, RS, DIAGNOSIS_PANEL, GtkBox)

void rs_diagnosis_panel_bind (RsDiagnosisPanel *self, RsDocument *document);
