"""Short synthetic logs, of the kinds that people post: the cause that each proves, and those that it does not."""
import json
import random
import sys
import unittest

from harness import SAMPLES, Case, codes

sys.path.insert(0, str(SAMPLES))
from line import RX, TX, Line, Uart, pcap_header, pcap_record  # noqa: E402
from protocols import PROTOCOLS, crc16  # noqa: E402


def rtu(text):
    return bytes.fromhex(text) + crc16(bytes.fromhex(text))


def log(*turns):
    """Requests and replies in turn; None is a side that said nothing."""
    return "".join(f"{'RX' if i % 2 else 'TX'}: {data.hex(' ')}\n" for i, data in enumerate(turns) if data).encode()


def new_line(protocol):
    return Line(PROTOCOLS[protocol], random.Random(1))


READ, VALUE = rtu("07 03 01 20 00 01"), rtu("07 03 02 12 94")
OTHER_READ, OTHER_VALUE = rtu("07 04 02 00 00 01"), rtu("07 04 02 00 2A")


class Causes(Case):
    def diagnose(self, capture, *options, first):
        """Checks the first cause, or that there is none, and returns it or else the whole result."""
        data = capture.pcap() if isinstance(capture, Line) else capture
        result, = self.records("diagnose", "-", *options, stdin=data, status=bool(first))
        self.assertEqual([cause["code"] for cause in result["causes"][:1]], [first] if first else [])
        return result["causes"][0] if first else result


class Replies(Causes):
    def test_what_befalls_a_reply(self):
        inverted = bytes(byte for byte, _ in Uart().receive(VALUE, 9600, 9600, inverted=True))
        for first, back, meant in [
                ("stray-bytes", b"\0" + VALUE + b"\xFF", None), ("stray-bytes", b"\0" + VALUE[:-1], None),
                ("out-of-step", VALUE[1:] + VALUE[:1], VALUE), ("out-of-step", b"\x5B" + VALUE[:-1], None),
                ("loopback", READ, None), ("loopback", READ[:len(VALUE)], None), ("loopback", READ + VALUE, None),
                ("loopback", READ[:3] + b"\x28" + READ[4:], None), ("flow-control", b"\x13" + VALUE + b"\x11", None),
                ("inverted-signal", inverted, None), ("text-encoding", VALUE.decode("latin-1").encode(), VALUE),
                ("wrong-checksum", VALUE[:-2] + VALUE[:-3:-1], VALUE), ("unexplained", VALUE[1:], VALUE),
                ("second-controller", rtu("09 03 00 10 00 01") + rtu("09 03 02 00 01"), None),
                ("unexplained", VALUE[:4], None), ("unexplained", b"\0", None)]:
            with self.subTest(first=first, back=back.hex(" ")):
                self.assertEqual(self.diagnose(log(READ, back), first=first)["meant"], meant and meant.hex())

    def test_a_reply_that_lost_its_xon_is_restored(self):
        whole = rtu("07 03 02 11 05")
        self.assertEqual(self.diagnose(log(READ, whole.replace(b"\x11", b"")), first="flow-control")["meant"],
                         whole.hex())

    def test_stray_bytes_and_an_echo_are_only_a_note_where_the_controller_goes_on(self):
        for spoil in (lambda request, reply: b"\0" + reply), (lambda request, reply: request + reply):
            capture = log(READ, spoil(READ, VALUE), OTHER_READ, spoil(OTHER_READ, OTHER_VALUE))
            self.assertIn("no harm", " ".join(self.diagnose(capture, first=None)["remarks"]))

    def test_the_copy_that_acknowledges_a_write_is_no_loopback(self):
        self.diagnose(log(rtu("07 06 01 20 00 05"), rtu("07 06 01 20 00 05")), first=None)

    def test_a_lone_reply_byte_does_not_blame_the_controller(self):
        self.diagnose(b"RX: 06\n", first=None)


class Modbus(Causes):
    def test_a_register_that_the_device_lacks(self):
        denied = rtu("07 83 02")
        self.assertIn("holding register 4,", self.diagnose(log(rtu("07 03 9C 45 00 01"), denied),
                                                           first="wrong-register")["fix"])
        self.assertIn("off by one", self.diagnose(log(READ, VALUE, rtu("07 03 01 21 00 01"), denied),
                                                  first="wrong-register")["fix"])
        self.diagnose(log(READ, rtu("07 83 01")), first="unsupported")

    def test_a_tcp_header_to_a_device_that_answers_rtu(self):
        cause = self.diagnose(log(READ, VALUE, bytes.fromhex("00 09 00 00 00 06") + READ[:-2]), first="wrong-protocol")
        self.assertIn("modbus-tcp", cause["summary"])

    def test_the_monitors_map_is_not_held_against_any_device_with_low_registers(self):
        write = rtu("01 06 00 02 01 F4")
        self.diagnose(log(write, write), first=None)
        self.diagnose(log(write, rtu("01 86 03")), "-p", "modbus", first="bad-value")

    def test_three_faults_at_once_do_not_invent_a_command(self):
        meant = rtu("01 03 00 07 00 03")
        sent = meant[:-2].replace(b"\0", b"") + meant[:-3:-1] + b"\r\n"
        self.assertEqual(self.diagnose(log(sent), first="line-ending")["meant"], meant.hex())

    def test_pauses_inside_a_frame_fail_verify_and_are_the_cause(self):
        for gap_ms, fails in (3, False), (20, True):
            line = new_line("modbus")
            for _ in range(3):
                for at, byte in enumerate(rtu("01 03 00 02 00 01")):
                    line.put(line.now + gap_ms * at, TX, bytes([byte]))
                line.now += 1000
            verdict, = self.records("verify", "-", stdin=line.pcap(), status=fails)
            self.assertEqual([rule["code"] for rule in verdict["rules"] if rule["status"] == "fail"],
                             ["byte-gaps"] * fails)
            self.diagnose(line, first="byte-gaps" if fails else "silent-display")

    def test_pauses_are_certain_only_where_the_times_are_the_wires(self):
        pieces = [(1000 * second + ms, TX, piece)
                  for second in range(4) for ms, piece in [(100, READ[:4]), (400, READ[4:])]]
        for link, confidence in (b"", "certain"), (b"link=remote", "likely"):
            records = [(0, 0, b"rsdump 1 baud=9600 line=8N1 " + link), *pieces]
            capture = pcap_header() + b"".join(pcap_record(*record) for record in records)
            self.assertEqual(self.diagnose(capture, first="byte-gaps")["confidence"], confidence)

    def test_only_a_write_may_be_broadcast(self):
        self.assertEqual(codes(self.records("-", stdin=log(rtu("00 03 01 20 00 01")))[0]), ["bad-address"])
        self.rsdump("verify", "-", stdin=log(rtu("00 03 01 20 00 01")), status=1)
        self.rsdump("verify", "-", stdin=log(rtu("00 06 01 20 00 01")))


class Commands(Causes):
    def test_text_that_is_ended_or_typed_wrongly(self):
        right = b"kf 01 1e\r"
        for first, sent in [("line-ending", right[:-1]), ("line-ending", right[:-1] + b"\x13"),
                            ("line-ending", right[:-1] + rb"\r"), ("line-ending", right[:-1] + b"<CR>"),
                            ("line-ending", right[:-1] + b"0D"), ("bad-syntax", b"kf011e\r"),
                            ("hex-as-text", right.hex(" ").encode()),
                            ("wrong-line-format", bytes(byte | byte.bit_count() % 2 << 7 for byte in right))]:
            with self.subTest(sent=sent):
                self.assertEqual(self.diagnose(log(sent), first=first)["meant"], right.hex())

    def test_a_refusal_in_words_does_not_pass_for_an_understanding(self):
        self.diagnose(log(b"POWR1\r", b"ERR\r"), first="bad-syntax")

    def test_binary_that_is_spelt_or_split_into_digits(self):
        right = bytes.fromhex("AA 12 01 01 1E 32")
        for sent in [b"170,18,1,1,30,50", b"aa 12 1 1 1e 32", bytes(d for byte in right for d in divmod(byte, 16))]:
            with self.subTest(sent=sent):
                self.assertEqual(self.diagnose(log(sent), first="hex-as-text")["meant"], right.hex())

    def test_a_bug_of_the_port_is_not_named_where_other_commands_escaped_it(self):
        line = new_line("sicp")
        for _ in range(4):
            line.do(line.get("smart-power"))
        line.say(bytes(byte & 127 for byte in line.get("cold-start").request))
        line.do(line.get("cold-start"))
        result = json.loads(self.rsdump("diagnose", "-", "-T", "json", stdin=line.pcap(), status=1)[0])
        self.assertNotIn("text-encoding", [cause["code"] for cause in result["causes"]])

    def test_lost_bytes_are_still_found_once_another_bug_is_far_ahead(self):
        unsummed = [rtu(f"07 03 {register:04X} 00 01")[:-2] for register in range(0x2020, 0x2020 + 300)]
        spoilt = [rtu(f"07 06 11 20 20 {value:02X}").replace(b"\x11", b"").replace(b"\x13", b"") for value in range(9)]
        line = new_line("modbus")
        for request in unsummed + spoilt:
            line.say(request)
        result, = self.records("diagnose", "-", "-p", "modbus-rtu", stdin=line.pcap(), status=1)
        self.assertEqual([cause["code"] for cause in result["causes"]], ["flow-control", "wrong-checksum"])

    def test_what_the_display_accepts_was_not_garbled(self):
        self.diagnose(log(bytes.fromhex("06 01 00 50 01 56"), bytes.fromhex("06 01 01 00 06 00")), first=None)

    def test_the_fix_carries_the_makers_advice(self):
        self.assertIn("RSPW1", self.diagnose(log(b"POWR1   \r", b"ERR\r"), first="standby")["fix"])
        self.assertIn("8C 00 01 02 01 90", self.diagnose(log(bytes.fromhex("8C 00 00 02 01 8F")), "--no-reply",
                                                         first="silent-display")["fix"])
        self.assertIn("hex", self.diagnose(log(b"kf 01 80\r"), first="bad-value")["fix"])


class Failures(Causes):
    def test_refusals_that_have_another_reason_are_not_haste(self):
        line = new_line("sicp")
        for _ in range(5):
            query, change = line.get("power"), line.set("volume", 30, applied=False)
            line.put(line.now, TX, query.request)
            line.put(line.now + 30, RX, query.reply)
            line.now += 40
            line.say(change.request, line.protocol.refusal(change.body, 1))
        result, = self.records("diagnose", "-", stdin=line.pcap(), status=1)
        self.assertEqual([cause["code"] for cause in result["causes"]], ["unsupported"])

    def test_a_report_whose_query_went_out_before_the_set_shows_nothing(self):
        line = new_line("sicp")
        line.state["volume"] = 20
        line.do(line.get("volume"))
        query, change = line.get("volume"), line.set("volume", 70)
        for ms, event, data in (0, TX, query.request), (40, TX, change.request), (80, RX, change.reply), \
                (120, RX, query.reply):
            line.put(line.now + ms, event, data)
        self.diagnose(line, first=None)

    def test_a_listing_with_errors_never_gets_a_clean_bill(self):
        line = new_line("sicp")
        line.chat(5)
        line.say(line.get("power").request)
        line.do(line.get("power"))
        out = self.rsdump("diagnose", "-", "--report", "page.html", stdin=line.pcap())[0]
        self.assertIn("the listing has errors", out)
        self.assertNotIn("card good", (self.tmp / "page.html").read_text().split("</style>")[1])


if __name__ == "__main__":
    unittest.main()
