"""What compare names as the difference between a capture that works and one that does not."""
import json
import random
import sys
import unittest

from harness import SAMPLES, Case

sys.path.insert(0, str(SAMPLES))
from line import RX, TX, Line, Uart, pcap_header, pcap_record  # noqa: E402
from protocols import PROTOCOLS, crc16  # noqa: E402

VOLUME, ACK = bytes.fromhex("05 01 44 1E 5E"), bytes.fromhex("05 01 00 06 02")


def log(*exchanges):
    """An exchange is a request, or a request and its reply."""
    pairs = [exchange if isinstance(exchange, tuple) else (exchange,) for exchange in exchanges]
    return "".join(f"{side}: {data.hex(' ')}\n" for pair in pairs for side, data in zip(["TX", "RX"], pair)).encode()


def unknown(address, *body):
    """A protocol that rsdump does not know: marker, address, body, the sum of those two, end marker."""
    return bytes([0x5A, address, *body, (address + sum(body)) & 255, 0xDD])


def modbus(*data):
    return bytes(data) + crc16(bytes(data))


def new_line():
    return Line(PROTOCOLS["sicp"], random.Random(1))


class Compare(Case):
    def compare(self, good, bad, *options, status=1):
        for name, capture in ("good", good), ("bad", bad):
            (self.tmp / name).write_bytes(capture.pcap() if isinstance(capture, Line) else capture)
        return self.rsdump("compare", "good", "bad", *options, status=status)[0]

    def differences(self, good, bad, codes):
        found = json.loads(self.compare(good, bad, "-T", "json", status=bool(codes)))["differences"]
        self.assertEqual([difference["code"] for difference in found], codes)
        return found

    def test_each_way_of_spoiling_a_command_is_named_in_any_protocol_or_none(self):
        for good in bytes.fromhex("08 01 AC 09 00 01 00 AD"), unknown(7, 0xAC, 0, 0x0A, 0x11):
            for code, bad in [("line-ending", good + b"\r\n"), ("hex-as-text", good.hex(" ").encode()),
                              ("text-encoding", good.decode("latin-1").encode()),
                              ("text-encoding", bytes(byte & 127 for byte in good)),
                              ("cut-at-zero", good.split(b"\0")[0]),
                              ("cooked-tty", good.replace(b"\n", b"\r\n")),
                              ("flow-control", good.replace(b"\x11", b""))]:
                if bad != good:
                    with self.subTest(code=code, bad=bad):
                        found, = self.differences(log(good), log(bad), [code])
                        self.assertEqual((found["good"], found["bad"]), ([1], [1]))

    def test_a_checksum_is_known_by_its_protocol_or_by_its_rule(self):
        good = unknown(7, 2, 0x59, 0x31)
        for right, wrong in [(VOLUME, VOLUME[:-1]), (VOLUME, VOLUME[:-1] + b"\x68"), (good, good[:-2] + b"\xDD"),
                             (good, good[:-2] + b"\xBC\xDD")]:
            with self.subTest(wrong=wrong):
                found, = self.differences(log(right), log(wrong), ["wrong-checksum"])
                self.assertIn(right.hex(" ").upper(), found["fix"])

    def test_text_differs_by_its_terminator_or_its_spelling(self):
        for code, bad in [("line-ending", b"ROUTE 01 2"), ("line-ending", b"ROUTE 01 2\n"),
                          ("line-ending", rb"ROUTE 01 2\r"), ("bad-syntax", b"route 1 2\r"),
                          ("other-bytes", b"ROUTE 01 3\r")]:
            with self.subTest(bad=bad):
                self.differences(log(b"ROUTE 01 2\r"), log(bad), [code])

    def test_two_faults_in_one_command_are_both_named(self):
        self.differences(log(VOLUME), log(VOLUME[:-1].hex().encode()), ["hex-as-text", "wrong-checksum"])

    def test_address_dialect_size_and_register(self):
        for code, good, bad in [("wrong-address", VOLUME, bytes.fromhex("05 02 44 1E 5D")),
                                ("wrong-protocol", bytes.fromhex("06 01 00 44 1E 5D"), VOLUME),
                                ("wrong-length", VOLUME, bytes.fromhex("04 01 44 1E 5F")),
                                ("wrong-register", modbus(1, 3, 1, 0, 0, 1), modbus(1, 3, 1, 1, 0, 1))]:
            with self.subTest(code):
                self.differences(log(good), log(bad), [code])

    def test_the_number_of_a_transaction_is_no_difference(self):
        rest = bytes.fromhex("00 00 00 06 01 06 01 00 00 05")
        self.differences(log(b"\0\1" + rest), log(b"\0\2" + rest), [])

    def test_with_no_protocol_it_takes_two_commands_to_show_an_address(self):
        self.differences(log(unknown(7, 2, 0x59), unknown(7, 2, 0x4C)), log(unknown(1, 2, 0x59), unknown(1, 2, 0x4C)),
                         ["wrong-address"])
        self.differences(log(unknown(7, 2, 0x59)), log(unknown(1, 2, 0x59)), ["other-bytes"])

    def test_a_command_that_only_the_good_one_sends_first(self):
        route = b"ROUTE 1 2\r"
        found, = self.differences(log((b"LOGIN guest\r", b"OK\r"), (route, b"OK\r")), log((route, b"ERR\r")),
                                  ["missing-command"])
        self.assertEqual((found["good"], found["bad"]), ([1], []))
        self.assertIn(r'"LOGIN guest\r"', found["fix"])

    def test_a_query_or_a_later_command_is_not_missed(self):
        query, other = bytes.fromhex("04 01 19 1C"), bytes.fromhex("05 01 18 02 1E")
        self.differences(log(query, VOLUME, other), log(VOLUME), [])

    def test_what_fails_comes_before_what_is_answered(self):
        louder = bytes.fromhex("05 01 44 28 68")
        self.differences(log((VOLUME, ACK), bytes.fromhex("05 01 18 02 1E")),
                         log((louder, ACK), bytes.fromhex("05 02 18 02 1D")), ["wrong-address", "other-bytes"])

    def test_settings_and_what_another_rate_makes_of_the_bytes(self):
        good, stated, garbled, silent = (new_line() for _ in range(4))
        good.say(VOLUME, ACK)
        stated.baud = 19200
        stated.say(VOLUME)
        garbled.say_garbled(Uart().receive(VOLUME, 4800, 9600))
        silent.say(VOLUME)
        self.assertIn("9600", self.differences(good, stated, ["wrong-baud"])[0]["fix"])
        self.assertIn("4800", self.differences(good, garbled, ["wrong-baud"])[0]["summary"])
        self.assertIn("TTL", self.differences(good, silent, ["silent-display"])[0]["fix"])
        self.differences(good, good, [])

    def test_pace_between_commands_and_within_them(self):
        good, hasty, slow = (new_line() for _ in range(3))
        query = bytes.fromhex("04 01 45 40")
        good.say(VOLUME, ACK)
        good.say(query, bytes.fromhex("05 01 45 1E 5F"))
        hasty.say(VOLUME, ACK, pause=100)
        hasty.say(query)
        for at, byte in enumerate(VOLUME):
            slow.put(100 + 200 * at, TX, bytes([byte]))
        self.differences(good, hasty, ["too-fast"])
        self.differences(good, slow, ["byte-gaps"])

    def test_a_slow_command_counts_only_where_the_times_are_the_wires(self):
        good = new_line()
        good.say(VOLUME, ACK)
        for settings, codes in (b"", ["byte-gaps"]), (b"link=remote", []), (b"medium=network", []):
            records = [(0, 0, b"rsdump 1 baud=9600 line=8N1 " + settings),
                       *((100 + 40 * at, TX, bytes([byte])) for at, byte in enumerate(VOLUME)), (300, RX, ACK)]
            with self.subTest(settings=settings):
                self.differences(good, pcap_header() + b"".join(pcap_record(*record) for record in records), codes)

    def test_the_text_marks_the_bytes_that_differ(self):
        self.assertEqual(self.compare(log(VOLUME), log(bytes.fromhex("05 02 44 1E 5D"))).splitlines()[:4], [
            "  good #1     05 01 44 1E 5E    set volume 30",
            "                 ^^       ^^",
            "  bad  #1     05 02 44 1E 5D    set volume 30",
            "                 ^^       ^^"])

    def test_text_from_the_wire_cannot_drive_the_terminal(self):
        self.assertNotIn("\x1b", self.compare(log(b"\x1b[2JON\r"), log(b"\x1b[2JON")))

    def test_it_says_what_it_left_out(self):
        many = log(*(b"PRESET %d\r" % number for number in range(200)))
        self.assertIn("Only the first", self.compare(many, many, status=0))

    def test_it_needs_two_captures_and_a_command_in_the_first(self):
        self.assertIn("two captures", self.rsdump("compare", "good", status=2)[1])
        (self.tmp / "replies").write_bytes(b"RX: 05 01 00 06 02\n")
        self.assertIn("holds no command", self.rsdump("compare", "replies", "replies", status=2)[1])


if __name__ == "__main__":
    unittest.main()
