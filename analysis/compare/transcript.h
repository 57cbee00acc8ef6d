/* The commands of one capture, in any protocol or none, as far as a comparison needs them. */
#pragma once

#include "analysis/diagnose/diagnosis.h"

/* Later commands are counted, and not kept. */
#define RS_TRANSCRIPT_MAX 2048

typedef struct {
  RsExhibit sent; /* with no protocol unless it is exactly one frame */
  gint64 end_ns;
  gboolean is_sound;    /* a frame with no damage */
  gboolean is_answered; /* by something that is no refusal, and no echo */
} RsSent;

/* The command in words or, if it is text, in quotes; otherwise nothing. */
void rs_sent_add_words (const RsSent *command, RsText *text);

typedef struct RsTranscript RsTranscript;

RsTranscript *rs_transcript_new (const RsProtocols *protocols);
void rs_transcript_free (RsTranscript *transcript);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsTranscript, rs_transcript_free)

void rs_transcript_add (RsTranscript *transcript, const RsRecord *record);

/* After the last record. `settings` are the engine's. */
void rs_transcript_finish (RsTranscript *transcript, const RsSettings *settings);

/* All of this belongs to the transcript. */
typedef struct {
  GArray *commands; /* RsSent, in order */
  guint64 count;
  RsSettings settings;
  RsDiagnosis *diagnosis;
} RsTranscribed;

const RsTranscribed *rs_transcript_get (const RsTranscript *transcript);
