#include "capture/marks.h"

enum { HELD_NOTHING, HELD_FF, HELD_FF_00 };

gsize
rs_marks_next (RsMarks *marks, const guint8 **input, gsize *len, guint8 *run, gboolean *damaged)
{
  gsize count = 0;

  *damaged = FALSE;
  for (; *len > 0; ++*input, --*len) {
    guint8 byte = **input;

    if (marks->held == HELD_NOTHING && byte == 0xFF && !marks->are_off) {
      marks->held = HELD_FF;
      continue;
    }
    if (marks->held == HELD_FF && byte == 0x00) {
      marks->held = HELD_FF_00;
      continue;
    }
    if (marks->held == HELD_FF_00) {
      if (count > 0)
        break;
      *damaged = TRUE;
    } else if (marks->held == HELD_FF && byte != 0xFF) {
      /* No mark: another program has changed the port's mode. Both bytes are real. */
      run[count++] = 0xFF;
    }
    run[count++] = byte;
    marks->held = HELD_NOTHING;
  }
  return count;
}

guint8
rs_marks_explain (guint8 byte, guint8 counted, gboolean has_parity)
{
  guint8 damage = counted & (RS_LINE_FRAMING | RS_LINE_PARITY);

  if (byte == 0x00 && ((counted & RS_LINE_BREAK) || !damage))
    return RS_LINE_BREAK;
  if (damage)
    return damage;
  return has_parity ? RS_LINE_PARITY : RS_LINE_FRAMING;
}

gsize
rs_marks_read (RsMarks *marks, const guint8 **input, gsize *len, guint8 *run, guint8 *errors)
{
  gboolean damaged;
  gsize count = rs_marks_next (marks, input, len, run, &damaged);
  gboolean is_last = *len == 0 && marks->held == HELD_NOTHING;

  if (!count)
    return 0;
  *errors = marks->counted & RS_LINE_OVERRUN;
  if (damaged) {
    *errors |= rs_marks_explain (run[0], marks->counted, marks->has_parity);
    marks->has_seen_damage |= !(*errors & RS_LINE_BREAK);
  } else if (is_last && !marks->has_seen_damage) {
    *errors = marks->counted;
  }
  /* One count may stand for several marks of a read, and may be ahead of its mark. */
  marks->counted &= is_last && (damaged || !marks->has_seen_damage) ? 0 : ~RS_LINE_OVERRUN;
  return count;
}
