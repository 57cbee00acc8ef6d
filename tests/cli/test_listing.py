"""The listing, decode, encode and commands, as a user or a script meets them."""
import csv
import io
import json
import os
import random
import subprocess
import sys
import unittest

from harness import PATIENCE, RSDUMP, SAMPLES, Case, codes
from lines import pcap_records, read_some

sys.path.insert(0, str(SAMPLES))
from line import FRAMING_ERROR, RX, START_S, TX, Line, pcap_header, pcap_record  # noqa: E402
from protocols import PROTOCOLS  # noqa: E402

HEALTHY = SAMPLES / "sicp-healthy.pcap"
POWER = pcap_header() + pcap_record(10, TX, bytes.fromhex("0401191c")) + pcap_record(50, RX, b"\5\1\x19\2\x1f")


class Listing(Case):
    def test_json_has_the_keys_of_the_interface(self):
        self.assertEqual(self.records("-", stdin=POWER)[1], {
            "n": 2, "time": START_S + 0.05, "dir": "rx", "kind": "reply", "protocol": "sicp", "address": 1,
            "bytes": "050119021f", "command": "report power on", "request": 1, "latency_ms": 40.0, "gap_ms": 40.0,
            "fields": [{"name": "power", "offset": 3, "length": 1, "value": 2, "text": "on"}], "findings": []})

    def test_csv_says_what_json_says(self):
        for sample in ["sicp-healthy.pcap", "sicp-line-noise.pcap"]:
            rows = list(csv.DictReader(io.StringIO(self.rsdump(SAMPLES / sample, "-T", "csv")[0])))
            self.assertEqual([(row["command"], bytes.fromhex(row["bytes"]).hex(), row["findings"]) for row in rows],
                             [(r["command"] or "", r["bytes"] or "", " ".join(codes(r)))
                              for r in self.records(SAMPLES / sample)])

    def test_time_styles(self):
        for style, time in [("clock", "09:15:00.050"), ("date", "2026-01-01 09:15:00.050"), ("relative", "0.040"),
                            ("epoch", f"{START_S}.050"), ("delta", "+0.040")]:
            self.assertIn(f" {time}  RX", self.rsdump("-", "-t", style, stdin=POWER)[0])

    def test_the_tree_and_the_hex_dump(self):
        out = self.rsdump("-", "-V", "-x", stdin=POWER)[0]
        self.assertRegex(out, r"02 +power +on\n +1F +checksum +1F \(right\)\n +0x0000:  05 01 19 02 1F +\.{5}\n")

    def test_quiet_leaves_the_summary(self):
        self.assertEqual(self.rsdump("-", "-q", stdin=POWER),
                         ("", "rsdump: 1 request, 1 reply; 0 errors, 0 warnings\n"))

    def test_count_and_duration_stop_it(self):
        self.assertEqual([r["n"] for r in self.records(HEALTHY, "-c", "2", "-Y", "dir == rx")], [2, 4])
        self.assertEqual(len(self.records(HEALTHY, "--duration", "1.5")), 4)

    def test_swap_puts_a_crossed_capture_right(self):
        self.rsdump(SAMPLES / "modbus-swapped-lines.pcap", "--swap", "-w", "right.pcap")
        self.assertEqual({(r["dir"], r["kind"]) for r in self.records("right.pcap")},
                         {("tx", "request"), ("rx", "reply")})

    def test_a_saved_file_keeps_the_options_that_shaped_it(self):
        first = self.records(HEALTHY, "-p", "sicp-a6", "--timeout", "50", "--tolerance", "0", "-w", "copy.pcap")
        self.assertLessEqual({"wrong-protocol", "late-reply"}, {code for r in first for code in codes(r)})
        self.assertEqual(self.records("copy.pcap"), first)

    def test_a_filter_saves_only_what_matches(self):
        self.rsdump(HEALTHY, "-Y", "volume == 77", "-w", "some.pcap")
        self.assertEqual([data.hex() for event, data in pcap_records(self.tmp / "some.pcap") if event in (TX, RX)],
                         ["0501444d0d", "0501454d0c"])

    def test_by_frame_joins_pieces_and_says_what_it_left_out(self):
        pieces = pcap_header() + b"".join(pcap_record(i, TX, bytes([b])) for i, b in enumerate(b"\xfe\4\1\x19\x1c"))
        self.assertIn("left out 1 byte", self.rsdump("-", "--by-frame", "-w", "frames.pcap", stdin=pieces)[1])
        self.assertEqual(list(pcap_records(self.tmp / "frames.pcap")), [(TX, b"\4\1\x19\x1c")])

    def test_errors_of_the_line_are_findings(self):
        for event, code in [(FRAMING_ERROR, "line-error"), (9, "line-error"), (5, "data-lost"), (10, "data-lost")]:
            capture = POWER[:24] + pcap_record(9, event) + POWER[24:]
            self.assertEqual([codes(r) for r in self.records("-", stdin=capture)], [[code], []])

    def test_unknown_traffic_is_shown_with_one_message(self):
        capture = pcap_header() + b"".join(pcap_record(1000 * i, TX, b"QQ 17 0%d\r" % i) for i in range(5))
        out, errors = self.rsdump("-", stdin=capture)
        self.assertEqual(len(out.splitlines()), 5)
        self.assertRegex(out, r'TX  unknown  "QQ 17 04\\r"\n')
        self.assertEqual(errors.count("no protocol that rsdump knows"), 1)

    def test_a_cut_off_file_is_printed_as_far_as_it_goes(self):
        out, errors = self.rsdump("-", stdin=POWER[:-3], status=2)
        self.assertIn("get power", out)
        self.assertIn("cut off", errors)

    def test_colour_is_for_terminals(self):
        def on_terminal(**environment):
            master, slave = os.openpty()
            self.addCleanup(os.close, master)
            self.addCleanup(os.close, slave)
            subprocess.run([RSDUMP, "-"], input=POWER, stdout=slave, stderr=subprocess.DEVNULL, timeout=PATIENCE,
                           env={**os.environ, "TERM": "xterm", "NO_COLOR": "", **environment})
            return read_some(master)

        self.assertIn(b"\033[", on_terminal())
        self.assertNotIn(b"\033[", on_terminal(NO_COLOR="1"))
        self.assertNotIn("\033[", self.rsdump("-", stdin=POWER)[0])
        self.assertIn("\033[", self.rsdump("-", "--color", "always", stdin=POWER)[0])

    def test_a_closed_pipe_ends_it_quietly_and_a_full_disk_loudly(self):
        reader, writer = os.pipe()
        os.close(reader)
        done = subprocess.run([RSDUMP, HEALTHY], stdout=writer, stderr=subprocess.PIPE, timeout=PATIENCE)
        os.close(writer)
        self.assertEqual((done.returncode, done.stderr), (0, b""))
        with open("/dev/full", "wb") as full:
            done = subprocess.run([RSDUMP, HEALTHY], stdout=full, stderr=subprocess.PIPE, timeout=PATIENCE)
        self.assertEqual(done.returncode, 2)
        self.assertIn(b"No space left", done.stderr)

    def test_it_never_overwrites_its_input(self):
        (self.tmp / "in.pcap").write_bytes(POWER)
        os.symlink("in.pcap", self.tmp / "link.pcap")
        self.assertIn("would overwrite", self.rsdump("in.pcap", "-w", "link.pcap", status=2)[1])
        self.assertEqual((self.tmp / "in.pcap").read_bytes(), POWER)

    def test_text_from_the_wire_stays_text(self):
        line, label = Line(PROTOCOLS["sicp"], random.Random(1)), b'\x1b[2J\x9b\xff";=cmd|x,@y\n'
        line.say(line.protocol.request([0xA2, 1], 1), line.protocol.reply([0xA2, *label], 1))
        line.say(b"\x1b]0;title\x07\xc2\x9b")
        line.events.append((line.now, 5, b"tx =1+1;=2 \x1b[2J\xff"))
        for options in [["-V", "-x"], ["-T", "json"], ["-T", "csv"], ["stats"], ["diagnose"]]:
            out = self.rsdump(*options, "-", stdin=line.pcap(), status=options == ["diagnose"])[0]
            self.assertTrue(out.replace("\n", "").isprintable(), out)
        out = self.rsdump("-", "-T", "csv", stdin=line.pcap())[0]
        for delimiter in ",;":
            cells = [cell for row in csv.reader(io.StringIO(out), delimiter=delimiter) for cell in row]
            self.assertEqual([cell for cell in cells if cell.strip().startswith(("=", "+", "-", "@"))], [])
        self.assertEqual(self.records("-", stdin=line.pcap())[1]["fields"][0]["text"],
                         '\\x1B[2J\\x9B\\xFF\\";=cmd|x,@y\\n')
        self.assertNotIn("\033", self.rsdump("\033[2J.pcap", status=2)[1])

    def test_a_wrong_call_gets_one_line_that_helps(self):
        for args, words in [([], "name a capture file"), (["nothing.pcap"], "nothing.pcap"),
                            (["diagnos", HEALTHY], 'did you mean "rsdump diagnose"'),
                            (["-p", "sicp", "encode", "get", "power"], "comes before its options"),
                            ([HEALTHY, "-p", "scip"], 'did you mean "sicp"'),
                            ([HEALTHY, "-T", "jsno"], 'did you mean "json"'), ([HEALTHY, "-b", "fast"], "whole number"),
                            ([HEALTHY, "--duration", "-1"], "above 0"), ([HEALTHY, "--line", "9X1"], "such as 8N1"),
                            ([HEALTHY, "--by-frame"], "add -w"), ([HEALTHY, "--nope"], "--help"),
                            (["--controller", "sim:sicp"], "both --controller and --display"),
                            (["decode"], "give the bytes"), (["decode", "04", "0G"], "not bytes"),
                            (["encode", "get", "power"], "-p"), (["commands", "zzz"], "no command"),
                            (["encode", "-p", "modbus", "-a", "250", "get", "power"], "1 to 247"),
                            (["encode", "-p", "sicp", "set", "volume", "101"], "--force")]:
            with self.subTest(args):
                out, errors = self.rsdump(*args, status=2)
                self.assertEqual((out, errors.count("\n")), ("", 1), errors)
                self.assertIn(words, errors)

    def test_a_wrong_filter_is_shown_with_a_caret(self):
        self.assertIn("  n > 1 && volme\n           ^\n", self.rsdump(HEALTHY, "-Y", "n > 1 && volme", status=2)[1])


class Words(Case):
    def test_decode_takes_every_notation(self):
        for bytes_ in [["04", "01", "19", "1C"], ["0401191c"], ["0x04,0x01,0x19,0x1C"], [r"\x04\x01\x19\x1C"],
                       ["$04,$01,$19,$1C"], ["%04%01%19%1C"], ["04h", "01h", "19h", "1Ch"]]:
            self.assertEqual([r["command"] for r in self.records("decode", *bytes_)], ["get power"])

    def test_decode_fails_on_an_error_alone(self):
        self.assertIn("1A, should be 54", self.rsdump("decode", "04 01 51 1A", status=1)[0])
        self.assertIn("unknown-command", self.rsdump("decode", "05 01 17 01 12")[0])

    def test_decode_pairs_a_reply_with_the_request_before_it(self):
        records = self.records("decode", "01 03 00 0F 00 01 B4 09 01 03 02 00 2C B9 99")
        self.assertEqual([r["command"] for r in records], ["get temperature", "report temperature 44 °C"])

    def test_encode_writes_every_notation(self):
        for notation, text in [("hex", "04 01 19 1C\n"), ("c", "{ 0x04, 0x01, 0x19, 0x1C }\n"), ("raw", "\4\1\x19\x1c"),
                               ("python", "b'\\x04\\x01\\x19\\x1C'\n"), ("crestron", "\\x04\\x01\\x19\\x1C\n"),
                               ("amx", '"$04,$01,$19,$1C"\n'), ("extron", "%04%01%19%1C\n")]:
            self.assertEqual(self.rsdump("encode", "-p", "sicp", "--as", notation, "get", "power")[0].lower(),
                             text.lower())

    def test_commands_lists_fields_and_values(self):
        self.assertRegex(self.rsdump("commands", "-p", "sicp", "treble")[0],
                         r"set audio treble=N bass=N\n +treble +0 to 100")
        rows = [json.loads(line) for line in self.rsdump("commands", "-T", "json")[0].splitlines()]
        power = {row["protocol"]: row["set"]["fields"][0]["values"] for row in rows
                 if row["name"] == "power" and row["protocol"] in PROTOCOLS}
        self.assertEqual(power, {name: {"on": p.on, "off": p.off} for name, p in PROTOCOLS.items()})

    def test_every_command_has_help_with_examples(self):
        commands = self.rsdump("--help")[0].split("--help):\n")[1].split("\n\n")[0]
        for command in [line.split()[0] for line in commands.splitlines()]:
            self.assertRegex(self.rsdump(command, "--help")[0], f"(?s)Examples:\n.*rsdump {command}")


if __name__ == "__main__":
    unittest.main()
