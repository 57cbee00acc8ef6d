"""verify, stats and the reports."""
import json
import os
import random
import sys
import subprocess
import unittest
from html.parser import HTMLParser
from xml.etree import ElementTree

from harness import RSDUMP, SAMPLES
from lines import ACK, UNHURRIED, LiveCase, read_exactly

sys.path.insert(0, str(SAMPLES))
import faults  # noqa: E402
from line import RX, Line  # noqa: E402
from protocols import PROTOCOLS  # noqa: E402


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.attributes, self.text, self.marked = [], set(), "", []
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.append(tag)
        self.attributes |= {name for name, _ in attributes}

    def handle_data(self, data):
        self.text += data
        if self.get_starttag_text() == "<mark>" and len(self.marked) < self.tags.count("mark"):
            self.marked.append(data)


class Results(LiveCase):
    def line(self, protocol):
        return Line(PROTOCOLS[protocol], random.Random(1))

    def save(self, line, name="line.pcap"):
        (self.tmp / name).write_bytes(line.pcap())
        return self.tmp / name

    def rules(self, *args, status=0):
        result = json.loads(self.rsdump("verify", "-T", "json", *args, status=status)[0])
        self.assertEqual(result["verdict"], "fail" if status else "pass")
        return {(rule["side"], rule["code"]): (rule["status"], rule["checked"], rule["failed"], rule["records"])
                for rule in result["rules"]}

    def test_verify_counts_checks_and_failures(self):
        line = self.line("sicp")
        line.do(line.get("power"))
        line.do(line.set("volume", 30))
        line.say(line.set("volume", 101).request, line.protocol.refusal([], 1))
        rules = self.rules(self.save(line), status=1)
        self.assertEqual(rules["controller", "bad-checksum"], ("pass", 3, 0, []))
        self.assertEqual(rules["controller", "bad-value"], ("fail", 2, 1, [5]))
        self.assertEqual(rules["controller", "too-soon"], ("pass", 2, 0, []))
        self.assertEqual({side for side, _ in rules}, {"controller"})

    def test_a_rule_that_was_never_exercised_is_untested(self):
        line = self.line("modbus")
        line.do(line.get("power"))
        rules = self.rules(self.save(line))
        for code in ["too-soon", "poll-interval", "poll-cycle", "wrong-protocol"]:
            self.assertEqual(rules["controller", code], ("untested", 0, 0, []))

    def test_each_side_answers_for_itself(self):
        line = self.line("sicp")
        line.say(line.get("power").request)
        line.say(line.set("volume", 30).request, line.protocol.refusal([], 1))
        line.say(line.set("volume", 30).request, line.protocol.refusal([], 1))
        self.rules(self.save(line))
        rules = self.rules(self.save(line), "--side", "display", status=1)
        self.assertEqual((rules["display", "no-reply"], rules["display", "refused"]),
                         (("fail", 3, 1, [2]), ("fail", 2, 2, [4, 6])))

    def test_a_display_may_refuse_or_ignore_a_faulty_request(self):
        line = self.line("modbus")
        line.do(line.get("power"))
        line.say(line.set("volume", 101).request, line.protocol.refusal([6], 1))
        line.say(line.get("power").request[:-1] + b"\0")
        self.rules(self.save(line), "--side", "display")

    def test_polling_warns_unless_strict(self):
        line = self.line("modbus")
        line.pause = 700
        line.do(line.get("power"))
        line.do(line.get("volume"))
        self.assertEqual(self.rules(self.save(line))["controller", "poll-interval"], ("warn", 1, 1, [3]))
        self.assertEqual(self.rules(self.save(line), "--strict", status=1)["controller", "poll-interval"][0], "fail")

    def test_no_frame_is_a_failure_in_junit_too(self):
        self.rules(self.save(self.line("sicp")), "--report", "r.xml", status=1)
        self.assertEqual(len(ElementTree.parse(self.tmp / "r.xml").findall(".//failure")), 1)

    def test_verify_lists_every_register_that_was_used(self):
        result = json.loads(self.rsdump("verify", "-T", "json", SAMPLES / "modbus-healthy.pcap")[0])
        self.assertEqual([use["name"] for use in result["commands"] if use["gets"] or use["sets"]],
                         ["power", "volume", "mute", "input", "fan", "temperature", "firmware", "firmware-year"])

    def test_a_controller_is_verified_with_no_hardware(self):
        running = self.listen("verify", "--controller", f"pty:{self.tmp}/tv", "--display", "sim:sicp", *UNHURRIED,
                              "--report", "r.xml", "-c", "4")
        port = os.open(self.tmp / "tv", os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, port)
        os.write(port, bytes.fromhex("05 01 44 4D 0D"))
        self.assertEqual(read_exactly(port, 5), ACK)
        os.write(port, bytes.fromhex("05 01 44 65 25"))
        self.assertIn("FAIL", running.end(status=1)[0])
        suite = ElementTree.parse(self.tmp / "r.xml").find("testsuite")
        self.assertEqual([case.get("name") for case in suite if case.find("failure") is not None], ["bad-value"])
        self.assertEqual((int(suite.get("tests")), int(suite.get("failures")), int(suite.get("skipped"))),
                         (len(suite), 1, len(suite.findall("*/skipped"))))

    def test_stats_measure_latency_load_and_state(self):
        line = self.line("sicp")
        for latency in range(1, 101):
            exchange = line.set("volume", latency)
            line.put(line.now + latency, RX, exchange.reply)
            line.say(exchange.request)
        line.say(line.set("volume", 7).request, line.protocol.refusal([], 1))
        line.address = 2
        line.say(line.get("power").request)
        stats = json.loads(self.rsdump("stats", "-T", "json", self.save(line), "-Y", "n <= 200")[0])
        latency = stats["latency_ms"]
        self.assertEqual([latency[key] for key in ["min", "median", "p95", "max"]], [1, 50, 95, 100])
        self.assertEqual([bin_["count"] for bin_ in latency["histogram"]], [9] + [10] * 9 + [1])
        self.assertAlmostEqual(stats["load"]["tx"], 500 * 10 / 9600 / 99.1, places=5)

        stats = json.loads(self.rsdump("stats", "-T", "json", self.save(line))[0])
        self.assertEqual(stats["findings"], {"no-reply": 1, "refused": 1})
        self.assertEqual([(d["address"], d["requests"], d["refused"], d["unanswered"]) for d in stats["displays"]],
                         [(1, 101, 1, 0), (2, 1, 0, 1)])
        self.assertEqual(stats["displays"][0]["state"],
                         [{"name": "volume", "text": "100", "record": 199, "reported": False}])

    def test_a_reset_makes_the_state_unknown(self):
        log = b"TX 05 01 44 4D 0D\nRX 05 01 00 06 02\nTX 04 01 56 53\nRX 05 01 00 06 02\n"
        self.assertEqual(json.loads(self.rsdump("stats", "-T", "json", "-", stdin=log)[0])["displays"][0]["state"], [])

    def test_a_frame_that_comes_again_has_its_effect_again(self):
        ack = "RX 05 01 00 06 02\n"
        loud, soft, reset = "TX 05 01 44 4D 0D\n" + ack, "TX 05 01 44 1E 5E\n" + ack, "TX 04 01 56 53\n" + ack
        for log, state in (loud + soft + loud, [("77", 5)]), (reset + loud + reset, []):
            stats = json.loads(self.rsdump("stats", "-T", "json", "-", stdin=log.encode())[0])
            self.assertEqual([(item["text"], item["record"]) for item in stats["displays"][0]["state"]], state)

    def test_a_report_that_cannot_be_finished_leaves_the_older_one(self):
        (self.tmp / "r.html").write_text("older")
        done = subprocess.run(["sh", "-c", 'trap "" XFSZ; ulimit -f 1; exec "$@"', "sh", RSDUMP, "diagnose",
                               SAMPLES / "sicp-healthy.pcap", "--report", "r.html"],
                              cwd=self.tmp, capture_output=True, text=True)
        self.assertEqual(done.returncode, 2)
        self.assertIn("r.html: cannot write the report: File too large", done.stderr)
        self.assertEqual({path.name: path.read_text() for path in self.tmp.iterdir()}, {"r.html": "older"})

    def test_the_page_stands_alone_and_marks_the_faulty_bytes(self):
        self.rsdump("diagnose", SAMPLES / "sicp-manual-misprint.pcap", "--report", "r.html", status=1)
        page = Page(self.tmp / "r.html")
        self.assertEqual((page.tags.count("svg"), page.marked), (2, ["1A", "1A"]))
        self.assertFalse(page.attributes & {"src", "href"})
        self.assertLess(page.text.index("prints wrongly"), page.text.index("Timeline"))

        self.rsdump("diagnose", SAMPLES / "uart47-line-ending.pcap", "--report", "r.html", status=1)
        self.assertEqual(set(Page(self.tmp / "r.html").marked), {"0D 0A"})

    def test_the_page_stays_small(self):
        line = self.line("sicp")
        for _ in range(300):
            faults.line_noise(line)
        for command in ["diagnose", "verify"]:
            self.rsdump(command, self.save(line), "--report", "r.html", status=1)
            self.assertLess((self.tmp / "r.html").stat().st_size, 100_000)

    def test_text_from_the_wire_and_a_files_name_stay_text(self):
        line, label = self.line("sicp"), b"<img src=x>&\x1b\xff"
        line.say(line.get("power").request, line.protocol.reply([0xA2, *label], 1))
        line.say(b"<script>alert(1)</script>")
        path = self.save(line, os.fsdecode(b"<b onclick=\"x\">\x1b\xff.pcap"))
        for command in [["diagnose"], ["verify", "--side", "both"]]:
            self.rsdump(*command, path, "--report", "r.html", status=1)
            page = Page(self.tmp / "r.html")
            self.assertFalse({"img", "script"} & set(page.tags) or {"onclick", "src"} & page.attributes)
            self.assertIn("<b onclick=\"x\">\\x1B\\xFF.pcap", page.text)
        self.assertIn("<img src=x>&\\x1B\\xFF", page.text)
        self.rsdump("verify", path, "--report", "r.xml", status=1)
        self.assertIn("<b onclick", ElementTree.parse(self.tmp / "r.xml").find("testsuite").get("name"))

    def test_a_report_that_cannot_be_written_is_refused_first(self):
        for name, words in [("r.pdf", "must end in .html"), ("r.xml", "must end in .html"),
                            ("none/r.html", "cannot write")]:
            out, errors = self.rsdump("diagnose", SAMPLES / "sicp-healthy.pcap", "--report", name, status=2)
            self.assertEqual(out, "")
            self.assertIn(words, errors)


if __name__ == "__main__":
    unittest.main()
