/* wrong-protocol, wrong-baud, wrong-line-format and broadcast, where the frames themselves are perfect. */
#include "analysis/diagnose/detector.h"
#include "dissectors/encode.h"

typedef struct {
  RsEvidence requests, failed;
  guint64 succeeded;
} Usage;

typedef struct {
  GPtrArray *usages; /* by the index of the protocol; NULL until it is met */
  RsEvidence broadcast_queries;
  guint64 last_broadcast_n, broadcast_answers;
} State;

static Usage *
usage_of (State *state, const RsProtocol *protocol)
{
  if (!state->usages) {
    state->usages = g_ptr_array_new_with_free_func (g_free);
    g_ptr_array_set_size (state->usages, (int) protocol->set->count);
  }
  if (!state->usages->pdata[protocol->index])
    state->usages->pdata[protocol->index] = g_new0 (Usage, 1);
  return state->usages->pdata[protocol->index];
}

static void
on_record (gpointer data, const RsRecord *record, const RsFacts *facts)
{
  State *state = data;

  if (record->kind == RS_KIND_REPLY && record->request && record->request == state->last_broadcast_n)
    state->broadcast_answers++;
  state->broadcast_answers += rs_record_has (record, RS_FOUND (BROADCAST_REPLY));
  if (record->kind != RS_KIND_REQUEST || !record->frame.protocol ||
      rs_record_has (record, RS_DAMAGE | RS_FOUND (BAD_SYNTAX) | RS_FOUND (ECHO) | RS_FOUND (LINE_ERROR)) ||
      (rs_record_has (record, RS_FOUND (BAD_VALUE)) && !facts->expected))
    return;
  rs_evidence_add_record (&usage_of (state, record->frame.protocol)->requests, record,
                          RS_FOUND (WRONG_PROTOCOL));
  if (record->meaning.address == RS_NO_ADDRESS ||
      record->meaning.address != record->frame.protocol->address.broadcast ||
      record->meaning.need == RS_NEED_REPLY)
    return;
  state->last_broadcast_n = record->n;
  if (record->meaning.verb == RS_VERB_GET)
    rs_evidence_add_record (&state->broadcast_queries, record, 0);
}

static void
on_exchange (gpointer data, const RsExchange *exchange)
{
  Usage *usage = usage_of (data, exchange->request.protocol);

  if (exchange->fate == RS_FATE_SENT || exchange->findings & RS_DAMAGE)
    return;
  if (exchange->fate != RS_FATE_UNANSWERED && exchange->outcome->frame.protocol == exchange->request.protocol)
    usage->succeeded++;
  else
    rs_evidence_add_exchange (&usage->failed, exchange);
}

/* The same command in another protocol or to another address. */
static void
show_as (RsCause *cause, const RsProtocol *protocol, int address)
{
  RsFrame sent = rs_exhibit_frame (&cause->evidence.exhibits[0]);
  char words[RS_SUMMARY_MAX];
  RsText summary = RS_TEXT_ON (words);
  RsMeaning meaning = rs_summarise_frame (&sent, &summary, NULL);

  rs_cause_detail_first (cause, NULL);
  if (rs_encode (protocol, words, address == RS_NO_ADDRESS ? meaning.address : address, FALSE, &cause->meant,
                 NULL))
    rs_cause_detail_frame (
        cause, "Should be",
        &(RsFrame){ protocol, RS_ROLE_REQUEST, RS_STATE_INTACT, rs_wire_bytes (&cause->meant) });
  else
    cause->meant.len = 0;
}

/* Where a protocol for networks is on a line that has a rate: the plain serial one of its family, or NULL. */
static const RsProtocol *
serial_form_of (const RsProtocol *protocol, const RsSettings *settings)
{
  if (protocol->baud || !settings->baud || settings->medium != RS_MEDIUM_SERIAL)
    return NULL;
  RS_FOR_EACH_PROTOCOL (other, protocol->set)
    if (other->baud && !other->is_device_map && rs_protocols_related (other, protocol))
      return other;
  return NULL;
}

static void
conclude_protocol (State *state, RsInquiry *inquiry)
{
  const RsProtocol *right = inquiry->diagnosis->protocol;
  const Usage *worst = NULL;

  if (!right)
    return;

  gboolean is_answering = inquiry->facts->by_protocol[right->index].replies > 0;
  const RsProtocol *serial =
      !inquiry->expected && !is_answering ? serial_form_of (right, inquiry->settings) : NULL;

  if (serial)
    right = inquiry->diagnosis->protocol = serial;
  else if (!inquiry->expected && !is_answering)
    return;
  RS_FOR_EACH_PROTOCOL (protocol, right->set) {
    const Usage *usage = state->usages ? state->usages->pdata[protocol->index] : NULL;

    if (protocol == right || !usage || !usage->requests.count || rs_protocols_differ_by_map (protocol, right))
      continue;
    if (usage->succeeded && inquiry->expected)
      rs_inquiry_remark (inquiry, "The display answers %s, though %s was stated.", protocol->name,
                         right->name);
    if (!usage->succeeded &&
        (inquiry->expected || usage->failed.count ||
         (!protocol->baud && rs_protocols_related (protocol, right))) &&
        (!worst || usage->requests.count > worst->requests.count))
      worst = usage;
  }
  /* Damage now and then makes a sound frame of another dialect. */
  if (!worst ||
      worst->requests.count < inquiry->facts->faulty_utterances + inquiry->unclaimed_replies.count / 2)
    return;

  /* Makers share words, so a few mistyped commands may be sound ones in another maker's protocol. */
  gboolean is_slip = right->is_text && worst->requests.exhibits[0].protocol->is_text &&
                     inquiry->facts->accepted > worst->requests.count / 2;
  g_autofree char *rate = g_strdup_printf (", at %u baud", right->baud);
  const RsProtocol *wrong = worst->requests.exhibits[0].protocol;
  RsCause *cause =
      rs_inquiry_add (inquiry, RS_CAUSE_WRONG_PROTOCOL,
                      is_slip ? RS_CONFIDENCE_POSSIBLE : rs_confidence_of (&worst->requests),
                      &worst->requests, "The controller speaks %s, and the display speaks %s%s.", wrong->name,
                      right->name, rs_protocols_related (wrong, right) ? ", another dialect of it" : "");

  show_as (cause, right, RS_NO_ADDRESS);
  rs_cause_fix (cause,
                "Use a driver for %s (%s)%s. \"rsdump encode -p %s COMMAND\" gives the bytes of any command.",
                right->name, right->title, right->baud ? rate : "", right->name);
}

static void
conclude_baud (State *state, RsInquiry *inquiry)
{
  const RsProtocol *protocol = inquiry->diagnosis->protocol;
  guint baud = inquiry->settings->baud;

  if (!protocol || !protocol->baud || !baud || inquiry->settings->medium == RS_MEDIUM_NETWORK ||
      rs_protocol_allows_baud (protocol, baud) || inquiry->facts->replies)
    return;

  const Usage *usage = usage_of (state, protocol);
  gboolean is_serial = inquiry->settings->medium == RS_MEDIUM_SERIAL;

  if (!usage->requests.count || (!is_serial && !usage->failed.count))
    return;

  RsCause *cause = rs_inquiry_add (
      inquiry, RS_CAUSE_WRONG_BAUD,
      usage->failed.count && is_serial ? rs_confidence_of (&usage->failed) : RS_CONFIDENCE_LIKELY,
      &usage->requests, "The commands are right, but at %u baud, which the display does not use.", baud);

  cause->baud = baud;
  rs_cause_detail_first (cause, NULL);
  rs_cause_fix (cause, "Set the controller's port to %u baud, %s.", protocol->baud, protocol->line_format);
}

/* A general protocol, such as Modbus with no map, leaves the format to the device. */
static void
conclude_format (State *state, RsInquiry *inquiry)
{
  const RsProtocol *protocol = inquiry->diagnosis->protocol;
  RsLineFormat used = inquiry->settings->line, right;

  if (!protocol || (protocol->modbus && !protocol->is_device_map) || !used.data_bits ||
      inquiry->facts->replies || inquiry->settings->medium != RS_MEDIUM_SERIAL ||
      !rs_line_format_parse (protocol->line_format, &right) ||
      (used.data_bits == right.data_bits && used.parity == right.parity) ||
      !usage_of (state, protocol)->failed.count)
    return;

  RsCause *cause = rs_inquiry_add (
      inquiry, RS_CAUSE_WRONG_LINE_FORMAT, RS_CONFIDENCE_LIKELY, &usage_of (state, protocol)->failed,
      "The commands are right, but sent as %s, which the display does not use.", rs_line_name (used).text);

  rs_cause_detail_first (cause, NULL);
  rs_cause_fix (cause, "Set the controller's port to %s.", protocol->line_format);
}

static void
conclude_broadcast (const State *state, RsInquiry *inquiry)
{
  const RsEvidence *queries = &state->broadcast_queries;

  if (!queries->count || state->broadcast_answers)
    return;

  const RsAddressing *rules = &queries->exhibits[0].protocol->address;
  gboolean is_never = rules->broadcast_need == RS_NEED_NONE;

  /* Where some models do answer, only their silence on a line that would have shown it is evidence. */
  if (!is_never && inquiry->settings->sides != RS_SIDES_BOTH)
    return;

  RsCause *cause = rs_inquiry_add (
      inquiry, RS_CAUSE_BROADCAST, is_never ? rs_confidence_of (queries) : RS_CONFIDENCE_POSSIBLE, queries,
      "The controller asks address %d, the broadcast address, which %s.", rules->broadcast,
      is_never ? "no display answers" : "only some models answer");

  show_as (cause, queries->exhibits[0].protocol, rs_protocol_default_address (queries->exhibits[0].protocol));
  rs_cause_fix (
      cause, "Use the display's own address, which is 1 from the factory; its menu calls it the monitor ID.");
}

static void
conclude (gpointer data, RsInquiry *inquiry)
{
  conclude_protocol (data, inquiry);
  conclude_baud (data, inquiry);
  conclude_format (data, inquiry);
  conclude_broadcast (data, inquiry);
}

static void
clear (gpointer data)
{
  g_clear_pointer (&((State *) data)->usages, g_ptr_array_unref);
}

const RsDetector rs_detect_mismatch = { sizeof (State),       TRUE,
                                        .record = on_record,  .exchange = on_exchange,
                                        .conclude = conclude, .clear = clear };
