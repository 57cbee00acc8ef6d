/* The requests that a reply could still belong to, and the choice among them. */
#pragma once

#include "analysis/record.h"
#include "dissectors/recall.h"

/* With more requests open than this, the oldest is given up. */
#define RS_PENDING_MAX 64

typedef struct {
  guint64 n;
  const RsProtocol *protocol; /* NULL where it is unknown */
  RsMeaning meaning;
  RsDir dir;
  gint64 time_ns, end_ns, deadline_ns;
  gboolean intact, expired, echoed;
  gboolean was_answered, is_followed_at_once; /* these are kept only where the protocol is unknown */
  RsWire wire;
} RsRequest;

/* Zero it. `order` is oldest first. */
typedef struct {
  guint count;
  RsRequest *order[RS_PENDING_MAX];
  guint64 used; /* a bit for each slot */
  RsRequest slots[RS_PENDING_MAX];
} RsPending;

typedef enum {
  RS_RELATION_NONE,
  RS_RELATION_ANSWER,
  RS_RELATION_LATE,
  RS_RELATION_WRONG,
  RS_RELATION_BROADCAST,
} RsRelation;

static inline gboolean
rs_request_is_due (const RsRequest *request)
{
  return request->meaning.need == RS_NEED_REPLY && !request->expired;
}

/* A new last entry to fill in. There must be room. */
RsRequest *rs_pending_add (RsPending *pending);
void rs_pending_remove (RsPending *pending, const RsRequest *request);

/* The newest request that must still be answered, or NULL. */
RsRequest *rs_pending_last_due (const RsPending *pending);

/* The request, sent on the other line and not yet echoed, that these bytes repeat, or NULL. */
RsRequest *rs_pending_find_original (const RsPending *pending, RsBytes bytes, RsDir dir);

/* The request that the reply from this address most likely belongs to, or NULL. Of two that it answers alike,
 * the older is taken to be lost if the newer was sent more than `patience_ns` after it. */
RsRequest *rs_pending_match (const RsPending *pending, RsMemo *memo, const RsFrame *reply, int address,
                             gint64 patience_ns, RsRelation *relation);
