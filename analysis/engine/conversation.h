/* Turns pieces, in order, into records: who is speaking, what answers what, and what was not answered. */
#pragma once

#include "analysis/engine/lane.h"
#include "analysis/engine/pacing.h"
#include "analysis/engine/pending.h"

typedef enum { RS_ECHOING_UNKNOWN, RS_ECHOING_NO, RS_ECHOING_YES } RsEchoing;

/* What is kept about traffic in no known protocol. */
typedef struct {
  int credit;            /* sound frames against messages that are none */
  gboolean is_dialogue;  /* such a message has been answered by another */
  guint32 answered[256]; /* hashes of such requests that have had a reply */
} RsUnknown;

/* Zero it, then fill in the first group. */
typedef struct {
  const RsSettings *settings;
  const RsProtocols *protocols;
  const RsProtocol *expected;
  gint64 timeout_ns; /* of the last request */
  gint64 tolerance_ns;
  gboolean roles_fixed, frames_only;
  RsRecordFunc func;
  gpointer user_data;

  RsMemo *memo; /* the sequencer's */
  const RsProtocol *current;
  gboolean swapped; /* requests come on RX */
  gboolean deaf;    /* the port that replies come on is lost */
  gboolean heard_reply;
  RsEchoing echoing;
  RsRole last_role;
  guint64 count;
  gint64 last_end_ns;      /* of the last piece */
  gint64 sent_ns;          /* when the requests so far will have crossed the wire */
  gint64 last_latency_ns;  /* 0 until one has been measured */
  RsRequest *last_request; /* its slot is left as it is until the next request */
  gboolean last_failed;
  RsPending pending;
  RsPacing pacing;
  RsUnknown unknown;
  RsFindings findings;
  char summary[RS_SUMMARY_MAX];
} RsConversation;

typedef enum {
  RS_DOUBT_NONE,
  RS_DOUBT_ORDER, /* a piece stamped just after it, on the other line, may really have come first */
  RS_DOUBT_ECHO,  /* it is the reply, unless another follows in time */
} RsDoubt;

/* What a piece would be if it were added now. */
typedef struct {
  RsRole role;
  gboolean is_echo;
  RsRequest *request; /* that it answers or repeats */
  RsRelation relation;
  gboolean is_aside; /* an interim reply or a notice */
  RsDoubt doubt;
} RsReading;

static inline gboolean
rs_conversation_is_timed (const RsConversation *conversation)
{
  return conversation->settings->times == RS_TIMES_FINE;
}

/* Whether bytes that are no frame break the pattern of their line. */
static inline gboolean
rs_conversation_knows_protocol (const RsConversation *conversation)
{
  return conversation->expected || conversation->frames_only || conversation->unknown.credit > 0;
}

RsGuess rs_conversation_guess (const RsConversation *conversation, RsDir dir);
RsReading rs_conversation_read (const RsConversation *conversation, const RsPiece *piece);

/* For a piece in RS_DOUBT_ORDER: whether `other` belongs before it. */
gboolean rs_conversation_precedes (const RsConversation *conversation, const RsPiece *other,
                                   const RsPiece *piece);

void rs_conversation_add (RsConversation *conversation, const RsPiece *piece, const RsReading *reading);

/* Reports the timeouts before this time. */
void rs_conversation_advance (RsConversation *conversation, gint64 time_ns);

/* Reports every request that still waits: the source says that nothing came back. */
void rs_conversation_give_up (RsConversation *conversation, gint64 time_ns);

/* The next timeout, or RS_TIME_NEVER. */
gint64 rs_conversation_deadline (const RsConversation *conversation);

void rs_conversation_lose (RsConversation *conversation, const RsChunk *lost);

/* Drops what is open without a verdict, as when the clock is set back. */
void rs_conversation_forget (RsConversation *conversation);
