/* One cause: what happened, the fix, and links to the evidence. */
#pragma once

#include "analysis/diagnose/diagnosis.h"

#include <gtk/gtk.h>

#define RS_TYPE_CAUSE_CARD (rs_cause_card_get_type ())
G_DECLARE_FINAL_TYPE (RsCauseCard, rs_cause_card, RS, CAUSE_CARD, GtkBox)

void rs_cause_card_show (RsCauseCard *self, const RsCause *cause);
