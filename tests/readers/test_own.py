"""rsdump reads its own listings back."""
import json
import re
import unittest

import logs
from harness import SOURCE
from logs import LogCase, findings, frames

# A bad checksum, garbage that looks like columns, a damaged line, and a last request that is never answered.
LOG = logs.docklight() + """\
21.12.2026 10:15:01.000 [TX] - 05 01 44 1E 00
21.12.2026 10:15:01.040 [RX] - 05 01 00 15 11
21.12.2026 10:15:02.000 [RX] - 0
21.12.2026 10:15:02.500 [RX] - 22 20 20 33 30 20 23 31
21.12.2026 10:15:03.000 [TX] - 04 01 45 40
21.12.2026 10:15:04.000 [TX] - 04 01 19 1C
21.12.2026 10:15:09.000 [RX] - 0
"""
PREFIXES = ("Dec 21 10:15:07 rack3 rsdump[412]: ", "2026-12-21T10:15:07.123456+01:00 rack3 rsdump: ",
            "<30>1 2026-12-21T10:15:07Z rack3 rsdump 412 - - ")


def essence(records):
    return [(r["bytes"] and r["dir"], r["bytes"], r["latency_ms"], r["gap_ms"], findings([r])) for r in records]


def json_lines(records, **options):
    return "".join(json.dumps(record, **options) + "\n" for record in records)


class OwnOutput(LogCase):
    def setUp(self):
        super().setUp()
        self.original = self.records(self.save(LOG, "original.txt"))
        self.assertLessEqual({"bad-checksum", "garbage", "no-reply", "data-lost"}, set(findings(self.original)))

    def listing(self, *options, source="original.txt"):
        return self.rsdump(source, *options)[0]

    def assert_same(self, text):
        self.assertEqual(essence(self.read(text)), essence(self.original))
        self.assertNotIn("log.txt", self.messages(text))

    def test_text_in_every_layout(self):
        for clock in ("clock", "date", "epoch", "relative", "delta"):
            for options in ([], ["-V", "-x", "--color", "always"]):
                with self.subTest(clock, options=options):
                    self.assert_same(self.listing("-t", clock, *options))

    def test_json_and_csv_keep_the_times(self):
        for layout in ("json", "csv"):
            with self.subTest(layout):
                text = self.listing("-T", layout)
                self.assert_same(text)
                self.assertEqual([r["time"] for r in self.read(text)], [r["time"] for r in self.original])

    def test_json_that_another_tool_has_laid_out(self):
        backwards = [dict(reversed(record.items())) for record in self.original]
        forms = {"indented": json.dumps(self.original, indent=2, sort_keys=True),
                 "not indented": json.dumps(backwards, indent=0),
                 "one line": json.dumps(backwards),
                 "spaces": json_lines(backwards, separators=(" ,\t", " : "))}
        for name, text in forms.items():
            with self.subTest(name):
                self.assert_same(text)

    def test_json_s_escapes_are_decoded(self):
        text = self.listing("-T", "json")
        self.assert_same(text.replace('"tx"', r'"\u0074x"').replace('"time"', r'"t\u0069me"')
                         .replace('"bytes":"0', r'"bytes":"\u0030'))

    def test_the_text_of_a_loss_comes_back_as_it_was(self):
        said = 'COM3 “Écran” 🖵 said "}{" in C:\\logs\\'
        event = {"kind": "event", "findings": [{"text": said, "code": "data-lost"}]}
        for escaped in (True, False):
            with self.subTest(escaped=escaped):
                records = self.read(json_lines([self.original[0], event], ensure_ascii=escaped))
                self.assertIn(said, [finding["text"] for record in records for finding in record["findings"]])

    def test_no_value_of_a_field_spoils_its_record(self):
        for value in ("1e+38", "9" * 30, r'"\u0000"', '"5” ＼"', '{"bytes":"00"}'):
            with self.subTest(value):
                self.assert_same(re.sub(r'(?<="value":)\d+', lambda _: value, self.listing("-T", "json")))

    def test_json_keeps_each_microsecond(self):
        fractions = [*range(1, 10**6, 997), 999999]
        times = [f"{second}.{us:06}" for second in (0, 1797848100, 4294967294) for us in fractions]
        self.save("".join(f'{{"time":{time},"dir":"tx","bytes":"0401191c"}}\n' for time in times))
        listing = self.listing("-T", "json", "-Y", "kind == request", source="log.txt")
        self.assertEqual(re.findall(r'"time":([\d.]+)', listing), times)

    def test_a_released_listing_opens_whole(self):
        path = SOURCE / "tests" / "compat" / "capture-1.json"
        released = [json.loads(line) for line in path.read_text().splitlines()]
        self.assertEqual([(r["time"], r["dir"], r["bytes"]) for r in self.records(path) if r["bytes"]],
                         [(r["time"], r["dir"], r["bytes"]) for r in released if r["bytes"]])

    def test_json_cut_anywhere_loses_only_that_record(self):
        first, second, *rest = json_lines(dict(reversed(r.items())) for r in self.original).splitlines(True)
        for end in (match.end() for match in re.finditer(r'[{\[:]|\}, |"co', second)):
            with self.subTest(second[:end]):
                text = "".join([first, second[:end], "\n", *rest])
                self.assertEqual(frames(self.read(text)), frames(self.original[:1] + self.original[2:]))

    def test_a_record_that_is_not_json_is_named(self):
        text = self.listing("-T", "json").replace('"n":2,', '"n":2,,')
        self.assertRegex(self.messages(text), "line 2: a record is not valid JSON")
        self.assertEqual(frames(self.read(text)), frames(self.original[:1] + self.original[2:]))

    def test_times_with_an_exponent_lose_nothing(self):
        self.assert_same(re.sub(r'"time":1(\d{9})\.', r'"time":1.\1', self.listing("-T", "json"))
                         .replace(',"dir"', 'E+09,"dir"'))

    def test_a_system_log_s_prefix(self):
        for prefix in PREFIXES:
            for options in (["-V", "-x", "--color", "always"], ["-T", "json"]):
                with self.subTest(prefix, options=options):
                    self.assert_same(re.sub("(?m)^(?=.)", prefix, self.listing(*options).replace("\x1b", "#033")))

    def test_a_timeout_at_the_end_is_found_again(self):
        lines = self.listing().splitlines(True)
        last = max(i for i, line in enumerate(lines) if "no-reply" in line)
        self.assertEqual(findings(self.read("".join(lines[:last + 1])))[-1], "no-reply")

    def test_a_listing_without_times(self):
        for layout in ("text", "json", "csv"):
            with self.subTest(layout):
                self.assert_exchange(self.read(self.listing("-T", layout, source=self.save(logs.xxd(), "dump"))))

    def test_a_line_error_is_kept(self):
        source = self.save(logs.saleae("tx").replace("0x19,,", "0x19,Error,"), "tx.csv")
        for layout in ("text", "json", "csv"):
            with self.subTest(layout):
                self.assertEqual(findings(self.read(self.listing("-T", layout, source=source))), ["line-error"])

    def test_missing_records_are_named(self):
        self.assertIn("between #1 and #3 are missing", self.messages(self.listing("-Y", "n != 2")))
        self.assertEqual(frames(self.read(self.listing("-Y", "dir == tx"))),
                         [frame for frame in frames(self.original) if frame.startswith("tx")])

    def test_a_line_cut_short_is_named(self):
        for layout, cut in (("text", "05 01 19 0"), ("json", '"bytes":"0501')):
            with self.subTest(layout):
                text = re.sub(f"({cut}).*", r"\1", self.listing("-T", layout), 1)
                self.assertRegex(self.messages(text), "line 2: .*cut short")
                self.assertEqual(frames(self.read(text)), frames(self.original[:1] + self.original[2:]))


if __name__ == "__main__":
    unittest.main()
