/* Keeps a bounded part of a capture to learn from: its different exchanges, however the engine framed them.
 */
#pragma once

#include "analysis/record.h"

/* What one side sent without a silence or a change of direction: one frame, or several glued together. */
typedef struct {
  GByteArray *bytes;
  GByteArray *pauses; /* for each byte, whether a short pause came before it */
} RsBurst;

typedef struct {
  RsBurst bursts[2]; /* by RsRole; either may be empty */
  guint count;
  gboolean is_late; /* kept only because it has something new, which is often damage */
} RsBurstPair;

typedef struct {
  GPtrArray *pairs; /* of RsBurstPair, in the order in which they first came */
  gsize kept_bytes; /* in those */
  RsSettings settings;
  gboolean is_one_line; /* the capture tells no directions, so all counts as requests */
  gboolean is_partial;  /* there was more than is kept */
  guint64 bytes, misread_bytes;
  const RsProtocol *known; /* a protocol that nearly all of it is in, or NULL */
} RsLesson;

typedef struct RsListener RsListener;

RsListener *rs_listener_new (void);
void rs_listener_free (RsListener *listener);
G_DEFINE_AUTOPTR_CLEANUP_FUNC (RsListener, rs_listener_free)

void rs_listener_add (RsListener *listener, const RsRecord *record);

/* Call it once, after the last record. The lesson belongs to the listener. */
const RsLesson *rs_listener_finish (RsListener *listener);
