"""Each tool's log, in the forms that the tool's options give it."""
import gzip
import json
import unittest

import logs
from logs import EXCHANGE, FRAMES, STREAM, LogCase, findings, frames, spaced


class HexText(LogCase):
    def test_every_notation(self):
        def mixed(escape):
            return lambda data: "".join(chr(b) if chr(b).isalpha() else f"{escape}{b:02X}" for b in data)

        notations = {
            "spaced": spaced,
            "packed": bytes.hex,
            "c": lambda data: "{ " + ", ".join(map(hex, data)) + " },",
            "python": repr,
            "crestron": mixed("\\x"),
            "extron": mixed("%"),
            "amx": lambda data: '"' + ",".join(f"'{chr(b)}'" if chr(b).isalpha() else str(b) for b in data) + '"',
            "suffix": lambda data: spaced(data, "h ") + "h",
        }
        for name, write in notations.items():
            for labels in ({"tx": "", "rx": ""}, {"tx": "> ", "rx": "< "}, {"tx": "sent: ", "rx": "RECEIVED: "}):
                with self.subTest(name, labels=labels):
                    self.assert_exchange(self.read("".join(f"{labels[d]}{write(data)}\n" for _, d, data in EXCHANGE)))

    def test_a_stream_may_be_wrapped_anywhere(self):
        for width in (1, 3, 8, 16, 100):
            with self.subTest(width=width):
                self.assert_exchange(self.read("\n".join(spaced(STREAM[i:i + width]) for i in range(0, 19, width))))

    def test_line_numbers_are_not_offsets(self):
        for first in (0, 1):
            with self.subTest(first=first):
                self.assert_exchange(self.read("".join(f"{n:04}: {spaced(data)}\n"
                                                       for n, (_, _, data) in enumerate(EXCHANGE, first))))

    def test_three_bytes_are_no_time_where_all_are_written_so(self):
        for separator in ":-.":
            with self.subTest(separator):
                records = self.read(logs.labelled(separator) + "TX: " + spaced(b"\5\1\x44", separator))
                self.assertEqual(frames(records), FRAMES + ["tx:050144"])
                self.assertIsNone(records[0]["time"])

    def test_a_string_may_be_mostly_text(self):
        self.assertEqual("".join(r["bytes"] for r in self.read("0401191C\\x0D\n")), b"0401191C\r".hex())

    def test_a_label_holds_for_the_lines_below_it(self):
        self.assert_exchange(self.read("TX\n04 01 19 1C\nRX: 05 01 19\n    02 1F\n"
                                       "TX: 05 01 44 0A 4A  RX: 05 01 00 06 02\n"))

    def test_times_give_latencies(self):
        for layout in ("[%H:%M:%S.%L]", "%Y-%m-%dT%H:%M:%S.%f+01:00", "%S.%L", "%m/%d/%y %I:%M:%S.%L %p"):
            with self.subTest(layout):
                text = "".join(f"{logs.clock(ms, layout)} {d} {spaced(data)}\n" for ms, d, data in EXCHANGE)
                self.assert_exchange(self.read(text), 40)

    def test_a_zone_is_taken_into_account(self):
        records = self.read("2026-12-21T11:15:00.250+01:00 TX 04 01 19 1C\n")
        self.assertEqual(records[0]["time"], logs.START_EPOCH + 0.25)

    def test_skipped_lines_are_counted(self):
        self.assertIn("skipped 2 lines that hold no data (the first is line 2)",
                      self.messages("\nLobby\n\n" + logs.labelled() + "the end\n"))

    def test_a_damaged_line_is_named_and_the_rest_is_read(self):
        text = "TX: 04 01 19 1C\nRX: 05 01 19 02 1\nTX: 05 01 44 0A 4A\nRX: 05 01 00 06 02\n"
        self.assertRegex(self.messages(text), "line 2: column 17: .* cut short")
        self.assertEqual(frames(self.read(text)), [FRAMES[0], *FRAMES[2:]])
        self.assertIn("data-lost", findings(self.read(text)))

    def test_an_ellipsis_is_a_line_cut_short(self):
        self.assertIn("line 1: cut short after byte 3", self.messages("TX: 05 01 44 ...\n"))

    def test_ascii_mode_is_refused(self):
        self.assertRegex(self.messages("TX: ....\nRX: .....\n", status=2), "line 1: .*ASCII mode")


class Timing(LogCase):
    def test_no_timing_finding_is_invented(self):
        poll = "01 03 00 02 00 01 25 CA", "01 03 02 00 29 79 9A"
        for stamps in (["", ""] * 3, ["10:15:00", "10:15:01"] * 1 + ["10:15:01"] * 4, ["10:15:00.000", ""] * 3):
            with self.subTest(stamps):
                text = "".join(f"{stamp} {'RX' if i % 2 else 'TX'} {poll[i % 2]}\n" for i, stamp in enumerate(stamps))
                records = self.read(text)
                self.assertEqual((len(records), findings(records)), (6, []))

    def test_a_request_followed_by_another_is_unanswered(self):
        self.assertEqual(findings(self.read("TX: 04 01 45 40\n" + logs.labelled())), ["no-reply"])

    def test_a_log_of_one_side_shows_nothing_unanswered(self):
        self.assertEqual(findings(self.read("TX: 04 01 45 40\nTX: 04 01 19 1C\n")), [])

    def test_an_empty_reply_shows_that_replies_were_noted(self):
        for note in ("", "nothing"):
            with self.subTest(note):
                self.assertEqual(findings(self.read(f"TX: 04 01 45 40\nRX: {note}\nTX: 04 01 19 1C\n")), ["no-reply"])

    def test_a_tool_that_logs_both_sides_shows_a_silent_one(self):
        text = "".join(line for line in logs.portmon().splitlines(True) if "WRITE" in line)
        self.assertIn("no-reply", findings(self.read(text)))


class Docklight(LogCase):
    def test_hex_decimal_and_binary(self):
        for layout in ("02X", "03d", "08b"):
            with self.subTest(layout):
                text = "".join(f"\n{logs.clock(ms, '%H:%M:%S.%L')} [{d.upper()}] - "
                               + "".join(f"{byte:{layout}} " for byte in data) for ms, d, data in EXCHANGE)
                self.assert_exchange(self.read("Docklight Log File started\n" + text), 40)

    def test_channels_may_have_other_names(self):
        self.assert_exchange(self.read(logs.docklight().replace("[TX]", "[COM4]").replace("[RX]", "[COM3]")), 40)

    def test_data_goes_on_after_a_comment(self):
        self.assert_exchange(self.read(logs.docklight().replace("05 01 19 ", "05 01 19\n Power report\n")))

    def test_ascii_mode_is_read_unless_it_loses_bytes(self):
        heading = "\n21.12.2026 10:15:00.010 [TX] - "
        self.assertEqual(frames(self.read(heading + "<EOT><SOH><EM><FS>\n")), FRAMES[:1])
        records = self.read(heading + "41" + heading + "[A]<CR><LF>\nB<CR><LF>\n")
        self.assertEqual("".join(r["bytes"] for r in records), b"41[A]\r\nB\r\n".hex())
        for lossy in ("\u00aa<DC1><SOH>", "....", "<ENQ>\u00aa"):
            self.assertRegex(self.messages(heading + lossy, status=2), "line 2: .*ASCII mode.*HEX")

    def test_a_line_cut_short_is_named(self):
        self.assertRegex(self.messages(logs.docklight()[:-3]), "line 4: cut short")


class Portmon(LogCase):
    def test_the_baud_is_taken_from_the_log(self):
        text = ("1\t10:15:00\tav.exe\tIOCTL_SERIAL_SET_BAUD_RATE\tSerial0\tSUCCESS\tRate: 19200\t\n"
                "2\t10:15:00\tav.exe\tIOCTL_SERIAL_SET_LINE_CONTROL\tSerial0\tSUCCESS\t"
                "StopBits: 1 Parity: EVEN WordLength: 8\t\n"
                "3\t10:15:00\tav.exe\tIRP_MJ_READ\tSerial0\tTIMEOUT\tLength 0: \t\n" + logs.portmon())
        self.assert_exchange(self.read(text, "-w", "out.pcap"))
        self.assertIn(b"baud=19200 line=8E1", (self.tmp / "out.pcap").read_bytes())

    def test_durations_are_not_times(self):
        self.assert_exchange(self.read(logs.portmon().replace("10:15:00", "0.90000335").replace("\t", " ")))

    def test_requests_and_results_on_separate_lines(self):
        text = ""
        for n, (_, direction, data) in enumerate(EXCHANGE):
            detail = f"Length {len(data)}: {spaced(data)}"
            if direction == "tx":
                text += f"{n}  0.00000000  av.exe  IRP_MJ_WRITE  Serial0  {detail}\n{n}  0.00003100  SUCCESS\n"
            else:
                text += f"{n}  0.00000000  av.exe  IRP_MJ_READ  Serial0  Length 64\n{n}  0.04  TIMEOUT  {detail}\n"
        self.assert_exchange(self.read(text))
        self.assertNotIn("skipped", self.messages(text))

    def test_the_display_s_port_is_picked_or_chosen(self):
        modem = "7\t10:15:00\tdial.exe\tIRP_MJ_WRITE\tSerial1\tSUCCESS\tLength 3: 41 54 0D \n"
        self.assert_exchange(self.read(modem + logs.portmon()))
        two = logs.portmon("Serial2") + logs.portmon("Serial3")
        self.assertIn("1 (Serial2), 2 (Serial3)", self.messages(two, status=2))
        self.assert_exchange(self.read(two, "--conversation", "serial3"))

    def test_lossy_settings_are_named(self):
        self.assertRegex(self.messages(logs.portmon().replace("05 01 44 0A 4A", "05 01")),
                         "line 3: cut short: 2 of 5 bytes; .*Max Output Bytes")
        self.assertRegex(self.messages(logs.portmon().replace("04 01 19 1C", "...."), status=2),
                         "line 1: .*ASCII mode.*Show Hex")


class Socat(LogCase):
    def test_fractions_of_every_version(self):
        for fraction in ("000%f", "%f", "%f000"):
            with self.subTest(fraction):
                self.assert_exchange(self.read(logs.socat(fraction)), 40)

    def test_the_display_may_be_the_first_address(self):
        self.assert_exchange(self.read(logs.socat().translate(str.maketrans("<>", "><"))), 40)

    def test_a_missing_row_is_named(self):
        self.assertRegex(self.messages(logs.socat().replace(" 05 01 19 02 1f\n", "")), "line 4: .*0 of 5 bytes")


class Saleae(LogCase):
    def lines(self, tx, rx):
        return self.records("--tx", self.save(tx, "tx.csv"), "--rx", self.save(rx, "rx.csv"))

    def test_a_file_for_each_line(self):
        self.assert_exchange(self.lines(logs.saleae("tx"), logs.saleae("rx")), 37)

    def test_times_before_the_trigger(self):
        self.assert_exchange(self.lines(logs.saleae("tx", -30), logs.saleae("rx", -30)), 37)

    def test_one_table_of_two_analyzers(self):
        self.assert_exchange(self.read(logs.saleae_table()), 37)

    def test_a_silent_line_is_a_header_alone(self):
        self.assertIn("no-reply", findings(self.lines(logs.saleae("tx").replace("0.40", "2.40"), logs.saleae("none"))))

    def test_other_radixes(self):
        text = "Time [s],Value\n0.010,'4' (0x04)\n0.011,0b 0000 0001\n0.012,25\n0.013,0x1c\n"
        self.assertEqual(frames(self.read(text)), FRAMES[:1])

    def test_errors_are_findings(self):
        self.assertIn("line-error", findings(self.read(logs.saleae("tx").replace("0x19,,", "0x19,,Error"))))

    def test_what_cannot_be_read_is_named(self):
        self.assertRegex(self.messages(logs.saleae("tx").replace("0x44", "D"), status=2), "line 8: .*ASCII mode")
        self.assertRegex(self.messages(logs.saleae("tx").replace("0.011000000", "NaN"), status=2), 'line 3: "NaN"')


class Dumps(LogCase):
    def test_a_missing_row_is_named(self):
        text = logs.xxd().replace("00000010", "00000030")
        self.assertIn("line 2: 32 bytes are missing", self.messages(text))

    def test_wireshark_s_view_of_a_stream(self):
        self.assert_exchange(self.read("00000000  04 01 19 1c                 ....\n"
                                       "    00000000  05 01 19 02 1f              .....\n"
                                       "00000004  05 01 44 0a 4a              ..D.J\n"
                                       "    00000005  05 01 00 06 02              .....\n"))

    def test_raw_bytes(self):
        self.assert_exchange(self.read(STREAM))
        self.assert_exchange(self.records("-", stdin=gzip.compress(STREAM[:7]) + gzip.compress(STREAM[7:])))

    def test_files_without_times_are_not_interleaved(self):
        tx, rx = (b"".join(data for _, d, data in EXCHANGE if d == line) for line in ("tx", "rx"))
        options = "--tx", self.save(tx, "tx.bin"), "--rx", self.save(rx, "rx.bin")
        records = self.records(*options)
        self.assertEqual(frames(records), FRAMES[::2] + FRAMES[1::2])
        self.assertEqual(findings(records), [])
        self.assertIn("has no times", self.rsdump(*options)[1])

    def test_an_empty_file_is_a_silent_line(self):
        records = self.records("--tx", self.save(EXCHANGE[0][2] + EXCHANGE[2][2]), "--rx", self.save("", "rx.bin"))
        self.assertEqual((frames(records), findings(records)), (FRAMES[::2], ["no-reply"]))


class AnyFile(LogCase):
    def test_every_log_converts_to_pcap(self):
        for text in (logs.labelled(), logs.docklight(), logs.portmon(), logs.socat(), logs.xxd(), STREAM):
            with self.subTest(text[:30]):
                self.assertEqual(self.read(text, "-w", "out.pcap"), self.records("out.pcap"))
                (self.tmp / "out.pcap").unlink()

    def test_an_option_overrides_the_guess(self):
        self.assertEqual("".join(r["bytes"] for r in self.read("04 01", "--format", "raw")), b"04 01".hex())
        self.assertIn('nothing in it is in the format "socat"', self.messages("04 01", "--format", "socat", status=2))
        self.assertIn("docklight", self.messages("04 01", "--format", "morse", status=2))

    def test_other_files_are_named_for_what_they_are(self):
        for content, words in ((b"", "empty"), (b"PK\3\4\0\0", "ZIP"), (b"%PDF-1.7\n", "PDF"),
                               (b"Dear Sir,\nit is 1 of\n2\nthat fail.\n", "no line of it holds bytes"),
                               (bytes(range(256)), "--format raw"), (gzip.compress(STREAM)[:-9], "cut off")):
            with self.subTest(words):
                self.assertIn(words, self.messages(content, status=2))

    def test_limits_are_stated(self):
        self.assertIn("line 2 is longer than the limit", self.messages("04 01 19 1C\n" + "00" * 600000, status=2))
        self.assertIn("more than the limit", self.messages("00000000  01 02  |..|\n*\n7fffffff00\n", status=2))

    def test_a_name_or_a_line_cannot_reach_the_terminal(self):
        errors = self.rsdump(self.save("Time [s],Value\n0.1,\x9b\x1bc\n", "a\x1b[2J\n.csv"), status=2)[1]
        self.assertIn("a?[2J?.csv: line 2", errors)
        self.assertTrue(errors.strip().isprintable(), errors)


class Sigrok(LogCase):
    def test_the_decoders_names_for_the_lines_do_not_decide_their_direction(self):
        hours_us = 7200 * 10**6
        for first, second in (("TX", "RX"), ("RX", "TX")):
            records = self.records(self.save(logs.sigrok(
                (first, hours_us, ["Start bit", "04", "01", "19", "1C"]), (f"{first} bits", hours_us, "0101"),
                (second, hours_us + 44168, ["05", "01", "19", "02", "1F"]))))
            self.assertEqual([(r["dir"], r["command"], r["latency_ms"]) for r in records],
                             [("tx", "get power", None), ("rx", "report power on", 40)])

    def test_a_trace_that_was_saved_again_reads_the_same(self):
        trace = logs.sigrok(("TX", 10000, ["04", "01", "19", "1C"]), ("RX", 54168, ["05", "01", "19", "02", "1F"]))
        for saved in (trace.replace("\n", ""), trace.replace("10000.000000", "1e4"), trace.replace('":', '" :'),
                      trace.replace('"04"', r'"\u00304"'), trace.replace('"TX"', r'"\"{TX}, 1"'),
                      trace.replace("10000.000000", '"10000"'),
                      json.dumps(json.loads(trace), indent=2, sort_keys=True)):
            self.assertEqual(self.read(saved), self.read(trace))

    def test_an_event_that_is_cut_short_is_named(self):
        trace = logs.sigrok(("TX", 10000, ["04", "01", "19", "1C"]))
        self.assertIn("line 8: an event is cut short", self.messages(trace[:trace.index('"1C"')]))

    def test_an_error_belongs_to_the_byte_before_it(self):
        for layout in ("uart-1: {}\n", "10-90 UART: RX: {}\n"):
            records = self.read("".join(map(layout.format, [*"04 01 19 1C".split(), "Frame error", "Stop bit",
                                                            *"05 01 19 02 1F".split()])))
            self.assertEqual([findings([record]) for record in records], [["line-error"], []])

    def test_another_number_format_is_refused(self):
        self.assertIn("format=hex", self.messages(logs.sigrok(("TX", 0, ["4", "1", "25", "28"])), status=2))


if __name__ == "__main__":
    unittest.main()
