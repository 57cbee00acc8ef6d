/* The verdict, rule by rule. */
#pragma once

#include "gui/model/document.h"

#include <gtk/gtk.h>

#define RS_TYPE_CONFORMANCE_PANEL (rs_conformance_panel_get_type ())
G_DECLARE_FINAL_TYPE (RsConformancePanel, rs_conformance_panel, RS, CONFORMANCE_PANEL, GtkBox)

void rs_conformance_panel_bind (RsConformancePanel *self, RsDocument *document);
