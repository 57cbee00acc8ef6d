"""A synthetic serial line: a display's side of a conversation, a UART, and the capture file or log."""
import random
import struct
from dataclasses import dataclass
from typing import Optional

from protocols import Body, Protocol, Why

TX, RX, END, FRAMING_ERROR = 1, 2, 6, 7
START_S = 1767258900  # 2026-01-01 09:15:00 UTC


def pcap_header() -> bytes:
    return struct.pack("<IHHiIII", 0xA1B23C4D, 2, 4, 0, 0, 65535, 250)


def pcap_record(ms: float, event: int, data: bytes = b"") -> bytes:
    seconds, nanoseconds = divmod(START_S * 10**9 + round(ms * 1000) * 1000, 10**9)
    body = struct.pack(">IIBBH", seconds, nanoseconds // 1000, event, 0, 0) + data
    return struct.pack("<IIII", seconds, nanoseconds, len(body), len(body)) + body


class CannotOccur(Exception):
    """The fault, in the form that was drawn, cannot occur in this protocol or be seen in this kind of capture."""


def require(condition: object) -> None:
    if not condition:
        raise CannotOccur


@dataclass
class Exchange:
    body: Body
    request: bytes
    reply: Optional[bytes]


class Line:
    """Records what is said, and keeps the state that a healthy display would report."""

    def __init__(self, protocol: Protocol, rng: random.Random, address: int = 1, pieces: bool = False,
                 short: bool = False) -> None:
        self.protocol, self.rng, self.address, self.pieces = protocol, rng, address, pieces
        self.short = short  # it will be a log of one to three exchanges, without times
        self.baud, self.echoes = protocol.baud, protocol.echoes
        self.needs_protocol = False  # the fault cannot be known without -p
        self.sent_baud: Optional[int] = None  # the controller's rate, where that is the fault
        self.meant: set[bytes] = set()  # the sound frames that the fault spoilt
        self.now = 100.0
        self.pause = 1000.0
        self.events: list[tuple[float, int, bytes]] = []
        self.state = {name: rng.choice(setting.values) for name, setting in protocol.settings.items()}

    def count(self, least: int, most: int, in_log: Optional[int] = None) -> int:
        """How often to do something: `least` to `most` times, but in a log `in_log` times, or one to three."""
        if not self.short:
            return self.rng.randint(least, most)
        return self.rng.choice([1, 1, 2, 2, 3]) if in_log is None else in_log

    def answer(self, request: bytes, reply: Optional[bytes]) -> Optional[bytes]:
        return self.protocol.prompt + request + (reply or b"") if self.echoes else reply

    def exchange(self, body: Body, reply: Optional[bytes]) -> Exchange:
        request = self.protocol.request(body, self.address)
        return Exchange(body, request, self.answer(request, reply))

    def set(self, name: str, value: Optional[int] = None, applied: bool = True) -> Exchange:
        setting = self.protocol.settings[name]
        value = self.rng.choice(setting.values) if value is None else value
        body = setting.set(value)
        if applied:
            self.state[name] = value
        return self.exchange(body, self.protocol.ack(body, self.address))

    def get(self, name: str) -> Exchange:
        """Where the setting cannot be read, it is set to the value that it has."""
        setting = self.protocol.settings[name]
        if not setting.get or not setting.report:
            return self.set(name, self.state[name])
        return self.exchange(setting.get, self.protocol.reply(setting.report(self.state[name]), self.address))

    def any(self, applied: bool = True, gets_only: bool = False, leave_out: str = "") -> Exchange:
        settings = self.protocol.settings
        names = [name for name in settings if name != leave_out]
        name = self.rng.choice([n for n in names if settings[n].get or not gets_only] or names)
        if settings[name].get and (gets_only or name == "power" or self.rng.random() < 0.5):
            return self.get(name)
        return self.set(name, applied=applied)

    def put(self, ms: float, event: int, data: bytes) -> None:
        while data:
            size = self.rng.randint(1, 6) if self.pieces else len(data)
            self.events.append((ms, event, data[:size]))
            data, ms = data[size:], ms + self.rng.uniform(0.3, 1.5)

    def say(self, request: bytes, reply: Optional[bytes] = None, pause: Optional[float] = None) -> None:
        self.put(self.now, TX, request)
        if reply:
            self.put(self.now + self.rng.uniform(30, 90), RX, reply)
        self.now += self.pause if pause is None else pause

    def do(self, exchange: Exchange) -> None:
        self.say(exchange.request, exchange.reply)

    def refuse(self, exchange: Exchange, why: Why) -> None:
        refusal = self.protocol.refusal(exchange.body, self.address, why)
        self.say(exchange.request, self.answer(exchange.request, refusal))

    def chat(self, count: int, leave_out: str = "") -> None:
        for _ in range(count):
            self.do(self.any(leave_out=leave_out))

    def say_garbled(self, received: list[tuple[int, bool]], event: int = TX) -> None:
        if self.short:
            self.put(self.now, event, bytes(byte for byte, _ in received))
        else:
            for i, (byte, error) in enumerate(received):
                ms = self.now + i * 10000 / self.baud
                self.events += [(ms, FRAMING_ERROR, b"")] * error + [(ms, event, bytes([byte]))]
        self.now += self.pause

    def pcap(self) -> bytes:
        settings = b"rsdump 1 baud=%d line=8N1" % self.baud if self.baud else b"rsdump 1"
        records = [(0.0, 0, settings), *sorted(self.events, key=lambda e: e[0]), (self.now + 1000, END, b"")]
        return pcap_header() + b"".join(pcap_record(*record) for record in records)

    def log(self, shows_silence: bool) -> bytes:
        """With `shows_silence`, an empty RX line follows each request that got no answer."""
        events, text = sorted(self.events, key=lambda e: e[0]), ""
        for (_, event, data), following in zip(events, [e[1] for e in events[1:]] + [TX]):
            text += f"{'TX' if event == TX else 'RX'}: {data.hex(' ').upper()}\n"
            if shows_silence and event == following == TX:
                text += "RX:\n"
        return text.encode()


@dataclass
class Uart:
    """A receiver. Real ones differ in where they sample and in what they do after a framing error."""
    sample_at: float = 0.5  # of a bit
    clock: float = 1.0  # its rate, as a share of the nominal one
    restarts: bool = False  # takes a low stop bit for the next start bit
    marks_errors: bool = True
    drops_errors: bool = False
    gap_bits: int = 0  # that the sender leaves after each byte

    def receive(self, data: bytes, sent_baud: int, baud: int, inverted: bool = False) -> list[tuple[int, bool]]:
        stop = [1] * (1 + self.gap_bits)
        bits = [bit ^ inverted for byte in data for bit in [0, *((byte >> i) & 1 for i in range(8)), *stop]]
        bit_time = sent_baud / (baud * self.clock)

        def level(time: float) -> int:
            return bits[int(time)] if 0 <= time < len(bits) else 1 ^ inverted

        received: list[tuple[int, bool]] = []
        time, restart = -1.0, False
        while True:
            edges = (e for e in range(int(time + 1), len(bits) + 1) if level(e - 1) and not level(e))
            start = time - self.sample_at * bit_time if restart else next(edges, None)
            if start is None:
                return received
            samples = [level(start + (i + self.sample_at) * bit_time) for i in range(10)]
            time = start + (self.sample_at + (0 if samples[0] else 9)) * bit_time
            restart = self.restarts and not samples[0] and not samples[9] and any(samples)
            if not samples[0] and (samples[9] or not self.drops_errors):
                received.append((sum(bit << i for i, bit in enumerate(samples[1:9])),
                                 self.marks_errors and not samples[9]))
