/* A button that carries out a step of a fix, through the action "win.remedy". */
#pragma once

#include "analysis/diagnose/remedy.h"
#include "dissectors/protocols.h"

#include <gtk/gtk.h>

#define RS_REMEDY_VARIANT "(usiu)"

/* Hides the button for RS_REMEDY_NONE. */
void rs_button_set_remedy (GtkButton *button, const RsRemedy *remedy);

/* The action's parameter, with its protocol from this set. */
RsRemedy rs_remedy_from_variant (GVariant *parameter, const RsProtocols *protocols);
