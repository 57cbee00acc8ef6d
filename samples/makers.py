"""Models of the other protocols that rsdump ships, a few settings each, from the makers' published facts."""
import struct
from dataclasses import replace
from typing import Optional, Sequence

from protocols import PROTOCOLS, Body, Modbus, Protocol, Setting, Why, register, xor

LEVELS = range(101)


def number(values: Sequence[int], put: bytes, get: bytes = b"", report: bytes = b"%d") -> Setting:
    return Setting(values, lambda v: put % v, get, lambda v: report % v)


def word(words: bytes, put: bytes, get: bytes, report: bytes, reported: bytes = b"") -> Setting:
    """A value is an index into `words`, and into `reported` where a report has other words."""
    return Setting(range(len(words.split())), lambda v: put % words.split()[v], get,
                   lambda v: report % (reported or words).split()[v])


def stays_on(power: Setting) -> Setting:
    return replace(power, values=[1])


class ModbusRtu(Modbus):
    name, baud, any_baud, dial = "modbus-rtu", 9600, True, "setpoint"
    exceptions = {Why.NOT_NOW: 6, Why.VALUE: 3, Why.UNSUPPORTED: 1}
    settings = {"setpoint": Setting(LEVELS, lambda v: [0x10, 0x10, 4, 0, 1, 2, 0, v], [3, 0x10, 4, 0, 1],
                                    lambda v: [3, 2, 0, v]),
                "mode": register(0, range(4)), "speed": register(0x6E, range(3000)), "limit": register(0x9A, LEVELS),
                "relay": Setting(range(2), lambda v: [5, 0, 8, 255 * v, 0], [1, 0, 8, 0, 1], lambda v: [1, 1, v]),
                "meter": Setting(range(256), lambda v: [6, 1, 0x2C, 0, v], [4, 0, 0x58, 0, 2],
                                 lambda v: [4, 4, 0x43, 0x66, v, 0])}


class ModbusTcp(ModbusRtu):
    name, baud, broadcast, checksum_size, size_at = "modbus-tcp", 0, None, 0, 5

    def checksum(self, data: bytes) -> bytes:
        return b""

    def request(self, body: Body, address: int) -> bytes:
        """The transaction number is fixed, as in many simple clients."""
        return struct.pack(">HHHB", 1, 0, len(body) + 1, address) + bytes(body)


def mdc(code: int, values: Sequence[int]) -> Setting:
    return Setting(values, lambda v: [code, v], [code], lambda v: [code, v])


class SamsungMdc(Protocol):
    name, broadcast, size_at = "samsung-mdc", 0xFE, 3
    settings = {"power": mdc(0x11, [1]), "volume": mdc(0x12, LEVELS), "mute": mdc(0x13, range(2)),
                "input": mdc(0x14, [0x14, 0x18, 0x21, 0x23, 0x25]), "backlight": mdc(0x58, LEVELS)}

    def checksum(self, data: bytes) -> bytes:
        return bytes([sum(data[1:]) & 255])

    def request(self, body: Body, address: int) -> bytes:
        return self.seal(0xAA, body[0], address, len(body) - 1, *body[1:])

    def reply(self, body: Body, address: int) -> bytes:
        return self.request([0xFF, 0x41, *body], address)

    ack = reply

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        return None if why is Why.MALFORMED else self.request([0xFF, 0x4E, body[0], 1], address)


def exlink(code: list[int], values: Sequence[int], item: int, offset: int = 0) -> Setting:
    """A report's value is the set's plus `offset`."""
    return Setting(values, lambda v: [*code, v], [0xF0, item, 0, 0],
                   lambda v: [0xF0, item, 0, 0, 0xF1, v + offset, 0, 0])


class SamsungExlink(Protocol):
    name, has_address, on, off = "samsung-exlink", False, 2, 1
    settings = {"power": exlink([0, 0, 0], [2], 0, 3), "volume": exlink([1, 0, 0], LEVELS, 1),
                "input": exlink([0x0A, 0, 5], range(4), 4, 0x47), "contrast": exlink([0x0B, 2, 0], LEVELS, 0x0B),
                "key": Setting([0x1A, 0x2D, 0x60, 0x61], lambda v: [0x0D, 0, 0, v])}

    def checksum(self, data: bytes) -> bytes:
        return bytes([-sum(data) & 255])

    def request(self, body: Body, address: int) -> bytes:
        return self.seal(8, 0x22, *body)

    def reply(self, body: Body, address: int) -> bytes:
        return b"\x03\x0C\xF1" + self.seal(3, 0x0C, 0xF5, 8, *body)

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return b"\x03\x0C\xF1"

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        return b"\x03\x0C\xFF"


def sony(function: int, values: Sequence[int], *form: int) -> Setting:
    return Setting(values, lambda v: [0x8C, 0, function, len(form) + 2, *form, v], [0x83, 0, function, 0xFF, 0xFF],
                   lambda v: [*form, v])


class SonyBravia(Protocol):
    name, has_address, size_at = "sony-bravia", False, 3
    settings = {"power": sony(0, [1]), "volume": sony(5, LEVELS, 1), "mute": sony(6, range(2), 1),
                "input": sony(2, range(1, 5), 4), "brightness": replace(sony(0x24, LEVELS, 1), get=None)}

    def checksum(self, data: bytes) -> bytes:
        return bytes([sum(data) & 255])

    def request(self, body: Body, address: int) -> bytes:
        return self.seal(*body)

    def reply(self, body: Body, address: int) -> bytes:
        return self.seal(0x70, 0, len(body) + 1, *body)

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return self.seal(0x70, 0)

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        return self.seal(0x70, {Why.VALUE: 1, Why.MALFORMED: 4}.get(why, 3))

    def miscount(self, frame: bytes, error: int) -> bytes:
        return super().miscount(frame, error) if frame[0] == 0x8C else frame


class NecProjector(Protocol):
    name, baud, has_address, size_at = "nec-projector", 38400, False, 4
    settings = {"power": Setting([1], lambda v: [2, 1 - v], [0, 0x81], lambda v: [0x20, 0x81, 2 * v]),
                "mute": Setting(range(2), lambda v: [2, 0x13 - v]),
                "input": Setting([1, 6, 0x1A, 0xA6], lambda v: [2, 3, 1, v]),
                "volume": Setting(range(32), lambda v: [3, 0x10, 5, 0, 0, v, 0])}

    def checksum(self, data: bytes) -> bytes:
        return bytes([sum(data) & 255])

    def request(self, body: Body, address: int) -> bytes:
        return self.seal(*body[:2], 0, 0, len(body) - 2, *body[2:])

    def reply(self, body: Body, address: int) -> bytes:
        return self.seal(*body[:2], 1, 0x60, len(body) - 2, *body[2:])

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return self.reply([body[0] + 0x20, body[1], *bytes({3: 1, 0x10: 2}.get(body[1], 0))], address)

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        error = {Why.NOT_NOW: [2, 0x0D], Why.VALUE: [1, 0], Why.UNSUPPORTED: [0, 1]}.get(why)
        return self.reply([body[0] + 0xA0, body[1], *error], address) if error else None


def nec(code: bytes, values: Sequence[int]) -> Setting:
    return number(values, b"E" + code + b"%04X", b"C" + code, b"D00" + code + b"000064%04X")


class Nec(Protocol):
    """A body is the type letter and then the message."""
    name, broadcast, off, checksum_at, terminator = "nec", None, 4, -2, b"\r"
    settings = {"power": number([1], b"AC203D6%04X", b"A01D6", b"B0200D6000004%04X"), "volume": nec(b"0062", LEVELS),
                "backlight": nec(b"0010", LEVELS), "mute": nec(b"008D", [1, 2]), "input": nec(b"0060", [1, 3, 15, 17])}

    def checksum(self, data: bytes) -> bytes:
        return bytes([xor(data[1:])])

    def frame(self, to: int, source: int, body: Body, error: int = 0) -> bytes:
        return self.seal(1, 0x30, to, source, body[0], *b"%02X" % (len(body) + 1 + error), 2, *body[1:], 3) + b"\r"

    def request(self, body: Body, address: int) -> bytes:
        return self.frame(0x40 + address, 0x30, body)

    def reply(self, body: Body, address: int) -> bytes:
        return self.frame(0x30, 0x40 + address, body)

    def result(self, body: Body, address: int, result: bytes) -> bytes:
        kind, message = body[0], bytes(body[1:])
        if kind != ord("A"):
            message = message[:4] + b"000064" + (message[4:] or b"0000")
        return self.reply([kind + 1, *result, *message], address)

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return self.result(body, address, b"00")

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        return self.reply(b"BBE", address) if why is Why.MALFORMED else self.result(body, address, b"01")

    def miscount(self, frame: bytes, error: int) -> bytes:
        return self.frame(frame[2], frame[3], frame[4:5] + frame[8:-3], error)


class Text(Protocol):
    """A protocol whose frames are a body in a template."""
    is_text, has_address, broadcast, checksum_size, terminator = True, False, None, 0, b"\r"
    requests, replies = b"%s\r", b"%s\r"
    done, refused = b"OK", b"ERR"
    reasons: dict[Why, bytes] = {}  # refusals that say more than `refused`

    def request(self, body: Body, address: int) -> bytes:
        return self.requests % bytes(body)

    def reply(self, body: Body, address: int) -> bytes:
        return self.replies % bytes(body)

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return self.reply(self.done, address)

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        return self.reply(self.reasons.get(why, self.refused), address)


def lg(code: bytes, values: Sequence[int]) -> Setting:
    return number(values, code + b"%02x", code + b"ff", code + b"%02x")


class Lg(Text):
    name, has_address, broadcast = "lg", True, 0
    typos = [(b" ", b""), (rb" (?=..\r)", b""), (rb" (?=..\r)", b"  "), (b"(?<=^.. )0", b""), (b" 01\r", b" \x01\r")]
    settings = {"power": lg(b"ka", [1]), "volume": lg(b"kf", LEVELS), "mute": lg(b"ke", range(2)),
                "input": lg(b"xb", [0x20, 0x60, 0x90, 0x91]), "contrast": lg(b"kg", LEVELS)}

    def request(self, body: Body, address: int) -> bytes:
        return b"%s %02x %s\r" % (bytes(body[:2]), address, bytes(body[2:]))

    def reply(self, body: Body, address: int) -> bytes:
        return b"%c %02x OK%sx" % (body[1], address, bytes(body[2:]))

    ack = reply

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        return None if why is Why.MALFORMED else self.reply(body, address).replace(b"OK", b"NG")


class SharpAquos(Text):
    name, needs_capitals = "sharp-aquos", True
    typos = [(b" ", b""), (rb"^(....)(\d+) +", rb"\1 \2"), (b"1   ", b"\x01   ")]
    settings = {"power": number([1], b"POWR%-4d", b"POWR?   "), "volume": number(range(61), b"VOLM%-4d", b"VOLM?   "),
                "mute": number([1, 2], b"MUTE%-4d", b"MUTE????"), "input": number([1, 2, 8], b"IAVD%-4d", b"IAVD?   ")}


class SharpPn(Text):
    name, any_baud, needs_capitals, replies, tolerated = "sharp-pn", True, True, b"%s\r\n", [b"\r\n"]
    typos = [(rb"(?<=^....)[ 0]+(?=\d)", b""), (b"^(....)", rb"\1 "), (rb"\?+", b"?")]
    settings = {"power": number([1], b"POWR%4d", b"POWR????"), "volume": number(range(32), b"VOLM%04d", b"VOLM????"),
                "mute": number([0, 1], b"MUTE%4d", b"MUTE   ?"), "input": number([2, 10, 14], b"INPS%04d", b"INPS????")}

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return b"WAIT\r\nOK\r\n" if body[:4] in (b"POWR", b"INPS") else b"OK\r\n"


class PanasonicDisplay(Text):
    name, requests, replies, refused = "panasonic-display", b"\x02%s\x03", b"\x02%s\x03", b"ER401"
    needs_capitals, terminator, tolerated = True, b"", [b"\r", b"\n", b"\r\n"]
    typos = [(b"\x02", b""), (b"\x03", b""), (b"[\x02\x03]", b""), (b"\x03", b"\r"), (b":", b";"), (b":", b" "),
             (b"\x02(.*)\x03", rb"[STX]\1[ETX]"), (b"\x02(.*)\x03", rb"02\g<1>03")]
    settings = {"power": stays_on(word(b"POF PON", b"%s", b"QPW", b"QPW:%s", b"0 1")),
                "volume": number(LEVELS, b"AVL:%03d", b"QAV", b"QAV:%03d"),
                "mute": number(range(2), b"AMT:%d", b"QAM", b"QAM:%d"),
                "input": word(b"HM1 HM2 DV1 PC1", b"IMS:%s", b"QMI", b"QMI:%s"),
                "contrast": number(LEVELS, b"VPC:PIC%03d", b"QPC:PIC", b"QPC:PIC%03d")}

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return self.reply(body[:3], address)


class PanasonicProjector(PanasonicDisplay):
    name, has_address, reasons = "panasonic-projector", True, {Why.VALUE: b"ER402"}
    settings = {"power": stays_on(word(b"POF PON", b"%s", b"QPW", b"%s", b"000 001")),
                "volume": number(range(64), b"AVL:%03d", b"QAV", b"%03d"), "shutter": number([0, 1], b"OSH:%d", b"QSH"),
                "input": word(b"HD1 HD2 RG1 VID", b"IIS:%s", b"QIN", b"%s")}

    def request(self, body: Body, address: int) -> bytes:
        return super().request(b"AD%02d;" % address + bytes(body), address)

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return self.reply(body, address)


def benq(key: bytes, words: bytes) -> Setting:
    return word(words, key + b"=%s", key + b"=?", key.upper() + b"=%s", words.upper())


class Benq(Text):
    name, baud, any_baud, dial, bad_values = "benq", 115200, True, "input", ()
    requests, replies, echoes, prompt, refused = b"\r*%s#\r", b"\r\n*%s#\r\n", True, b">", b"Block item"
    reasons = {Why.UNSUPPORTED: b"Unsupported item", Why.MALFORMED: b"Illegal format"}
    tolerated = [b""]  # the CR that opens the next command ends this one
    typos = [(rb"\*", b""), (b"#", b""), (b"=", b" = "), (b"=", b" ")]
    settings = {"power": stays_on(benq(b"pow", b"off on")), "mute": benq(b"mute", b"off on"),
                "input": benq(b"sour", b"hdmi hdmi2 RGB vid")}

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return self.reply(bytes(body).upper(), address)


class Epson(Text):
    name, needs_capitals, replies, dial, bad_values = "epson", True, b"%s\r:", "input", ()
    typos = [(b" ", b""), (b" ", b"="), (rb"\?", b" ?")]
    settings = {"power": stays_on(word(b"OFF ON", b"PWR %s", b"PWR?", b"PWR=%s", b"00 01")),
                "mute": word(b"OFF ON", b"MUTE %s", b"MUTE?", b"MUTE=%s"),
                "input": number([0x11, 0x30, 0x41, 0xA0], b"SOURCE %02X", b"SOURCE?", b"SOURCE=%02X"),
                "volume": number(range(256), b"VOL %d", b"VOL?", b"VOL=%d")}

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return b":"


class Optoma(Text):
    name, has_address, done, refused, dial = "optoma", True, b"P", b"F", "brightness"
    typos = [(b"~", b""), (b" ", b""), (b"^(~..)", rb"\1 "), (b" 1\r", b" \x01\r")]
    settings = {"power": number([1], b"00 %d", b"124 1", b"OK%d"), "mute": number(range(2), b"03 %d"),
                "input": number([1, 5, 10, 15], b"12 %d"), "brightness": number(range(-50, 51), b"21 %d")}

    def request(self, body: Body, address: int) -> bytes:
        return b"~%02d%s\r" % (address, bytes(body))


def pjlink(code: bytes, values: Sequence[int]) -> Setting:
    return number(values, code + b" %d", code + b" ?", code + b"=%d")


class Pjlink(Text):
    name, baud, requests, replies, dial, bad_values = "pjlink", 0, b"%%1%s\r", b"%%1%s\r", "input", range(71, 100)
    typos = [(b" ", b""), (b"%1", b"%"), (b"%", b""), (b" ", b"=")]
    settings = {"power": pjlink(b"POWR", [1]), "input": pjlink(b"INPT", [11, 21, 31, 32]),
                "mute": pjlink(b"AVMT", [30, 31])}

    def ack(self, body: Body, address: int) -> Optional[bytes]:
        return self.reply([*body[:4], *b"=OK"], address)

    def refusal(self, body: Body, address: int, why: Why = Why.NOT_NOW) -> Optional[bytes]:
        error = {Why.UNSUPPORTED: 1, Why.VALUE: 2, Why.NOT_NOW: 3}.get(why)
        return self.reply([*body[:4], *b"=ERR%d" % error], address) if error else None


KNOWN = PROTOCOLS | {p.name: p for p in (
    ModbusRtu(), ModbusTcp(), SamsungMdc(), SamsungExlink(), SonyBravia(), NecProjector(), Nec(), Lg(), SharpAquos(),
    SharpPn(), PanasonicDisplay(), PanasonicProjector(), Benq(), Epson(), Optoma(), Pjlink())}
