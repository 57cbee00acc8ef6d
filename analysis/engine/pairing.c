#include "analysis/engine/pairing.h"

#include "analysis/engine/emit.h"

/* How long after its timeout a request can still get a late reply or a retry, and how many are kept so. */
#define MEMORY_NS (30 * RS_NS_PER_S)
#define EXPIRED_MAX 8

#define REPLY_CHECKS                                                                                         \
  (RS_FOUND (NO_REPLY) | RS_FOUND (LATE_REPLY) | RS_FOUND (WRONG_REPLY) | RS_FOUND (UNSOLICITED))

/* Whether a reply would have been seen, had there been one. */
static gboolean
hears_replies (const RsConversation *conversation)
{
  return (conversation->settings->sides == RS_SIDES_BOTH || conversation->heard_reply) && !conversation->deaf;
}

static void
report_no_reply (RsConversation *conversation, const RsRequest *request, gint64 time_ns, const char *when)
{
  RsRecord record;

  rs_conversation_open_record (conversation, RS_KIND_EVENT, time_ns, &record);
  record.frame.protocol = request->protocol;
  record.frame.request = rs_wire_bytes (&request->wire);
  record.meaning = request->meaning;
  record.meaning.checked = 0;
  record.request = request->n;

  RsText text = rs_findings_open (&conversation->findings, RS_FINDING_NO_REPLY);

  rs_text_add_char (&text, '#');
  rs_text_add_padded (&text, request->n, 0, 0);
  rs_text_add (&text, " was not answered ");
  if (when) {
    rs_text_add (&text, when);
  } else {
    rs_text_add (&text, "within ");
    rs_text_add_int (&text, rs_timeout_ns (conversation->settings, request->protocol) / RS_NS_PER_MS);
    rs_text_add (&text, " ms");
  }
  rs_conversation_emit (conversation, &record);
}

/* Returns whether the request stays in the list, for a late reply. */
static gboolean
expire (RsConversation *conversation, RsRequest *request, gint64 time_ns, const char *when)
{
  if (request->meaning.need != RS_NEED_REPLY || !hears_replies (conversation)) {
    rs_pending_remove (&conversation->pending, request);
    return FALSE;
  }
  request->expired = TRUE;
  conversation->last_failed |= request == conversation->last_request;
  report_no_reply (conversation, request, time_ns, when);
  return TRUE;
}

/* Protocols have timeouts of their own, so this need not be the oldest. */
static RsRequest *
first_overdue (const RsPending *pending, gint64 time_ns)
{
  RsRequest *first = NULL;

  for (guint i = 0; i < pending->count; i++)
    if (!pending->order[i]->expired &&
        pending->order[i]->deadline_ns < (first ? first->deadline_ns : time_ns))
      first = pending->order[i];
  return first;
}

static G_NO_INLINE void
pass_deadlines (RsConversation *conversation, gint64 time_ns)
{
  RsPending *pending = &conversation->pending;
  RsRequest *request;

  while ((request = first_overdue (pending, time_ns)))
    expire (conversation, request, request->deadline_ns, NULL);
  for (guint i = pending->count; i-- > 0;)
    if (pending->order[i]->deadline_ns < time_ns - MEMORY_NS)
      rs_pending_remove (pending, pending->order[i]);
}

void
rs_conversation_advance (RsConversation *conversation, gint64 time_ns)
{
  for (guint i = 0; i < conversation->pending.count; i++) {
    if (conversation->pending.order[i]->deadline_ns < time_ns) {
      pass_deadlines (conversation, time_ns);
      return;
    }
  }
}

void
rs_conversation_give_up (RsConversation *conversation, gint64 time_ns)
{
  RsPending *pending = &conversation->pending;
  RsRequest *last = pending->count ? pending->order[pending->count - 1] : NULL;

  /* The source would not say so unless a reply was due. */
  if (last && !last->protocol && !last->was_answered)
    last->meaning.need = RS_NEED_REPLY;
  for (guint i = 0; i < pending->count;)
    i += pending->order[i]->expired || expire (conversation, pending->order[i], time_ns, "at all");
}

gint64
rs_conversation_deadline (const RsConversation *conversation)
{
  gint64 deadline_ns = RS_TIME_NEVER;

  for (guint i = 0; i < conversation->pending.count; i++)
    if (rs_request_is_due (conversation->pending.order[i]))
      deadline_ns = MIN (deadline_ns, conversation->pending.order[i]->deadline_ns);
  return deadline_ns;
}

void
rs_conversation_forget (RsConversation *conversation)
{
  conversation->pending.count = 0;
  conversation->pending.used = 0;
  conversation->last_request = NULL;
  conversation->sent_ns = 0;
  conversation->pacing = (RsPacing){ 0 };
}

/* A maker's timeout is for its slowest command. A controller that has waited the usual time and then goes on
 * has given its request up. */
static gboolean
is_given_up (const RsConversation *conversation, const RsRequest *request, gint64 time_ns)
{
  return !rs_conversation_is_timed (conversation) ||
         time_ns - request->end_ns >
             rs_timeout_ns (conversation->settings, NULL) + conversation->tolerance_ns;
}

void
rs_pairing_make_room (RsConversation *conversation, gint64 time_ns)
{
  RsPending *pending = &conversation->pending;

  for (guint i = 0; i < pending->count;)
    i += pending->order[i]->expired || !is_given_up (conversation, pending->order[i], time_ns) ||
         expire (conversation, pending->order[i], time_ns, "before the next request");
  while (pending->count > EXPIRED_MAX && pending->order[0]->expired)
    rs_pending_remove (pending, pending->order[0]);
  if (pending->count == RS_PENDING_MAX &&
      expire (conversation, pending->order[0], time_ns,
              "before " G_STRINGIFY (RS_PENDING_MAX) " more requests, the most that can wait"))
    rs_pending_remove (pending, pending->order[0]);
}

static gboolean
judge_retry (RsConversation *conversation, const RsRecord *record, const RsRequest *due)
{
  const RsRequest *last = conversation->last_request;

  if (!last)
    return FALSE;

  gint64 elapsed_ns = record->time_ns - last->end_ns;
  gboolean given_up = due == last && hears_replies (conversation) &&
                      elapsed_ns >= conversation->timeout_ns - conversation->tolerance_ns;

  if (!(conversation->last_failed || given_up) || elapsed_ns > MEMORY_NS ||
      !rs_bytes_equal (record->frame.bytes, rs_wire_bytes (&last->wire)))
    return FALSE;

  RsText text = rs_findings_open (&conversation->findings, RS_FINDING_RETRY);

  rs_text_add (&text, "the same request as #");
  rs_text_add_padded (&text, last->n, 0, 0);
  rs_text_add (&text, ", which failed");
  return TRUE;
}

static void
judge_patience (RsConversation *conversation, RsRecord *record, const RsRequest *due)
{
  if (!record->frame.protocol->timing.wait_for_answer || !conversation->last_request ||
      !hears_replies (conversation))
    return;
  record->meaning.checked |= RS_FOUND (TOO_SOON);
  if (!due || record->time_ns - due->end_ns >= conversation->timeout_ns - conversation->tolerance_ns)
    return;

  RsText text = rs_findings_open (&conversation->findings, RS_FINDING_TOO_SOON);

  rs_pacing_add_since (&text, MAX (0, record->time_ns - due->end_ns), due->n);
  rs_text_add (&text, "; expected a wait for its answer, or of ");
  rs_text_add_int (&text, conversation->timeout_ns / RS_NS_PER_MS);
  rs_text_add (&text, " ms");
}

static gint64
deadline_after (const RsConversation *conversation, gint64 time_ns)
{
  return rs_conversation_is_timed (conversation)
             ? time_ns + conversation->timeout_ns + conversation->tolerance_ns
             : RS_TIME_NEVER;
}

void
rs_pairing_await (RsConversation *conversation, const RsRecord *record)
{
  RsRequest *request = conversation->last_request = rs_pending_add (&conversation->pending);

  conversation->timeout_ns = rs_timeout_ns (conversation->settings, record->frame.protocol);
  conversation->last_failed = FALSE;
  conversation->sent_ns =
      MAX (record->end_ns, MAX (conversation->sent_ns, record->time_ns) +
                               rs_settings_sending_ns (record->settings, record->frame.bytes.len));
  request->n = record->n;
  request->protocol = record->frame.protocol;
  request->meaning = record->meaning;
  request->dir = record->dir;
  request->time_ns = record->time_ns;
  request->end_ns = record->end_ns;
  request->deadline_ns = deadline_after (conversation, conversation->sent_ns);
  request->intact = record->frame.protocol && record->frame.state == RS_STATE_INTACT;
  request->expired = request->echoed = request->was_answered = request->is_followed_at_once = FALSE;
  rs_wire_set (&request->wire, record->frame.bytes);
}

void
rs_pairing_add_request (RsConversation *conversation, RsRecord *record)
{
  const RsRequest *due = rs_pending_last_due (&conversation->pending);
  gboolean is_retry = judge_retry (conversation, record, due);

  if (rs_conversation_is_timed (conversation)) {
    judge_patience (conversation, record, due);
    record->meaning.checked |= rs_pacing_judge (&conversation->pacing, record, is_retry,
                                                conversation->tolerance_ns, &conversation->findings);
  }
  if (record->meaning.need == RS_NEED_NONE && hears_replies (conversation))
    record->meaning.checked |= RS_FOUND (BROADCAST_REPLY);
  rs_pairing_await (conversation, record);
}

void
rs_pairing_add_echo (RsConversation *conversation, RsRequest *original)
{
  original->echoed = TRUE;
  conversation->echoing = RS_ECHOING_YES;
  rs_findings_add (&conversation->findings, RS_FINDING_ECHO,
                   "a copy of #%" G_GUINT64_FORMAT "; expected only replies on this line", original->n);
}

static void
explain_wrong_reply (RsConversation *conversation, const RsRecord *record, const RsRequest *request)
{
  RsText text = rs_findings_open (&conversation->findings, RS_FINDING_WRONG_REPLY);
  const RsMeaning *asked = &request->meaning;

  rs_text_printf (&text, "does not answer #%" G_GUINT64_FORMAT "; expected ", request->n);
  if (request->protocol != record->frame.protocol)
    rs_text_printf (&text, "a reply in %s", request->protocol->name);
  else if (asked->address != record->meaning.address && asked->address != RS_NO_ADDRESS &&
           record->meaning.address != RS_NO_ADDRESS && !asked->to_many)
    rs_text_printf (&text, "a reply from address %d", asked->address);
  else if (asked->verb == RS_VERB_GET)
    rs_text_printf (&text, "a report of %s", asked->command ? asked->command->name : "what it reads");
  else
    rs_text_add (&text, "its acknowledgement or a refusal");
}

static void
judge_reply (RsConversation *conversation, RsRecord *record, const RsRequest *request, RsRelation relation)
{
  RsFindings *findings = &conversation->findings;

  if (relation == RS_RELATION_BROADCAST) {
    rs_findings_add (findings, RS_FINDING_BROADCAST_REPLY,
                     "#%" G_GUINT64_FORMAT " was a broadcast; expected silence, since replies would collide",
                     request->n);
    return;
  }
  record->meaning.checked |= REPLY_CHECKS;
  if (record->latency_ns == RS_NO_TIME)
    record->meaning.checked &= ~RS_FOUND (LATE_REPLY);
  if (relation == RS_RELATION_LATE)
    record->meaning.checked &= ~RS_FOUND (NO_REPLY);

  if (relation == RS_RELATION_WRONG) {
    explain_wrong_reply (conversation, record, request);
  } else if (relation == RS_RELATION_LATE && record->latency_ns != RS_NO_TIME) {
    RsText text = rs_findings_open (findings, RS_FINDING_LATE_REPLY);

    rs_pacing_add_since (&text, record->latency_ns, request->n);
    rs_text_printf (&text, "; expected within %" G_GINT64_FORMAT " ms",
                    conversation->timeout_ns / RS_NS_PER_MS);
  }
}

void
rs_pairing_add_reply (RsConversation *conversation, RsRecord *record, const RsReading *reading)
{
  RsRequest *request = reading->request;

  conversation->heard_reply = TRUE;
  conversation->sent_ns = 0;
  if (!request) {
    if (conversation->settings->sides != RS_SIDES_RX && !conversation->roles_fixed &&
        record->meaning.verb != RS_VERB_NOTICE)
      rs_findings_add (&conversation->findings, RS_FINDING_UNSOLICITED,
                       "no request was waiting for this reply");
    return;
  }

  record->request = request->n;
  if (rs_conversation_is_timed (conversation)) {
    record->latency_ns = record->time_ns - request->end_ns;
    conversation->last_latency_ns = MAX (1, record->latency_ns);
  }
  judge_reply (conversation, record, request, reading->relation);
  /* The display is at work, so the wait starts again. */
  if (record->meaning.verb == RS_VERB_INTERIM && !request->expired)
    request->deadline_ns = deadline_after (conversation, record->end_ns);
  if (request == conversation->last_request)
    conversation->last_failed =
        record->meaning.verb == RS_VERB_REFUSAL || record->frame.state != RS_STATE_INTACT;
  if (!request->echoed && !rs_record_may_be_echo (record))
    conversation->echoing = RS_ECHOING_NO;
}

void
rs_pairing_close_request (RsConversation *conversation, const RsRecord *record, RsRequest *request)
{
  /* More may follow a reply that is tentative, or that is one of several displays'. */
  if ((record->meaning.tentative && rs_request_is_due (request)) ||
      (request->meaning.to_many && request->meaning.need != RS_NEED_NONE && !request->expired))
    request->meaning.need = RS_NEED_OPTIONAL;
  else if (request->meaning.need != RS_NEED_NONE)
    rs_pending_remove (&conversation->pending, request);
}
