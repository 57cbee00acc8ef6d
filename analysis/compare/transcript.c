#include "analysis/compare/transcript.h"

#include "analysis/diagnose/turns.h"

#define TEXT_SHOWN 48

struct RsTranscript {
  RsTranscribed result;
  RsDiagnoser *diagnoser;
  RsTurns turns;
};

static void
take_turn (RsTurn *turn, gpointer user_data)
{
  RsTranscribed *result = user_data;
  gboolean is_echo = rs_bytes_equal (rs_utterance_bytes (&turn->sent), rs_utterance_bytes (&turn->back));
  RsSent command = {
    turn->sent.first,
    turn->sent_end_ns,
    rs_turn_asks (turn),
    turn->response == RS_RESPONSE_ACCEPTANCE ||
        (turn->response == RS_RESPONSE_BYTES && !turn->protocol && !is_echo && !rs_turn_seems_refused (turn)),
  };

  if (command.sent.wire.len && result->count++ < RS_TRANSCRIPT_MAX)
    g_array_append_val (result->commands, command);
}

RsTranscript *
rs_transcript_new (const RsProtocols *protocols)
{
  RsTranscript *transcript = g_new0 (RsTranscript, 1);

  transcript->result.commands = g_array_new (FALSE, FALSE, sizeof (RsSent));
  transcript->diagnoser = rs_diagnoser_new (protocols);
  transcript->turns.func = take_turn;
  transcript->turns.user_data = &transcript->result;
  return transcript;
}

void
rs_transcript_free (RsTranscript *transcript)
{
  g_array_unref (transcript->result.commands);
  g_clear_pointer (&transcript->result.diagnosis, rs_diagnosis_free);
  rs_diagnoser_free (transcript->diagnoser);
  g_free (transcript);
}

void
rs_transcript_add (RsTranscript *transcript, const RsRecord *record)
{
  rs_diagnoser_add (transcript->diagnoser, record);
  if (rs_record_is_controllers (record))
    rs_turns_add_sent (&transcript->turns, record);
  else
    rs_turns_add_back (&transcript->turns, record);
}

void
rs_transcript_finish (RsTranscript *transcript, const RsSettings *settings)
{
  RsTurn last;

  if (rs_turns_peek (&transcript->turns, &last))
    take_turn (&last, &transcript->result);
  transcript->result.settings = *settings;
  transcript->result.diagnosis = rs_diagnoser_conclude (transcript->diagnoser, settings);
}

const RsTranscribed *
rs_transcript_get (const RsTranscript *transcript)
{
  return &transcript->result;
}

void
rs_sent_add_words (const RsSent *command, RsText *text)
{
  RsFrame frame = rs_exhibit_frame (&command->sent);

  if (command->is_sound)
    rs_summarise_frame (&frame, text, NULL);
  else if (rs_bytes_are_text (frame.bytes))
    rs_text_add_quoted (text, rs_bytes_slice (frame.bytes, 0, TEXT_SHOWN));
}
