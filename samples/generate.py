#!/usr/bin/env python3
"""Writes the synthetic sample captures, their README and the viewer's index: generate.py [FOLDER]"""
import random
import sys
from pathlib import Path
from typing import Callable

import faults
from line import Line, Uart
from protocols import PROTOCOLS

HEADING = """# Samples

Small synthetic captures to open first: `rsdump FILE`, `rsdump diagnose FILE` or `rsview FILE`.
`generate.py` makes them, and this page, from the specifications. None was taken from hardware.

| File | What it shows |
|---|---|
"""


def talk(line: Line, change: Callable[[bytes], bytes] = lambda frame: frame) -> None:
    """A short everyday conversation, of which the display answers what `change` leaves alone."""
    for exchange in [line.get("power"), line.set("volume", 77), line.get("volume"),
                     line.set("input", line.protocol.settings["input"].values[0]), line.set("volume", 30),
                     line.get("volume")]:
        request = change(exchange.request)
        line.say(request, exchange.reply if request == exchange.request else None)


def sicp_tour(line: Line) -> None:
    sicp = line.protocol
    talk(line)
    for request, reply in [([0x2F], [0x2F, 28]), ([0x22, 1, 0, 2, 8], [0, 6]), ([0x15], [0x15, *b"AB1C2345678901"]),
                           ([0x0F, 2], [0x0F, 0x10, 0xE1])]:
        line.say(sicp.request(request, 1), sicp.reply(reply, 1))


def modbus_polling(line: Line) -> None:
    modbus = line.protocol
    for cycle in range(2):
        line.now = 100.0 + 300000 * cycle
        for request, reply in [([3, 0, 1, 0, 4], [3, 8, 0, 1, 0, 30, 0, 0, 0, 4]), ([3, 0, 0x0F, 0, 1], [3, 2, 0, 41]),
                               ([3, 0, 0x40, 0, 2], [3, 4, 1, 3, 7, 0xE1]), ([6, 0, 0x0C, 3, 0], [6, 0, 0x0C, 3, 0])]:
            line.say(modbus.request(request, 1), modbus.reply(reply, 1))


def modbus_hasty(line: Line) -> None:
    for pause in [700, 200, 300, 1000]:
        for exchange in [line.get("power") if pause == 700 else line.get("input"), line.set("brightness", 60)]:
            line.say(exchange.request, exchange.reply, pause)


def misprint(line: Line) -> None:
    line.do(line.get("power"))
    line.say(bytes.fromhex("0401511A"))
    line.say(bytes.fromhex("050150001A"), line.protocol.refusal([], 1))
    line.do(line.get("volume"))


def garbled(line: Line) -> None:
    for _ in range(8):
        line.say_garbled(Uart().receive(line.any().request, 19200, line.baud))


def old_dialect(line: Line) -> None:
    old = Line(PROTOCOLS["sicp"], line.rng)
    for _ in range(2):
        line.do(line.get("power"))
        line.say(old.set("volume", 40).request)
        line.say(old.get("volume").request)


def unanswered(line: Line) -> None:
    for exchange in [line.get("power"), line.set("power"), line.set("power"), line.get("volume")]:
        line.say(exchange.request)


def add_up(line: Line) -> None:
    talk(line, lambda frame: frame[:-1] + bytes([sum(frame[:-1]) & 255]))


def samsung_tour(line: Line) -> None:
    def frame(*body: int) -> bytes:
        return bytes([0xAA, *body, sum(body) & 255])

    for code, sent, answered in [(0x11, [], [1]), (0x14, [0x21], [0x21]), (0x12, [30], [30]),
                                 (0x00, [], [1, 30, 0, 0x21, 1, 0, 0])]:
        line.say(frame(code, 1, len(sent), *sent), frame(0xFF, 1, len(answered) + 2, 0x41, code, *answered))


def lg_tour(line: Line) -> None:
    for request, reply in [("ka 01 ff", "a 01 OK01"), ("xb 01 90", "b 01 OK90"), ("kf 01 1e", "f 01 OK1e"),
                           ("kf 01 ff", "f 01 OK1e")]:
        line.say(f"{request}\r".encode(), f"{reply}x".encode())


SAMPLES: list[tuple[str, str, Callable[[Line], object], str]] = [
    ("sicp", "healthy", sicp_tour, "A Philips display that answers everything: power, volume, a video wall"),
    ("sicp-group", "healthy", talk, "The later SICP dialect, with a group byte"),
    ("sicp-a6", "healthy", talk, "SICP behind an A6 header"),
    ("modbus", "healthy", modbus_polling, "Two polling cycles of a Modbus monitor, with T1 to T4 kept"),
    ("aabbcc", "healthy", talk, "An interactive panel, which answers queries alone"),
    ("uart47", "healthy", talk, "A board that acknowledges every packet"),
    ("samsung-mdc", "healthy", samsung_tour, "A Samsung signage display: power, input, volume and status"),
    ("lg", "healthy", lg_tour, "An LG television, whose protocol is text"),
    ("sicp", "hex-as-text", lambda line: talk(line, lambda frame: frame.hex(" ").upper().encode()),
     "The controller sends hex digits as characters"),
    ("sicp", "wrong-checksum", add_up, "The controller adds the bytes up where it should XOR them"),
    ("sicp", "manual-misprint", misprint, "Two commands copied from wrong examples in the vendor's manual"),
    ("sicp", "wrong-baud", garbled, "The controller sends at 19200 baud, and the tap listens at 9600"),
    ("sicp", "wrong-address", faults.wrong_address, "One address answers and another is silent"),
    ("sicp", "standby", faults.standby, "Commands fail after power off"),
    ("sicp", "silent-display", unanswered, "Correct commands, and not one byte back"),
    ("sicp", "line-noise", faults.line_noise, "A long conversation with scattered damage"),
    ("sicp-group", "wrong-protocol", old_dialect, "A newer display ignores the commands in the old dialect"),
    ("modbus", "hasty", modbus_hasty, "A controller that works, but breaks the timing rules"),
    ("modbus", "swapped-lines", faults.swapped_lines, "The tap's two leads are the wrong way round"),
    ("aabbcc", "text-encoding", lambda line: talk(line, lambda frame: frame.decode("latin-1").encode()),
     "The controller sends its bytes as UTF-8"),
    ("uart47", "line-ending", lambda line: talk(line, lambda frame: frame + b"\r\n"), "CR and LF follow each frame"),
]


def main(folder: Path) -> None:
    rows, index = [], ["[samples]\n"]
    for protocol, title, play, description in SAMPLES:
        name = f"{protocol}-{title}.pcap"
        # The makers' tours write their own frames, and take only the line's 9600 baud from this.
        line = Line(PROTOCOLS.get(protocol, PROTOCOLS["sicp"]), random.Random(name))
        play(line)
        (folder / name).write_bytes(line.pcap())
        rows.append(f"| `{name}` | {description} |\n")
        index.append(f"{name}={description.replace('`', '')}\n")
    (folder / "index.ini").write_text("".join(index))
    (folder / "README.md").write_text(HEADING + "".join(rows))


if __name__ == "__main__":
    main(Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent)
