#include "inject/candidates.h"

#include "dissectors/encode.h"
#include "inject/effect.h"
#include "inject/ports.h"

typedef struct {
  const RsProbeOptions *options;
  const RsPort *port;
  GArray *candidates;
} Lister;

gboolean
rs_candidate_query (const RsCandidate *candidate, guint rank, RsWire *query)
{
  const RsProtocol *protocol = candidate->protocol;

  for (const char *const *words = protocol->queries; *words; words++)
    if (rs_encode (protocol, *words, candidate->address, FALSE, query, NULL) &&
        rs_effect_of (protocol->set, NULL, rs_wire_bytes (query)) == RS_EFFECT_NONE && rank-- == 0)
      return TRUE;
  return FALSE;
}

/* The protocol's rate of that rank, or FALSE. */
static gboolean
find_baud (const Lister *lister, const RsProtocol *protocol, guint rank, guint *baud)
{
  gboolean has_rate = rs_port_baud (lister->port) != 0;

  *baud = has_rate && protocol->baud ? lister->options->baud : 0;
  if (!protocol->baud)
    return rank == 0 && (lister->options->protocol || rs_port_medium (lister->port) != RS_MEDIUM_SERIAL);
  if (*baud || !has_rate)
    return rank == 0;
  for (guint i = 0; i <= rank; i++)
    if (!protocol->bauds[i])
      return FALSE;
  *baud = protocol->bauds[rank];
  return TRUE;
}

/* `turn` counts through the addresses that the user gave. */
static void
add_addresses (const Lister *lister, RsCandidate candidate, guint turn)
{
  const RsAddresses *given = &lister->options->addresses;
  const RsAddressing *rules = &candidate.protocol->address;
  const int *usual = candidate.protocol->usual_addresses;

  if (given->count && rules->exists) {
    candidate.address = given->items[turn];
    if (candidate.address >= rules->min && candidate.address <= rules->max &&
        candidate.address != rules->broadcast)
      g_array_append_val (lister->candidates, candidate);
    return;
  }
  for (guint i = 0; turn == 0 && (i == 0 || usual[i] != RS_NO_ADDRESS); i++) {
    candidate.address = usual[i];
    g_array_append_val (lister->candidates, candidate);
  }
}

static gboolean
is_wanted (const RsProbeOptions *options, const RsProtocol *protocol)
{
  return !options->protocol || options->protocol == protocol ||
         (options->with_dialects && rs_protocols_related (options->protocol, protocol));
}

/* Returns whether any protocol has a rate of that rank. The TCP port's own protocols come first. */
static gboolean
add_round (const Lister *lister, guint turn, guint rank)
{
  gboolean any = FALSE;

  for (int is_native = TRUE; is_native >= FALSE; is_native--) {
    RS_FOR_EACH_PROTOCOL (protocol, lister->options->protocols) {
      RsCandidate candidate = { protocol };

      if (!is_wanted (lister->options, protocol) ||
          rs_any_port_is_native (lister->port, protocol) != is_native ||
          !find_baud (lister, protocol, rank, &candidate.baud))
        continue;
      add_addresses (lister, candidate, turn);
      any = TRUE;
    }
  }
  return any;
}

/* Each protocol's usual rate comes before the second rate of any. */
GArray *
rs_candidates_list (const RsProbeOptions *options, const RsPort *port)
{
  Lister lister = { options, port, g_array_new (FALSE, FALSE, sizeof (RsCandidate)) };

  for (guint turn = 0; turn < MAX (options->addresses.count, 1); turn++)
    for (guint rank = 0; add_round (&lister, turn, rank);)
      rank++;
  return lister.candidates;
}

char *
rs_candidate_describe (const RsCandidate *candidate)
{
  GString *text = g_string_new (candidate->protocol->name);

  if (candidate->baud)
    g_string_append_printf (text, " at %u baud", candidate->baud);
  if (candidate->address != RS_NO_ADDRESS)
    g_string_append_printf (text, ", address %d", candidate->address);
  return g_string_free (text, FALSE);
}
