#include "analysis/engine/pending.h"

G_STATIC_ASSERT (RS_PENDING_MAX <= 64);

RsRequest *
rs_pending_add (RsPending *pending)
{
  int slot = __builtin_ctzll (~pending->used);

  pending->used |= G_GUINT64_CONSTANT (1) << slot;
  return pending->order[pending->count++] = &pending->slots[slot];
}

void
rs_pending_remove (RsPending *pending, const RsRequest *request)
{
  guint at = 0;

  while (pending->order[at] != request)
    at++;
  for (pending->count--; at < pending->count; at++)
    pending->order[at] = pending->order[at + 1];
  pending->used &= ~(G_GUINT64_CONSTANT (1) << (request - pending->slots));
}

RsRequest *
rs_pending_last_due (const RsPending *pending)
{
  for (guint i = pending->count; i-- > 0;)
    if (rs_request_is_due (pending->order[i]))
      return pending->order[i];
  return NULL;
}

RsRequest *
rs_pending_find_original (const RsPending *pending, RsBytes bytes, RsDir dir)
{
  for (guint i = 0; i < pending->count; i++) {
    RsRequest *request = pending->order[i];

    if (!request->echoed && !request->expired && request->dir != dir &&
        rs_bytes_equal (rs_wire_bytes (&request->wire), bytes))
      return request;
  }
  return NULL;
}

/* From the worst claim on a reply to the best. */
typedef enum {
  CLAIM_NONE,
  CLAIM_OTHER_ADDRESS,
  CLAIM_BROADCAST,
  CLAIM_OTHER_KIND,
  CLAIM_LATE,
  CLAIM_OPTIONAL,
  CLAIM_DUE,
} Claim;

static Claim
claim_of (const RsRequest *request, RsMemo *memo, const RsFrame *reply, int address)
{
  if (request->meaning.need == RS_NEED_NONE)
    return CLAIM_BROADCAST;
  /* A display may refuse what nobody can read. */
  if (!request->protocol)
    return request->expired ? CLAIM_LATE : CLAIM_OPTIONAL;

  /* Any byte of a damaged frame may be wrong, so it contradicts nothing. A display may refuse in another
   * dialect than it was asked in. */
  gboolean sure = request->intact && reply->state == RS_STATE_INTACT;
  gboolean same_display =
      !sure || request->meaning.address == address || request->meaning.address == RS_NO_ADDRESS ||
      (request->protocol == reply->protocol &&
       (address == RS_NO_ADDRESS || request->meaning.address == reply->protocol->address.broadcast));
  gboolean answers =
      !sure || (request->protocol == reply->protocol &&
                rs_recall_answers (memo, reply->protocol, rs_wire_bytes (&request->wire), reply->bytes));

  if (same_display && answers)
    return request->expired ? CLAIM_LATE : rs_request_is_due (request) ? CLAIM_DUE : CLAIM_OPTIONAL;
  if (!rs_request_is_due (request))
    return CLAIM_NONE;
  return same_display ? CLAIM_OTHER_KIND : CLAIM_OTHER_ADDRESS;
}

RsRequest *
rs_pending_match (const RsPending *pending, RsMemo *memo, const RsFrame *reply, int address,
                  gint64 patience_ns, RsRelation *relation)
{
  static const RsRelation relations[] = {
    [CLAIM_NONE] = RS_RELATION_NONE,           [CLAIM_OTHER_ADDRESS] = RS_RELATION_WRONG,
    [CLAIM_BROADCAST] = RS_RELATION_BROADCAST, [CLAIM_OTHER_KIND] = RS_RELATION_WRONG,
    [CLAIM_LATE] = RS_RELATION_LATE,           [CLAIM_OPTIONAL] = RS_RELATION_ANSWER,
    [CLAIM_DUE] = RS_RELATION_ANSWER,
  };
  RsRequest *best = NULL;
  Claim best_claim = CLAIM_NONE;

  for (guint i = 0; i < pending->count; i++) {
    RsRequest *request = pending->order[i];
    Claim claim = claim_of (request, memo, reply, address);

    /* Displays answer in order, so among those that are due the oldest comes first. */
    if (claim > best_claim ||
        (best && claim == best_claim &&
         (!rs_request_is_due (best) || request->time_ns - best->end_ns > patience_ns))) {
      best = request;
      best_claim = claim;
    }
  }
  *relation = relations[best_claim];
  return best;
}
