/* Looks ahead in a log that does not say which end is the controller, or whether it shows replies at all. */
#pragma once

#include "analysis/record.h"

typedef struct RsSurvey RsSurvey;

static inline gboolean
rs_survey_is_needed (const RsSettings *settings)
{
  return settings->guessed_dirs || settings->sides == RS_SIDES_UNSURE;
}

RsSurvey *rs_survey_new (const RsChunk *settings);

/* An RsRecordFunc on a survey, for a trial reading of the chunks in which the directions count as certain. */
void rs_survey_watch (const RsRecord *record, gpointer user_data);

/* Keeps a copy of a data chunk that the trial has read. Returns whether the survey has seen enough. */
gboolean rs_survey_add (RsSurvey *survey, const RsChunk *data);

/* Hands on the settings, corrected, and the chunks that it kept, then frees itself. Returns whether the two
 * directions are to be exchanged, which it has done in those chunks. */
gboolean rs_survey_finish (RsSurvey *survey, RsChunkFunc func, gpointer user_data);
