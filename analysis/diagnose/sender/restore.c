/* Searches for the frame that lost bytes or bits on its way. Each candidate is put through the bug again, and
 * must give just the bytes that were seen. */
#include "analysis/diagnose/sender/explain.h"
#include "dissectors/framer.h"

#define STEPS_MAX 3000
#define HIGH 0x80
#define LOST_ZEROS_MAX 6
#define LOST_XON_XOFF_MAX 3

typedef struct {
  const RsProtocol *protocol;
  RsRole role;
  RsBug bug;
  RsBytes seen;
  RsWire trial;
  guint steps, found;
  RsMeant *meant;
} Search;

static gboolean
goes_on (const Search *search)
{
  return search->steps < STEPS_MAX && search->found < 2;
}

static gboolean
comes_back (const Search *search, const RsWire *frame)
{
  RsWire again;

  rs_bug_do (search->bug, rs_wire_bytes (frame), &again);
  return rs_bytes_equal (rs_wire_bytes (&again), search->seen);
}

static void
try_frame (Search *search)
{
  RsWire frame = search->trial;
  RsLayout layout;
  gboolean is_swapped = FALSE;

  if (!rs_seal (search->protocol, search->role, &frame) ||
      rs_bytes_equal (rs_wire_bytes (&frame), search->seen))
    return;
  /* A sender that builds a frame by hand is apt to get the order of a CRC's bytes wrong as well. */
  if (!comes_back (search, &frame)) {
    RsWire swapped = frame;

    if (search->bug != RS_BUG_NO_ZEROS ||
        !rs_request_layout (search->protocol, rs_wire_bytes (&frame), &layout) || layout.checksum.size != 2)
      return;
    rs_wire_put (&swapped, layout.checksum.at, 2,
                 GUINT16_SWAP_LE_BE (rs_bytes_u16 (rs_wire_bytes (&frame), layout.checksum.at)));
    is_swapped = comes_back (search, &swapped);
    if (!is_swapped)
      return;
  }
  /* Any bytes that end in their CRC have a CRC of 0000. */
  if (search->bug == RS_BUG_NO_ZEROS && !rs_bytes_u16 (rs_wire_bytes (&frame), frame.len - 2))
    return;
  if (!rs_is_valid (search->protocol, search->role, rs_wire_bytes (&frame)) ||
      (search->found && rs_bytes_equal (rs_wire_bytes (&frame), rs_wire_bytes (&search->meant->wire))))
    return;
  if (search->found++ == 0)
    *search->meant = (RsMeant){ search->protocol, frame, .is_swapped = is_swapped };
}

static gboolean
may_go_on (Search *search, gsize len)
{
  search->steps++;
  return rs_framer_begins (search->protocol, search->role, (RsBytes){ search->trial.data, len });
}

static gboolean
is_address (Search *search, gsize at)
{
  RsFrame head = { search->protocol, search->role, RS_STATE_TRUNCATED, { search->trial.data, at + 1 } };
  RsLayout layout;

  search->trial.data[at] = search->seen.data[at];
  return rs_frame_layout (&head, &layout) != RS_MATCH_NO && layout.address.size && layout.address.at == at;
}

/* The checksum and the tail, from `end` on, follow from what is before them. */
static void
raise_bytes (Search *search, gsize at, gsize end)
{
  if (at == end) {
    try_frame (search);
    return;
  }

  guint seen = search->seen.data[at];
  guint mark = search->bug == RS_BUG_FD ? 0xFD : search->bug == RS_BUG_QUESTION_MARK ? '?' : 0;
  /* Any frame with a wrong top bit in its checksum would pass for one to an address from 128 up. */
  gboolean may_be_high = mark ? seen == mark : !is_address (search, at);
  guint first_high = mark ? HIGH : seen + HIGH, last_high = mark ? 0xFF : first_high;

  /* The byte as it is comes first, where it can have come through as it is. */
  for (guint byte = seen < HIGH ? seen : first_high; goes_on (search);) {
    search->trial.data[at] = (guint8) byte;
    if (may_go_on (search, at + 1))
      raise_bytes (search, at + 1, end);
    if (!may_be_high || byte == last_high)
      return;
    byte = byte < HIGH ? first_high : byte + 1;
  }
}

/* The trial has `len` bytes, of which `used` are the first that were seen. */
static void
insert_bytes (Search *search, gsize len, gsize used)
{
  gboolean is_zeros = search->bug == RS_BUG_NO_ZEROS;
  gboolean may_insert = len - used < (is_zeros ? LOST_ZEROS_MAX : LOST_XON_XOFF_MAX);
  int choices[] = { used < search->seen.len ? search->seen.data[used] : -1,
                    !may_insert ? -1
                    : is_zeros  ? 0
                                : RS_XON,
                    !may_insert || is_zeros ? -1 : RS_XOFF };

  for (gsize i = 0; i < G_N_ELEMENTS (choices) && goes_on (search) && len < RS_FRAME_MAX; i++) {
    if (choices[i] < 0)
      continue;
    search->trial.data[len] = (guint8) choices[i];
    search->trial.len = len + 1;
    if (may_go_on (search, len + 1))
      insert_bytes (search, len + 1, used + (i == 0));
    else if (used + (i == 0) == search->seen.len)
      try_frame (search);
  }
}

gboolean
rs_restore (const RsProtocol *protocol, RsRole role, RsBug bug, RsBytes bytes, RsMeant *meant)
{
  const RsPart *sum = protocol->envelopes[role]->sum;
  Search search = { protocol, role, bug, bytes, .meant = meant };

  rs_wire_set (&search.trial, bytes);
  /* Only a checksum can show that the search has found the frame that was meant. And bytes that the bug would
   * still change cannot have come of it. */
  if (!sum || bytes.len <= sum->rest || bytes.len > protocol->max_len || !comes_back (&search, &search.trial))
    return FALSE;
  if (bug == RS_BUG_NO_ZEROS || bug == RS_BUG_XON_XOFF)
    insert_bytes (&search, 0, 0);
  else if (bug == RS_BUG_SEVEN_BITS || memchr (bytes.data, bug == RS_BUG_FD ? 0xFD : '?', bytes.len))
    raise_bytes (&search, 0, bytes.len - sum->rest);
  if (search.found)
    meant->is_guess = search.found > 1 || search.steps >= STEPS_MAX;
  return search.found > 0;
}
