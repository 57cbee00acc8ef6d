#include "gui/model/conclusions.h"

RsConclusions *
rs_conclusions_ref (RsConclusions *conclusions)
{
  return g_atomic_rc_box_acquire (conclusions);
}

static void
clear_conclusions (gpointer data)
{
  RsConclusions *conclusions = data;

  rs_diagnosis_free (conclusions->diagnosis);
  rs_stats_free (conclusions->stats);
  for (RsSide side = RS_SIDE_CONTROLLER; side <= RS_SIDE_BOTH; side++)
    for (int strict = FALSE; strict <= TRUE; strict++)
      rs_verdict_free (conclusions->verdicts[strict][side]);
}

void
rs_conclusions_unref (RsConclusions *conclusions)
{
  g_atomic_rc_box_release_full (conclusions, clear_conclusions);
}

RsConclusions *
rs_conclusions_new (const RsAnalysers *analysers, const RsSettings *settings)
{
  RsConclusions *conclusions = g_atomic_rc_box_new0 (RsConclusions);

  conclusions->settings = *settings;
  conclusions->diagnosis = rs_diagnoser_conclude (analysers->diagnoser, settings);
  conclusions->stats = rs_tally_conclude (analysers->tally);
  for (RsSide side = RS_SIDE_CONTROLLER; side <= RS_SIDE_BOTH; side++)
    for (int strict = FALSE; strict <= TRUE; strict++)
      conclusions->verdicts[strict][side] = rs_verifier_conclude (analysers->verifier, side, strict);
  return conclusions;
}
