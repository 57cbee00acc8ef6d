"""What diagnose says, beyond which cause comes first."""
import json
import random
import sys
import unittest

from harness import SAMPLES
from lines import LiveCase

sys.path.insert(0, str(SAMPLES))
import faults  # noqa: E402
from line import RX, TX, Line, Uart  # noqa: E402
from mistakes import with_checksum  # noqa: E402
from protocols import PROTOCOLS, crc16, xor  # noqa: E402


def new_line(protocol="sicp"):
    return Line(PROTOCOLS[protocol], random.Random(1))


class Diagnose(LiveCase):
    def diagnose(self, line, *options, causes):
        data = line if isinstance(line, bytes) else line.pcap()
        result = json.loads(self.rsdump("diagnose", "-", "-T", "json", *options, stdin=data, status=bool(causes))[0])
        self.assertEqual([cause["code"] for cause in result["causes"]], causes)
        return result

    def test_it_shows_the_command_that_was_meant(self):
        meant = bytes.fromhex("08 01 AC 09 00 01 00 AD")
        for code, sent in [("hex-as-text", b"08h 01h ACh 09h 00h 01h 00h ADh\r\n"),
                           ("text-encoding", meant.decode("latin-1").encode()),
                           ("text-encoding", meant.decode("latin-1").encode("utf-16-le")),
                           ("text-encoding", bytes.fromhex("08 01 3F 09 00 01 00 3F")),
                           ("line-ending", meant + b"\n\r"), ("wrong-checksum", meant[:-1]),
                           ("wrong-length", bytes.fromhex("07 01 AC 09 00 01 00 A2"))]:
            with self.subTest(sent=sent):
                line = new_line()
                line.say(sent)
                cause = self.diagnose(line, causes=[code])["causes"][0]
                self.assertEqual((cause["sent"], cause["meant"], cause["records"]), (sent.hex(), meant.hex(), [1]))

    def test_a_windows_code_page_is_undone(self):
        line = new_line("aabbcc")
        line.say(bytes.fromhex("AA BB CC 03 00 80 83 DD EE FF").decode("cp1252").encode())
        self.assertEqual(self.diagnose(line, causes=["text-encoding"])["causes"][0]["meant"], "aabbcc03008083ddeeff")

    def test_it_names_the_checksum_rule(self):
        for protocol, rule, words in [
                ("sicp", lambda data: bytes([sum(data) & 255]), "the sum of all the bytes"),
                ("sicp", lambda data: bytes([xor(data[1:])]), "the XOR of the bytes before it, without the first"),
                ("uart47", lambda data: b"\x55", "a fixed value"),
                ("aabbcc", lambda data: bytes([sum(data) & 255]), "the sum of all the bytes"),
                ("modbus", lambda data: crc16(data)[::-1], "high byte first"),
                ("modbus", lambda data: b"", "leaves out the checksum")]:
            with self.subTest(words):
                line = new_line(protocol)
                for volume in range(20, 80, 7):
                    line.say(with_checksum(line.protocol, line.set("volume", volume).request, rule))
                self.assertIn(words, self.diagnose(line, causes=["wrong-checksum"])["causes"][0]["summary"])

    def test_a_misprint_with_no_mark_and_a_wrong_size_is_found(self):
        line = new_line()
        line.chat(3)
        line.say(bytes.fromhex("03 01 56"))
        self.diagnose(line, causes=["manual-misprint"])

    def test_a_wrong_checksum_is_not_another_protocols_missing_one(self):
        line = new_line("sicp-group")
        for frame in ["05 01 00 DE DF", "06 01 00 DD 03 DF", "05 01 00 19 DF", "05 01 00 45 DF"]:
            line.say(bytes.fromhex(frame))
        self.assertIn("a fixed value", self.diagnose(line, causes=["wrong-checksum"])["causes"][0]["summary"])

    def test_two_independent_faults_are_both_named(self):
        line = new_line()
        faults.bad_value(line)
        faults.wrong_address(line)
        self.diagnose(line, causes=["bad-value", "wrong-address"])

    def test_two_faults_in_one_command_are_both_named(self):
        line = new_line()
        for volume in [30, 40, 50]:
            line.say(line.set("volume", volume).request[:-1].hex(" ").encode())
        self.diagnose(line, causes=["hex-as-text", "wrong-checksum"])

    def test_one_bad_command_is_found_in_a_long_capture(self):
        line = new_line()
        line.chat(3000)
        line.say(bytes.fromhex("04 01 51 1A"))
        line.chat(3000)
        self.assertEqual(self.diagnose(line, causes=["manual-misprint"])["causes"][0]["records"], [6001])

    def test_garbage_gives_the_rate_without_a_named_protocol(self):
        for protocol, rate in [("sicp", 19200), ("sicp-group", 4800), ("aabbcc", 38400), ("uart47", 38400)]:
            with self.subTest(protocol):
                line = new_line(protocol)
                line.baud = 9600
                for _ in range(10):
                    line.say_garbled(Uart(marks_errors=False).receive(line.any().request, rate, 9600))
                self.assertEqual(self.diagnose(line, causes=["wrong-baud"])["causes"][0]["baud"], rate)

    def test_another_makers_protocol_is_not_taken_for_a_wrong_rate(self):
        text = [b"ZZ 17 ON\r", b"ZY 17 30\r", b"ZX 17 A2\r", b"ZZ 17 ??\r"]
        binary = [bytes.fromhex(command) for command in ["9d100002018f", "9d100503011eb3", "941000ffff81"] * 2]
        for commands, with_protocol in (text, "wrong-protocol"), (binary, "unexplained"):
            line = new_line()
            for command in commands:
                line.say(command)
            self.diagnose(line, causes=["silent-display"])
            cause = self.diagnose(line, "-p", "sicp", causes=[with_protocol])["causes"][0]
            self.assertEqual(cause["confidence"], "possible")

    def test_silence_lists_what_to_try(self):
        line = new_line()
        faults.silent_display(line)
        fix = self.diagnose(line, causes=["silent-display"])["causes"][0]["fix"]
        for words in ["cannot tell", "null-modem", "9600", "TTL", "-p sicp-group", "-p sicp-a6", "rsdump probe"]:
            self.assertIn(words, fix)

    def test_the_side_that_was_not_captured_is_not_blamed(self):
        for log, side in [(b"TX 04 01 19 1C\nTX 04 01 45 40\n", "controller"), (b"RX 05 01 19 02 1F\n", "display")]:
            self.assertIn(f"Only the {side}'s side", self.diagnose(log, causes=[])["remarks"][0])

    def test_what_is_odd_but_harmless_is_no_cause(self):
        def slow(line):
            for _ in range(4):
                exchange = line.any()
                line.put(line.now + 700, RX, exchange.reply)
                line.say(exchange.request)

        def one_retry(line):
            line.chat(5)
            line.say(line.get("power").request)
            line.do(line.get("power"))

        def echoing(line):
            for _ in range(6):
                exchange = line.any()
                line.put(line.now + 1, RX, exchange.request)
                line.do(exchange)

        def stray_zeros(line):
            for _ in range(6):
                exchange = line.any()
                line.say(exchange.request, b"\0" + exchange.reply)

        def begins_mid_frame(line):
            line.put(1, TX, b"\x25\xca")
            line.now = 1000
            line.chat(5)

        for play, words in [(slow, "late"), (one_retry, "retry"), (echoing, "echoes"), (stray_zeros, "Stray bytes"),
                            (begins_mid_frame, "middle of a frame")]:
            with self.subTest(play.__name__):
                line = new_line("modbus")
                play(line)
                self.assertIn(words, " ".join(self.diagnose(line, causes=[])["remarks"]))

    def test_a_setting_that_takes_a_moment_or_is_changed_by_a_key_was_applied(self):
        line = new_line()
        line.do(line.get("volume"))
        line.do(line.set("volume", 99, applied=False))
        line.do(line.get("volume"))
        line.state["volume"] = 99
        line.do(line.get("volume"))
        self.diagnose(line, causes=[])

        line = new_line("aabbcc")
        line.state["volume"] = 21
        line.do(line.get("volume"))
        line.do(line.set("volume", 20, applied=False))
        line.say(line.protocol.request([7, 3, 0], 1))
        line.do(line.get("volume"))
        self.diagnose(line, causes=[])

    def test_live_it_speaks_as_soon_as_it_is_sure(self):
        tx, rx = self.adapter("tx"), self.adapter("rx")
        running = self.listen("diagnose", "--tx", tx.path, "--rx", rx.path, "--timeout", "60000")
        tx.put(bytes.fromhex("04 01 19 1C 0D") * 4)
        running.out.until("The controller adds a line ending")
        self.assertIn("As above", running.stop(status=1)[0])


if __name__ == "__main__":
    unittest.main()
