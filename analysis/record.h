/* A record is one line of the listing: a frame, a message of an unknown protocol, a run of garbage, or an
 * event. */
#pragma once

#include "capture/chunk.h"
#include "dissectors/frame.h"
#include "dissectors/protocols.h"

/* A longer run of garbage becomes several records. */
#define RS_RECORD_MAX 4096
#define RS_NO_TIME G_MININT64
#define RS_DEFAULT_TIMEOUT_MS 500

typedef enum { RS_KIND_REQUEST, RS_KIND_REPLY, RS_KIND_GARBAGE, RS_KIND_EVENT } RsKind;

/* Plain data whose pointers last only for the call that it is passed to. */
typedef struct {
  guint64 n; /* from 1 */
  RsKind kind;
  RsDir dir;
  gint64 time_ns; /* of the chunk that held the first byte; see settings->times */
  gint64 end_ns;  /* of the chunk that held the last */

  /* Garbage and unknown messages have only the bytes. A timeout has the protocol, the request's bytes and the
   * request's meaning. */
  RsFrame frame;
  RsMeaning meaning;
  const char *command; /* empty for garbage, events, and unknown messages that are not text */
  gsize command_len;
  const RsFindings *findings;

  guint64 request;   /* the n that a reply or a timeout belongs to, or 0 */
  gint64 latency_ns; /* these two may be RS_NO_TIME */
  gint64 gap_ns;

  const RsSettings *settings;
  const RsProtocol *spoken;  /* the protocol of the line so far, or NULL while there is none */
  gboolean after_pause;      /* a silence, or the end of a log's line, came before it on its line */
  gboolean cut_by_end;       /* the capture stopped, not the line */
  const gint64 *byte_times;  /* for each byte; may be NULL */
  const guint8 *byte_errors; /* RsLineErrors for each byte; may be NULL */
} RsRecord;

typedef void (*RsRecordFunc) (const RsRecord *record, gpointer user_data);

static inline gboolean
rs_record_is_frame (const RsRecord *record)
{
  return record->kind <= RS_KIND_REPLY && record->frame.protocol;
}

/* Whether it is a request or a reply in no known protocol. */
static inline gboolean
rs_record_is_unknown (const RsRecord *record)
{
  return record->kind <= RS_KIND_REPLY && !record->frame.protocol;
}

static inline gboolean
rs_record_has (const RsRecord *record, guint32 findings)
{
  return (record->findings->mask & findings) != 0;
}

/* Whether the controller sent it. Garbage goes by its line. */
static inline gboolean
rs_record_is_controllers (const RsRecord *record)
{
  if (record->kind == RS_KIND_GARBAGE)
    return record->dir != RS_DIR_RX;
  return record->kind == RS_KIND_REQUEST && !rs_record_has (record, RS_FOUND (ECHO));
}

/* Whether it is bytes on TX, whatever they are. */
static inline gboolean
rs_record_is_sent (const RsRecord *record)
{
  return record->dir == RS_DIR_TX && record->kind != RS_KIND_EVENT;
}

/* Whether it is a reply that settles nothing: an interim one, or a notice. */
static inline gboolean
rs_record_is_aside (const RsRecord *record)
{
  return record->kind == RS_KIND_REPLY &&
         (record->meaning.verb == RS_VERB_INTERIM || record->meaning.verb == RS_VERB_NOTICE);
}

/* How long a reply may take: as the user says, or else as the protocol does, which may be NULL. */
static inline gint64
rs_timeout_ns (const RsSettings *settings, const RsProtocol *protocol)
{
  guint own_ms =
      protocol && protocol->timing.timeout_ms ? protocol->timing.timeout_ms : RS_DEFAULT_TIMEOUT_MS;

  return (settings->timeout_ms ? settings->timeout_ms : own_ms) * RS_NS_PER_MS;
}

/* Whether a reply is a copy of its request, and was complete before both could have crossed the wire. Not
 * every serial port has a wire, so that is no proof. */
gboolean rs_record_may_be_echo (const RsRecord *reply);

/* The field tree, which is built only on demand. Empty for all but frames. */
void rs_record_values (const RsRecord *record, RsValues *values);

/* The record's bytes as chunks again, for saving: as they arrived or, with `whole`, in one piece. */
void rs_record_to_chunks (const RsRecord *record, gboolean whole, RsChunkFunc func, gpointer user_data);

const char *rs_kind_name (RsKind kind);

/* "tx", "rx", or NULL. */
const char *rs_dir_name (RsDir dir);
