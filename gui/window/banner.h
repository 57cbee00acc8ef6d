/* The message at the top of the window. */
#pragma once

#include "dissectors/finding.h"

#include <gtk/gtk.h>

#define RS_TYPE_BANNER (rs_banner_get_type ())
G_DECLARE_FINAL_TYPE (RsBanner, rs_banner, RS, BANNER, GtkBox)

/* A note does not replace something graver, but stands beneath it. */
void rs_banner_show (RsBanner *self, RsSeverity severity, const char *text);

/* Adds a button to the message that is shown. */
void rs_banner_offer (RsBanner *self, const char *label, const char *action);
void rs_banner_clear (RsBanner *self);
