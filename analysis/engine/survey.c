#include "analysis/engine/survey.h"

#define SURVEY_MAX_BYTES 16384

struct RsSurvey {
  RsSettings settings;
  gint64 time_ns;
  GArray *chunks; /* their data lie end to end in `bytes` */
  GByteArray *bytes;
  gboolean saw_request, saw_reply, backwards;
};

void
rs_survey_watch (const RsRecord *record, gpointer user_data)
{
  RsSurvey *survey = user_data;

  if (!rs_record_is_frame (record) || record->frame.state != RS_STATE_INTACT)
    return;
  if (record->kind == RS_KIND_REPLY) {
    survey->saw_reply = TRUE;
  } else if (!survey->saw_request && rs_findings_severity (record->findings->mask) < RS_SEVERITY_WARNING) {
    survey->saw_request = TRUE;
    survey->backwards = survey->settings.guessed_dirs && record->dir == RS_DIR_RX;
  }
}

RsSurvey *
rs_survey_new (const RsChunk *settings)
{
  RsSurvey *survey = g_new0 (RsSurvey, 1);

  survey->settings = *settings->settings;
  survey->time_ns = settings->time_ns;
  survey->chunks = g_array_new (FALSE, FALSE, sizeof (RsChunk));
  survey->bytes = g_byte_array_new ();
  return survey;
}

gboolean
rs_survey_add (RsSurvey *survey, const RsChunk *data)
{
  g_array_append_val (survey->chunks, *data);
  g_byte_array_append (survey->bytes, data->data, data->len);
  return survey->bytes->len >= SURVEY_MAX_BYTES ||
         (survey->saw_request && (survey->saw_reply || survey->settings.sides != RS_SIDES_UNSURE));
}

gboolean
rs_survey_finish (RsSurvey *survey, RsChunkFunc func, gpointer user_data)
{
  const guint8 *data = survey->bytes->data;
  gboolean backwards = survey->backwards;

  if (survey->settings.sides == RS_SIDES_UNSURE)
    survey->settings.sides = !survey->saw_reply    ? RS_SIDES_TX
                             : survey->saw_request ? RS_SIDES_BOTH
                                                   : RS_SIDES_RX;
  func (&(RsChunk){ RS_CHUNK_SETTINGS, RS_DIR_UNKNOWN, survey->time_ns, .settings = &survey->settings },
        user_data);
  for (guint i = 0; i < survey->chunks->len; i++) {
    RsChunk *chunk = &g_array_index (survey->chunks, RsChunk, i);

    chunk->data = data;
    if (backwards)
      chunk->dir = rs_dir_opposite (chunk->dir);
    func (chunk, user_data);
    data += chunk->len;
  }
  g_array_unref (survey->chunks);
  g_byte_array_unref (survey->bytes);
  g_free (survey);
  return backwards;
}
