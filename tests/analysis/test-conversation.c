/* Framing, pairing and timing, on scripted traffic. Each script runs as from a file, and again with ticks. */
#include "tests/support/traffic.h"
#include "tests/support/unit.h"

#define GET_POWER "0401191c"
#define POWER_ON "050119021f"
#define SET_VOLUME "0501444d0d"
#define ACK "0501000602"
#define NAV "050100181c"

#define READ_POWER "010300010001d5ca"
#define READ_VOLUME "01030002000125ca"
#define READ_TEMPERATURE "0103000f0001b409"
#define WRITE_VOLUME "01060002001ea802"
#define ONE "01030200017984"

#define EXPECT(script, lines) expect_with ((RsSettings){ 0 }, script, lines, __LINE__)
#define EXPECT_WITH(script, lines, ...) expect_with ((RsSettings){ __VA_ARGS__ }, script, lines, __LINE__)

static void
expect_with (RsSettings settings, const char *script, const char *expected, int line)
{
  for (gboolean ticks = FALSE; ticks <= TRUE; ticks++) {
    g_autoptr (GPtrArray) records = traffic_list_new ();
    g_autoptr (RsEngine) engine =
        rs_engine_new (&(RsEngineOptions){ NULL, unit_protocols () }, traffic_keep, records);

    rs_engine_feed (engine, &(RsChunk){ RS_CHUNK_SETTINGS, .settings = &settings });
    traffic_play (engine, script, ticks);

    g_autofree char *found = traffic_join (records);

    unit_check_str (found, expected, FALSE, __FILE__, line);
  }
}

static void
a_reply_is_paired_and_timed_from_the_last_chunk (void)
{
  EXPECT ("100>0401 110>191c 150<0501 190<19021f", "1 tx get power | 2 rx report power on #1 +40");
  EXPECT ("100>" SET_VOLUME " 140<" NAV, "1 tx set volume 77 | 2 rx nav #1 +40 refused");
  EXPECT ("100>" SET_VOLUME " 140<" POWER_ON, "1 tx set volume 77 | 2 rx report power on #1 +40 wrong-reply");
  EXPECT ("100>" GET_POWER " 140<050219021c", "1 tx get power | 2 rx report power on #1 +40 wrong-reply");
  EXPECT ("100>" SET_VOLUME " 140<0501000400",
          "1 tx set volume 77 | 2 rx reply status=0x04 #1 +40 bad-value");
  EXPECT ("100<" ACK " 900.", "1 rx ack unsolicited");
}

static void
a_timeout_is_an_event_and_a_late_reply_still_pairs (void)
{
  EXPECT ("100>" GET_POWER " 625<" POWER_ON, "1 tx get power | 2 rx report power on #1 +525");
  EXPECT ("100>" GET_POWER " 626<" POWER_ON,
          "1 tx get power | 2 -- #1 no-reply | 3 rx report power on #1 +526 late-reply");
  EXPECT ("100>" GET_POWER " 620<0501 640<19021f", "1 tx get power | 2 rx report power on #1 +520");
  EXPECT ("100>" GET_POWER " 400.", "1 tx get power");
  EXPECT_WITH ("100>" GET_POWER " 400.", "1 tx get power | 2 -- #1 no-reply", .timeout_ms = 200);
}

static void
no_reply_needs_a_request_that_is_due_one_and_a_line_to_hear_it_on (void)
{
  EXPECT ("100>050018011c 2000.", "1 tx set power off");
  EXPECT ("100>050018011c 140<" ACK, "1 tx set power off | 2 rx ack #1 +40 broadcast-reply");
  EXPECT ("100>06010318021e 2000.", "1 tx set power on group=3");
  EXPECT ("100>aabbcc03001e21ddeeff 2000.", "1 tx set volume 30");
  EXPECT ("100>aabbcc03001e21ddeeff 150<aabbcc82001ea0ddeeff",
          "1 tx set volume 30 | 2 rx report volume 30 #1 +50");
  EXPECT_WITH ("100>" GET_POWER " 200>" GET_POWER " 2000.", "1 tx get power | 2 tx get power",
               .sides = RS_SIDES_TX);
  EXPECT ("100>" GET_POWER " 200! 2000.", "1 tx get power | 2 rx data-lost");
}

static void
a_retry_follows_a_failure (void)
{
  EXPECT ("100>" GET_POWER " 700>" GET_POWER " 740<" POWER_ON,
          "1 tx get power | 2 -- #1 no-reply | 3 tx get power retry | 4 rx report power on #3 +40");
  EXPECT ("100>" GET_POWER " 600>" GET_POWER " 610<" POWER_ON,
          "1 tx get power | 2 tx get power retry | 3 rx report power on #2 +10");
  EXPECT ("100>" GET_POWER " 140<" NAV " 200>" GET_POWER,
          "1 tx get power | 2 rx nav #1 +40 refused | 3 tx get power retry");
  EXPECT ("100>" GET_POWER " 140<" POWER_ON " 200>" GET_POWER,
          "1 tx get power | 2 rx report power on #1 +40 | 3 tx get power");
}

static void
a_controller_must_wait_for_the_answer (void)
{
  EXPECT ("100>" SET_VOLUME " 200>" GET_POWER " 240<" ACK " 280<" POWER_ON,
          "1 tx set volume 77 | 2 tx get power too-soon | 3 rx ack #1 +140 | 4 rx report power on #2 +80");
  EXPECT ("100>" SET_VOLUME GET_POWER " 110<" ACK,
          "1 tx set volume 77 | 2 tx get power too-soon | 3 rx ack #1 +10");
}

static void
two_adapters_may_deliver_out_of_order (void)
{
  EXPECT ("100<" POWER_ON " 108>" GET_POWER, "1 tx get power | 2 rx report power on #1 -8");
  EXPECT ("100<" POWER_ON " 130>" GET_POWER, "1 rx report power on unsolicited | 2 tx get power");
  EXPECT ("100>" SET_VOLUME " 140>" GET_POWER " 148<" ACK,
          "1 tx set volume 77 | 2 rx ack #1 +48 | 3 tx get power");
}

static void
an_echo_is_told_from_a_reply_that_is_a_copy (void)
{
  EXPECT ("100>" READ_POWER " 101<" READ_POWER " 140<" ONE,
          "1 tx get power | 2 rx get power echo | 3 rx report power on #1 +40");
  EXPECT ("100>" WRITE_VOLUME " 101<" WRITE_VOLUME " 140<" WRITE_VOLUME,
          "1 tx set volume 30 | 2 rx set volume 30 echo | 3 rx ack #1 +40");
  EXPECT ("100>" WRITE_VOLUME " 101<" WRITE_VOLUME " 2000.", "1 tx set volume 30 | 2 rx ack #1 +1");
  EXPECT ("100>47001400070155 140<47001400070155", "1 tx get power | 2 rx report power on #1 +40");
  EXPECT ("100>47001400070357 180<47001400070357", "1 tx get backlight | 2 rx report backlight 3 #1 +80");
  EXPECT ("100>050100191d 100<050100191d 900.", "1 tx get power | 2 rx get power echo | 3 -- #1 no-reply");
}

static void
a_late_echo_is_known_by_the_reply_that_follows_it (void)
{
  const char *refused =
      "1 tx set volume 30 | 2 rx set volume 30 echo | 3 rx exception illegal-value #1 +400 refused";

  EXPECT ("100>" WRITE_VOLUME " 118<" WRITE_VOLUME " 500<0186030261", refused);
  EXPECT ("100>" WRITE_VOLUME " 140<" WRITE_VOLUME " 300!",
          "1 tx set volume 30 | 2 rx ack #1 +40 | 3 rx data-lost");
  EXPECT ("100>" WRITE_VOLUME " 200<" WRITE_VOLUME " 500<0186 520<030261", refused);
  EXPECT ("100>" WRITE_VOLUME " 118<" WRITE_VOLUME " 300<ffffffff 2000.",
          "1 tx set volume 30 | 2 rx ack #1 +18 | 3 rx garbage");
}

static void
a_copy_that_came_too_soon_does_not_show_the_line_to_be_plain (void)
{
  EXPECT_WITH (
      "100>" WRITE_VOLUME " 118<" WRITE_VOLUME " 900>" WRITE_VOLUME " 918<" WRITE_VOLUME " 950<" WRITE_VOLUME,
      "1 tx set volume 30 | 2 rx ack #1 +18 | 3 tx set volume 30 | 4 rx set volume 30 echo | 5 rx ack #3 +50",
      4800, .tx_stamps = RS_STAMPS_WRITTEN);
}

/* Eight bytes at 1200 baud take 67 ms. */
static void
the_timeout_of_written_bytes_starts_when_they_have_left (void)
{
  EXPECT_WITH ("100>" READ_POWER " 690<" ONE, "1 tx get power | 2 rx report power on #1 +590", 1200,
               .protocol = "modbus", .tx_stamps = RS_STAMPS_WRITTEN);
  EXPECT_WITH ("100>" READ_POWER " 695<" ONE,
               "1 tx get power | 2 -- #1 no-reply | 3 rx report power on #1 +595 late-reply", 1200,
               .protocol = "modbus", .tx_stamps = RS_STAMPS_WRITTEN);
  EXPECT_WITH ("100>" READ_POWER " 690<" ONE,
               "1 tx get power | 2 -- #1 no-reply | 3 rx report power on #1 +590 late-reply", 1200,
               .protocol = "modbus");
}

static void
modbus_keeps_t3_and_t4 (void)
{
  EXPECT ("100>" READ_POWER " 140<" ONE " 570>" WRITE_VOLUME,
          "1 tx get power | 2 rx report power on #1 +40 | 3 tx set volume 30 too-soon");
  EXPECT ("100>" READ_POWER " 140<" ONE " 580>" WRITE_VOLUME,
          "1 tx get power | 2 rx report power on #1 +40 | 3 tx set volume 30");
  EXPECT ("100>" WRITE_VOLUME " 140<" WRITE_VOLUME " 400>" READ_POWER,
          "1 tx set volume 30 | 2 rx ack #1 +40 | 3 tx get power too-soon");
}

static void
modbus_keeps_t1_and_t2 (void)
{
  EXPECT_WITH ("0>" READ_POWER " 1000>" READ_VOLUME " 300000>" READ_POWER " 300700>" READ_VOLUME
               " 540000>" READ_POWER " 541200>" READ_VOLUME,
               "1 tx get power | 2 tx get volume | 3 tx get power | 4 tx get volume poll-interval | 5 tx get "
               "power poll-cycle | 6 tx get volume poll-interval",
               .sides = RS_SIDES_TX);
  EXPECT ("0>" READ_POWER " 600>" READ_POWER " 640<" ONE " 1600>" READ_VOLUME,
          "1 tx get power | 2 -- #1 no-reply | 3 tx get power retry | 4 rx report power on #3 +40 | 5 tx get "
          "volume");
}

static void
modbus_replies_take_their_names_from_the_request (void)
{
  EXPECT ("0>" READ_TEMPERATURE " 40<010302fff679f2",
          "1 tx get temperature | 2 rx report temperature -10 °C #1 +40");
  EXPECT ("0>" READ_TEMPERATURE " 40<01030200f63802",
          "1 tx get temperature | 2 rx report temperature -10 °C #1 +40");
  EXPECT ("0>010300400002c5df 40<010304010307e1c9b7",
          "1 tx get firmware count=2 | 2 rx report registers firmware=1.03 firmware-year=2017 #1 +40");
  EXPECT ("0>0103002700013401 40<01030200323991",
          "1 tx get osd-transparency | 2 rx report osd-transparency 50 #1 +40 misprint");
  /* The first was lost, so the reply is the second's. */
  EXPECT ("0>" READ_POWER " 20<" ONE " 1000>" READ_TEMPERATURE " 1200>" READ_VOLUME " 1220<" ONE,
          "1 tx get power | 2 rx report power on #1 +20 | 3 tx get temperature | 4 tx get volume too-soon "
          "poll-interval | 5 rx report volume 1 #4 +20");
}

static void
the_next_good_frame_after_damage_decodes (void)
{
  EXPECT_WITH ("0>fef8e0" GET_POWER "28" SET_VOLUME,
               "1 tx garbage | 2 tx get power | 3 tx garbage | 4 tx set volume 77", .sides = RS_SIDES_TX);
  EXPECT ("0>050144 1000>" GET_POWER, "1 tx set volume truncated | 2 tx get power");
  EXPECT_WITH ("0>050144" GET_POWER, "1 tx garbage | 2 tx get power", .protocol = "sicp");
  EXPECT_WITH ("0>0501444d00" GET_POWER, "1 tx set volume 77 bad-checksum | 2 tx get power",
               .sides = RS_SIDES_TX);
  EXPECT ("0>0401444d0c 900.", "1 tx set volume 77 bad-length | 2 -- #1 no-reply");
  EXPECT ("0>" READ_POWER " 40<00" ONE "00 900.",
          "1 tx get power | 2 rx garbage | 3 rx report power on #1 +40 | 4 rx garbage");
  /* Entered at its last byte, this run of five has a right size and checksum. */
  EXPECT_WITH ("0<1e06010119011e06010119011e06010119011e06010119011e06010119011e",
               "1 rx garbage | 2 rx report power off | 3 rx report power off | 4 rx report power off | 5 rx "
               "report power off | 6 rx report power off",
               .protocol = "sicp-group", .sides = RS_SIDES_RX);
}

static void
a_damaged_frame_stays_in_its_protocol (void)
{
  /* Its first bytes are a whole Modbus/TCP frame, which has no checksum. */
  EXPECT_WITH ("0>a60100000004011802b8 900>a6010000000301dd027a 1800.",
               "1 tx set power on | 2 tx set smart-power medium bad-length", .sides = RS_SIDES_TX);
  /* Read as Samsung's, it would have an unknown command. */
  EXPECT_WITH ("0>aabbcc030101ddeeff 900.", "1 tx set mute off truncated", .sides = RS_SIDES_TX);
  /* The damage is in the register, which the monitor then lacks. */
  EXPECT_WITH ("0>" READ_POWER " 1000>01034002000125ca 2000>" READ_VOLUME,
               "1 tx get power | 2 tx get register 0x4002 bad-checksum | 3 tx get volume", .baud = 4800,
               .sides = RS_SIDES_TX);
  /* No frame is as short as this size says. */
  EXPECT_WITH ("0>02fe 900.", "1 tx garbage", .protocol = "sicp-group", .sides = RS_SIDES_TX);
}

static void
dialects_are_told_apart (void)
{
  EXPECT ("0>0501001511", "1 tx get serial-code");
  EXPECT ("0>" GET_POWER " 40<0501001511", "1 tx get power | 2 rx nack #1 +40 refused");
  EXPECT ("0>0501441959", "1 tx set volume 25");
  EXPECT ("0>050100191d 40<06010119021d 900>0501441959",
          "1 tx get power | 2 rx report power on #1 +40 | 3 tx get power group=68");
  EXPECT_WITH ("0>" GET_POWER, "1 tx get power wrong-protocol", .protocol = "sicp-group");
  EXPECT_WITH ("0>0601441e2875", "1 tx set volume 30 data=28 bad-length", .protocol = "sicp");
  EXPECT_WITH ("0>06012018023d", "1 tx set power on group=32 wrong-protocol", .protocol = "sicp");
  /* Its first six bytes are a sicp-group frame with a right XOR. */
  EXPECT ("0>0606001c001c4872", "1 tx set gain-user-red 28");
  /* And its first five an acknowledgement in sicp. */
  EXPECT ("0>0503000600010000", "1 tx get brightness bad-checksum");
}

static void
on_one_line_the_conversation_gives_the_direction (void)
{
  EXPECT ("0?" WRITE_VOLUME " 40?" WRITE_VOLUME " 1000?" WRITE_VOLUME " 2000?" WRITE_VOLUME,
          "1 tx set volume 30 | 2 rx ack #1 +40 | 3 tx set volume 30 | 4 -- #3 no-reply | 5 tx set volume 30 "
          "retry");
  EXPECT ("0?47001400070155 40?47001400070155", "1 tx get power | 2 rx report power on #1 +40");
  EXPECT ("0?0501a200a6 40?0501a241e7", "1 tx get sicp-version | 2 rx report sicp-version \"A\" #1 +40");
  EXPECT ("0?fefe", "1 --");
}

static void
swapped_lines_still_pair (void)
{
  EXPECT ("0<" GET_POWER " 40>" POWER_ON, "1 rx get power | 2 tx report power on #1 +40");
  EXPECT ("0>0501450041 900.", "1 tx get volume data=00 bad-length | 2 -- #1 no-reply");
}

static void
a_log_without_times_gets_no_timing_findings (void)
{
  EXPECT_WITH ("0>" READ_POWER " 0>" WRITE_VOLUME " 0<" WRITE_VOLUME " 0>" READ_POWER,
               "1 tx get power | 2 -- #1 no-reply | 3 tx set volume 30 | 4 rx ack #3 | 5 tx get power",
               .times = RS_TIMES_NONE);
  EXPECT_WITH ("0?" GET_POWER " 0?" SET_VOLUME, "1 tx get power | 2 tx set volume 77", .times = RS_TIMES_NONE,
               .sides = RS_SIDES_UNSURE);
  EXPECT_WITH ("0?" GET_POWER " 0?" SET_VOLUME " 0?" ACK,
               "1 tx get power | 2 -- #1 no-reply | 3 tx set volume 77 | 4 rx ack #3", .times = RS_TIMES_NONE,
               .sides = RS_SIDES_UNSURE);
}

static void
a_wrong_guess_of_the_controller_is_corrected (void)
{
  EXPECT_WITH ("0>" ACK " 900<" GET_POWER " 940>" POWER_ON,
               "1 rx ack unsolicited | 2 tx get power | 3 rx report power on #2 +40", .guessed_dirs = TRUE);
}

static void
too_many_open_requests_give_up_the_oldest (void)
{
  g_autoptr (GPtrArray) records = traffic_list_new ();
  g_autoptr (RsEngine) engine =
      rs_engine_new (&(RsEngineOptions){ NULL, unit_protocols () }, traffic_keep, records);
  RsWire wire = traffic_wire (GET_POWER);

  for (int i = 0; i < 65; i++)
    rs_engine_feed (engine, &(RsChunk){ RS_CHUNK_DATA, RS_DIR_TX, 0, wire.data, wire.len });
  if (CHECK_INT (records->len, 66))
    CHECK_STR (((const Kept *) records->pdata[64])->line, "65 -- #1 no-reply");
}

static void
an_idle_engine_asks_for_no_tick (void)
{
  g_autoptr (GPtrArray) records = traffic_list_new ();
  g_autoptr (RsEngine) engine =
      rs_engine_new (&(RsEngineOptions){ unit_protocol ("sicp") }, traffic_keep, records);
  RsWire request = traffic_wire (GET_POWER), reply = traffic_wire (POWER_ON);

  rs_engine_feed (engine, &(RsChunk){ RS_CHUNK_DATA, RS_DIR_TX, 0, request.data, request.len });
  CHECK_INT (records->len, 1);
  CHECK_INT (rs_engine_deadline (engine), 525 * RS_NS_PER_MS);
  rs_engine_feed (engine, &(RsChunk){ RS_CHUNK_DATA, RS_DIR_RX, 40 * RS_NS_PER_MS, reply.data, reply.len });
  CHECK_INT (records->len, 2);
  CHECK_INT (rs_engine_deadline (engine), RS_TIME_NEVER);
}

UNIT_MAIN (TEST (a_reply_is_paired_and_timed_from_the_last_chunk),
           TEST (a_timeout_is_an_event_and_a_late_reply_still_pairs),
           TEST (no_reply_needs_a_request_that_is_due_one_and_a_line_to_hear_it_on),
           TEST (a_retry_follows_a_failure), TEST (a_controller_must_wait_for_the_answer),
           TEST (two_adapters_may_deliver_out_of_order), TEST (an_echo_is_told_from_a_reply_that_is_a_copy),
           TEST (a_late_echo_is_known_by_the_reply_that_follows_it),
           TEST (a_copy_that_came_too_soon_does_not_show_the_line_to_be_plain),
           TEST (the_timeout_of_written_bytes_starts_when_they_have_left), TEST (modbus_keeps_t3_and_t4),
           TEST (modbus_keeps_t1_and_t2), TEST (modbus_replies_take_their_names_from_the_request),
           TEST (the_next_good_frame_after_damage_decodes), TEST (a_damaged_frame_stays_in_its_protocol),
           TEST (dialects_are_told_apart), TEST (on_one_line_the_conversation_gives_the_direction),
           TEST (swapped_lines_still_pair), TEST (a_log_without_times_gets_no_timing_findings),
           TEST (a_wrong_guess_of_the_controller_is_corrected),
           TEST (too_many_open_requests_give_up_the_oldest), TEST (an_idle_engine_asks_for_no_tick))
