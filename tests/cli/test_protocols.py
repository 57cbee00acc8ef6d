"""Telling the protocols apart, and a user's description wherever a shipped one works."""
import json
import os
import random
import sys
import unittest
from unittest import mock

from harness import SAMPLES, Case, codes

sys.path.insert(0, str(SAMPLES))
from line import RX, TX, pcap_header, pcap_record  # noqa: E402

LAMP = """
rsdump: 1
name: l2
title: An invented lamp
line: { baud: 2400, format: 8E1 }
frames:
  request: "5B {code} {length} {data} {crc8}"
  report: "5C {code} {length} {data} {crc8}"
  ack: "5D {code} {crc8}"
commands:
  power: { code: 0x01, values: [off, on], initial: on }
  glow: { code: 0x02, range: 0..9 }
advice:
  silent-display: Pull the cord.
"""


def capture(*messages):
    """Requests and replies in turn; None is no reply."""
    records = [pcap_record(500 * (i - i % 2) + 40 * (i % 2), RX if i % 2 else TX, data)
               for i, data in enumerate(messages) if data]
    return pcap_header() + b"".join(records) + pcap_record(500 * len(messages) + 60000, 6)


class Detection(Case):
    def test_one_pasted_frame_names_its_protocol(self):
        for typed, protocol, command in [
                (r"ka 01 01\r", "lg", "set power on"), ("ka 01 01\r", "lg", "set power on"),
                (r"%1AVMT 31\r", "pjlink", "set av-mute on"), ("*pow=on#", "benq", "set power on"),
                (r"b'POWR1   \r'", "sharp-aquos", "set power on"), (r"PWR?\r", "epson", "get power"),
                (r"\x02IIS:HD1\x03", "panasonic-projector", "set input hdmi1"),
                ("AA 11 01 01 01 14", "samsung-mdc", "set power on"),
                ("8C000002018F", "sony-bravia", "set power on"),
                ("01 04 00 00 00 02 71 CB", "modbus-rtu", "get input-register 0x0000 count=2"),
                ("01 03 00 0F 00 01 B4 09", "modbus", "get temperature")]:
            record = self.records("decode", typed)[0]
            self.assertEqual((record["protocol"], record["command"]), (protocol, command), typed)

    def test_a_slip_in_hex_is_not_taken_for_text(self):
        self.assertIn('"4G" is not a byte', self.rsdump("decode", "05 01 4G", status=2)[1])

    def test_chance_makes_no_frames(self):
        rng = random.Random(1)
        for weights in (None, [400 if byte == 0 else 20 if byte < 32 else 1 for byte in range(256)]):
            messages = [bytes(rng.choices(range(256), weights, k=rng.randint(20, 120))) for _ in range(600)]
            found = [record for record in self.records("-", stdin=capture(*messages)) if record["protocol"]]
            self.assertEqual(found, [])

    def test_the_monitor_is_only_assumed_at_its_own_rate(self):
        for baud, protocol in ((4800, "modbus"), (9600, "modbus-rtu")):
            records = self.records("-", "-b", baud, stdin=capture(bytes.fromhex("01 03 00 0F 00 01 B4 09")))
            self.assertEqual(records[0]["protocol"], protocol)

    def test_a_mistyped_command_that_fails_gets_the_right_one_and_the_makers_advice(self):
        cause = self.records("diagnose", "-", "-p", "sharp-aquos", stdin=capture(b"POWR1\r", b"ERR\r"), status=1)[0]
        cause = cause["causes"][0]
        self.assertEqual((cause["code"], bytes.fromhex(cause["meant"])), ("bad-syntax", b"POWR1   \r"))
        self.assertIn("four characters", cause["fix"])
        causes = self.records("diagnose", "-", stdin=capture(b"ka 01 01", None), status=1)[0]["causes"]
        self.assertEqual([cause["code"] for cause in causes], ["line-ending"])
        self.rsdump("diagnose", "-", "-p", "lg", stdin=capture(b"ka 01 01", b"a 01 OK01x"))

    def test_a_log_of_the_controller_alone_shows_a_missing_line_end_only_if_it_is_in_hex(self):
        def log(command):
            return f"TX: {command.hex(' ')}\n".encode() * 2

        for command in b"PWR ON\n", b"PWR ON":
            causes = self.records("diagnose", "-", "-p", "epson", stdin=log(command), status=1)[0]["causes"]
            self.assertEqual([cause["code"] for cause in causes], ["line-ending"])
        self.assertIn("no line end here", self.rsdump("diagnose", "-", "-p", "epson", stdin=b"TX: PWR ON\n")[0])

    def test_damage_that_repeats_exactly_is_not_noise(self):
        cut = bytes.fromhex("AA BB CC 03 00 1E 21 DD EE")
        causes = self.records("diagnose", "-", "-p", "aabbcc", stdin=capture(*[cut, None] * 6), status=1)[0]
        self.assertEqual([cause["code"] for cause in causes["causes"]], ["unexplained"])

    def test_a_negative_value_is_no_option(self):
        self.assertEqual(self.rsdump("encode", "-p", "optoma", "set", "brightness", "-20", "--as", "raw")[0],
                         "~0121 -20\r")

    def test_commands_without_a_protocol_is_a_line_each(self):
        self.assertLess(len(self.rsdump("commands")[0].splitlines()), 30)


class OwnDescription(Case):
    def setUp(self):
        super().setUp()
        self.file = self.tmp / "rsdump" / "protocols" / "lamp.yaml"
        self.file.parent.mkdir(parents=True)
        self.file.write_text(LAMP)
        patch = mock.patch.dict(os.environ, XDG_CONFIG_HOME=str(self.tmp))
        patch.start()
        self.addCleanup(patch.stop)
        self.listing = self.rsdump("send", "-i", "sim:l2", "--timeout", 60000, "-w", "l.pcap", "--script", "-",
                                   stdin=b"set glow 7\nget glow\n")[0]

    def test_it_is_listed_filtered_and_judged(self):
        self.assertEqual([r["command"] for r in self.records("-", "-Y", "glow == 7", stdin=self.listing.encode())],
                         ["set glow 7", "report glow 7"])
        self.assertEqual(self.records("verify", "l.pcap")[0]["verdict"], "pass")
        self.assertIn(b"baud=2400 line=8E1 protocol=l2", (self.tmp / "l.pcap").read_bytes())

    def test_its_faults_are_diagnosed_with_its_advice(self):
        request = bytes.fromhex(self.rsdump("encode", "-p", "l2", "set", "glow", "3")[0])
        for sent, code, words in ((request, "silent-display", "Pull the cord."),
                                  (request[:-1], "wrong-checksum", request.hex(" ").upper())):
            told = self.records("diagnose", "-", "-p", "l2", stdin=capture(*[sent, None] * 3), status=1)[0]
            self.assertEqual(told["causes"][0]["code"], code)
            self.assertIn(words, told["causes"][0]["fix"])

    def test_the_probe_completion_and_wireshark_know_it(self):
        self.assertEqual(self.records("probe", "-i", "sim:l2", "--timeout", 60000),
                         [{"protocol": "l2", "baud": 2400, "address": None}])
        self.assertEqual(self.rsdump("commands", "--complete", "-p", "l2", "set")[0].split(), ["power", "glow"])
        self.assertIn("{value=l2}{display=An invented lamp}",
                      self.rsdump("--extcap-interface", "rsdump", "--extcap-config")[0])

    def test_one_in_terse_text_is_detected_too(self):
        self.file.write_text('rsdump: 1\nname: amp\nencoding: text\n'
                             'frames: { request: "{code:2}{data}\\r", reply: "{code:2}{data}\\r" }\n'
                             'commands: { power: { code: PW, get: "PW ?", values: { "ON": on } } }\n')
        records = self.records("-", stdin=capture(b"PW?\r", b"PWON\r"))
        self.assertEqual([(r["protocol"], r["command"]) for r in records],
                         [("amp", "get power"), ("amp", "report power on")])

    def test_its_capture_opens_whole_where_it_is_missing(self):
        before = self.records("l.pcap")
        self.file.unlink()
        out, errors = self.rsdump("l.pcap", "-T", "json")
        after = [json.loads(line) for line in out.splitlines()]
        self.assertIn('the protocol "l2", whose description is not here', errors)
        self.assertEqual([codes(record) for record in before], [[]] * 4)
        for side in ("tx", "rx"):
            self.assertEqual(*("".join(r["bytes"] for r in records if r["dir"] == side) for records in (before, after)))


if __name__ == "__main__":
    unittest.main()
