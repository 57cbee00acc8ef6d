#include "analysis/analysers.h"

void
rs_analysers_add (const RsRecord *record, gpointer user_data)
{
  const RsAnalysers *analysers = user_data;

  if (analysers->diagnoser)
    rs_diagnoser_add (analysers->diagnoser, record);
  if (analysers->verifier)
    rs_verifier_add (analysers->verifier, record);
  if (analysers->tally)
    rs_tally_add (analysers->tally, record);
  if (analysers->plots)
    rs_plots_add (analysers->plots, record);
  if (analysers->transcript)
    rs_transcript_add (analysers->transcript, record);
  if (analysers->listener)
    rs_listener_add (analysers->listener, record);
}

void
rs_analysers_clear (RsAnalysers *analysers)
{
  g_clear_pointer (&analysers->diagnoser, rs_diagnoser_free);
  g_clear_pointer (&analysers->verifier, rs_verifier_free);
  g_clear_pointer (&analysers->tally, rs_tally_free);
  g_clear_pointer (&analysers->plots, rs_plots_free);
  g_clear_pointer (&analysers->transcript, rs_transcript_free);
  g_clear_pointer (&analysers->listener, rs_listener_free);
}
