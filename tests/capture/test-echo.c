#include "capture/echo.h"
#include "tests/support/unit.h"

/* Steps such as "10<ask" (heard at 10 ms), "30>tell" (sent) and "99<" (a timer). Gives what passed.
 * "write" and "poll" are requests and replies alike. */
static void
check (const char *script, const char *expected)
{
  g_auto (GStrv) steps = g_strsplit (script, " ", -1);
  g_autoptr (RsEcho) echo = rs_echo_new ();
  g_autoptr (GString) passed = g_string_new (NULL);

  for (char **step = steps; *step; step++) {
    char *mark;
    gint64 time_ns = g_ascii_strtoll (*step, &mark, 10) * RS_NS_PER_MS;
    const guint8 *data = (const guint8 *) mark + 1;

    if (*mark == '>') {
      RsChunk sent = { RS_CHUNK_DATA, RS_DIR_RX,         time_ns,
                       data,          strlen (mark + 1), .settings = &(RsSettings){ 9600 } };

      rs_echo_note_sent (echo, &sent, g_str_equal (mark, ">write") || g_str_equal (mark, ">poll"));
    } else {
      const GByteArray *more = rs_echo_filter (echo, data, strlen (mark + 1), time_ns);

      g_string_append_len (passed, (const char *) more->data, more->len);
    }
  }
  CHECK_STR (passed->str, expected);
}

static void
an_echo_is_taken_out_in_any_pieces (void)
{
  check ("0<ask 30>tell 48<tell 99<ask", "askask");
  check ("0<ask 30>tell 31<t 32<el 33<lask", "askask");
  check ("0<ask 30>wait 40>tell 400<waittell", "ask");
}

static void
a_request_that_begins_like_the_reply_is_whole (void)
{
  check ("0<1ask 30>1tell 31<1 32<ask", "1ask1ask");
  check ("0<ask 30>tell 31<te 200<", "askte");
}

static void
on_a_new_line_the_time_tells_an_echo_from_a_repeated_request (void)
{
  check ("0<write 30>write 48<write", "write");
  check ("0<write 30>write 200<write 230>write 231<write", "writewritewrite");
}

static void
a_reply_that_is_another_request_is_answered_once (void)
{
  check ("0<ask 30>poll 31<poll 60>poll 61<poll", "askpoll");
}

static void
other_replies_show_what_kind_of_line_it_is (void)
{
  check ("0<ask 30>tell 31<write 60>write 61<write", "askwritewrite");
  check ("0<ask 30>tell 31<tell 40<write 60>write 400<write", "askwrite");
}

static void
a_damaged_echo_does_not_make_the_line_a_plain_one (void)
{
  check ("0<ask 30>tell 31<tell 40<ask 70>tell 71<tXll 2000<write 2030>write 2031<write", "askasktXllwrite");
}

UNIT_MAIN (TEST (an_echo_is_taken_out_in_any_pieces), TEST (a_request_that_begins_like_the_reply_is_whole),
           TEST (on_a_new_line_the_time_tells_an_echo_from_a_repeated_request),
           TEST (a_reply_that_is_another_request_is_answered_once),
           TEST (other_replies_show_what_kind_of_line_it_is),
           TEST (a_damaged_echo_does_not_make_the_line_a_plain_one))
