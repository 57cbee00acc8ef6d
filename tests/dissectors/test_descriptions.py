"""Descriptions as users write, save and install them, and as strangers might."""
import csv
import io
import json
import os
import re
import subprocess
import unittest
from html.parser import HTMLParser
from pathlib import Path
from unittest import mock

from harness import PATIENCE, RSDUMP, SOURCE, Case

PAGE = (SOURCE / "docs" / "descriptions.md").read_text()
EXAMPLES = {re.search(r"name: (.*)", text)[1]: text for text in re.findall(r"(?ms)^```yaml\n(.*?)^```", PAGE)}
WALL, BEAM, FLOW = EXAMPLES["acme-wall"], EXAMPLES["acme-beam"], EXAMPLES["acme-flow"]
BARE = 'rsdump: 1\nname: bare\nframes: { request: "A5 5A {code:2} {length} {data} {sum8}" }\n'


def changed(text, old, new):
    assert old in text, old
    return text.replace(old, new, 1)


def numbered(line, count):
    return "".join(line.format(n=n) for n in range(count))


class DescriptionCase(Case):
    def setUp(self):
        super().setUp()
        self.folder = self.tmp / ".config" / "rsdump" / "protocols"
        environment = mock.patch.dict(os.environ, HOME=str(self.tmp), XDG_CONFIG_HOME=str(self.tmp / ".config"))
        environment.start()
        self.addCleanup(environment.stop)

    def save(self, text, name="my.yaml"):
        (self.tmp / name).write_bytes(text.encode() if isinstance(text, str) else text)
        return name

    def install(self, text, name):
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text)

    def check(self, text, status=0):
        return "".join(self.rsdump("protocols", "--check", self.save(text), status=status))

    def assert_refused(self, text, words, at=None):
        """`at` is the text that the line and the column must point to."""
        message = self.check(text, status=2)
        self.assertIn(words, message)
        line, column = map(int, re.fullmatch(r"rsdump: my\.yaml:(\d+):(\d+): [^\x00-\x1F]+\n", message).groups())
        if at:
            self.assertEqual(text.split("\n")[line - 1][column - 1:][:len(at)], at, message)

    def protocols(self):
        return {protocol["name"]: protocol for protocol in self.records("protocols")}


class Shipped(DescriptionCase):
    def test_each_prints_as_its_file_and_passes_its_check(self):
        files = {path.stem: path for path in (SOURCE / "dissectors" / "protocols").glob("*.yaml")}
        self.assertEqual(set(self.protocols()), set(files))
        for name, path in files.items():
            with self.subTest(name):
                printed = self.rsdump("protocols", name)[0]
                self.assertEqual(printed, path.read_text())
                self.assertRegex(self.check(printed), rf"{name}: checked [1-9]\d* commands and [1-9]\d* examples")

    def test_each_reads_alike_from_its_file_and_from_the_tables_that_the_build_made(self):
        for path in (SOURCE / "dissectors" / "protocols").glob("*.yaml"):
            with self.subTest(path.stem):
                self.assertEqual(self.records("commands", "-p", path), self.records("commands", "-p", path.stem))
                self.assertEqual(self.rsdump("protocols", "--check", path)[0],
                                 self.rsdump("protocols", "--check", path.stem)[0])


class Manual(DescriptionCase):
    def test_the_examples_pass_as_they_stand(self):
        self.assertEqual(len(EXAMPLES), 3)
        for name, text in EXAMPLES.items():
            with self.subTest(name):
                self.assertIn(f"and {text.count(chr(10) + '  - ')} examples; all is well", self.check(text))

    def test_the_steps_lead_to_an_installed_protocol(self):
        self.save(WALL, "acme-wall.yaml")
        steps = [line for block in re.findall(r"(?ms)^```sh\n(.*?)^```", PAGE) for line in block.splitlines()]
        done = subprocess.run(["sh", "-ec", "\n".join(step for step in steps if "/dev/" not in step)], cwd=self.tmp,
                              env={**os.environ, "PATH": f"{Path(RSDUMP).parent}:{os.environ['PATH']}"},
                              capture_output=True, text=True, timeout=PATIENCE)
        self.assertEqual(done.returncode, 0, done.stderr)
        self.assertRegex(done.stdout, r"(?s)A5 01 11 01 0A 1D.*report temperature 31\.5 °C.*ack +06 01 12 13")
        self.assertEqual(self.protocols()["acme-wall"], {
            "name": "acme-wall", "title": "Acme Wall displays (invented)", "baud": 9600,
            "file": str(self.folder / "acme-wall.yaml")})
        self.assertEqual([(record["protocol"], record["command"])
                          for record in self.records("decode", "A5 01 12 01 1E 32")], [("acme-wall", "set volume 30")])

    def test_the_mistake_is_reported_as_the_page_shows(self):
        self.save(changed(WALL, "range: 0..100", "rnage: 0..100"), "acme-wall.yaml")
        message = self.rsdump("protocols", "--check", "acme-wall.yaml", status=2)[1]
        self.assertIn(f"`{message.removeprefix('rsdump: ').strip()}`", PAGE)

    def test_the_table_of_messages_gives_the_bytes_that_it_says(self):
        rows = re.findall(r"(?m)^\|.*\| `(\{ (?:get|set|code): .*?\})`", PAGE)
        expected = [("set a 7", "18 07"), ("get a", "19"), ("get a", "12 FF"), ("set a 7", "18 07 00"),
                    ("set a off", "22"), ("get a channel=2", "19 02"), ("set a on", "10 01")]
        frames = 'frames: { request: "A5 {length} {code} {data}", report: "5A {length} {code} {data}" }'
        for row, (words, message) in zip(rows, expected, strict=True):
            with self.subTest(row):
                self.check(f"rsdump: 1\nname: a\n{frames}\ncommands:\n  a: {row}\n")
                self.assertEqual(self.rsdump("encode", "-p", "my.yaml", words)[0][6:].strip(), message)

    def test_the_four_orders_of_a_float_are_as_the_page_names_them(self):
        for keys, data in [("f32, words: high-first", "3F 9D F3 B6"), ("f32, words: low-first", "F3 B6 3F 9D"),
                           ("f32le, words: high-first", "B6 F3 9D 3F"), ("f32le, words: low-first", "9D 3F B6 F3")]:
            self.save(changed(FLOW, "pump: { coil: 0", f"gain: {{ register: 0, format: {keys}"))
            self.assertIn(f"01 10 00 00 00 02 04 {data}", self.rsdump("encode", "-p", "my.yaml", "set gain 1.234")[0])

    def test_the_reference_names_every_word_that_the_compiler_knows(self):
        def source(*patterns):
            return "".join(path.read_text() for pattern in patterns for path in (SOURCE / "dissectors").glob(pattern))

        # The formats with digits are given as ranges.
        code = source("description/*.c")
        lists = re.findall(r"(?s)KEYS \(.*?\)|\[\](?: = |\))\s*\{[^{}]*\}|rs_node_get \([^()]*\)", code)
        known = set(re.findall(r'"([\w-]+)"', "".join(lists)))
        known |= set(re.findall(r'\{\s*"([\w-]+)",', source("checksum.c", "parts/styles.c", "parts/wall.c")))
        self.assertLessEqual({"unlisted-items", "ack-frame", "poll-cycle", "bad-login", "crc8", "sicp-wall"}, known)
        reference = PAGE[PAGE.index("## The top level"):]
        named = set(re.findall(r"[\w-]+", " ".join(re.findall(r"`(.*?)`", reference))))
        self.assertEqual(known - named, set())


class Mistakes(DescriptionCase):
    def test_a_misspelt_word_gets_its_place_and_the_nearest_word(self):
        for text, right, wrong in [
                (WALL, "commands", "comands"), (WALL, "baud", "buad"), (WALL, "broadcast", "brodcast"),
                (WALL, "sum8", "smu8"), (WALL, "report", "reprot"), (WALL, "scale", "scael"), (WALL, "s16", "s61"),
                (BEAM, "text", "txet"), (BEAM, "means", "maens"), (FLOW, "modbus-rtu", "modbus-rut"),
                (FLOW, "low-first", "low-frist"), (FLOW, "input-register", "input-regster")]:
            with self.subTest(wrong):
                self.assert_refused(changed(text, right, wrong), f'"{wrong}"; did you mean "{right}"?', at=wrong)

    def test_other_mistakes_get_their_place_and_a_remedy(self):
        for text, old, new, words, at in [
                (WALL, "rsdump: 1", "rsdump: 2", "version 2 of the language", "2"),
                (WALL, "rsdump: 1\n", "", 'starts with "rsdump: 1"', "name"),
                (WALL, "name: acme-wall", "name: Acme Wall", "lower-case", "Acme Wall"),
                (WALL, "0x0A: hdmi1", "0A: hdmi1", "as in 0x0A", "0A"),
                (WALL, "0..100", "0..300", "does not fit the format", "0..300"),
                (WALL, "  input:", "  power:", "given twice; see line 14", "power: { code: 0x11"),
                (WALL, '"06 {address} {code} {sum8 from address}"', "{address}", "put quotes around it", "{address}"),
                (WALL, "5A {address}", "5A 5G {address}", "two hex digits", "5G"),
                (BEAM, "{address:", "{adress:", 'did you mean "address"?', "adress"),
                (WALL, "  volume:", " volume:", "Check the indentation", "volume"),
                (WALL, "(invented)", "(invented)\n# \x02", "such as \\x02", "\x02"),
                (BEAM, "unknown or the", "unknown, or the", "has a comma in it", "or the"),
                (FLOW, "format: u32", "format: u8", "a register has two", "{ input-register: 2"),
                (FLOW, "input-register: 2", "input-register: 1", "flow and total share", "{ input-register: 1"),
                (FLOW, "input-register: 2", "input-register: 65535", "past the last register", "65535"),
                (FLOW, "coil: 0", "coil: 0, register: 3", 'with "coil" has no "register"', "register: 3"),
                (FLOW, "register: 16", "register: 16, code: 06", 'with "register" has no "code"', "code"),
                (FLOW, "coil: 0", "code: 41, ack-frame: 06", "no frame of its own", "{ code: 41")]:
            with self.subTest(new):
                self.assert_refused(changed(text, old, new), words, at)

    def test_a_failing_example_says_where_it_stands_and_what_it_reads_as(self):
        self.assertIn('my.yaml:22:5: this reads as "set volume 30", not as "set volume 31"',
                      self.check(changed(WALL, "set volume 30", "set volume 31"), status=1))
        self.assertIn("bad-checksum: 33, should be 32", self.check(changed(WALL, "1E 32", "1E 33"), status=1))

    def test_two_commands_with_one_code_fail_the_check_which_stops_in_time(self):
        out = self.check(BARE + "commands:\n" + numbered("  c{n}: {{ code: 0001 }}\n", 500), status=1)
        self.assertIn('"set c1": its bytes read as "set c0"', out)
        self.assertIn("the check stops after 50 failures", out)

    def test_a_file_that_is_missing_empty_or_not_text_is_named(self):
        self.assertIn("none.yaml: No such file", self.rsdump("protocols", "--check", "none.yaml", status=2)[1])
        self.assert_refused("", "the file is empty")
        self.assert_refused(b"%PDF-1.4\n\x00\x81\x00", "this is not text")

    def test_one_file_may_be_spelt_in_two_ways_but_two_files_may_not_share_a_name(self):
        self.save(WALL)
        self.assertIn("report power on", self.rsdump("send", "-i", "sim:./my.yaml", "-p", "my.yaml", "get power")[0])
        self.assertIn("has the name acme-wall too", self.rsdump(
            "send", "-i", "sim:./my.yaml", "-p", self.save(WALL, "copy.yaml"), "get power", status=2)[1])


class Folder(DescriptionCase):
    def test_a_broken_file_is_named_and_skipped_and_the_one_beside_it_works(self):
        self.install(changed(BEAM, "range: 0..100", "rnage: 0..100"), "a-broken.yaml")
        self.install("{ [", "no-yaml.yml")
        self.install("not a description", "notes.txt")
        self.install(WALL, "wall.yaml")
        os.mkfifo(self.folder / "pipe.yaml")
        out, errors = self.rsdump("encode", "-p", "acme-wall", "set volume 30")
        self.assertEqual(out, "A5 01 12 01 1E 32\n")
        self.assertEqual(sorted(re.findall(r"(?m)/([\w.-]+):.*is skipped\)$", errors)),
                         ["a-broken.yaml", "no-yaml.yml", "pipe.yaml"])
        self.assertRegex(errors, r'a-broken\.yaml:18:24: unknown key "rnage"')
        self.assertNotIn("acme-beam", self.protocols())

    def test_a_file_replaces_the_shipped_protocol_of_its_name_and_may_extend_it(self):
        self.install("rsdump: 1\nname: lg\nextends: lg\ncommands: { fan: { code: zz, range: 0..20 }, mute: none }",
                     "mine.yaml")
        self.assertEqual(bytes.fromhex(self.rsdump("encode", "-p", "lg", "set fan 16")[0]), b"zz 01 10\r")
        self.assertEqual(bytes.fromhex(self.rsdump("encode", "-p", "lg", "set power on")[0]), b"ka 01 01\r")
        self.assertIn("cannot set", self.rsdump("encode", "-p", "lg", "set mute on", status=2)[1])

    def test_of_two_files_with_one_name_one_is_skipped(self):
        self.install(WALL, "a.yaml")
        self.install(WALL, "b.yaml")
        self.assertRegex(self.rsdump("protocols")[1], r"a\.yaml: .*b\.yaml has the name acme-wall too")

    def test_the_folder_holds_200(self):
        for n in range(201):
            self.install(changed(BARE, "bare", f"bare{n}"), f"{n:03}.yaml")
        out, errors = self.rsdump("protocols")
        self.assertEqual(len(re.findall(r"(?m)^bare", out)), 200)
        self.assertRegex(errors, r"\A.*200\.yaml: the folder may hold 200 descriptions.*\n\Z")


class Limits(DescriptionCase):
    def assert_limit(self, make, limit, words):
        self.assertIn("all is well", self.check(make(limit)))
        self.assert_refused(make(limit + 1), words)

    def test_size(self):
        self.assert_limit(lambda size: BARE.ljust(size, "#"), 256 * 1024, "at most 256 KiB")
        self.assertIn("at most 256 KiB", self.rsdump("protocols", "--check", "/dev/zero", status=2)[1])

    def test_nesting(self):
        self.assert_limit(lambda depth: BARE + "define: " + "[" * depth + "]" * depth, 16, "at most 16 deep")
        self.assert_refused(BARE + "define: " + "[" * 200_000, "at most 16 deep")
        self.assert_refused(BARE + "define:\n  - &a0 x\n" + "".join(f"  - &a{n + 1} [*a{n}]\n" for n in range(20)),
                            "at most 16 deep")

    def test_a_billion_laughs(self):
        self.assert_refused(BARE + "define:\n  - &a0 lol\n" + "".join(
            f"  - &a{n + 1} [{', '.join([f'*a{n}'] * 10)}]\n" for n in range(9)), "at most 100000 values")
        self.assert_refused(BARE + "define: &a [*a]", "no &a stands before this")

    def test_a_field_or_a_default_counts_wherever_it_is_used(self):
        field = f"fields: {{ f: {{ format: u16, offset: 1, values: [{numbered('v{n}, ', 1000)}] }} }}\n"
        self.assert_refused(BARE + field + "commands:\n" + numbered('  c{n}: {{ set: "{n:04} {{f}}" }}\n', 2000),
                            "at most 250000 values")
        self.assert_refused(BARE + f'defaults: {{ set: "{{code}}{" " * 100_000}" }}\ncommands:\n' +
                            numbered("  c{n}: {{ code: {n:04} }}\n", 2000), "at most 250000 values")
        self.assert_refused(BARE + f"fields: {{ f: {{ values: [{numbered('v{n}, ', 250)}] }} }}\ncommands:\n" +
                            numbered('  c{n}: {{ set: "{n:02} {{f}}" }}\n', 41), "at most 10000 values that stand in")

    def test_extends(self):
        for n in range(9):
            self.install(f"rsdump: 1\nname: p{n + 1}\nextends: p{n}" if n else changed(BARE, "bare", "p1"), f"{n}.yaml")
        self.assertIn("all is well", self.check("rsdump: 1\nname: my\nextends: p8"))
        self.assertIn("more than 8 deep", self.check("rsdump: 1\nname: my\nextends: p9", status=2))

    def test_extends_in_a_circle(self):
        self.assert_refused("rsdump: 1\nname: my\nextends: my", 'unknown protocol "my"', at="my")
        self.install("rsdump: 1\nname: hen\nextends: egg", "hen.yaml")
        self.install("rsdump: 1\nname: egg\nextends: hen", "egg.yaml")
        out, errors = self.rsdump("protocols")
        self.assertEqual(len(re.findall(r"\.yaml:3:10: descriptions extend each other in a circle", errors)), 2)
        self.assertNotRegex(out, r"(?m)^(hen|egg) ")

    def test_the_sizes_of_the_parts(self):
        def frames(templates):
            return f"rsdump: 1\nname: a\nframes:\n  request: [{templates}]\n"

        def command(keys):
            return BARE + f"commands: {{ a: {{ code: 0001, access: set, {keys} }} }}"

        for make, limit, words in [
                (lambda n: changed(BARE, "bare", "a" * n), 31, "at most 31 characters"),
                (lambda n: BARE + "title: " + "a" * n, 160, "at most 160 bytes"),
                (lambda n: BARE + f"advice: {{ standby: {'a' * n} }}", 600, "at most 600 bytes"),
                (lambda n: frames('"' + "A5" * (n - 1) + '{code}"'), 260, "longer than max-length"),
                (lambda n: frames(f'"A5 {{code:{n}}}"'), 24, "up to 24"),
                (lambda n: frames('"A5 {code}", ' * n), 48, "at most 48 templates"),
                (lambda n: frames('"A5 {code}' + "[00]" * n + '"'), 4, "four optional parts"),
                (lambda n: frames('"A5 {code}' + numbered("{{f{n}=00}}", n) + '"'), 4, "four fields"),
                (lambda n: BARE + "commands:\n" + numbered("  c{n}: {{ code: {n:04X} }}\n", n), 2000, "at most 2000"),
                (lambda n: BARE + f"commands: {{ {'a' * n}: {{ code: 0001 }} }}", 40, "up to 40"),
                (lambda n: command(f"fields: {{ {numbered('f{n}: u8, ', n)} }}"), 12, "at most 12 fields"),
                (lambda n: command(f"format: u16, values: [{numbered('v{n}, ', n)}]"), 1000, "at most 1000 names"),
                (lambda n: command(f"format: text, length: {n}"), 250, "at most 250"),
                (lambda n: command(f"unit: {'a' * n}"), 24, "at most 24 bytes")]:
            with self.subTest(words):
                self.assert_limit(make, limit, words)


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(path.read_text())

    def handle_starttag(self, tag, attributes):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


class TextStaysText(DescriptionCase):
    MARKUP = '=1,<img src="x">&\\%n'
    TEXT = """rsdump: 1
name: odd
title: TITLE
maker: MAKER
line: { cable: CABLE }
hello: HELLO
frames:
  request: A5 5A {code} {length} {data} {sum8}
  report: 5A A5 {code} {length} {data} {sum8}
  nack: { frame: "15 A5 {code} {sum8}", means: MEANS }
commands:
  level: { code: 11, title: COMMAND, range: 0..9, unit: UNIT, values: { 20: REMARK } }
  label: { set: 12, format: text }
advice: { bad-value: ADVICE }
"""
    PLACES = ["TITLE", "MAKER", "CABLE", "HELLO", "MEANS", "COMMAND", "UNIT", "REMARK", "ADVICE"]
    LOG = """10:00:00.000 > A5 5A 11 00 10
10:00:00.050 < 5A A5 11 01 05 16
10:00:01.000 > A5 5A 11 01 0F 20
10:00:01.050 < 15 A5 11 CB
10:00:02.000 > A5 5A 11 00 10
10:00:02.050 < 5A A5 11 01 14 25
"""

    def description(self, **texts):
        forms = {"REMARK": "high ({})", "HELLO": "set label {}"}
        return re.sub("|".join(self.PLACES), lambda place: json.dumps(
            forms.get(place[0], "{}").format(texts.get(place[0], "x")), ensure_ascii=True), self.TEXT)

    def run_on_markup(self, *args, status=0):
        self.save(self.description(**{place: self.MARKUP for place in self.PLACES if place != "HELLO"}))
        return self.rsdump(*args, "-p", "my.yaml", self.save(self.LOG, "log.txt"), status=status)[0]

    def test_control_characters_are_refused_wherever_people_read(self):
        self.check(self.description())
        for place in self.PLACES:
            for character in "\x1b\r\0\x9b\u202e\u2028":
                with self.subTest(place=place, character=character):
                    self.assert_refused(self.description(**{place: f"a{character}b"}), "control characters")

    def test_a_name_takes_no_markup_and_a_message_shows_it_safely(self):
        for old in ["acme-wall", "volume", "hdmi1", "nack"]:
            for name, words in [("<b>", '"<b>"'), ("a\\e[2J", ""), ("a\\0b", "control characters")]:
                with self.subTest(old=old, name=name):
                    self.assert_refused(changed(WALL, f" {old}", f' "{name}"'), words)
        self.assert_refused(changed(WALL, "title", '"a\\e[2J"'), 'unknown key "a\\x1B[2J"')

    def test_a_files_name_and_its_comments_cannot_reach_the_terminal(self):
        name = "a\x1b[2J.yaml"
        self.install(WALL + "# \u202e\n", name)
        self.install(WALL, "0" + name)
        (self.folder / ("1" + name)).mkdir()
        self.save(changed(BEAM, "volume 30", "volume 31"), name)
        for args, status in [([], 0), (["acme-wall"], 0), (["--check", name], 1)]:
            out = "".join(self.rsdump("protocols", *args, status=status))
            self.assertIn("a\\x1B[2J.yaml", out)
            self.assertNotRegex(out, "[\x1b\u202e]")

    def test_markup_is_printed_as_it_is(self):
        out = self.run_on_markup("-V")
        for words in ["report level 5 {}", "refused: {}", "high ({})"]:
            self.assertIn(words.format(self.MARKUP), out)
        self.assertIn(self.MARKUP, self.rsdump("commands", "-p", "my.yaml")[0])

    def test_json_holds_it_as_strings(self):
        records = [json.loads(line) for line in self.run_on_markup("-T", "json").splitlines()]
        self.assertEqual(records[1]["command"], f"report level 5 {self.MARKUP}")
        self.assertEqual(records[3]["findings"][0]["text"], self.MARKUP)
        self.assertIn(json.dumps(self.MARKUP)[1:-1], json.dumps(json.loads(
            self.run_on_markup("diagnose", "-T", "json", status=1))))
        self.assertEqual(self.records("commands", "-p", "my.yaml")[0]["title"], self.MARKUP)
        self.assertEqual(self.records("protocols", "my.yaml")[0]["title"], self.MARKUP)

    def test_csv_keeps_its_columns_and_starts_no_formula(self):
        rows = list(csv.DictReader(io.StringIO(self.run_on_markup("-T", "csv"))))
        self.assertEqual(rows[1]["command"], f"report level 5 {self.MARKUP}")
        self.assertEqual(rows[3]["details"], f"'{self.MARKUP}")

    def test_a_report_gains_no_element(self):
        for command in [["diagnose"], ["verify", "--side", "both"]]:
            with self.subTest(command[0]):
                self.run_on_markup(*command, "--report", "r.html", status=1)
                page = Page(self.tmp / "r.html")
                self.assertNotIn("img", page.tags)
                self.assertIn(self.MARKUP, page.text)


class AsEditorsSaveIt(DescriptionCase):
    def read(self, text):
        self.save(text)
        return self.rsdump("protocols", "--check", "my.yaml")[0], self.rsdump("commands", "-p", "my.yaml")[0]

    def test_each_form_reads_the_same(self):
        forms = {
            "UTF-8 with a mark": lambda text: text.encode("utf-8-sig"),
            "UTF-16 with a mark": lambda text: ("\ufeff" + text.replace("\n", "\r\n")).encode("utf-16-le"),
            "UTF-16, high byte first": lambda text: ("\ufeff" + text).encode("utf-16-be"),
            "UTF-16 with no mark": lambda text: text.encode("utf-16-le"),
            "Windows-1252": lambda text: re.sub(r'"(.*?)"', r"“\1”", text).encode("cp1252"),
            "CR LF": lambda text: text.replace("\n", "\r\n"),
            "CR": lambda text: text.replace("\n", "\r"),
            "the end mark of DOS": lambda text: text + "\x1a",
            "tabs that indent": lambda text: text.replace("\n  ", "\n\t"),
            "one tab among spaces": lambda text: text.replace("\n  ", "\n\t", 1),
            "tabs after colons": lambda text: text.replace(": ", ":\t"),
            "no-break spaces": lambda text: text.replace(" ", "\u00a0"),
            "invisible hyphens and spaces": lambda text: text.replace("commands", "com\u00admands\u200b"),
            "curly quotes": lambda text: re.sub(r'"(.*?)"', r"“\1”", text),
            "German quotes": lambda text: re.sub(r'"(.*?)"', r"„\1“", text),
            "a Markdown fence": lambda text: f"```yaml\n{text}```\n",
        }
        for name, text in EXAMPLES.items():
            expected = self.read(text)
            for form, save in forms.items():
                with self.subTest(name=name, form=form):
                    self.assertEqual(self.read(save(text)), expected)

    def test_a_title_keeps_its_own_quotes_and_scripts(self):
        for written, title in [('"The 55” “Wall”"', "The 55” “Wall”"), ("'Acme’s wall'", "Acme’s wall"),
                               ("Дисплей 显示器 \U0001F469\u200d\U0001F527", None)]:
            self.save(BARE + f"title: {written}")
            self.assertEqual(self.records("protocols", "my.yaml")[0]["title"], title or written)

    def test_a_guess_at_the_code_page_is_not_silent(self):
        self.save(changed(BEAM, "projectors", "проекторы").encode("cp1251"))
        self.assertIn("my.yaml is read as Windows-1252", self.rsdump("commands", "-p", "my.yaml")[1])

    def test_an_empty_title_is_no_title(self):
        self.assertEqual(self.records("protocols", self.save(BARE + "title:"))[0]["title"], "bare")

    def test_lines_are_counted_as_the_editor_shows_them(self):
        text = changed(WALL, "range: 0..100", "rnage: 0..100")
        for saved in [text.replace("\n", "\r"), text.replace("\n", "\r\n").encode("utf-16")]:
            self.assertIn("my.yaml:16:25: ", self.check(saved, status=2))


if __name__ == "__main__":
    unittest.main()
