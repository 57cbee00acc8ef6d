#!/usr/bin/env python3
"""Times rsdump on large synthetic captures, beside tshark and a bare libpcap loop: files.py BUILD_FOLDER

The folder holds a release build, the unpacked Debian package in package/, and perhaps the first release as
first/rsdump. It leaves the Modbus capture in BUILD_FOLDER/bench/modbus.pcap.
"""
import statistics
import subprocess
import sys
import time
from pathlib import Path
from typing import NamedTuple, Sequence, Union

import traffic
import usb
from traffic import KNOWN

FRAMES = 1_000_000
RANDOM_BYTES = 4_000_000
ROUNDS = 5
START_UP_ROUNDS = 200
TSHARK = ["tshark", "-d", "rtacser.data,mbrtu", "-o", "mbrtu.crc_verification:TRUE", "-r"]

Command = Sequence[Union[str, Path]]


class Result(NamedTuple):
    seconds: float
    mib: float


class Bench:
    def __init__(self, build: Path) -> None:
        self.release, self.package = build / "cli/rsdump", build / "package/usr/bin/rsdump"
        self.first, self.floor = build / "first/rsdump", build / "tests/bench/floor"
        self.work = build / "bench"
        self.work.mkdir(exist_ok=True)
        self.capture = self.work / "other.pcap"

    def measure(self, commands: Sequence[Command], rounds: int = ROUNDS) -> list[Result]:
        """The best time and the most memory of some rounds. The commands take turns, to meet the same machine."""
        memory = self.work / "memory"
        results: list[list[Result]] = [[] for _ in commands]
        for _ in range(rounds):
            for command, runs in zip(commands, results):
                seconds = run(["time", "-q", "-f", "%M", "-o", memory, *command])
                runs.append(Result(seconds, int(memory.read_text()) / 1024))
        return [Result(min(r.seconds for r in runs), max(r.mib for r in runs)) for runs in results]


def run(command: Command) -> float:
    """Returns the seconds that it took."""
    start = time.perf_counter()
    done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE)
    seconds = time.perf_counter() - start
    if done.returncode not in (0, 1):
        sys.exit(f"{' '.join(map(str, command))}: {done.stderr.decode()}")
    return seconds


def row(*cells: Union[str, float]) -> None:
    print("|", " | ".join(cell if isinstance(cell, str) else f"{cell:.1f}" for cell in cells), "|", flush=True)


def heading(*cells: str) -> None:
    print()
    row(*cells)
    print("|---" * len(cells) + "|")


def beside_tshark(bench: Bench, title: str, capture: Path, jobs: Sequence[str]) -> None:
    commands = [[program, *job.split(), capture] for job in jobs for program in (bench.release, bench.package)]
    floor, tshark, *ours = bench.measure([[bench.floor, capture], [*TSHARK, capture], *commands])
    heading(title, "Seconds", "Times the floor", "Times as fast as tshark", "The same, Debian package", "Peak MiB")
    for name, release, package in [("`pcap_next_ex` alone", floor, None), ("tshark", tshark, None),
                                   *zip((f"`{f'rsdump {job}'.strip()}`" for job in jobs), ours[::2], ours[1::2])]:
        row(name, f"{release.seconds:.2f}", release.seconds / floor.seconds, tshark.seconds / release.seconds,
            tshark.seconds / package.seconds if package else "", release.mib)


def by_protocol(bench: Bench) -> None:
    """One message of the controller may get several frames back, such as a prompt, an echo and the answer."""
    ns = {}
    for name, protocol in KNOWN.items():
        traffic.write(bench.capture, traffic.conversation(protocol, FRAMES // 2))
        counted = subprocess.run([bench.release, "-q", bench.capture], capture_output=True, text=True).stderr.split()
        frames = int(counted[1]) + int(counted[3])
        runs = bench.measure([[bench.release, bench.capture], [bench.release, "diagnose", bench.capture]], 3)
        ns[name] = [result.seconds * 1e9 / frames for result in runs]
    heading("Time for a frame, with the median of the binary protocols as 1", "Median", "Slowest")
    for column, job in enumerate(["Listing", "`diagnose`"]):
        unit = statistics.median(ns[name][column] for name in traffic.BINARY)
        for kind, names in ("binary", traffic.BINARY), ("text", traffic.TEXT):
            ratio, slowest = max((ns[name][column] / unit, name) for name in names)
            row(f"{job}, {len(names)} {kind} protocols",
                f"{statistics.median(ns[name][column] for name in names) / unit:.2f}", f"{ratio:.2f} (`{slowest}`)")


def by_size(bench: Bench) -> None:
    heading("Ten times the frames", "Frames", "Times the time", "Peak MiB, before and after")
    for title, write, protocol, frames, jobs in [
            ("Modbus", traffic.write, KNOWN["modbus"], FRAMES, ["", "diagnose", "verify", "-T json"]),
            ("Modbus in a USB capture", usb.write, KNOWN["modbus"], FRAMES // 10, ["", "diagnose"]),
            ("An unknown protocol", traffic.write, traffic.UNKNOWN, FRAMES // 10, ["", "diagnose", "learn"])]:
        sizes = []
        for size in frames, 10 * frames:
            write(bench.capture, traffic.conversation(protocol, size))
            sizes.append(bench.measure([[bench.release, *job.split(), bench.capture] for job in jobs], 3))
        for job, small, large in zip(jobs, *sizes):
            row(f"{title}, {f'`{job}`' if job else 'listing'}", f"{frames:,} to {10 * frames:,}",
                large.seconds / small.seconds, f"{small.mib:.1f}, {large.mib:.1f}")


def beside_first_release(bench: Bench) -> None:
    if not bench.first.exists():
        print("\nThere is no first release to compare with: this copy of the source has no history.")
        return
    programs = bench.first, bench.release, bench.package
    heading("Beside the first release", "Milliseconds", "Times its time", "The same, Debian package", "Peak MiB")
    # time(1) would add as much again to so short a run.
    decodes = [[program, "decode", "04 01 19 1C"] for program in programs]
    first, release, package = map(min, zip(*([run(decode) for decode in decodes] for _ in range(START_UP_ROUNDS))))
    row("`decode` of one frame", release * 1000, f"{release / first:.2f}", f"{package / first:.2f}",
        bench.measure(decodes, 1)[1].mib)
    for name, size, gap_ms in ("a steady stream", 256, 1), ("bursts of 16", 16, 200):
        traffic.write(bench.capture, traffic.noise(size, gap_ms, RANDOM_BYTES))
        for job in "", "diagnose":
            old, new, packaged = bench.measure([[program, *job.split(), bench.capture] for program in programs], 2)
            row(f"{RANDOM_BYTES // 10**6} MB of random bytes in {name}, {f'`{job}`' if job else 'listing'}",
                f"{new.seconds * 1000:.0f}", f"{new.seconds / old.seconds:.2f}",
                f"{packaged.seconds / old.seconds:.2f}", new.mib)


def main(build: Path) -> None:
    bench = Bench(build)
    modbus = bench.work / "modbus.pcap"
    traffic.write(modbus, traffic.conversation(KNOWN["modbus"], FRAMES))
    beside_tshark(bench, "A million Modbus frames", modbus, ["", "diagnose", "verify", "stats", "-T json"])
    traffic.write(bench.capture, traffic.unrepeated(FRAMES))
    beside_tshark(bench, "A million that do not repeat", bench.capture, ["", "diagnose", "-T json"])
    by_protocol(bench)
    by_size(bench)
    beside_first_release(bench)
    bench.capture.unlink()


if __name__ == "__main__":
    main(Path(sys.argv[1]))
