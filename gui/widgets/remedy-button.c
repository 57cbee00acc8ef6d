#include "gui/widgets/remedy-button.h"

#include "gui/widgets/widgets.h"

static const char *const labels[RS_N_REMEDIES] = {
  [RS_REMEDY_QUERY] = "Ask the Display…",
  [RS_REMEDY_DIALECTS] = "Try the Other Dialects…",
  [RS_REMEDY_ADDRESSES] = "Try Addresses 1 to 32…",
  [RS_REMEDY_SEARCH] = "Find the Display…",
  [RS_REMEDY_COMPARE] = "Compare…",
  [RS_REMEDY_PORTS] = "Capture Again…",
  [RS_REMEDY_FIND_BAUD] = "Capture and Find the Rate…",
  [RS_REMEDY_SIMULATE] = "Be the Display…",
  [RS_REMEDY_SWAP] = "Swap TX and RX",
  [RS_REMEDY_NO_REPLY] = "The Display Gave No Answer",
  [RS_REMEDY_LEARN] = "Learn the Protocol",
};

void
rs_button_set_remedy (GtkButton *button, const RsRemedy *remedy)
{
  g_autofree char *at_baud = g_strdup_printf ("Capture at %u Baud", remedy->baud);

  gtk_widget_set_visible (GTK_WIDGET (button), remedy->kind != RS_REMEDY_NONE);
  gtk_widget_set_halign (GTK_WIDGET (button), GTK_ALIGN_START);
  if (remedy->kind)
    rs_button_set_action (
        button, remedy->kind == RS_REMEDY_BAUD ? at_baud : labels[remedy->kind], "win.remedy",
        g_variant_new (RS_REMEDY_VARIANT, remedy->kind, remedy->protocol ? remedy->protocol->name : "",
                       remedy->address, remedy->baud));
}

RsRemedy
rs_remedy_from_variant (GVariant *parameter, const RsProtocols *protocols)
{
  RsRemedy remedy;
  const char *name;
  guint kind;

  g_variant_get (parameter, "(u&siu)", &kind, &name, &remedy.address, &remedy.baud);
  remedy.kind = kind < RS_N_REMEDIES ? kind : RS_REMEDY_NONE;
  remedy.protocol = *name ? rs_protocols_find (protocols, name, NULL) : NULL;
  return remedy;
}
