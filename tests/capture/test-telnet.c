/* The commands are written out from RFC 854 and RFC 2217. */
#include "capture/telnet.h"
#include "tests/support/unit.h"

/* Reads in hex with a space between them, through one filter. The result is in hex too. */
static char *
strip (RsTelnetFilter *filter, const char *reads)
{
  g_auto (GStrv) words = g_strsplit (reads, " ", -1);
  GString *text = g_string_new (NULL);

  for (char **word = words; *word; word++) {
    gsize len = strlen (*word) / 2;
    g_autofree guint8 *data = g_malloc0 (len);

    for (gsize i = 0; i < len; i++)
      data[i] = g_ascii_xdigit_value ((*word)[2 * i]) * 16 + g_ascii_xdigit_value ((*word)[2 * i + 1]);
    len = rs_telnet_strip (filter, RS_DIR_RX, data, len, data);
    for (gsize i = 0; i < len; i++)
      g_string_append_printf (text, "%02x", data[i]);
  }
  return g_string_free (text, FALSE);
}

static void
check (const char *reads, const char *expected)
{
  g_autofree char *text = strip (&(RsTelnetFilter){ 0 }, reads);

  CHECK_STR (text, expected);
}

static void
commands_are_removed_and_a_doubled_ff_is_one (void)
{
  check ("fffb01fffd034142", "4142");
  check ("fffb00 41ffff42fff143", "41ff4243");
  check ("fffb2c 41fffa2c010000ffff00fff042", "4142");
}

static void
a_command_may_straddle_reads (void)
{
  check ("fffb2c 41ff ff ff fd 03 ff fa 2c 6b 30 ff f0 42", "41ff42");
}

static void
a_stream_that_never_negotiates_is_left_alone (void)
{
  check ("aabbccffff fffb01 0d00", "aabbccfffffffb010d00");
  check ("fffb00000006010300020001", "fffb00000006010300020001");
  check ("fffefdfc", "fffefdfc");
  check ("fffa2c01", "fffa2c01");
}

static void
a_capture_that_begins_late_is_known_by_a_whole_negotiation (void)
{
  check ("4142 fffa2c6b30fff0 ffff", "4142ff");
}

static void
cr_nul_is_cr_unless_the_stream_is_binary (void)
{
  check ("fffb01 500d 00410000", "500d410000");
  check ("fffb00 500d00", "500d00");
  check ("fffb2c 500d00", "500d00");
}

static void
a_subnegotiation_with_no_end_is_given_up (void)
{
  g_autofree char *filling = g_strnfill (2 * (gsize) G_MAXUINT8, '1');
  g_autofree char *reads = g_strconcat ("fffb2c fffa2c", filling, "42", NULL);

  check (reads, "42");
}

static void
the_rate_of_rfc_2217_is_noted (void)
{
  RsTelnetFilter filter = { 0 };

  g_free (strip (&filter, "fffa2c0100004b00fff0 fffa2c0100000000fff0"));
  CHECK_INT (filter.baud, 19200);
}

UNIT_MAIN (TEST (commands_are_removed_and_a_doubled_ff_is_one), TEST (a_command_may_straddle_reads),
           TEST (a_stream_that_never_negotiates_is_left_alone),
           TEST (a_capture_that_begins_late_is_known_by_a_whole_negotiation),
           TEST (cr_nul_is_cr_unless_the_stream_is_binary), TEST (a_subnegotiation_with_no_end_is_given_up),
           TEST (the_rate_of_rfc_2217_is_noted))
