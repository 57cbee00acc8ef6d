"""rsdump replay."""
import os
import struct
import termios
import unittest

from lines import ACK, GET_POWER, POWER_IS_ON, UNHURRIED, LiveCase, Text, commands

TX, RX = 1, 2
SET_VOLUME = bytes.fromhex("05 01 44 1E 5E")
GET_VOLUME = bytes.fromhex("04 01 45 40")
VOLUME_IS_30 = bytes.fromhex("05 01 45 1E 5F")
RESET = bytes.fromhex("04 01 56 53")
CONVERSATION = [(0, TX, SET_VOLUME), (30, RX, ACK), (100, TX, GET_VOLUME), (130, RX, VOLUME_IS_30)]


class Replay(LiveCase):
    def capture(self, records, settings="baud=9600"):
        """Writes line.pcap from (milliseconds, event, data)."""
        content = struct.pack("<IHHiIII", 0xA1B23C4D, 2, 4, 0, 0, 65535, 250)
        for ms, event, data in [(0, 0, f"rsdump 1 {settings}".encode()), *records]:
            body = struct.pack(">IIBBH", 0, 0, event, 0, 0) + data
            content += struct.pack("<IIII", 1700000000 + ms // 1000, ms % 1000 * 10**6, len(body), len(body)) + body
        (self.tmp / "line.pcap").write_bytes(content)

    def test_every_byte_goes_out_at_the_captures_rate_and_never_early(self):
        sent = [(0, TX, GET_POWER[:2]), (20, TX, GET_POWER[2:]), (200, TX, b"\xff\x00junk\r\n"),
                (400, TX, SET_VOLUME[:-1] + b"\x77")]
        self.capture(sent, "baud=19200 sides=tx")
        display = self.adapter("display")
        replay = self.start("replay", "-i", display.path, "line.pcap", "--speed", 2, "-w", "again.pcap", *UNHURRIED)
        expected = b"".join(data for _, _, data in sent)
        self.assertEqual(display.take(len(expected)), expected)
        self.assertEqual(termios.tcgetattr(display.fd)[5], termios.B19200)
        self.assertIn("stopped after 3 of 3; compared the replies to 0", replay.stop()[1])
        times = [record["time"] for record in self.records("again.pcap")]
        self.assertGreaterEqual(times[-1] - times[0], 0.19)

    def test_differences_are_listed(self):
        self.capture(CONVERSATION)
        call = ("replay", "line.pcap", "-q", "-i")
        self.assertEqual(self.rsdump(*call, "sim:sicp", *UNHURRIED),
                         ("", "rsdump: sent 2 of 2; compared the replies to 2, and 0 differ\n"))
        self.assertEqual(self.rsdump(*call, "sim:sicp", *UNHURRIED, "-Y", "n > 2", status=1)[0],
                         "differs: #3 get volume: recorded report volume 30 (05 01 45 1E 5F), "
                         "now report volume 20 (05 01 45 14 55)\n")
        self.assertIn("#1 set volume 30: recorded ack (05 01 00 06 02), now no reply",
                      self.rsdump(*call, "sim:sicp,fault=silent", "--timeout", 20, status=1)[0])

    def test_an_answer_where_there_was_none_differs_unless_the_capture_ended_first(self):
        call = ("replay", "line.pcap", "-i", "sim:sicp", *UNHURRIED)
        self.capture([(0, TX, GET_POWER), (900, 6, b"")])
        self.assertIn("recorded no reply, now report power on", self.rsdump(*call, status=1)[0])
        self.capture([(0, TX, GET_POWER), (10, 6, b"")])
        self.assertIn("compared the replies to 0", self.rsdump(*call)[1])

    def test_a_reset_needs_force(self):
        self.capture([*CONVERSATION, (200, TX, RESET), (230, RX, ACK)])
        display = self.adapter("display")
        self.assertIn("#5 resets the display", self.rsdump("replay", "-i", display.path, "line.pcap", status=2)[1])
        self.assertFalse(display.has_output())
        call = ("replay", "-i", "sim:sicp", "line.pcap", *UNHURRIED)
        self.assertIn("set factory-reset", commands(self.records(*call, "--force")))
        self.assertNotIn("set factory-reset", commands(self.records(*call, "-Y", "n != 5")))

    def test_a_dry_run_needs_no_port(self):
        self.capture(CONVERSATION)
        self.assertEqual(commands(self.records("replay", "--dry-run", "line.pcap")), ["set volume 30", "get volume"])

    def test_a_count_of_one_is_not_plural(self):
        self.capture([(0, TX, b"\xff")])
        self.assertIn("would send 1 byte in 1 record ", self.rsdump("replay", "--dry-run", "line.pcap")[1])
        self.capture(CONVERSATION[2:])
        self.assertIn("and 1 differs", self.rsdump("replay", "-i", "sim:sicp", "line.pcap", *UNHURRIED, status=1)[1])

    def test_one_line_and_a_swapped_capture_give_the_controllers_side(self):
        call = ("replay", "-i", "sim:sicp", "line.pcap", *UNHURRIED)
        self.capture([(ms, 6, data) for ms, _, data in CONVERSATION])
        self.assertIn("to 2, and 0 differ", self.rsdump(*call)[1])
        self.capture([(ms, TX + RX - event, data) for ms, event, data in CONVERSATION])
        self.assertIn("to 2, and 0 differ", self.rsdump(*call, "--swap")[1])

    def test_a_log_without_times_gets_a_safe_pace(self):
        self.capture([(0, event, data) for _, event, data in CONVERSATION], "times=none")
        sent = [record for record in self.records("replay", "-i", "sim:sicp", "line.pcap", *UNHURRIED)
                if record["dir"] == "tx"]
        self.assertGreater(sent[1]["time"] - sent[0]["time"], 0.5)

    def test_a_terminal_shows_progress(self):
        self.capture(CONVERSATION)
        terminal = self.adapter("terminal")
        replay = self.start("replay", "-i", "sim:sicp", "line.pcap", *UNHURRIED, stderr=terminal.device,
                            env={**os.environ, "TERM": "xterm"})
        self.assertRegex(Text(terminal.fd).until("differ"), r"(?s)sent 1 of 2.*\r\033\[Krsdump: sent 2 of 2")
        replay.end()

    def test_a_pulled_plug_ends_with_2(self):
        self.capture([(0, TX, GET_POWER), (30, RX, POWER_IS_ON), (600000, TX, GET_POWER)])
        display = self.adapter("display")
        replay = self.start("replay", "-i", display.path, "line.pcap", *UNHURRIED)
        display.take(4)
        display.unplug()
        self.assertIn("stopped after 1 of 2", replay.end(2)[1])

    def test_a_wrong_call_sends_nothing(self):
        self.capture([(0, RX, ACK)])
        for options, message in [((), "nothing to replay"), (("--speed", 0), "--speed"),
                                 (("--speed", "nan"), "--speed"), (("-w", "line.pcap"), "overwrite"),
                                 (("missing.pcap",), "missing.pcap")]:
            self.assertIn(message, self.rsdump("replay", "-i", "sim:sicp", "line.pcap", *options, status=2)[1])


if __name__ == "__main__":
    unittest.main()
