/* Why the display ignores commands: watches the records in bounded memory, and names causes and fixes. */
#pragma once

#include "analysis/diagnose/remedy.h"
#include "analysis/evidence.h"

typedef enum { RS_CONFIDENCE_POSSIBLE, RS_CONFIDENCE_LIKELY, RS_CONFIDENCE_CERTAIN } RsConfidence;

typedef struct {
  char *text; /* each command that does it in a terminal follows a newline */
  RsRemedy remedy;
} RsFixStep;

/* All text is plain UTF-8 with no control characters. */
typedef struct {
  RsCauseCode code;
  RsConfidence confidence;
  char *summary;      /* one sentence */
  char *basis;        /* "6 of 6 commands" */
  GPtrArray *details; /* lines such as `It sent   05 01 44`, aligned for a fixed-width font */
  char *fix;
  RsRemedy remedy;
  GPtrArray *steps;     /* RsFixStep: where the wire cannot tell, what to try, in order */
  guint baud;           /* for wrong-baud, the controller's rate; otherwise 0 */
  RsWire sent, meant;   /* where bytes were mangled, one example; otherwise empty */
  gboolean is_of_reply; /* that example is a reply, so it is nothing to send */
  RsEvidence evidence;
  gboolean is_harmless; /* only while the diagnosis is being made; it then becomes a remark */
} RsCause;

typedef struct {
  const RsProtocol *protocol; /* NULL where none is known */
  GPtrArray *causes;          /* RsCause, the root cause first */
  char *checked;      /* a sentence on what was looked at, and on what was found if there is no cause */
  GPtrArray *remarks; /* sentences on what the capture cannot show, and on what is odd but no cause */
  guint remedies;     /* a bit for each RsRemedyKind that the remarks suggest */
  gboolean is_clean;  /* no record has an error */
} RsDiagnosis;

typedef struct RsDiagnoser RsDiagnoser;

/* The protocols are those of the engine whose records it gets. */
RsDiagnoser *rs_diagnoser_new (const RsProtocols *protocols);
void rs_diagnoser_free (RsDiagnoser *diagnoser);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsDiagnoser, rs_diagnoser_free)

void rs_diagnoser_add (RsDiagnoser *diagnoser, const RsRecord *listed);

/* The diagnosis so far; more records may follow. `settings` are the engine's. */
RsDiagnosis *rs_diagnoser_conclude (RsDiagnoser *diagnoser, const RsSettings *settings);

void rs_diagnosis_free (RsDiagnosis *diagnosis);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsDiagnosis, rs_diagnosis_free)

static inline const char *
rs_cause_name (const RsCause *cause)
{
  return rs_cause_names[cause->code];
}

/* What to say where there is no cause. */
const char *rs_diagnosis_headline (const RsDiagnosis *diagnosis);

const char *rs_confidence_name (RsConfidence confidence);
