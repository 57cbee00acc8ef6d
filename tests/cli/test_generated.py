"""What is generated and committed must be current: samples, the manual's command tables, golden outputs.

With --write, as ./run generate calls it, it writes the last two again.
"""
import re
import subprocess
import sys
import unittest

from harness import PATIENCE, RSDUMP, SAMPLES, SOURCE, Case

GOLDEN = SOURCE / "tests" / "cli" / "golden"
TABLE = re.compile(r"(<!-- rsdump commands -p (\S+) --markdown -->\n).*?(<!-- end -->)", re.DOTALL)


def run(*args):
    return subprocess.run([RSDUMP, *args], cwd=SAMPLES, capture_output=True, text=True, timeout=PATIENCE)


def output(*args):
    """The standard output of a run that must succeed without a message."""
    done = run(*args)
    if done.returncode or done.stderr:
        raise AssertionError(f"rsdump {' '.join(args)} ended with status {done.returncode}: {done.stderr}")
    return done.stdout


def transcript(*args):
    """A run as a golden file holds it: the command, standard output, standard error and the exit status."""
    done = run(*args)
    errors = "".join(f"[stderr] {line}" for line in done.stderr.splitlines(keepends=True))
    return f"$ rsdump {' '.join(args)}\n{done.stdout}{errors}[status {done.returncode}]\n"


def generated():
    """Each file, and what it should hold."""
    for sample in sorted(SAMPLES.glob("*.pcap")):
        runs = [["-V"], ["-T", "json"], ["stats"], ["verify"]] if "healthy" in sample.name else [[]]
        runs += [["verify"]] * ("hasty" in sample.name) + [["diagnose"]]
        yield GOLDEN / f"{sample.stem}.txt", "".join(transcript(*args, sample.name) for args in runs)
    for page in sorted((SOURCE / "docs" / "protocols").glob("*.md")):
        yield page, TABLE.sub(lambda m: m[1] + output("commands", "-p", m[2], "--markdown") + m[3], page.read_text())


class Generated(Case):
    def test_golden_outputs_and_tables_are_current(self):
        for path, text in generated():
            with self.subTest(path.name):
                self.assertEqual(path.read_text(), text, "if the change is meant, run ./run generate")

    def test_every_protocol_has_its_table(self):
        pages = "".join(page.read_text() for page in (SOURCE / "docs" / "protocols").glob("*.md"))
        for name in output("commands", "--complete").split():
            self.assertTrue(output("commands", "-p", name, "--markdown") in pages, name)

    def test_the_generator_makes_the_samples(self):
        subprocess.run([sys.executable, SAMPLES / "generate.py", self.tmp], check=True, timeout=PATIENCE)
        self.assertEqual({path.name: path.read_bytes() for path in self.tmp.iterdir()},
                         {path.name: path.read_bytes()
                          for path in [*SAMPLES.glob("*.pcap"), SAMPLES / "README.md", SAMPLES / "index.ini"]})


if __name__ == "__main__":
    if sys.argv[1:] == ["--write"]:
        GOLDEN.mkdir(exist_ok=True)
        for path, text in generated():
            path.write_text(text)
    else:
        unittest.main()
