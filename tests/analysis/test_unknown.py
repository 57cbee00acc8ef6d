"""Traffic that no description fits is cut, paired, timed, filtered, counted, replayed and diagnosed."""
import random
import sys
import unittest

from harness import SAMPLES, codes
from lines import LiveCase

sys.path.insert(0, str(SAMPLES))
from line import RX, TX, Line  # noqa: E402
from protocols import PROTOCOLS, crc16  # noqa: E402


def message(code, *data):
    """Marker, length, code, data, the sum of all but the marker, end marker."""
    body = bytes([len(data), code, *data])
    return b"\xE7" + body + bytes([sum(body) & 255, 0xDD])


def new_line():
    return Line(PROTOCOLS["sicp"], random.Random(1))


def dialogue(count=20):
    line = new_line()
    for i in range(count):
        line.say(message(0x30 + i % 5, 7 * i), message(0xB0 + i % 5, 7 * i, i))
    return line


class Listing(LiveCase):
    def listing(self, line, *options):
        return self.records("-", *options, stdin=line.pcap())

    def test_a_healthy_line_is_paired_and_timed_with_no_finding(self):
        records = self.listing(dialogue())
        self.assertEqual([(r["kind"], r["protocol"], r["findings"]) for r in records],
                         [("request", None, []), ("reply", None, [])] * 20)
        self.assertEqual([r["request"] for r in records[1::2]], [r["n"] for r in records[::2]])
        self.assertTrue(all(30 <= r["latency_ms"] <= 90 for r in records[1::2]))
        self.assertEqual(len(self.listing(dialogue(), "-Y", "kind == reply && bytes contains b0")), 4)
        self.assertIn("requests 20, replies 20", self.rsdump("stats", "-", stdin=dialogue().pcap())[0])

    def test_a_turn_ends_a_message_where_no_silence_does(self):
        line = new_line()
        for i in range(6):
            line.put(100 + 10 * i, TX, message(0x30, i))
            line.put(105 + 10 * i, RX, message(0xB0, i))
        self.assertEqual([r["bytes"] for r in self.listing(line)],
                         [message(code, i).hex() for i in range(6) for code in (0x30, 0xB0)])

    def test_glued_text_is_cut_at_its_line_ends_and_answered_in_order(self):
        line = new_line()
        line.say(b"ZONE 1\r\nGAIN 2\r\n", b"ZONE IS 1\r\nGAIN IS 2\r\n")
        self.assertEqual([(r["command"], r["request"]) for r in self.listing(line)], [
            (r'"ZONE 1\r\n"', None), (r'"GAIN 2\r\n"', None), (r'"ZONE IS 1\r\n"', 1), (r'"GAIN IS 2\r\n"', 2)])
        self.assertEqual(len(self.listing(line, "-Y", 'command contains "GAIN"')), 2)

    def test_a_reply_is_due_only_where_the_same_request_has_had_one(self):
        line = dialogue(3)
        line.say(message(0x55))
        line.say(message(0x30, 0))
        self.assertEqual([(r["request"], codes(r)) for r in self.listing(line) if r["findings"]], [(8, ["no-reply"])])

    def test_a_protocol_with_modbuss_crc_is_not_cut_into_modbus_frames(self):
        line = new_line()
        for i in range(12):
            request, reply = bytes([0x3A, 3, 0x40, i]), bytes([0x3B, 6, 0x40, i, 1, 2])
            line.say(request + crc16(request) + b"\x5A", reply + crc16(reply) + b"\x5A")
        self.assertEqual([(r["protocol"], r["findings"]) for r in self.listing(line)], [(None, [])] * 24)

    def test_the_same_bytes_are_garbage_on_a_line_that_has_a_protocol(self):
        line = new_line()
        line.chat(3)
        line.say(message(0x30, 1))
        self.assertEqual(self.listing(line)[-1]["kind"], "garbage")
        self.assertEqual({r["kind"] for r in self.listing(dialogue(), "-p", "lg")}, {"garbage"})

    def test_known_frames_are_decoded_when_they_follow(self):
        line = dialogue()
        line.chat(3)
        self.assertEqual([r["protocol"] for r in self.listing(line)[-6:]], ["sicp"] * 6)

    def test_verify_and_decode_still_find_no_frame(self):
        self.rsdump("verify", "-", stdin=dialogue().pcap(), status=1)
        self.rsdump("decode", message(0x30, 1).hex(), status=1)

    def test_a_replay_compares_the_replies(self):
        line = new_line()
        line.say(message(0x30, 1), message(0xB0, 1))
        (self.tmp / "tape").write_bytes(line.pcap())
        for reply, status in (message(0xB0, 1), 0), (message(0xB0, 2), 1):
            display = self.adapter(f"display{status}")
            running = self.start("replay", "-i", display.path, "tape", "--timeout", "60000")
            self.assertEqual(display.take(6), message(0x30, 1))
            display.put(reply)
            running.end(status=status)


class Diagnosis(LiveCase):
    def causes(self, line, status=1):
        return self.records("diagnose", "-", stdin=line.pcap(), status=status)[0]["causes"]

    def test_a_healthy_line_has_no_cause_although_its_commands_lack_only_a_crc_to_be_modbus(self):
        line = new_line()
        for i in range(8):
            line.say(bytes([1, 6, 2, 0, i, 9 + i]), bytes([1, 6, 2, 0, 0xFF, 8]))
        self.assertEqual(self.causes(line, status=0), [])

    def test_what_needs_no_protocol(self):
        def each(spoil, echo=False):
            line = new_line()
            for i in range(4):
                line.say(spoil(i))
                if echo:
                    line.put(line.now - line.pause + 0.2, RX, spoil(i))
            return line

        for code, line in [
                ("silent-display", each(lambda i: message(0x30, i))),
                ("loopback", each(lambda i: message(0x30, i), echo=True)),
                ("hex-as-text", each(lambda i: message(0x30, i).hex(" ").encode())),
                ("text-encoding", each(lambda i: message(0x30, i).decode("latin-1").encode())),
                ("line-ending", each(lambda i: rb"ZONE %d\r" % i)),
                ("wrong-line-format", each(lambda i: bytes(b | b.bit_count() % 2 << 7 for b in b"ZONE %d\r" % i)))]:
            with self.subTest(code):
                self.assertEqual([cause["code"] for cause in self.causes(line)], [code])

    def test_one_checksum_breaks_the_rule_of_the_others(self):
        line, right = dialogue(), message(0x44, 9)
        for _ in range(3):
            line.say(right[:-2] + b"\x00\xDD")
        cause, = self.causes(line)
        self.assertEqual((cause["code"], cause["confidence"], cause["meant"]),
                         ("wrong-checksum", "certain", right.hex()))


if __name__ == "__main__":
    unittest.main()
