"""Protocols made up at random, which rsdump cannot know."""
import binascii
import random
from typing import Callable, Optional

from makers import Text, number
from protocols import Body, Protocol, Setting, Why, crc16, xor

RANGES = [range(2), range(2), range(6), range(101), range(101), range(256)]
CHECKSUMS: list[Callable[[bytes], bytes]] = [
    lambda data: b"", lambda data: bytes([xor(data)]), lambda data: bytes([sum(data) & 255]),
    lambda data: bytes([-sum(data) & 255]), lambda data: bytes([~sum(data) & 255]),
    lambda data: sum(data).to_bytes(2, "big"), lambda data: binascii.crc_hqx(data, 0).to_bytes(2, "big"), crc16]
WORDS = [b"POWER", b"INPUT", b"VOLUME", b"AUDIO", b"BRIGHT", b"ZOOM", b"PRESET", b"GAIN", b"ROUTE", b"FAN", b"CH"]


class Binary(Protocol):
    """Marker, address, length, body, zeros, checksum and end marker, of which only the body is always there."""
    name, known, broadcast = "unknown-binary", False, None

    def __init__(self, rng: random.Random) -> None:
        self.baud = rng.choice([9600, 9600, 19200, 115200])
        self.marker = rng.choice([b"", b"\x02", b"\x55\xAA", b"\x7E", b"\xA5", rng.randbytes(1), rng.randbytes(2)])
        self.reply_marker = rng.choice([self.marker, rng.randbytes(len(self.marker))])
        self.has_address = rng.random() < 0.5
        self.length_adds = rng.choice([None, None, 0, 0, 1, 4])  # to the body's own length
        self.padded_size = rng.choice([0, 0, 0, 5, 10])
        self.rule, self.summed_from = rng.choice(CHECKSUMS), rng.choice([0, len(self.marker)])
        self.end = rng.choice([b"", b"", b"", b"\x03", b"\r", b"\xFF", b"\r\n"])
        self.terminator = self.end if self.end.startswith(b"\r") else b""
        self.checksum_size = len(self.rule(b""))
        self.checksum_at = -self.checksum_size - len(self.end)
        self.acknowledges = rng.choice(["with a frame", "with a copy", "with a byte", "never"])
        get, put, report = rng.sample([0, 1, 2, 3, 0x10, 0x52, 0x57, 0x80, 0x81, 0xC0], 3)
        wide = bytes(rng.choice([0, 0, 1, 3]))

        def setting(code: int) -> Setting:
            return Setting(rng.choice(RANGES), lambda v: [put, code, *wide, v], [get, code],
                           lambda v: [report, code, *wide, v])

        self.settings = {str(code): setting(code) for code in rng.sample(range(rng.choice([16, 256])), 6)}

    def frame(self, marker: bytes, body: Body, address: int) -> bytes:
        data = bytes(body).ljust(self.padded_size, b"\0")
        length = [] if self.length_adds is None else [len(data) + self.length_adds]
        frame = marker + bytes([address] * self.has_address + length) + data
        return frame + self.rule(frame[self.summed_from:]) + self.end

    def request(self, body: Body, address: int) -> bytes:
        return self.frame(self.marker, body, address)

    def reply(self, body: Body, address: int) -> bytes:
        return self.frame(self.reply_marker, body, address)

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return {"with a frame": self.reply([*body[:2], 0], address), "with a copy": self.reply(body, address),
                "with a byte": b"\x06", "never": None}[self.acknowledges]

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        return b"\x15" if self.acknowledges == "with a byte" else None


class Words(Text):
    """Commands such as "#VOLUME=30", "get zoom" or "01 GAI?"."""
    name, known = "unknown-text", False

    def __init__(self, rng: random.Random) -> None:
        self.baud = rng.choice([9600, 9600, 19200, 115200])
        self.terminator = rng.choice([b"\r", b"\r", b"\r\n", b"\n", b""])
        end = self.terminator or rng.choice([b";", b"!", b"\x03"])
        start = b"\x02" if end == b"\x03" else rng.choice([b"", b"", b"#", b"@", b"!", b"$", b"AT+", b"01 "])
        self.requests = start + b"%s" + end
        self.replies = rng.choice([b"", start]) + b"%s" + rng.choice([end, end, b"\r\n", b"\r\n>"])
        self.echoes = rng.random() < 0.25
        self.done, self.refused = rng.choice([(b"OK", b"ERROR"), (b"ACK", b"NAK"), (b"ok", b"?"), (b"", b"E01")])
        put, get, report = rng.choice([(b"N V", b"N?", b"N V"), (b"N=V", b"N=?", b"N=V"), (b"NV", b"N?", b"V"),
                                       (b"SET N V", b"GET N", b"N: V"), (b"N(V)", b"N()", b"N,V")])
        digits, letters, lower = rng.choice([b"%d", b"%03d", b"%02X"]), rng.choice([3, 9]), rng.random() < 0.3

        def fill(template: bytes, name: bytes) -> bytes:
            text = template.replace(b"V", b"\0").replace(b"N", name[:letters])
            return (text.lower() if lower else text).replace(b"\0", digits)

        self.settings = {name.decode(): number(rng.choice(RANGES), fill(put, name), fill(get, name), fill(report, name))
                         for name in rng.sample(WORDS, 6)}

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return super().ack(body, address) if self.done else None


class HexDigits(Text):
    """A binary protocol whose frames are rightly sent as hex digits, as Modbus ASCII's are."""
    name, known = "unknown-hex", False

    def __init__(self, rng: random.Random) -> None:
        self.inner = Binary(rng)
        self.inner.end, self.settings = b"", self.inner.settings
        self.terminator = rng.choice([b"\r", b"\r\n"])
        self.requests = self.replies = rng.choice([b"", b":", b":", b"#", b"\x02"]) + b"%s" + self.terminator

    def spell(self, frame: bytes) -> bytes:
        return self.requests % frame.hex().upper().encode()

    def request(self, body: Body, address: int) -> bytes:
        return self.spell(self.inner.request(body, address))

    def reply(self, body: Body, address: int) -> bytes:
        return self.spell(self.inner.reply(body, address))

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        ack = self.inner.ack(body, address)
        return ack and self.spell(ack)

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        return None


INVENTED: dict[str, Callable[[random.Random], Protocol]] = {kind.name: kind for kind in (Binary, Words, HexDigits)}
