"""Logs in the manner of many programs. All are synthetic: each is a template, filled with one exchange."""
import unittest

from logs import LogCase, findings, frames, spaced

ASK = bytes.fromhex("11 03 00 6B 00 01 F7 46")
ANSWER = bytes.fromhex("11 03 02 00 2A F8 58")
POLL = [f"tx:{ASK.hex()}", f"rx:{ANSWER.hex()}"]


class Spelt:
    """Bytes that a template writes as it likes: {q}, {q:dec}, {a:n}. A slice comes first, as in {q:0:-2:c}."""

    def __init__(self, data):
        self.data = data

    def __format__(self, spec):
        *cut, name = spec.split(":")
        data = self.data[int(cut[0]):int(cut[1]) if cut[1] else None] if cut else self.data
        return {
            "": spaced(data), "low": spaced(data).lower(), "packed": data.hex(), "colons": spaced(data, ":"),
            "dots": spaced(data, "."), "dashes": spaced(data, "-"), "n": str(len(data)), "py": repr(data),
            "dec": ", ".join(map(str, data)), "decs": " ".join(map(str, data)), "c": " ".join(map(hex, data)),
            "list": ", ".join(f"0x{b:02X}" for b in data), "short": " ".join(f"{b:X}" for b in data),
            "square": "".join(f"[{b:02X}]" for b in data), "angle": "".join(f"<{b:02X}>" for b in data),
            "escaped": "".join(f"\\x{b:02X}" for b in data), "dollar": "".join(f"${b:02X}" for b in data),
            "column": "\n".join(f"{b:02X}" for b in data), "signed": ", ".join(str(b - 256 * (b > 127)) for b in data),
        }[name]


def fill(template, ask=ASK, answer=ANSWER):
    return template.format(q=Spelt(ask), a=Spelt(answer)) + "\n"


def streams(records):
    return [bytes.fromhex("".join(r["bytes"] or "" for r in records if r["dir"] == side)) for side in ("tx", "rx")]


class Freeform(LogCase):
    def listing(self, text, *options):
        """Whatever the exit status."""
        return self.records(*options, self.save(text))

    def assert_polls(self, *templates):
        for template in templates:
            for count in (1, 3):
                with self.subTest(template, count=count):
                    self.assertEqual(frames(self.listing(fill(template) * count)), POLL * count)


class Numbers(Freeform):
    def test_figures_beside_the_bytes_are_no_data(self):
        self.assert_polls(
            "Tx:000010-{q}\nRx:000011-{a}", "000041-Tx:{q}\n000042-Rx:{a}", "#7 {q}\n#8 {a}",
            "TX {q:n} {q}\nRX {a:n} {a}", "TX[{q:n}]: {q}\nRX[{a:n}]: {a} (12 ms)",
            "send len={q:n} data={q:packed}\nrecv len={a:n} data={a:packed}",
            "(1042) uart: wrote {q:n} bytes: {q:low}\n(1077) uart: read {a:n} bytes: {a:low}",
            "port 2 tx {q} ({q:n})\nport 2 rx {a} ({a:n}), roundtrip 31.5 ms",
            "Panel_tx$\t10:15:00.010\t{q:escaped}\nPanel_rx$\t10:15:00.050\t{a:escaped}",
            "1\tTX\t{q:n}\t{q}\n2\tRX\t{a:n}\t{a}", "+0ms send <Buffer {q:low}>\n+25ms receive <Buffer {a:low}> +25ms")

    def test_a_bare_number_is_a_counter_only_if_it_counts(self):
        self.assertEqual(frames(self.listing(fill("17 {q}\n18 {a}"))), POLL)
        self.assertEqual(streams(self.listing(fill("TX: {q}\nRX: 00 {a}") * 3))[1], 3 * (b"\0" + ANSWER))

    def test_lists_in_any_base(self):
        self.assert_polls(
            "TX: [{q:dec}]\nRX: [{a:dec}]", "sent {q:decs}\ngot {a:decs}", "{q:dec}\n{a:dec}",
            "SEND: {q:c}\nRECV: {a:c}",
            "Request: {q:short}\nResponse: {a:short}", "{q:square}\nWaiting for a confirmation...\n{a:angle}",
            "write({q:py})\nread() -> {a:py}", "tx bytearray({q:py})\nrx bytearray({a:py})",
            "TX: 11 3 0 6B 0 1 FFFFFFF7 46\nRX: 11 3 2 0 2A FFFFFFF8 58",
            "".join(f"Wrote {b:#010b} (0x{b:02X})\n" for b in ASK) + "RX: {a}",
            "TX: [{q:signed}]\nRX: [{a:signed}]",
            '{{"event":"sent","data":[{q:dec}]}}\n{{"event":"received","data":[{a:dec}]}}',
            'write(3, "{q:escaped}", {q:n}) = {q:n}\nread(3, "{a:escaped}", 256) = {a:n}',
            "Line 1 :: String To [5001:1:1]-[{q:dollar}]\nLine 2 :: String From [5001:1:1]-[{a:dollar}]",
            "TX: {q:dashes}\nRX: {a:dashes}", "[D][bus:042]: >>> {q:colons}\n[D][bus:042]: <<< {a:colons}")

    def test_sound_frames_choose_the_base_and_the_choice_is_told(self):
        self.assertIn("read as decimal", self.messages("TX: 4 1 25 28\n"))
        self.assertEqual(frames(self.listing("TX: 4 1 25 28\n")), ["tx:0401191c"])
        self.assertEqual(frames(self.listing("TX: 05 01 44 10 50\n")), ["tx:0501441050"])
        self.assertNotIn("read as", self.messages("TX: 05 01 44 10 50\n"))
        self.assertIn("could be decimal", self.messages("TX: 91 23 77 45 12\n"))


class Directions(Freeform):
    def test_words(self):
        self.assert_polls(
            "req {q}\nresp {a}", "Command: {q}\nResponse: {a}", "CMD: SerialSend5 {q:packed}\n"
            'RSL: RESULT = {{"SerialSend":"Done"}}\nRSL: RESULT = {{"SerialReceived":"{a:packed}"}}',
            "PC -> TV: {q}\nTV -> PC: {a}", "OUT {q}\nIN {a}", "Writing {q:py}\nAnswer was {a:py}",
            "tx_buffer = {q}\nrx_buffer = {a}", "Master: {q}\nSlave: {a}", "Query => {q}\nReply <= {a}")

    def test_a_label_on_an_earlier_line(self):
        self.assert_polls("-- sent --\n{q}\n-- received --\n{a}")
        self.assert_polls("Request:\n{q}\n\nResponse:\n{a}", "Sending {q:n} bytes\n  {q}\nReceived {a:n} bytes\n  {a}",
                          "{{\n  action: 'send',\n  data: <Buffer {q:low}>\n}}\n{{\n  action: 'receive',\n"
                          "  data: <Buffer {a:low}>\n}}")

    def test_one_byte_a_line(self):
        self.assert_polls("TX:\n{q:column}\nRX:\n{a:column}", "{q:column}\n{a:column}",
                          "write: {q:dots} (8)\n"
                          + "\n".join(f"[V][bus:071]: received byte {b} (0X{b:x})" for b in ANSWER))

    def test_a_log_from_the_displays_end(self):
        template = "Rx: {q}\nTx: {a}"
        self.assert_polls(template, "Got request {q}\nSending response {a}")
        self.assertIn("from the display's end", self.messages(fill(template)))
        self.assertEqual(frames(self.listing(fill(template), "--swap")), POLL)


class Repeats(Freeform):
    def test_bytes_printed_twice_crossed_once(self):
        self.assert_polls(
            "SEND: {q:c}\nRECV: {a:c}\nProcessing: {a:c}\nGetting Frame - {a:1:-2:c}",
            "[modbus] write: {q:dots} (8)\n[uart] >>> {q:colons}\n[uart] <<< {a:colons}\n"
            "[modbus] received: {a:dots} (7)",
            "Sending command {q:0:-2:}\nTX: {q}\nRX: {a:0:3:}\nRX: {a:3::}\nFrame: {a}",
            "[D][uart:114]: >>> {q:colons}\n[D][uart:158]: >>> {q:dec}\n[D][uart:114]: <<< {a:colons}",
            "TX (hex): {q}\nTX (dec): {q:decs}\nRX (hex): {a}\nRX (dec): {a:decs}",
            "Command sent 3 0x6B 1\nwrite: {q}\nreceived: {a}",
            "tx: {q}\nrx: {a:0:1:}\nrx: {a:0:3:}\nrx: {a:0:4:}\nrx: {a}",
            "Will write: {q:py} ({q})\nResponse from instrument: {a:py} ({a}) ({a:n} bytes)")
        self.assertIn("line 3 repeats", self.messages(fill("SEND: {q}\nRECV: {a}\nProcessing: {a}")))

    def test_a_retry_and_an_echo_are_no_repeats(self):
        self.assertEqual(streams(self.listing(fill("[bus] write: {q}\n[uart] >>> {q}") * 3)), [3 * ASK, b""])
        self.assertEqual(streams(self.listing(fill("SEND: {q}\nRECV: {q}\nProcessing: {q}"))), [ASK, ASK])


class Text(Freeform):
    def test_every_way_to_write_a_line_end(self):
        for end in ("\\r", "<CR>", "[CR]", "{CR}", "\\x0D", "$0D", "#13", "<0D>", "%0D", "\u240d"):
            for layout in ("TX: {}\nRX: {}\n", 'sent "{}"\nreceived "{}"\n',
                           "10:15:00.010,TX,{}\n10:15:00.050,RX,{}\n"):
                with self.subTest(end, layout=layout):
                    records = self.listing(layout.format("ka 01 01" + end, "a 01 OK01x"))
                    self.assertEqual(streams(records), [b"ka 01 01\r", b"a 01 OK01x"])
                    self.assertEqual(findings(records), [])

    def test_text_of_no_known_protocol(self):
        for text, tx, rx in [
                ("Sent b'MUTE 1\\r\\n'\nReceived b'OK\\r\\n'\n", b"MUTE 1\r\n", b"OK\r\n"),
                ("TX: [STX]ZQ:1[ETX]\nRX: [ACK]\n", b"\2ZQ:1\3", b"\6"),
                ("String To [5001:1:1]-[(ZAP)$0D]\nString From [5001:1:1]-[done$0D$0A]\n", b"(ZAP)\r", b"done\r\n"),
                ('[D][uart:158]: >>> "ZV?\\r"\n[D][uart:158]: <<< "ZV45\\r"\n', b"ZV?\r", b"ZV45\r"),
                ("TX: [9A][01]A[11] [01]V\nRX: <9A><02>z\n", b"\x9a\1A\x11 \1V", b"\x9a\2z"),
                ("SENT [10] : ZV?<CR>\nRCVD [10] : ZV45<CR>\n", b"ZV?\r", b"ZV45\r"),
                ("port.write(b'ZV?\\r')\n4\nport.read()\nb'ZV45\\r'\n", b"ZV?\r", b"ZV45\r"),
                ("Tx: ZV?\nRx: ZV45\n", b"ZV?", b"ZV45"),
                ("time,dir,data\n0.010,TX,ZV?\\r\n0.050,RX,ZV45\\r\n", b"ZV?\r", b"ZV45\r")]:
            with self.subTest(text):
                self.assertEqual(streams(self.listing(text)), [tx, rx])

    def test_a_stripped_line_end_is_no_fault_and_is_not_invented(self):
        text = "TX: ka 01 01\nRX: a 01 OK01x\nTX: kf 01 ff\nRX: f 01 OK0ax\n"
        records = self.listing(text)
        self.assertEqual(streams(records), [b"ka 01 01kf 01 ff", b"a 01 OK01xf 01 OK0ax"])
        self.assertEqual(findings(records), [])
        self.assertIn("leaves out line ends", self.messages(text))
        self.assertEqual([r["command"] for r in self.listing("TX: PWR?\nRX: PWR=01\n")],
                         ["get power", "report power on"])
        self.assertIn("No cause", self.rsdump("diagnose", self.save(text))[0])

    def test_pieces_tables_and_characters_beside_the_hex(self):
        ask, answer = b"ka 01 01\r", b"a 01 OK01x"
        for text in ('send: "ka 01 01"\nsend: "\\r"\nrecv: "a 01 "\nrecv: "OK01x"\n',
                     "| Dir | Text |\n|---|---|\n| TX | ka 01 01\\r |\n| RX | a 01 OK01x |\n",
                     fill("Tx: {q}    ka 01 01.\nRx: {a}  a 01 OK01x", ask, answer)):
            with self.subTest(text):
                self.assertEqual(frames(self.listing(text)), [f"tx:{ask.hex()}", f"rx:{answer.hex()}"])

    def test_a_notation_that_shows_every_byte_shows_a_missing_line_end(self):
        self.assertNotEqual(findings(self.listing("Sent b'ka 01 01'\nReceived b''\n")), [])


class Silence(Freeform):
    def cause(self, *args):
        return self.rsdump("diagnose", *args, "-T", "json", status=1)[0]

    def test_a_log_says_that_nothing_came_back(self):
        for words in ("RX:", "RX: nothing", "Received b''", "Response: (0 bytes)", "Error: Connection timed out",
                      "No response received, expected at least 4 bytes", "WARNING timeout after 500 ms", "recv []",
                      "<- (no data)"):
            with self.subTest(words):
                self.assertIn('"code":"silent-display"', self.cause(self.save(fill("TX: {q}\n" + words) * 2)))

    def test_a_setting_is_no_timeout_and_a_late_reply_is_a_reply(self):
        self.assertEqual(findings(self.listing(fill("TX: {q}\nSetting timeout to 500 ms\ntimeout=0.5"))), [])
        self.assertEqual(findings(self.listing(fill("TX: {q}\nread timed out\nRX: {a}"))), [])

    def test_a_reply_that_a_timeout_cut_short_is_no_silence(self):
        for count in (1, 3):
            records = self.listing(fill("{q:square}\n{a:angle}ERROR Connection timed out", answer=ANSWER[:count]))
            self.assertEqual(streams(records), [ASK, ANSWER[:count]])

    def test_a_tap_that_prints_both_directions_would_have_shown_a_reply(self):
        line = fill("[D][uart_debug:114]: >>> {q:colons}")
        self.assertEqual(findings(self.listing(line)), [])
        self.assertIn('"code":"silent-display"', self.cause(self.save(3 * line)))

    def test_one_side_proves_nothing_until_the_user_says_so(self):
        name = self.save(fill("TX: {q}"))
        self.assertIn("--no-reply", self.rsdump("diagnose", name)[0])
        self.assertIn("--no-reply", self.rsdump(name)[1])
        self.assertIn('"code":"silent-display"', self.cause("--no-reply", name))

    def test_what_a_log_told_is_kept_in_every_saved_form(self):
        for text, options in [("TX: ka 01 01\ntimed out\nTX: kf 01 ff\nRX: f 01 OK0ax\n", []),
                              (fill("{q}"), ["--no-reply"])]:
            name = self.save(text)
            first = self.records(name, *options, "-w", "saved.pcap")
            self.assertEqual(findings(first), ["no-reply"])
            saved = ["saved.pcap"] + [self.save(self.rsdump(name, *options, "-T", form)[0], form)
                                      for form in ("text", "json", "csv")]
            for path in saved:
                with self.subTest(text, path=path):
                    again = self.records(path)
                    self.assertEqual((streams(again), findings(again)), (streams(first), ["no-reply"]))


class NotUnderstood(Freeform):
    def test_remarks_give_no_bytes(self):
        remarks = ("Opening /dev/ttyUSB0 at 9600 8N1\nRunning transaction 12\nChanging state from 'IDLE' to 'SENDING'\n"
                   "Reading 10 registers from address 107\nvalues: [42, 17, 99, 12]\nCRC 0xF746 is good\n"
                   "Connected to 192.0.2.7:502\nSleeping for 12.50 ms\nMAC 0A:1B:2C:3D:4E:5F\nReceived: 7\n")
        self.assert_polls(remarks + "SEND: {q}\nRECV: {a}")
        self.assertIn("no line of it holds bytes", self.messages(remarks.split("MAC")[0], status=2))

    def test_what_may_be_bytes_is_named(self):
        self.assertIn("line 3 may hold bytes", self.messages(fill("TX: {q}\nRX: {a}\nkey: 9A 7B 6C 5D 4E")))
        self.assertIn("line 1 may hold bytes", self.messages(fill("I send {q} and then see {a}")))
        self.assertEqual(frames(self.listing(fill("I send {q} and the TV answers {a}"))), POLL)


class OtherProtocols(Freeform):
    def test_a_short_frame_sent_over_and_over_is_no_long_one_of_ours(self):
        for frame in ("0C 01 77 21 9E 35", "18 02 41 90"):
            records = self.listing(f"RX: {' '.join([frame] * 24)}\n")
            self.assertEqual({record["protocol"] for record in records}, {None})


class CommandLine(Freeform):
    def test_bytes_in_place_of_a_file(self):
        for words in (["04 01 19 1C"], ["04", "01", "19", "1C"], ["0401191C"], ["\\x04\\x01\\x19\\x1C"],
                      ["04.01.19.1C"]):
            with self.subTest(words):
                self.assertEqual(frames(self.records(*words)), ["tx:0401191c"])
        self.assertEqual(frames(self.records(*fill("TX: {q}\nRX: {a}").splitlines())), POLL)
        self.assertIn("checksum", self.rsdump("diagnose", "TX: 04 01 19 1D", "-p", "sicp", status=1)[0])
        self.assertIn("the command line: line 1: column 7", self.rsdump("diagnose", "04 01 1G 1C", status=2)[1])

    def test_a_missing_file_is_still_missing(self):
        for name in ("04 01 19 1C.log", "logs/0401191C", "20261221", "2026-12-21", "lobby display", "cafe", "ad", "1"):
            with self.subTest(name):
                self.assertIn("no such file", self.rsdump("diagnose", name, status=2)[1])
        self.assertEqual(frames(self.records(self.save(fill("TX: {q}\nRX: {a}"), "0401191C"))), POLL)


class AsciiMode(LogCase):
    def test_dots_after_any_start_letter_are_lost_bytes(self):
        for start in ("", "G", "U"):
            with self.subTest(start):
                self.assertIn("ASCII mode", self.messages(f"TX: {start}...k\nRX: {start}..z.\n", status=2))


if __name__ == "__main__":
    unittest.main()
