#include "gui/model/conclusions.h"

struct RsJudges {
  RsDiagnoser *diagnoser;
  RsVerifier *verifier;
  RsTally *tally;
};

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

RsJudges *
rs_judges_new (const RsProtocols *protocols)
{
  RsJudges *judges = g_new (RsJudges, 1);

  *judges = (RsJudges){ rs_diagnoser_new (protocols), rs_verifier_new (), rs_tally_new () };
  return judges;
}

void
rs_judges_free (RsJudges *judges)
{
  rs_diagnoser_free (judges->diagnoser);
  rs_verifier_free (judges->verifier);
  rs_tally_free (judges->tally);
  g_free (judges);
}

void
rs_judges_add (RsJudges *judges, const RsRecord *record)
{
  rs_diagnoser_add (judges->diagnoser, record);
  rs_verifier_add (judges->verifier, record);
  rs_tally_add (judges->tally, record);
}

RsConclusions *
rs_judges_conclude (RsJudges *judges, const RsSettings *settings)
{
  RsConclusions *conclusions = g_atomic_rc_box_new0 (RsConclusions);

  conclusions->settings = *settings;
  conclusions->diagnosis = rs_diagnoser_conclude (judges->diagnoser, settings);
  conclusions->stats = rs_tally_conclude (judges->tally);
  for (RsSide side = RS_SIDE_CONTROLLER; side <= RS_SIDE_BOTH; side++)
    for (int strict = FALSE; strict <= TRUE; strict++)
      conclusions->verdicts[strict][side] = rs_verifier_conclude (judges->verifier, side, strict);
  return conclusions;
}
