"""The manual's examples are run, and its links and lists are checked against the program."""
import os
import re
import subprocess
import unittest
from pathlib import Path

from harness import PATIENCE, RSDUMP, SAMPLES, SOURCE, Case

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").rglob("*.md"))]


def examples(page):
    for block in re.findall(r"^```console\n(.*?)^```", page.read_text(), re.DOTALL | re.MULTILINE):
        for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
            yield example.partition("\n")[::2]


def pattern_of(shown, is_live):
    """A line of "..." stands for any lines. Live times vary."""
    pattern = "".join("(?:.*\n)*" if line.strip() == "..." else re.escape(line + "\n") for line in shown.splitlines())
    if is_live:
        pattern = re.sub(r"\d\d:\d\d:\d\d\\\.\d{3}|\d+(?=\\ ms\\ after)", lambda _: r"[\d:.]+", pattern)
    return rf"\A{pattern}\Z"


class Docs(Case):
    def test_every_console_example_prints_what_the_page_shows(self):
        os.symlink(SAMPLES, self.tmp / "samples")
        environment = {**os.environ, "PATH": f"{Path(RSDUMP).parent}:{os.environ['PATH']}"}
        count = 0
        for page in PAGES:
            for command, shown in examples(page):
                with self.subTest(page=page.name, command=command):
                    done = subprocess.run(["bash", "-c", command], cwd=self.tmp, env=environment, text=True,
                                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                                          timeout=PATIENCE)
                    self.assertRegex(done.stdout, pattern_of(shown, "sim:" in command))
                    count += 1
        self.assertGreater(count, 10)

    def test_every_option_in_a_command_line_exists(self):
        commands = re.findall(r"^  (\w+) ", self.rsdump("--help")[0].split("Commands")[1].split("Examples")[0], re.M)
        helps = {command: self.rsdump(*filter(None, [command]), "--help")[0] for command in ["", *commands]}
        texts = [page.read_text() for page in PAGES] + [path.read_text() for path in SOURCE.glob("tests/cli/golden/*")]
        for line in re.findall(r"(?:^ *|\$ |`|\"|/)rsdump ([^|`\"\n#]*)", "\n".join([*texts, *helps.values()]), re.M):
            words = re.sub(r"'.*?'", "", line).split("   ")[0].split()
            help_ = helps.get(words[0] if words else "", helps[""])
            for option in [word for word in words if re.fullmatch(r"--?[a-zA-Z][a-z-]*", word)]:
                if not option.startswith("--extcap"):
                    self.assertRegex(help_, rf" {option}\b", line)

    def test_links_lead_somewhere(self):
        for page in PAGES:
            for target, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
                path = page.parent / target if target else page
                self.assertTrue(path.exists(), f"{page.name}: {target}")
                if anchor:
                    headings = re.findall(r"^#+ (.*)", path.read_text(), re.MULTILINE)
                    self.assertIn(anchor, [re.sub(r"[^\w -]", "", h).lower().replace(" ", "-") for h in headings])

    def test_the_readme_leads_to_every_page(self):
        for page in PAGES[1:]:
            self.assertIn(f"({page.relative_to(SOURCE)})", PAGES[0].read_text())

    def test_every_finding_and_cause_is_documented(self):
        findings = (SOURCE / "docs" / "findings.md").read_text()
        for code in self.rsdump("commands", "--filter", "finding")[0].split():
            self.assertIn(f"| `{code}` |", findings)
        causes = re.findall(r'= "([a-z-]+)"', (SOURCE / "dissectors" / "causes.c").read_text())
        self.assertIn("out-of-step", causes)
        for cause in causes:
            self.assertIn(f"| `{cause}` |", (SOURCE / "docs" / "troubleshooting.md").read_text())


if __name__ == "__main__":
    unittest.main()
