"""The causes that change a command's bytes on their way out. Each function lists the forms that its cause can take."""
import re
from functools import partial
from typing import Callable

from line import CannotOccur, Line, require
from protocols import Protocol, Why, crc16, xor

Change = Callable[[bytes], bytes]
Mistake = Callable[[Protocol], list[Change]]

DRAWS = 150  # commands to try in search of one that a form changes
SHORTEST_TELLING = 3  # fewer bytes than this cannot show which protocol they are from


def wrong_length(protocol: Protocol) -> list[Change]:
    return [partial(protocol.miscount, error=error) for error in (-2, -1, -1, 1)]


def with_checksum(protocol: Protocol, frame: bytes, rule: Change) -> bytes:
    at = len(frame) + protocol.checksum_at
    return frame[:at] + rule(frame[:at]) + frame[at + protocol.checksum_size:]


def wrong_checksum(protocol: Protocol) -> list[Change]:
    require(protocol.checksum_size)
    rules: list[Change] = [lambda data: b"", lambda data: bytes(protocol.checksum_size)]
    if protocol.checksum_size == 2:
        rules += [lambda data: crc16(data)[::-1], lambda data: crc16(data, 0), lambda data: crc16(data[1:])]
    else:
        rules += [lambda data: bytes([sum(data) & 255]), lambda data: bytes([min(sum(data), 255)]),
                  lambda data: bytes([-sum(data) & 255]), lambda data: bytes([xor(data)]),
                  lambda data: bytes([xor(data[1:])]), lambda data: bytes([xor(data) ^ 255])]
    return [partial(with_checksum, protocol, rule=rule) for rule in rules]


def bad_syntax(protocol: Protocol) -> list[Change]:
    changes: list[Change] = [partial(re.sub, pattern, typed) for pattern, typed in protocol.typos]
    return changes + [bytes.lower] * protocol.needs_capitals


def line_ending(protocol: Protocol) -> list[Change]:
    right = protocol.terminator
    typed = [right.replace(b"\r", cr).replace(b"\n", lf) for cr, lf in [
        (rb"\r", rb"\n"), (b"<CR>", b"<LF>"), (b"0D", b"0A"), (rb"\x0D", rb"\x0A"), (b"$0D", b"$0A")]]
    if not protocol.known:
        ends = typed
    elif right:
        ends = [b"", b"", b"", b"\n", b"\n", b"\r\n", b"\x13", rb"\r\n", *typed]  # 13 is CR in decimal
    else:
        ends = [b"\r", b"\n", b"\r\n"]

    def end_with(end: bytes, frame: bytes) -> bytes:
        return frame.removesuffix(right) + end

    return [partial(end_with, end) for end in ends]


def hex_as_text(protocol: Protocol) -> list[Change]:
    def spell(pattern: str, joint: str, end: str, frame: bytes) -> bytes:
        return (joint.join(pattern % byte for byte in frame) + end).encode()

    def digit_a_byte(base: int, frame: bytes) -> bytes:
        """In base 16, the digit A is typed as 10 and sent as 0x10."""
        return bytes(int(str(digit), base) for byte in frame for digit in divmod(byte, 16))

    notations = [("%02X", " "), ("%02X", ""), ("%02x", ""), ("\\x%02X", ""), ("0x%02X", ","), ("0x%02x", " "),
                 ("$%02X", ","), ("%%%02X", ""), ("%02Xh", " "), ("%02X", "-"), ("<%02X>", ""), ("&H%02X", " "),
                 ("%X", " ")]
    changes: list[Change] = [partial(spell, *notation, end) for notation in notations for end in ("", "", "\r", "\r\n")]
    if protocol.known and not protocol.is_text:
        changes += [partial(digit_a_byte, base) for base in (10, 16)] * 5 + [partial(spell, "%X", "", "")] * 2
    return changes


def text_encoding(protocol: Protocol) -> list[Change]:
    changes: list[Change] = [
        lambda frame: frame.decode("latin-1").encode(),
        lambda frame: frame.decode("cp1252", "replace").encode(),
        lambda frame: frame.decode("ascii", "replace").encode(),
        lambda frame: bytes(0x3F if byte > 127 else byte for byte in frame),
        lambda frame: bytes(0xFD if byte > 127 else byte for byte in frame),
        lambda frame: bytes(byte & 127 for byte in frame)]
    if not protocol.known:
        return changes[:1]
    # Without a checksum, one byte in place of another makes a sound command.
    return changes if protocol.checksum_size else changes[:3]


def cut_at_zero(protocol: Protocol) -> list[Change]:
    return [lambda frame: frame.split(b"\0")[0], lambda frame: frame.replace(b"\0", b"")]


def cooked_tty(protocol: Protocol) -> list[Change]:
    require(protocol.baud)
    return [lambda frame: frame.replace(b"\n", b"\r\n")]


def flow_control(protocol: Protocol) -> list[Change]:
    require(protocol.baud)
    return [lambda frame: frame.translate(None, b"\x11\x13")]


def wrong_line_format(protocol: Protocol) -> list[Change]:
    """Seven data bits with even or odd parity, read as eight."""
    def with_parity(odd: int, frame: bytes) -> bytes:
        return bytes(byte & 127 | ((byte & 127).bit_count() + odd) % 2 << 7 for byte in frame)

    require(protocol.baud and (protocol.known or protocol.is_text))
    return [partial(with_parity, odd) for odd in (0, 0, 1)]


# In the order in which they befall a command: as it is put together, as it is written, and in the port.
IN_THE_PORT: list[Mistake] = [cooked_tty, flow_control, wrong_line_format]
MISTAKES: list[Mistake] = [wrong_length, wrong_checksum, bad_syntax, line_ending, hex_as_text, text_encoding,
                           cut_at_zero, *IN_THE_PORT]


def apply(changes: list[Change], frame: bytes) -> bytes:
    for change in changes:
        frame = change(frame)
    return frame


def send_spoilt(line: Line, changes: list[Change], refuses: bool) -> None:
    """Sends one command on which each change leaves a mark, after a few that the changes leave alone."""
    protocol = line.protocol
    for draw in range(DRAWS):
        before = dict(line.state)
        exchange = line.any()
        sent = apply(changes, exchange.request)
        if sent == exchange.request and draw < 3 and not line.short:
            line.do(exchange)
            continue
        line.state = before
        with_one_less = [apply(changes[:i] + changes[i + 1:], exchange.request) for i in range(len(changes))]
        tolerated = [exchange.request.removesuffix(protocol.terminator) + end for end in protocol.tolerated]
        if sent not in [b"", exchange.request, *with_one_less, *tolerated]:
            # A display that reads text says nothing until it has seen the end of a command.
            refuses = refuses and (not protocol.is_text or exchange.request[-1] in sent[1:])
            refusal = protocol.refusal(exchange.body, line.address, Why.MALFORMED)
            line.say(sent, line.answer(sent, refusal if refuses else None))
            line.meant.add(exchange.request)
            line.needs_protocol |= len(sent) < SHORTEST_TELLING
            return
    raise CannotOccur


def commit(line: Line, *mistakes: Mistake) -> None:
    """Most often every command is open to the mistakes; sometimes one alone, in a long healthy capture."""
    rng, protocol = line.rng, line.protocol
    forms = [mistake(protocol) for mistake in mistakes]
    require(all(forms))
    changes = [rng.choice(form) for form in forms]
    lone = not line.short and not set(mistakes) & set(IN_THE_PORT) and rng.random() < 0.25
    if wrong_checksum in mistakes and not protocol.known:
        require(not line.short)
        lone = True  # only the other commands can show what the checksum should be
    refuses = rng.random() < 0.4
    line.chat(rng.randint(10, 40) * lone)
    for _ in range(1 if lone else line.count(3, 8)):
        send_spoilt(line, changes, refuses)
    line.chat(10 * lone)
