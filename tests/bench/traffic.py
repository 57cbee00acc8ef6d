"""Synthetic traffic for the benchmark, and its capture file."""
import random
import struct
import sys
from itertools import count, islice
from pathlib import Path
from typing import Iterable, Iterator

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / "samples"))
from invented import Binary  # noqa: E402
from line import RX, TX, Line, pcap_header, pcap_record  # noqa: E402
from makers import KNOWN, Text  # noqa: E402
from protocols import Protocol  # noqa: E402

Message = tuple[float, bool, bytes]  # its time in milliseconds, whether it is the controller's, and its bytes

DRAWN_EXCHANGES = 20_000
UNKNOWN = Binary(random.Random(1))
TEXT = [name for name, protocol in KNOWN.items() if isinstance(protocol, Text)]
BINARY = [name for name in KNOWN if name not in TEXT]


def timed(exchanges: Iterable[tuple[bytes, bytes]], messages: int) -> Iterator[Message]:
    """A request a second, and its reply within 80 ms."""
    def all_of_them() -> Iterator[Message]:
        for second, (request, reply) in enumerate(exchanges):
            yield second * 1000, True, request
            if reply:
                yield second * 1000 + 30 + second * 7 % 50, False, reply
    return islice(all_of_them(), messages)


def conversation(protocol: Protocol, messages: int) -> Iterator[Message]:
    """A healthy one, drawn at random from the gets and sets of a few settings."""
    line = Line(protocol, random.Random(1))
    first = dict(line.state)
    drawn = [line.any() for _ in range(DRAWN_EXCHANGES)] + [line.set(name, value) for name, value in first.items()]
    pairs = [(exchange.request, exchange.reply or b"") for exchange in drawn]
    return timed((pairs[i % len(pairs)] for i in count()), messages)


def unrepeated(messages: int) -> Iterator[Message]:
    """Modbus reads of two registers, in which neither a request nor a reply comes again for 65,000 exchanges."""
    modbus = KNOWN["modbus-rtu"]
    return timed(((modbus.request(list(struct.pack(">BHH", 3, i % 65000, 2)), 1),
                   modbus.reply(list(struct.pack(">BBI", 3, 4, i)), 1)) for i in count()), messages)


def noise(size: int, gap_ms: float, total: int) -> Iterator[Message]:
    rng = random.Random(1)
    return ((i * gap_ms, rng.random() < 2 / 3, rng.randbytes(size)) for i in range(total // size))


def write(path: Path, messages: Iterable[Message]) -> None:
    with path.open("wb") as file:
        file.write(pcap_header())
        file.writelines(pcap_record(ms, TX if is_request else RX, data) for ms, is_request, data in messages)
