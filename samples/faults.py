"""One function for each cause that lies in the wiring, the display or the conversation: it plays a form of it."""
import random
import struct

import mistakes
from line import RX, TX, CannotOccur, Line, Uart, require
from makers import KNOWN
from protocols import Modbus, Why, crc16

RATES = [1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200]
RTU = ("modbus", "modbus-rtu")
MISPRINTS = {"sicp": ["04 01 51 1A", "05 01 2A 00 1A", "03 01 56", "08 01 38 37 37 37 37 0D", "05 01 54 3C 6C"],
             "uart47": ["47 00 0C 00 07 00 4C"], "modbus": ["01 03 00 10 00 01 02 00 55"],
             "samsung-mdc": ["AA 11 01 01 13"]}


def healthy(line: Line) -> None:
    rng, protocol = line.rng, line.protocol
    # Some televisions of these two makers echo each command before they answer it.
    line.echoes |= protocol.name in ("lg", "samsung-exlink") and rng.random() < 0.2
    if line.short:
        # Nothing could tell an unknown protocol's unanswered sets from a silent display, so a get comes first.
        line.do(line.any(gets_only=not protocol.known))
        line.chat(rng.choice([0, 0, 1, 1, 2]))
        return
    if protocol.name == "pjlink":
        line.put(1, RX, b"PJLINK 0\r")
    if "power" in protocol.settings and rng.random() < 0.3:
        line.do(line.set("power", protocol.on))
    if rng.random() < 0.3 and protocol.name != "modbus":
        line.pause = 130
    line.do(line.any(gets_only=True))
    line.chat(rng.randint(2, 30))
    if protocol.known and protocol.baud and rng.random() < 0.15:
        # One stray byte, after which the controller carries on.
        line.put(line.now + 10, RX, rng.choice([b"\0", b"\xFF"]))
        line.chat(10)
    if protocol.has_address and protocol.broadcast is not None and rng.random() < 0.3:
        address, line.address = line.address, protocol.broadcast
        line.say(line.set(protocol.dial).request)
        line.address = address + rng.randint(0, 1)
        line.chat(5)
    if "power" in protocol.settings and rng.random() < 0.3:
        line.do(line.set("power", protocol.off))


def manual_misprint(line: Line) -> None:
    require(line.protocol.name in MISPRINTS)
    frame = bytes.fromhex(line.rng.choice(MISPRINTS[line.protocol.name]))
    line.address = 1
    line.chat(line.count(0, 6, in_log=0))
    for _ in range(line.count(1, 3)):
        line.say(frame + crc16(frame) if line.protocol.name == "modbus" else frame)


def flow_control(line: Line) -> None:
    """XON and XOFF vanish from the commands, vanish from the replies, or come with the replies."""
    form = line.rng.choice(["commands", "commands", "replies", "added"])
    if form == "commands":
        return mistakes.commit(line, mistakes.flow_control)
    swallow, = mistakes.flow_control(line.protocol)
    template = line.rng.choice([b"\x13%s\x11", b"\x13\x11%s"])
    exchanges = (line.any() for _ in range(mistakes.DRAWS))
    exchange = next((e for e in exchanges if e.reply and swallow(e.request) == e.request
                     and (form == "added" or swallow(e.reply) != e.reply)), None)
    if not exchange or not exchange.reply:
        raise CannotOccur
    line.meant.add(exchange.reply)
    for _ in range(line.count(3, 6)):
        line.say(exchange.request, template % exchange.reply if form == "added" else swallow(exchange.reply))


def wrong_line_format(line: Line) -> None:
    if line.short or line.rng.random() < 0.75:
        return mistakes.commit(line, mistakes.wrong_line_format)
    # 8E1 or 8O1 read as 8N1: the bytes are whole, and each parity bit of 0 is a framing error.
    require(line.baud)
    odd = line.rng.randint(0, 1)
    for _ in range(line.rng.randint(3, 8)):
        line.say_garbled([(byte, byte.bit_count() % 2 == odd) for byte in line.any().request])


def any_uart(rng: random.Random) -> Uart:
    return rng.choice([Uart(), Uart(rng.uniform(0.42, 0.58), rng.uniform(0.99, 1.01), rng.random() < 0.5,
                                    rng.random() < 0.5, rng.random() < 0.2, rng.choice([0, 0, 1, 2]))])


def garble(line: Line, sent_baud: int, inverted: bool) -> None:
    """Only a tap sees this: the controller's own log would show sound commands."""
    require(not line.short)
    uart = any_uart(line.rng)
    for _ in range(line.rng.randint(6, 12)):
        line.say_garbled(uart.receive(line.any().request, sent_baud, line.baud, inverted))
    require(line.events)


def wrong_baud(line: Line) -> None:
    require(line.baud and not line.short)
    if not line.protocol.any_baud and line.rng.random() < 0.25:
        line.baud = line.sent_baud = 115200
        line.needs_protocol = line.protocol.name == "modbus"  # other Modbus devices do use this rate
        return silent_display(line)
    line.sent_baud = line.rng.choice([r for r in RATES if r != line.baud and 1 / 8 <= r / line.baud <= 4])
    garble(line, line.sent_baud, False)


def inverted_signal(line: Line) -> None:
    require(line.baud)
    if not line.short and line.rng.random() < 0.5:
        return garble(line, line.baud, True)
    uart = any_uart(line.rng)
    # With A and B exchanged, an RS-485 driver that turns on looks like a break.
    lead = [(0, uart.marks_errors)] * (line.protocol.name in RTU and line.rng.random() < 0.5)
    for _ in range(line.count(3, 8)):
        exchange = line.any(gets_only=True)
        received = uart.receive(exchange.reply or b"", line.baud, line.baud, True)
        require(received)
        line.say(exchange.request, pause=50)
        line.say_garbled(lead + received, RX)
        line.meant.add(exchange.reply or b"")


def stray_bytes(line: Line) -> None:
    """They spoil the replies, so that the controller tries again, or the commands, which then get no answer."""
    require(line.baud)
    template = line.rng.choice([b"\0%s", b"\0%s", b"\xFF%s", b"\0%s\0", b"\xFF\0%s", b"%s\0", b"%s\xFF"])
    in_commands = not template.startswith(b"%") and line.rng.random() < 0.25
    for _ in range(line.count(2, 4, in_log=1)):
        exchange = line.any(gets_only=True)
        spoilt = exchange.request if in_commands else exchange.reply or b""
        line.meant.add(spoilt)
        for _ in range(line.count(2, 3)):
            if in_commands:
                line.say(template % spoilt)
            else:
                line.say(exchange.request, template % spoilt)


def out_of_step(line: Line) -> None:
    """Only the controller's log shows this: on the wire the replies are whole."""
    require(line.short)
    exchange, shift = line.any(gets_only=True), line.rng.choice([-1, 1])
    reply = exchange.reply or b""
    require(len(reply) >= 4)
    line.meant.add(reply)
    for _ in range(line.count(1, 3)):
        line.say(exchange.request, reply[shift:] + reply[:shift])


def byte_gaps(line: Line) -> None:
    require(line.protocol.name in RTU and not line.short)
    gap_ms, each_byte = line.rng.uniform(40, 150), line.rng.random() < 0.5
    cut = line.rng.choice([-2, 1, 2, 4])
    for _ in range(line.rng.randint(3, 8)):
        request = line.any().request
        for piece in [bytes([byte]) for byte in request] if each_byte else [request[:cut], request[cut:]]:
            line.say(piece, pause=gap_ms)
        line.now += line.pause


def second_controller(line: Line) -> None:
    """On a bus RX hears the other controller too. Behind a shared serial server it hears only the replies to it."""
    rng, protocol = line.rng, line.protocol
    other = Line(protocol, rng, line.address + rng.randint(1, 5))
    replies_name_the_display = protocol.reply(b"00", 1) != protocol.reply(b"00", 2)
    require(line.baud and replies_name_the_display)
    on_bus = protocol.name in RTU and rng.random() < 0.7
    for i in range(line.count(4, 12)):
        ours, theirs = line.any(gets_only=True), other.any()
        line.say(ours.request, ours.reply if i and rng.random() < 0.6 else None, pause=200)
        if on_bus:
            line.put(line.now, RX, theirs.request)
        line.put(line.now + 50, RX, theirs.reply or b"")
        line.now += line.pause


def wrong_register(line: Line) -> None:
    rng, protocol = line.rng, line.protocol
    require(isinstance(protocol, Modbus))
    reads = [(3, 40001 + rng.randrange(100), 1), (3, 40001, 2), (3, rng.randrange(0x200, 0x2000), 1), (3, 1, 120)]
    if protocol.name != "modbus":
        reads += [(4, 30001 + rng.randrange(100), 2), (3, 0x6E + 1, 1), (4, 0x58 - 1, 2)]
    body = struct.pack(">BHH", *rng.choice(reads))
    line.chat(line.count(0, 10, in_log=0))
    for _ in range(line.count(1, 4)):
        line.do(line.exchange(body, protocol.reply([body[0] | 0x80, 2], line.address)))


def swapped_lines(line: Line) -> None:
    """A log cannot show this: with its labels exchanged it is a sound log from the display's end."""
    require(line.baud and not line.short)
    line.chat(line.rng.randint(4, 10))
    line.events = [(ms, TX + RX - event, data) for ms, event, data in line.events]


def loopback(line: Line) -> None:
    """The echo is whole, cut at either end, or has one bit wrong."""
    rng = line.rng
    require(line.baud and not line.echoes)
    form = rng.choice(["whole", "whole", "cut", "distorted"])
    kept = rng.choice([slice(None, -1), slice(None, -1), slice(None, -2), slice(1, None)])
    for i in range(line.count(4, 8)):
        request = line.any(gets_only=i % 2 == 0).request
        echo = bytearray(request[kept] if form == "cut" else request)
        require(form == "whole" or len(echo) >= 4)
        if form == "distorted":
            echo[rng.randrange(len(echo))] ^= 1 << rng.randrange(8)
        line.put(line.now + 0.2, RX, bytes(echo))
        line.say(request)


def wrong_protocol(line: Line) -> None:
    rng, protocol = line.rng, line.protocol
    if protocol.name in RTU and rng.random() < 0.6:
        # A Modbus/TCP header is out of place on a serial line, or in a log where RTU was answered.
        answered = line.short and rng.random() < 0.5
        line.needs_protocol = line.short and not answered
        line.chat(answered)
        for transaction in range(1, 1 + line.count(2, 8, in_log=rng.randint(1, 2))):
            exchange = line.any()
            line.say(struct.pack(">H", transaction) + KNOWN["modbus-tcp"].request(exchange.body, line.address)[2:])
            line.meant.add(exchange.request)
        return
    line.needs_protocol = True
    other = Line(rng.choice([p for p in KNOWN.values() if p is not protocol]), rng, line.address)
    require(not {protocol.name, other.protocol.name} <= set(RTU))
    # A maker's two text dialects share many commands, but not the one for the input.
    akin = protocol.is_text and protocol.name.split("-")[0] == other.protocol.name.split("-")[0]
    for _ in range(line.count(2, 8)):
        line.say((other.set("input") if akin else other.any()).request)


def wrong_address(line: Line) -> None:
    require(line.protocol.has_address)
    right, wrong = line.address, line.address + line.rng.randint(1, 9)
    addresses = [right, wrong, wrong] if line.short else [right] * 2 + [wrong] * 5
    for address in line.rng.sample(addresses, len(addresses)):
        line.address = address
        exchange = line.any(applied=address == right)
        line.say(exchange.request, exchange.reply if address == right else None)


def broadcast(line: Line) -> None:
    if not line.protocol.has_address or line.protocol.broadcast is None:
        raise CannotOccur
    line.address = line.protocol.broadcast
    silent_display(line)


def standby(line: Line) -> None:
    require("power" in line.protocol.settings)
    refuses = line.rng.random() < 0.5
    line.do(line.get(line.protocol.dial))
    line.chat(line.count(0, 5, in_log=0))
    line.do(line.set("power", line.protocol.off))
    if not refuses and not line.short and line.rng.random() < 0.5:
        line.say(line.set("power", line.protocol.on).request)
    for _ in range(line.count(2, 6, in_log=1)):
        exchange = line.any(gets_only=True, leave_out="power")
        if refuses:
            line.refuse(exchange, Why.NOT_NOW)
        else:
            line.say(exchange.request)


def booting(line: Line) -> None:
    require("power" in line.protocol.settings and not line.short)
    line.do(line.set("power", line.protocol.on))
    for i in range(line.rng.randint(4, 18)):
        line.say(line.any(applied=False, gets_only=i % 2 == 0).request)
    line.do(line.get(line.protocol.dial))
    line.chat(line.rng.randint(2, 6))


def too_fast(line: Line) -> None:
    require(not line.short)
    gap = line.rng.choice([12, 25, 60, 150])
    sets_are_answered = line.set(line.protocol.dial, applied=False).reply
    for _ in range(line.rng.randint(3, 6)):
        first = line.any()
        line.say(first.request, first.reply, gap)
        line.say(line.any(applied=False, gets_only=not sets_are_answered).request, pause=2000)
    line.chat(3)


def bad_value(line: Line) -> None:
    protocol = line.protocol
    require(protocol.bad_values)
    line.chat(line.count(0, 30, in_log=0))
    for _ in range(line.count(1, 3)):
        line.refuse(line.set(protocol.dial, line.rng.choice(protocol.bad_values), applied=False), Why.VALUE)


def unsupported(line: Line) -> None:
    protocol, dial = line.protocol, line.protocol.dial
    body = protocol.settings[dial].set(line.state[dial])
    refusal = protocol.refusal(body, 1, Why.UNSUPPORTED)
    # A short log can show it only where the refusal gives this reason.
    require(not line.short or refusal != protocol.refusal(body, 1, Why.NOT_NOW))
    for _ in range(line.count(2, 4)):
        if "power" in protocol.settings and not line.short:
            line.do(line.get("power"))
        line.chat(line.count(1, 5, in_log=0), leave_out=dial)
        line.refuse(line.set(dial, applied=False) if refusal else line.get(dial), Why.UNSUPPORTED)


def not_applied(line: Line) -> None:
    dial = line.protocol.dial
    setting = line.protocol.settings[dial]
    require(setting.get)
    line.chat(line.count(0, 5, in_log=0), leave_out=dial)
    if line.rng.random() < 0.7:
        line.do(line.get(dial))
    for _ in range(line.count(1, 3, in_log=1)):
        line.do(line.set(dial, line.rng.choice([v for v in setting.values if v != line.state[dial]]), applied=False))
        line.do(line.get(dial))


def line_noise(line: Line) -> None:
    require(line.baud and not line.short)
    rng = line.rng
    count = rng.randint(30, 80)
    hits = rng.sample(range(count), rng.randint(4, 10))

    def damage(frame: bytes) -> bytes:
        at = rng.randrange(len(frame))
        middle = rng.choice([[frame[at] ^ 1 << rng.randrange(8)]] * 3 + [[frame[at] ^ rng.randint(1, 255)], [],
                                                                         [rng.randrange(256), frame[at]]])
        return frame[:at] + bytes(middle) + frame[at + 1:]

    for i in range(count):
        before = dict(line.state)
        exchange = line.any()
        if i not in hits:
            line.do(exchange)
        elif exchange.reply and rng.random() < 0.5:
            line.say(exchange.request, damage(exchange.reply))
        else:
            line.state = before
            line.say(damage(exchange.request))


def silent_display(line: Line) -> None:
    for i in range(line.count(2, 8)):
        line.say(line.any(gets_only=i % 2 == 0).request)


def silent_controller(line: Line) -> None:
    require(not line.short)
    line.now += line.rng.randint(5, 60) * 1000
