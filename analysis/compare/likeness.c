#include "analysis/compare/likeness.h"

#include "analysis/diagnose/line/uart.h"
#include "analysis/diagnose/sender/explain.h"
#include "analysis/diagnose/sender/unwrap.h"

/* A checksum leaves out at most so many bytes at the start, and covers at least so many. */
#define CHECKSUM_SKIP_MAX 3
#define SUMMED_MIN 3

static RsBytes
bytes_of (const RsSent *command)
{
  return rs_wire_bytes (&command->sent.wire);
}

guint
rs_bytes_difference (RsBytes good, RsBytes bad, gboolean *good_marks, gboolean *bad_marks)
{
  gsize width = bad.len + 1;
  g_autofree guint16 *costs =
      g_new (guint16, (good.len + 1) * width); /* of what is left from each pair of places */

  for (gsize i = good.len + 1; i-- > 0;)
    for (gsize j = width; j-- > 0;) {
      guint16 *cost = &costs[i * width + j];

      *cost = i == good.len || j == bad.len
                  ? (good.len - i) + (bad.len - j)
                  : MIN (cost[width + 1] + (good.data[i] != bad.data[j]), MIN (cost[1], cost[width]) + 1);
    }
  for (gsize i = 0, j = 0; good_marks && (i < good.len || j < bad.len);) {
    const guint16 *cost = &costs[i * width + j];
    gboolean differ = i < good.len && j < bad.len && good.data[i] != bad.data[j];

    if (i < good.len && j < bad.len && *cost == cost[width + 1] + differ)
      good_marks[i++] = bad_marks[j++] = differ;
    else if (i < good.len && *cost == cost[width] + 1)
      good_marks[i++] = TRUE;
    else
      bad_marks[j++] = TRUE;
  }
  return costs[0];
}

/* By the command's protocol, or else by any rule that fits it. */
static gboolean
is_checksum (const RsSent *command, RsSlot slot)
{
  RsBytes bytes = bytes_of (command);
  guint found = rs_bytes_uint (bytes, slot.at, slot.size);
  RsLayout layout;

  if (command->is_sound)
    return rs_request_layout (command->sent.protocol, bytes, &layout) && layout.checksum.at == slot.at &&
           layout.checksum.size == slot.size;
  for (const RsChecksum *checksum = rs_checksums; checksum->name && found && !rs_bytes_are_text (bytes);
       checksum++) {
    for (gsize from = 0;
         checksum->size == slot.size && from <= CHECKSUM_SKIP_MAX && from + SUMMED_MIN <= slot.at; from++) {
      guint sum = checksum->compute (rs_bytes_slice (bytes, from, slot.at - from));

      if (found == sum || (slot.size == 2 && found == GUINT16_SWAP_LE_BE (sum)))
        return TRUE;
    }
  }
  return FALSE;
}

static guint
compare_checksums (const RsSent *command, RsBytes bad)
{
  RsBytes good = bytes_of (command);

  for (gsize back = 1; back <= RS_CHECKSUM_ZONE && back < good.len; back++) {
    for (RsSlot slot = { good.len - back, 1 }; slot.size <= MIN (2, back); slot.size++) {
      RsBytes tail = rs_bytes_from (good, slot.at + slot.size);
      gboolean is_missing = bad.len + slot.size == good.len;

      if ((is_missing || bad.len == good.len) &&
          rs_bytes_have_prefix (bad, rs_bytes_slice (good, 0, slot.at), FALSE) &&
          rs_bytes_equal (rs_bytes_from (bad, bad.len - tail.len), tail) && is_checksum (command, slot))
        return is_missing ? RS_BUGGED (NO_CHECKSUM) : RS_BUGGED (CHECKSUM);
    }
  }
  return 0;
}

/* Only its letters and digits, in lower case and with no leading zeros. */
static void
reduce_text (RsBytes text, RsWire *reduced)
{
  reduced->len = 0;
  for (gsize i = 0; i < text.len; i++) {
    gboolean in_number = i && reduced->len && g_ascii_isdigit (text.data[i - 1]) &&
                         g_ascii_isdigit (reduced->data[reduced->len - 1]);
    gboolean is_padding = text.data[i] == '0' && !in_number && g_ascii_isdigit (rs_bytes_u8 (text, i + 1));

    if ((g_ascii_isalnum (text.data[i]) || text.data[i] == '?') && !is_padding)
      rs_wire_add (reduced, 1, rs_fold_case (text.data[i]));
  }
}

/* The one bug that competes, and turns the good command into these bytes; 0 if there is none. */
static guint
find_rival (const RsSent *command, RsBytes bad)
{
  RsBytes good = bytes_of (command), good_text = rs_without_line_end (good),
          bad_text = rs_without_line_end (bad);
  RsWire spoilt, reduced;

  if (good_text.len < good.len && good_text.len && rs_bytes_equal (good_text, bad_text))
    return bad_text.len == bad.len ? RS_BUGGED (NO_END) : RS_BUGGED (WRONG_END);

  guint checksum = compare_checksums (command, bad);

  for (RsBug bug = RS_FIRST_RIVAL; bug < RS_N_BUGS; bug++)
    if (rs_bug_do (bug, good, &spoilt) && rs_bytes_equal (rs_wire_bytes (&spoilt), bad))
      return 1U << bug;
  if (checksum || !rs_bytes_are_text (good) || !rs_bytes_are_text (bad))
    return checksum;
  reduce_text (good, &spoilt);
  reduce_text (bad, &reduced);
  return rs_bytes_equal (rs_wire_bytes (&spoilt), rs_wire_bytes (&reduced)) ? RS_BUGGED (MISTYPED) : 0;
}

static gboolean
find_bugs (const RsSent *good, RsBytes bad, guint depth, gboolean with_rival, guint *bugs)
{
  if (rs_bytes_equal (bytes_of (good), bad) || (with_rival && (*bugs = find_rival (good, bad))))
    return TRUE;
  for (RsBug bug = 0; depth > 0 && bug < RS_FIRST_RIVAL; bug++) {
    RsUnwrapped unwrapped;

    if (rs_unwrap (bug, bad, &unwrapped) &&
        find_bugs (good, rs_wire_bytes (&unwrapped.inner), depth - 1, with_rival, bugs)) {
      *bugs |= 1U << bug;
      return TRUE;
    }
  }
  return FALSE;
}

/* Those bugs that take the protocol to see, such as a wrong size. */
static guint
find_bug_in_protocol (const RsSent *good, const RsSent *bad)
{
  g_autofree RsExplanation *explanation = g_new (RsExplanation, 1);

  explanation->bugs = 0;
  rs_explain_in (good->sent.protocol, bytes_of (bad), 0, explanation);
  for (RsBug bug = RS_FIRST_RIVAL; bug < RS_N_BUGS; bug++)
    if (explanation->bugs & 1U << bug &&
        rs_bytes_equal (rs_wire_bytes (&explanation->meant[bug].wire), bytes_of (good)))
      return 1U << bug;
  return 0;
}

/* From the code to the end of the data. */
static RsBytes
content_of (const RsFrame *frame)
{
  RsLayout layout;

  rs_frame_layout (frame, &layout);
  return rs_bytes_slice (frame->bytes, layout.code.at, layout.data.at + layout.data.size - layout.code.at);
}

static RsLikenessKind
compare_meanings (const RsSent *good, const RsSent *bad)
{
  RsFrame frames[] = { rs_exhibit_frame (&good->sent), rs_exhibit_frame (&bad->sent) };
  char words[2][RS_SUMMARY_MAX];
  RsMeaning meanings[2];
  RsCells cells[2];

  for (gsize i = 0; i < 2; i++) {
    RsText text = RS_TEXT_ON (words[i]);

    meanings[i] = rs_summarise_frame (&frames[i], &text, NULL);
  }

  gboolean has_cells = rs_request_cells (&frames[0], &cells[0]) && rs_request_cells (&frames[1], &cells[1]);
  gboolean same_cells = has_cells && cells[0].table == cells[1].table && cells[0].start == cells[1].start &&
                        cells[0].count == cells[1].count;
  /* The words may differ by a register map, or by the number of a transaction. */
  gboolean same_cells_and_values =
      same_cells && rs_bytes_equal (content_of (&frames[0]), content_of (&frames[1]));
  gboolean same_words = g_str_equal (words[0], words[1]) || same_cells_and_values;
  const RsProtocol *first = frames[0].protocol, *second = frames[1].protocol;

  if (first != second && !rs_protocols_differ_by_map (first, second))
    return same_words || (same_cells && meanings[0].verb == meanings[1].verb) ? RS_LIKENESS_PROTOCOL
                                                                              : RS_LIKENESS_NONE;
  if (same_words && meanings[0].address != meanings[1].address)
    return RS_LIKENESS_ADDRESS;
  if (same_cells_and_values)
    return RS_LIKENESS_SAME;
  if (has_cells && !same_cells && meanings[0].verb == meanings[1].verb &&
      meanings[0].address == meanings[1].address && !bad->is_answered)
    return RS_LIKENESS_REGISTER;
  return meanings[0].command && meanings[0].command == meanings[1].command &&
                 meanings[0].verb == meanings[1].verb
             ? RS_LIKENESS_SIMILAR
             : RS_LIKENESS_NONE;
}

RsLikeness
rs_likeness (const RsSent *good, const RsSent *bad)
{
  RsLikeness likeness = { RS_LIKENESS_BUGS,
                          .distance = rs_bytes_difference (bytes_of (good), bytes_of (bad), NULL, NULL) };

  if (!likeness.distance)
    likeness.kind = RS_LIKENESS_SAME;
  /* One bug is likelier than two. */
  if (!likeness.distance || find_bugs (good, bytes_of (bad), 0, TRUE, &likeness.bugs) ||
      find_bugs (good, bytes_of (bad), RS_WRAPPINGS_MAX, FALSE, &likeness.bugs) ||
      (good->is_sound && !bad->is_sound && (likeness.bugs = find_bug_in_protocol (good, bad))) ||
      find_bugs (good, bytes_of (bad), RS_WRAPPINGS_MAX, TRUE, &likeness.bugs))
    return likeness;
  if (good->is_sound && bad->is_sound)
    likeness.kind = compare_meanings (good, bad);
  else
    likeness.kind = 2UL * likeness.distance <= MAX (good->sent.wire.len, bad->sent.wire.len)
                        ? RS_LIKENESS_SIMILAR
                        : RS_LIKENESS_NONE;
  return likeness;
}

gboolean
rs_likeness_on_the_line (const RsSent *good, const RsSent *bad, RsLikeness *likeness)
{
  static const double speeds[] = {
    1, 2, 0.5, 4, 0.25, 1.5, 1 / 1.5, 3, 1 / 3.0, 6, 1 / 6.0, 0.125, 1 / 12.0
  };
  RsReception seen = rs_reception_of (bytes_of (bad));

  for (gsize i = 0; i < G_N_ELEMENTS (speeds) && seen.len >= SUMMED_MIN; i++) {
    for (guint habit = 0; habit < RS_UART_HABITS; habit++) {
      RsUart uart = rs_uart_with_habit (speeds[i], i == 0, habit);
      RsReception model = rs_uart_receive (&uart, bytes_of (good));

      /* A bit a byte may be off, where a sample fell on an edge. */
      if (rs_reception_distance (&seen, &model) <= seen.len) {
        likeness->kind = i ? RS_LIKENESS_RATE : RS_LIKENESS_INVERTED;
        likeness->speed = speeds[i];
        return TRUE;
      }
    }
  }
  return FALSE;
}
