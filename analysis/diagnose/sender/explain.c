#include "analysis/diagnose/sender/explain.h"

#include "analysis/diagnose/sender/unwrap.h"
#include "dissectors/framer.h"

#define WRAPPING_COST 1
#define SECOND_BUG_COST 5

/* Where the protocol is known and no frame of it is inside, a wrapping must show this much by itself. */
#define BARE_WRAPPING_BITS 9

/* Of two explanations, one that gives the exact command is preferred by this much. */
#define EXACT_BITS 8

#define NO_BITS G_MININT

typedef struct {
  const RsProtocols *protocols;
  const RsProtocol *spoken;
  gboolean is_sure;
  guint leading_bugs;
} Search;

/* What is taken to be inside the last wrapping. */
typedef enum { CORE_SOUND, CORE_FAULTY, CORE_UNKNOWN } Core;

/* With no protocol to go by, any of them might have fitted by chance. */
static int
cost_of_choice (const Search *search)
{
  return search->is_sure ? 0 : (int) g_bit_storage (search->protocols->count) - 1;
}

/* NULL if there is none. */
static const RsMeant *
best_of (const RsExplanation *explanation)
{
  const RsMeant *best = NULL;

  for (RsBug bug = 0; bug < RS_N_BUGS; bug++)
    if (explanation->bugs & 1U << bug && (!best || explanation->meant[bug].bits > best->bits))
      best = &explanation->meant[bug];
  return best;
}

static int
bits_of (const RsExplanation *explanation)
{
  const RsMeant *best = best_of (explanation);

  return best ? best->bits + (best->is_guess ? 0 : EXACT_BITS) : NO_BITS;
}

static void
keep_better (RsExplanation *result, const RsExplanation *other)
{
  if (bits_of (other) > bits_of (result))
    *result = *other;
}

static gboolean
explain_faulty (const Search *search, RsBytes bytes, RsExplanation *result)
{
  g_autofree RsExplanation *other = g_new (RsExplanation, 1);

  result->bugs = 0;
  if (search->spoken)
    rs_explain_in (search->spoken, bytes, search->leading_bugs, result);
  RS_FOR_EACH_PROTOCOL (protocol, search->protocols) {
    other->bugs = 0;
    /* What fits a device's map fits its family too, and nothing here shows that it is that device. */
    if (!search->is_sure && protocol != search->spoken && (!protocol->is_device_map || protocol->file))
      rs_explain_in (protocol, bytes, search->leading_bugs, other);
    keep_better (result, other);
  }
  for (RsBug bug = RS_FIRST_RIVAL; bug < RS_N_BUGS; bug++)
    if (result->bugs & 1U << bug)
      result->meant[bug].bits -= cost_of_choice (search);
  rs_wire_set (&result->core, bytes);
  return result->bugs != 0;
}

/* Whether the bytes are sound frames from first to last. The longest stands for what was meant. */
static gboolean
find_sound (const Search *search, RsBytes bytes, RsMeant *meant)
{
  RsGuess guess = { search->protocols, search->spoken, .role = RS_ROLE_REQUEST, .role_is_fixed = TRUE };
  RsFrame frame;

  for (RsBytes rest = bytes; rest.len; rest = rs_bytes_from (rest, frame.bytes.len)) {
    if (rs_framer_sound (&guess, rest, &RS_EDGES_ALONE, &frame) != RS_FRAMER_FRAME)
      return FALSE;
    if (rest.len < bytes.len && frame.bytes.len <= meant->wire.len)
      continue;
    *meant = (RsMeant){ frame.protocol,
                        .bits = rs_request_bits (frame.protocol, frame.bytes) - cost_of_choice (search) };
    rs_wire_set (&meant->wire, frame.bytes);
  }
  return TRUE;
}

static gboolean
explain_core (const Search *search, Core core, const RsUnwrapped *unwrapped, RsExplanation *result,
              RsMeant *meant)
{
  RsBytes bytes = rs_wire_bytes (&unwrapped->inner);

  if (core == CORE_SOUND)
    return find_sound (search, bytes, meant);
  if (core == CORE_UNKNOWN) {
    /* Where the protocol is known, something else must be wrong too. */
    *meant = (RsMeant){ NULL, unwrapped->inner, search->is_sure };
    return unwrapped->bits >= (search->is_sure ? BARE_WRAPPING_BITS : 1);
  }
  if (!explain_faulty (search, bytes, result))
    return FALSE;
  for (RsBug bug = RS_FIRST_RIVAL; bug < RS_N_BUGS; bug++)
    if (result->bugs & 1U << bug && !unwrapped->bits)
      result->meant[bug].bits -= SECOND_BUG_COST;
  *meant = *best_of (result);
  /* A cut frame still looks cut with its last byte taken off, so that proves no wrapping. */
  if (!unwrapped->bits && meant->is_guess && result->bugs == RS_BUGGED (CUT_AT_ZERO))
    result->bugs = 0;
  return result->bugs != 0;
}

/* Whether the bytes, with up to `depth` wrappings taken off, have such a core. */
static gboolean
unwrap (const Search *search, Core core, RsBytes bytes, guint depth, RsExplanation *result, RsMeant *meant)
{
  for (RsBug bug = 0; depth > 0 && bug < RS_FIRST_RIVAL; bug++) {
    RsUnwrapped unwrapped;

    if (!rs_unwrap (bug, bytes, &unwrapped))
      continue;
    /* A sound core is tried before deeper wrappings. A faulty one is tried after them, since almost any bytes
     * pass for one. */
    if (!(core == CORE_SOUND && explain_core (search, core, &unwrapped, result, meant)) &&
        !(core != CORE_UNKNOWN &&
          unwrap (search, core, rs_wire_bytes (&unwrapped.inner), depth - 1, result, meant)) &&
        !(core != CORE_SOUND && explain_core (search, core, &unwrapped, result, meant)))
      continue;
    meant->bits += (int) unwrapped.bits - WRAPPING_COST;
    meant->own_bits += (int) unwrapped.bits;
    meant->is_guess |= unwrapped.is_lossy && (core != CORE_FAULTY || bug == RS_BUG_PARITY);
    result->bugs |= 1U << bug;
    result->meant[bug] = *meant;
    return TRUE;
  }
  return FALSE;
}

void
rs_explain (RsBytes bytes, const RsProtocols *protocols, const RsProtocol *spoken, gboolean is_sure,
            guint leading_bugs, RsExplanation *result)
{
  Search search = { protocols, spoken, is_sure, leading_bugs };
  RsMeant meant = { NULL };

  result->bugs = 0;
  result->one_bit = FALSE;
  rs_wire_set (&result->core, bytes);
  if (unwrap (&search, CORE_SOUND, bytes, RS_WRAPPINGS_MAX, result, &meant))
    return;
  explain_faulty (&search, bytes, result);

  g_autofree RsExplanation *other = g_new0 (RsExplanation, 1);

  for (Core core = CORE_FAULTY; core <= CORE_UNKNOWN; core++) {
    other->bugs = other->one_bit = 0;
    if (unwrap (&search, core, bytes, RS_WRAPPINGS_MAX, other, &meant))
      keep_better (result, other);
  }
}
