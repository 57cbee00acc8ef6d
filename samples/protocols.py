"""What a model of a protocol is, and the six that have a vendor's document. None uses rsdump's own encoder."""
from dataclasses import dataclass
from enum import Enum
from functools import reduce
from typing import Callable, Optional, Sequence

Body = Sequence[int]  # a frame without its envelope
Why = Enum("Why", "NOT_NOW VALUE UNSUPPORTED MALFORMED")  # a display refuses


def xor(data: bytes) -> int:
    return reduce(lambda a, b: a ^ b, data, 0)


def crc16(data: bytes, crc: int = 0xFFFF) -> bytes:
    for byte in data:
        crc ^= byte
        for _ in range(8):
            crc = (crc >> 1) ^ 0xA001 if crc & 1 else crc >> 1
    return crc.to_bytes(2, "little")


@dataclass
class Setting:
    """Something that can be set, and perhaps read."""
    values: Sequence[int]
    set: Callable[[int], Body]
    get: Optional[Body] = None
    report: Optional[Callable[[int], Body]] = None


class Protocol:
    name: str
    known = True  # to rsdump
    baud = 9600  # 0 where it runs over TCP alone
    any_baud = False  # the device may be set to any rate
    has_address = True
    broadcast: Optional[int] = 0  # the address that all obey and none answers
    on, off = 1, 0
    checksum_at = -1  # from the end
    checksum_size = 1
    size_at: Optional[int] = None
    is_text = False
    terminator = b""  # the line end of a request
    tolerated: Sequence[bytes] = ()  # line ends that may stand in its place
    typos: Sequence[tuple[bytes, bytes]] = ()  # a pattern in a request, and what people type for it
    needs_capitals = False
    echoes = False
    prompt = b""  # comes before the echo
    settings: dict[str, Setting]
    dial = "volume"  # the setting that faults about one setting use
    bad_values: Sequence[int] = range(101, 256)  # of the dial

    def checksum(self, data: bytes) -> bytes:
        """Of all the bytes that come before it."""
        return bytes([xor(data)])

    def seal(self, *data: int) -> bytes:
        return bytes(data) + self.checksum(bytes(data))

    def request(self, body: Body, address: int) -> bytes:
        raise NotImplementedError

    def reply(self, body: Body, address: int) -> bytes:
        return self.request(body, address)

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        """The answer to a set that went well; None where the protocol has none. Likewise refusal()."""
        return None

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        return None

    def miscount(self, frame: bytes, error: int) -> bytes:
        """The request with its size field off by `error`, and a checksum that fits; unchanged if it has none."""
        at = self.size_at
        if at is None or frame[at] + error < 0:
            return frame
        return self.seal(*frame[:at], frame[at] + error, *frame[at + 1:len(frame) - self.checksum_size])


def sicp_setting(get: int, put: int, values: Sequence[int], count: int = 1) -> Setting:
    return Setting(values, lambda v: [put] + [v] * count, [get], lambda v: [get] + [v] * count)


class Sicp(Protocol):
    name, on, off, size_at = "sicp", 2, 1, 0
    common = {"power": sicp_setting(0x19, 0x18, [2]), "volume": sicp_setting(0x45, 0x44, range(101)),
              "audio": sicp_setting(0x43, 0x42, range(101), 2), "smart-power": sicp_setting(0xDE, 0xDD, range(4)),
              "picture-format": sicp_setting(0x3B, 0x3A, range(6)), "cold-start": sicp_setting(0xA4, 0xA3, range(3)),
              "color": sicp_setting(0x37, 0x36, range(256), 6)}
    inputs = {0x0A: [9, 0], 0x09: [5, 1], 0x0B: [9, 1], 0x08: [5, 0]}
    settings = dict(common, input=Setting(list(inputs), lambda v: [0xAC, *Sicp.inputs[v], 1, 0], [0xAD],
                                          lambda v: [0xAD, 0xFD, v]))

    def request(self, body: Body, address: int) -> bytes:
        return self.seal(len(body) + 3, address, *body)

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return self.reply([0, 0x06], address)

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        return self.reply([0, 0x15 if why is Why.MALFORMED else 0x18], address)


class SicpGroup(Sicp):
    name = "sicp-group"
    settings = dict(Sicp.common, mute=sicp_setting(0x46, 0x47, range(2)),
                    input=Setting([0x0D, 0x06, 0x0E, 0x10], lambda v: [0xAC, v, 9, 1, 0], [0xAD],
                                  lambda v: [0xAD, v, 0, 1, 0]))

    def request(self, body: Body, address: int) -> bytes:
        return super().request([0, *body], address)

    def reply(self, body: Body, address: int) -> bytes:
        return super().request([1, *body], address)


class SicpA6(Sicp):
    name, size_at, settings = "sicp-a6", 5, SicpGroup.settings

    def request(self, body: Body, address: int) -> bytes:
        return self.seal(0xA6, address, 0, 0, 0, len(body) + 2, 1, *body)

    def reply(self, body: Body, address: int) -> bytes:
        return self.seal(0x21, address, 0, 0, len(body) + 2, 1, *body)

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return self.reply([0, 0], address)

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        return self.reply([0, 3], address)


def register(number: int, values: Sequence[int]) -> Setting:
    return Setting(values, lambda v: [6, 0, number, v >> 8, v & 255], [3, 0, number, 0, 1],
                   lambda v: [3, 2, v >> 8, v & 255])


class Modbus(Protocol):
    name, baud, checksum_at, checksum_size = "modbus", 4800, -2, 2
    settings = {"power": register(1, [1]), "volume": register(2, range(101)), "mute": register(3, range(2)),
                "input": register(4, [0, 2, 4, 11]), "brightness": register(6, range(101)),
                "gain": register(0x1C, range(256)), "lux": register(0x31, range(20001))}
    exceptions = {Why.NOT_NOW: 4, Why.VALUE: 3, Why.UNSUPPORTED: 4}

    def checksum(self, data: bytes) -> bytes:
        return crc16(data)

    def request(self, body: Body, address: int) -> bytes:
        return self.seal(address, *body)

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return self.reply(body[:5], address)

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        return self.reply([body[0] | 0x80, self.exceptions[why]], address) if why in self.exceptions else None

    def miscount(self, frame: bytes, error: int) -> bytes:
        if self.size_at is None and frame[1] == 0x10:
            return self.seal(*frame[:6], frame[6] + error, *frame[7:-2])
        return super().miscount(frame, error)


class Aabbcc(Protocol):
    name, has_address, on, off, checksum_at = "aabbcc", False, 0, 1, -4
    settings = {"power": Setting([0], lambda v: [1, v, 0], [1, 2, 0], lambda v: [0x80, v, 0]),
                "volume": Setting(range(101), lambda v: [3, 0, v], [3, 2, 0], lambda v: [0x82, 0, v]),
                "mute": Setting(range(2), lambda v: [3, 1, v], [3, 3, 0], lambda v: [0x82, 1, v]),
                "input": Setting([6, 7, 5, 8, 10], lambda v: [2, v, 0], [2, 0, 0], lambda v: [0x81, v, 0]),
                "aspect": Setting([0, 1, 7], lambda v: [8, v, 0])}

    def request(self, body: Body, address: int) -> bytes:
        return bytes([0xAA, 0xBB, 0xCC, *body, sum(body) & 255, 0xDD, 0xEE, 0xFF])


def level(code: int, item: int) -> Setting:
    return Setting(range(101), lambda v: [code, v], [0x14, item], lambda v: [0x14, v])


class Uart47(Protocol):
    name, baud, has_address, on, off, size_at = "uart47", 38400, False, 9, 8, 4
    settings = {"power": Setting([9], lambda v: [v], [0x14, 1], lambda v: [0x14, v - 8]), "volume": level(4, 2),
                "backlight": level(2, 3), "brightness": level(0x0F, 7), "input": Setting([3, 4], lambda v: [0x0D, v]),
                "mute": Setting(range(2), lambda v: [0x0E, v])}

    def request(self, body: Body, address: int) -> bytes:
        return self.seal(0x47, 0, body[0], 0, len(body) + 5, *body[1:])

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return self.reply([0x14, 1], address)


PROTOCOLS = {p.name: p for p in (Sicp(), SicpGroup(), SicpA6(), Modbus(), Aabbcc(), Uart47())}
