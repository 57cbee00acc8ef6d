"""Plays every fault in every protocol where it can occur, and measures how often diagnose names it first.

ROUNDS sets how many captures are made of each pair; SEED starts another series. ONLY=CAUSE plays one cause, or
"healthy" or "two-faults", with the same captures as in the whole series. KEEP=FOLDER saves the captures that missed.
"""
import json
import os
import subprocess
import sys
import unittest
from collections import Counter, defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from harness import PATIENCE, RSDUMP, SAMPLES

sys.path.insert(0, str(SAMPLES))
from trials import FAULTS, Trial, trials  # noqa: E402

ROUNDS = int(os.environ.get("ROUNDS", 3))
SEED = os.environ.get("SEED", "0")
ONLY = os.environ.get("ONLY", "")
KEEP = os.environ.get("KEEP")

KINDS = ["pcap with -p", "pcap without -p", "short log with -p", "short log without -p", "unknown protocol"]
VERDICTS = ["right", "no answer", "wrong"]


def rsdump(trial: Trial, *command: str) -> list[dict]:
    done = subprocess.run([RSDUMP, *command, "-", "-T", "json", *trial.options], input=trial.capture,
                          capture_output=True, timeout=PATIENCE)
    assert done.returncode in (0, 1), (trial.name, done.returncode, done.stderr)
    return [json.loads(line) for line in done.stdout.splitlines()]


def examine(trial: Trial) -> tuple[list[dict], list[str]]:
    """The causes that diagnose gives, and the errors in the listing of a healthy line of an unknown protocol."""
    records = [] if trial.causes or trial.line.protocol.known else rsdump(trial)
    errors = {finding["code"] for record in records for finding in record["findings"] if finding["severity"] == "error"}
    return rsdump(trial, "diagnose")[0]["causes"], sorted(errors)


def kind(trial: Trial) -> str:
    if not trial.line.protocol.known:
        return "unknown protocol"
    return f"{'short log' if trial.line.short else 'pcap'} {'with' if '-p' in trial.options else 'without'} -p"


def verdict(trial: Trial, causes: list[dict]) -> str:
    """A cause that names a wrong rate is wrong."""
    if not causes or causes[0]["code"] == "unexplained":
        return "no answer"
    right = causes[0]["code"] in trial.causes and causes[0].get("baud") in (None, trial.line.sent_baud)
    return "right" if right else "wrong"


def report_miss(trial: Trial, causes: list[dict], remarks: list[str]) -> None:
    found = [f"{cause['code']} {cause.get('baud') or ''}".strip() + f" ({cause['confidence']})" for cause in causes]
    played = f"{' + '.join(trial.causes) or 'healthy'} {trial.line.sent_baud or ''}".strip()
    print(f"SEED={SEED} {' '.join([trial.name, *trial.options])}: {played} got",
          "; ".join([", ".join(found) or "no cause", *remarks]))
    if KEEP:
        Path(KEEP).mkdir(parents=True, exist_ok=True)
        (Path(KEEP) / trial.name).write_bytes(trial.capture)


def share(part: int, whole: int) -> str:
    return f"{part} of {whole} ({part / max(whole, 1):.1%})"


class Accuracy(unittest.TestCase):
    @classmethod
    def setUpClass(cls) -> None:
        cls.faulty, cls.healthy, cls.confidence = defaultdict(Counter), defaultdict(Counter), defaultdict(Counter)
        cls.meant = Counter()
        cls.trials = list(trials(SEED, ROUNDS, ONLY))
        with ThreadPoolExecutor(2) as pool:
            for trial, (causes, errors) in zip(cls.trials, pool.map(examine, cls.trials)):
                cls.score(trial, causes, errors)
        cls.print_table()

    @classmethod
    def score(cls, trial: Trial, causes: list[dict], errors: list[str]) -> None:
        result, remarks = verdict(trial, causes), [f"listing has {error}" for error in errors]
        if trial.causes:
            cls.faulty[kind(trial)][result] += 1
            cls.faulty["all"][result] += 1
        else:
            for row in kind(trial), "all":
                cls.healthy[row].update(played=1, cause=bool(causes), error=bool(errors))
        if result != "no answer":
            cls.confidence[causes[0]["confidence"]][result] += 1
        # `meant` is judged where the fault spoilt known bytes.
        meant = causes[0].get("meant") if causes and trial.line.meant else None
        if meant:
            wrong = bytes.fromhex(meant) not in trial.line.meant
            cls.meant.update(given=1, wrong=wrong)
            remarks += [f"meant {meant} is wrong"] * wrong
        if remarks or (result != "right" if trial.causes else causes):
            report_miss(trial, causes, remarks)

    @classmethod
    def print_table(cls) -> None:
        print(f"\n{'':22} faulty  right first    no answer        wrong   healthy  got a cause")
        for row in [*KINDS, "all"]:
            faulty, healthy = cls.faulty[row], cls.healthy[row]
            shares = "".join(f"{faulty[result] / max(faulty.total(), 1):13.1%}" for result in VERDICTS)
            print(f"{row:22}{faulty.total():7}{shares}{healthy['played']:10}{healthy['cause']:13}")
        print('"No answer" is no cause, or unexplained. A cause on a healthy line counts as wrong below.')
        for confidence, results in sorted(cls.confidence.items()):
            print(f"{confidence} was right: {share(results['right'], results.total())}")
        print(f"meant was wrong: {share(cls.meant['wrong'], cls.meant['given'])}")
        unknown = cls.healthy["unknown protocol"]
        print(f"healthy unknown protocols with an error in the listing: {share(unknown['error'], unknown['played'])}",
              flush=True)

    def assert_right(self, results: Counter, percent: int) -> None:
        self.assertGreaterEqual(100 * results["right"], percent * results.total(), dict(results))

    def test_every_cause_is_played(self) -> None:
        self.assertTrue(self.trials)
        if not ONLY:
            self.assertEqual({cause for trial in self.trials for cause in trial.causes}, set(FAULTS))

    def test_certain_is_right_99_times_in_100(self) -> None:
        self.assert_right(self.confidence["certain"], 99)

    def test_likely_is_right_9_times_in_10(self) -> None:
        self.assert_right(self.confidence["likely"], 90)

    def test_the_right_cause_comes_first_9_times_in_10(self) -> None:
        self.assert_right(self.faulty["all"], 90)

    def test_a_healthy_line_of_a_known_protocol_gets_no_cause(self) -> None:
        self.assertEqual(self.healthy["all"]["cause"], self.healthy["unknown protocol"]["cause"])

    def test_one_of_an_unknown_protocol_seldom_gets_a_cause_or_an_error(self) -> None:
        """Now and then the first bytes of a made-up protocol are, bit for bit, a faulty frame of a known one."""
        unknown = self.healthy["unknown protocol"]
        self.assertLessEqual(100 * unknown["cause"], 2 * unknown["played"])
        self.assertLessEqual(100 * unknown["error"], 4 * unknown["played"])


if __name__ == "__main__":
    unittest.main()
