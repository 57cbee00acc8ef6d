/* What a detector is given, and how it names a cause. Private to the diagnosis. */
#pragma once

#include "analysis/diagnose/diagnosis.h"
#include "analysis/learn/framing.h"

/* Findings that show that a record's bytes are not as they should have left the sender. */
#define RS_DAMAGE                                                                                            \
  (RS_FOUND (GARBAGE) | RS_FOUND (TRUNCATED) | RS_FOUND (BAD_CHECKSUM) | RS_FOUND (BAD_LENGTH))

/* With this many cases a pattern is certain. */
#define RS_CERTAIN_FROM 3

/* Evidence is counted in bits: with N of them, other traffic would look like this once in 2^N times. These
 * are what is left once the protocols and the faults that were tried have been paid for. */
#define RS_POSSIBLE_BITS 6
#define RS_LIKELY_BITS 10
#define RS_CERTAIN_BITS 20

/* What one side sent in one go, whatever records that became. */
typedef struct {
  RsExhibit first;  /* its first record, with the bytes of all of it; there are none if the side was silent */
  guint32 findings; /* with `garbage` for a message of an unknown protocol */
  guint frames;
  gboolean too_long;
} RsUtterance;

/* From the least that can come back to the most. */
typedef enum {
  RS_RESPONSE_NONE,
  RS_RESPONSE_BYTES, /* but no sound answer */
  RS_RESPONSE_REFUSAL,
  RS_RESPONSE_ACCEPTANCE,
} RsResponse;

/* What the controller sent, and all that came back before it sent again. It needs no protocol. */
typedef struct {
  RsUtterance sent, back;
  RsResponse response;
  RsWire leftovers; /* the bytes of `back` that are in no sound frame */
  gint64 sent_end_ns;
  gint64 latency_ns;          /* from then to the start of `back`, or RS_NO_TIME */
  gboolean timed_out;         /* there was a no-reply */
  const RsProtocol *protocol; /* of the frame that was sent, else of the line, else NULL */
  gboolean is_sure;           /* the line has a protocol, so that is no mere guess */
} RsTurn;

static inline RsBytes
rs_utterance_bytes (const RsUtterance *utterance)
{
  return rs_wire_bytes (&utterance->first.wire);
}

static inline gboolean
rs_utterance_is_faulty (const RsUtterance *utterance)
{
  return (utterance->findings & (RS_DAMAGE | RS_FOUND (BAD_SYNTAX))) != 0;
}

/* Whether the turn began with exactly one sound request. */
static inline gboolean
rs_turn_asks (const RsTurn *turn)
{
  return turn->sent.frames && !rs_utterance_is_faulty (&turn->sent);
}

/* Whether what came back reads as a refusal, in whatever protocol. */
gboolean rs_turn_seems_refused (const RsTurn *turn);

typedef enum {
  RS_FATE_SENT, /* it needs no answer; it may yet get one */
  RS_FATE_ANSWERED,
  RS_FATE_REFUSED,
  RS_FATE_UNANSWERED,
  RS_FATE_LATE, /* follows RS_FATE_UNANSWERED */
} RsFate;

/* A request in a known protocol, and what became of it. */
typedef struct {
  RsExhibit request;
  RsMeaning meaning;
  guint32 findings;
  gboolean spoiled; /* it, or its reply, is faulty in a way that explains any failure */
  gboolean hurried; /* it and its neighbour broke the protocol's timing */
  gint64 pause_ns;  /* of silence before it, or RS_NO_TIME */
  RsFate fate;
  const RsRecord *outcome; /* the reply or the timeout; NULL with RS_FATE_SENT */
} RsExchange;

static inline gboolean
rs_exchange_failed (const RsExchange *exchange)
{
  return exchange->fate == RS_FATE_REFUSED || exchange->fate == RS_FATE_UNANSWERED;
}

/* Whether it was refused, in words that mean this and nothing else. */
static inline gboolean
rs_exchange_refused_as (const RsExchange *exchange, RsOutcome reason)
{
  return exchange->fate == RS_FATE_REFUSED && exchange->outcome->meaning.reasons == 1U << reason;
}

typedef struct {
  guint64 requests, replies; /* intact, and no echoes */
} RsProtocolFacts;

/* Counts that every detector may use. */
typedef struct {
  guint64 utterances; /* of the controller */
  guint64 controller_bytes, display_bytes;
  guint64 requests, replies; /* in a known protocol */
  guint64 answered, accepted, unanswered, late, too_soon;
  guint64 sound_frames, faulty_utterances, unknown_replies;
  guint64 display_damage, errors; /* records */
  const RsProtocols *protocols;
  RsProtocolFacts *by_protocol; /* by index in that set */
  const RsProtocol *guessed;    /* that of the first frame of any quality */
  RsSettings settings;          /* at the start */
  const RsProtocol *expected;   /* by those */
  gint64 slowest_ns;
  gboolean swapped;
} RsFacts;

/* A diagnosis in the making. A detector names all that it can prove; which of those causes are only symptoms
 * of another is decided afterwards. */
typedef struct {
  const RsFacts *facts;
  const RsSettings *settings;
  const RsProtocol *expected; /* what the user named, or NULL */
  gboolean is_foreign;        /* nobody has named a protocol, and too little is in one to go by */
  RsDiagnosis *diagnosis;

  /* What earlier detectors leave for later ones. */
  RsFraming framing; /* that the controller's unreadable messages keep; all zero if none */
  RsEvidence unclaimed, unclaimed_replies; /* faulty utterances that no cause accounts for */
  RsEvidence failed;                       /* sound commands that never worked */
} RsInquiry;

/* Its state is `size` zeroed bytes, and every function but `conclude` may be NULL. To conclude while a turn
 * is still open, a shallow copy of the state is given that turn. */
typedef struct {
  gsize size;
  gboolean needs_protocol; /* it does not conclude on a foreign line, whose few frames are met by chance */
  void (*init) (gpointer state);
  void (*record) (gpointer state, const RsRecord *record, const RsFacts *facts);
  void (*turn) (gpointer state, const RsTurn *turn, const RsFacts *facts);
  void (*exchange) (gpointer state, const RsExchange *exchange);
  void (*conclude) (gpointer state, RsInquiry *inquiry);
  void (*clear) (gpointer state);
} RsDetector;

extern const RsDetector rs_detect_wiring, rs_detect_loopback, rs_detect_line_format, rs_detect_gaps,
    rs_detect_sender_bugs, rs_detect_replies, rs_detect_baud, rs_detect_mismatch, rs_detect_registers,
    rs_detect_bad_value, rs_detect_failures, rs_detect_not_applied, rs_detect_unknown, rs_detect_noise;

/* Adds a cause, and returns it to be completed. Its basis is "N of M commands". */
RsCause *rs_inquiry_add (RsInquiry *inquiry, RsCauseCode code, RsConfidence confidence,
                         const RsEvidence *evidence, const char *summary, ...) G_GNUC_PRINTF (5, 6);
void rs_inquiry_remark (RsInquiry *inquiry, const char *format, ...) G_GNUC_PRINTF (2, 3);
void rs_inquiry_suggest (RsInquiry *inquiry, RsRemedyKind remedy, const char *remark);

/* Drops the causes that another explains, and puts the rest in order. */
void rs_inquiry_weigh (RsInquiry *inquiry);

/* Adds silent-display, with what to try. */
void rs_name_silent_display (RsInquiry *inquiry, const RsEvidence *evidence, RsConfidence confidence,
                             gboolean answered_before);

/* Certain where there are enough cases, and likely otherwise. */
RsConfidence rs_confidence_of (const RsEvidence *evidence);

void rs_cause_fix (RsCause *cause, const char *format, ...) G_GNUC_PRINTF (2, 3);
void rs_cause_basis (RsCause *cause, const char *format, ...) G_GNUC_PRINTF (2, 3);
void rs_cause_remedy (RsCause *cause, RsRemedy remedy, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* A step that only the user can take. */
#define rs_cause_step(cause, ...) rs_cause_remedy (cause, (RsRemedy){ RS_REMEDY_NONE }, __VA_ARGS__)

/* The step of comparing with a capture that works. */
void rs_cause_step_compare (RsCause *cause);

/* A line with its label in a column: "It sent   ...". */
void rs_cause_detail (RsCause *cause, const char *label, const char *format, ...) G_GNUC_PRINTF (3, 4);

/* The bytes, in quotes if they are text, and what they say. */
void rs_cause_detail_frame (RsCause *cause, const char *label, const RsFrame *frame);
void rs_cause_detail_bytes (RsCause *cause, const char *label, RsBytes bytes);

/* The first exhibit as "It sent", with its note as `note_label` unless that is NULL. */
void rs_cause_detail_first (RsCause *cause, const char *note_label);

void rs_cause_free (RsCause *cause);

/* Adds the exchange's request, with the text of what became of it. */
void rs_evidence_add_exchange (RsEvidence *evidence, const RsExchange *exchange);
