#include "capture/marks.h"
#include "tests/support/unit.h"

/* The bytes in hex, with "!" before a damaged one, when the input comes in reads of `piece` bytes. */
static char *
decode (const guint8 *input, gsize total, gsize piece)
{
  GString *text = g_string_new (NULL);
  RsMarks marks = { 0 };

  for (gsize at = 0; at < total; at += piece) {
    const guint8 *data = input + at;
    gsize len = MIN (piece, total - at);
    g_autofree guint8 *run = g_malloc (len + 1);
    gboolean damaged;
    gsize count;

    while ((count = rs_marks_next (&marks, &data, &len, run, &damaged)))
      for (gsize i = 0; i < count; i++)
        g_string_append_printf (text, "%s%02X ", damaged && i == 0 ? "!" : "", run[i]);
  }
  return g_strchomp (g_string_free (text, FALSE));
}

static void
check_in_all_pieces (const char *input, gsize len, const char *expected)
{
  for (gsize piece = 1; piece <= len; piece++) {
    g_autofree char *text = decode ((const guint8 *) input, len, piece);

    CHECK_STR (text, expected);
  }
}

#define CHECK_DECODES(input, expected) check_in_all_pieces (input, sizeof (input) - 1, expected)

static void
a_doubled_ff_is_one_byte (void)
{
  CHECK_DECODES ("\xDD\xEE\xFF\xFF\xAA", "DD EE FF AA");
  CHECK_DECODES ("\xFF\xFF\x00\xFF\xFF\xFF\xFF", "FF 00 FF FF");
}

static void
a_marked_byte_is_damaged (void)
{
  CHECK_DECODES ("\x01\xFF\x00\x41\x02", "01 !41 02");
  CHECK_DECODES ("\xFF\x00\xFF\xFF\x00\x00\xFF\x00\x07", "!FF !00 !07");
}

static void
an_ff_that_is_no_mark_is_kept (void)
{
  CHECK_DECODES ("\x01\xFF\x02\xFF\x03", "01 FF 02 FF 03");
}

static void
without_counters_the_format_names_the_error (void)
{
  CHECK_INT (rs_marks_explain (0x41, 0, FALSE), RS_LINE_FRAMING);
  CHECK_INT (rs_marks_explain (0x41, 0, TRUE), RS_LINE_PARITY);
  CHECK_INT (rs_marks_explain (0x00, 0, TRUE), RS_LINE_BREAK);
}

static void
counters_tell_errors_apart (void)
{
  CHECK_INT (rs_marks_explain (0x41, RS_LINE_FRAMING | RS_LINE_BREAK, TRUE), RS_LINE_FRAMING);
  CHECK_INT (rs_marks_explain (0x00, RS_LINE_PARITY, TRUE), RS_LINE_PARITY);
  CHECK_INT (rs_marks_explain (0x00, RS_LINE_FRAMING | RS_LINE_BREAK, FALSE), RS_LINE_BREAK);
}

/* The errors of the first byte of a read, after the driver's counters have risen by `counted`. */
static guint8
errors_of_read (RsMarks *marks, guint8 counted, const char *input, gsize len)
{
  const guint8 *data = (const guint8 *) input;
  guint8 run[8], errors = 0;

  marks->counted |= counted;
  CU_ASSERT (rs_marks_read (marks, &data, &len, run, &errors) > 0);
  return errors;
}

static void
errors_that_are_only_counted_go_to_the_next_bytes (void)
{
  RsMarks marks = { 0 };

  CHECK_INT (errors_of_read (&marks, RS_LINE_BREAK, "\xFF\x00\x00", 3), RS_LINE_BREAK);
  CHECK_INT (errors_of_read (&marks, RS_LINE_PARITY, "ab", 2), RS_LINE_PARITY);
  CHECK_INT (errors_of_read (&marks, 0, "cd", 2), 0);
}

static void
a_driver_that_marks_is_given_time_for_its_mark (void)
{
  RsMarks marks = { 0 };

  CHECK_INT (errors_of_read (&marks, RS_LINE_FRAMING, "\xFF\x00x", 3), RS_LINE_FRAMING);
  CHECK_INT (errors_of_read (&marks, RS_LINE_PARITY, "ab", 2), 0);
  CHECK_INT (errors_of_read (&marks, 0, "\xFF\x00x", 3), RS_LINE_PARITY);
}

UNIT_MAIN (TEST (errors_that_are_only_counted_go_to_the_next_bytes),
           TEST (a_driver_that_marks_is_given_time_for_its_mark), TEST (a_doubled_ff_is_one_byte),
           TEST (a_marked_byte_is_damaged), TEST (an_ff_that_is_no_mark_is_kept),
           TEST (without_counters_the_format_names_the_error), TEST (counters_tell_errors_apart))
