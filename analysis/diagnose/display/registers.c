/* wrong-register: a Modbus device says that it has no such register, or its map does. */
#include "analysis/diagnose/detector.h"

/* Manuals number the cells of each table from 1, after a digit for the table. */
#define NUMBERS_A_TABLE 10000
#define USUAL_MAP_SIZE 1000
#define WORKED_MAX 64

typedef struct {
  RsEvidence lacking; /* where no map says that the device has it */
  RsEvidence mapped;
  RsEvidence failed; /* otherwise, with a number that looks like a manual's */
  RsCells worked[WORKED_MAX];
  guint n_worked;
} State;

static gboolean
cells_of (const RsExhibit *request, RsCells *cells)
{
  RsFrame frame = rs_exhibit_frame (request);

  return rs_request_cells (&frame, cells);
}

/* 3 for 30001 and the like, 4 for 40001; otherwise 0. Real maps are seldom that large, so only the first
 * thousand of each count. */
static guint
table_digit (RsCells cells)
{
  guint digit = cells.start / NUMBERS_A_TABLE;

  return cells.table >= RS_TABLE_HOLDING && (digit == 3 || digit == 4) &&
                 cells.start % NUMBERS_A_TABLE < USUAL_MAP_SIZE
             ? digit
             : 0;
}

static const RsCells *
find_worked (const State *state, RsTable table, guint start)
{
  for (const RsCells *cells = state->worked; cells < state->worked + state->n_worked; cells++)
    if (cells->table == table && cells->start == start)
      return cells;
  return NULL;
}

static void
on_exchange (gpointer data, const RsExchange *exchange)
{
  State *state = data;
  RsCells cells;

  if (!exchange->request.protocol->modbus || exchange->findings & RS_DAMAGE ||
      !cells_of (&exchange->request, &cells))
    return;
  if (exchange->fate == RS_FATE_ANSWERED && state->n_worked < WORKED_MAX &&
      !find_worked (state, cells.table, cells.start))
    state->worked[state->n_worked++] = cells;
  if (!rs_exchange_failed (exchange))
    return;

  gboolean is_off_map = (exchange->findings & RS_FOUND (BAD_ACCESS)) != 0;
  /* In a read, the only value is the count. */
  gboolean is_denied =
      rs_exchange_refused_as (exchange, RS_OUTCOME_BAD_ACCESS) ||
      (exchange->meaning.verb == RS_VERB_GET && rs_exchange_refused_as (exchange, RS_OUTCOME_BAD_VALUE));

  if (is_denied || is_off_map)
    rs_evidence_add_exchange (!is_off_map && exchange->request.protocol->is_device_map ? &state->mapped
                                                                                       : &state->lacking,
                              exchange);
  else if (table_digit (cells))
    rs_evidence_add_exchange (&state->failed, exchange);
}

static char *
say_what_was_meant (RsCells cells)
{
  guint number = cells.start % NUMBERS_A_TABLE;

  return g_strdup_printf (
      "%u looks like a manual's number. On the wire that is %sregister %u, read with function 0%u.",
      cells.start, table_digit (cells) == 3 ? "input " : "holding ", number - (number > 0),
      table_digit (cells) == 3 ? 4 : 3);
}

static void
give_fix (const State *state, RsCause *cause, RsCells cells)
{
  const RsCells *same = find_worked (state, cells.table, cells.start);
  gboolean below = cells.start && find_worked (state, cells.table, cells.start - 1);

  if (table_digit (cells)) {
    g_autofree char *meant = say_what_was_meant (cells);

    rs_cause_fix (cause, "%s", meant);
  } else if (same && same->count != cells.count) {
    rs_cause_fix (cause, "It answers for %u from there, and not for %u. Ask for that many.", same->count,
                  cells.count);
  } else if (below || find_worked (state, cells.table, cells.start + 1)) {
    rs_cause_fix (
        cause, "It answers for %u, so %u may be off by one: manuals often count from 1, and the wire from 0.",
        below ? cells.start - 1 : cells.start + 1, cells.start);
  } else {
    rs_cause_fix (cause, "The wire cannot tell which it should be. Try these in order.");
    if (cells.start)
      rs_cause_step (cause, "Ask for %u: manuals often count from 1, and the wire from 0.", cells.start - 1);
    rs_cause_step (cause, "Ask for %s, and see that the manual lists every one in the range.",
                   cells.count > 1 ? "fewer at a time" : "two at a time if the value has 32 bits");
    rs_cause_step (cause, "Try the other table: 3xxxx is read with function 04, and 4xxxx with 03.");
    rs_cause_step (cause, "See whether the manual's numbers are hex or decimal; %u is 0x%04X.", cells.start,
                   cells.start);
  }
}

static void
conclude (gpointer data, RsInquiry *inquiry)
{
  const State *state = data;
  RsEvidence evidence = state->lacking;
  RsCells cells;

  /* A device whose other registers keep to the map lacks a function. Otherwise the map is only a guess. */
  if (!inquiry->expected && !inquiry->facts->accepted)
    rs_evidence_merge (&evidence, &state->mapped);
  if (!evidence.count) {
    if (state->failed.count && cells_of (&state->failed.exhibits[0], &cells) &&
        !find_worked (state, cells.table, cells.start)) {
      g_autofree char *meant = say_what_was_meant (cells);

      rs_inquiry_remark (inquiry, "%s", meant);
    }
    return;
  }
  cells_of (&evidence.exhibits[0], &cells);

  RsCause *cause = rs_inquiry_add (
      inquiry, RS_CAUSE_WRONG_REGISTER,
      inquiry->facts->answered ? rs_confidence_of (&evidence) : RS_CONFIDENCE_LIKELY, &evidence,
      "The device does not offer %s %u%s.", cells.table >= RS_TABLE_HOLDING ? "register" : "bit", cells.start,
      cells.count > 1 ? ", or not so many from there on" : "");

  rs_cause_detail_first (cause, "It got");
  give_fix (state, cause, cells);
}

const RsDetector rs_detect_registers = { sizeof (State), TRUE, .exchange = on_exchange,
                                         .conclude = conclude };
