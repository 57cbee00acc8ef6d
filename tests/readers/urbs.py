"""Synthetic USB captures, as usbmon and USBPcap write them."""
import itertools
import struct
from collections.abc import Iterable
from typing import NamedTuple

from exchange import EXCHANGE, START_EPOCH

USBMON, USBMON_PADDED, USBPCAP = 189, 220, 249
CONTROL, BULK = 2, 3
CANCELLED, FAILED = -2, -71
IDS = itertools.count(0xFFFF800000001000, 64)


class Event(NamedTuple):
    """A request block being submitted, or completing."""
    us: int
    urb: int
    device: int
    endpoint: int
    completes: bool
    data: bytes = b""
    length: int = 0
    setup: bytes = b""
    status: int = 0


class Device:
    """With nothing overridden, it sends its bytes as they are, and has no way to set its line."""
    ids, release, classes = (0x1209, 0x0001), 0x0100, [(0xFF, 0)]
    endpoints, packet_size = [(0x81, 0x02)], 64

    def __init__(self, address: int = 5, serial: str = "") -> None:
        self.address, self.serial = address, serial

    def transfer(self, ms: float, endpoint: int, data: bytes, setup: bytes = b"", status: int = 0) -> list[Event]:
        """A write begins at that time, and a read ends at it."""
        us, is_in = START_EPOCH * 10**6 + round(ms * 1000), endpoint & 0x80
        head = next(IDS), self.address, endpoint
        return [Event(us - 300 * bool(is_in), *head, False, b"" if is_in else data, len(data), setup),
                Event(us + 300 * (not is_in), *head, True, data if is_in else b"", 0 if status else len(data),
                      status=status)]

    def request(self, ms: float, kind: int, code: int, value: int, index: int = 0, data: bytes = b"") -> list[Event]:
        return self.transfer(ms, kind & 0x80, data, struct.pack("<BBHHH", kind, code, value, index, len(data)))

    def plug(self, ms: float = -100) -> list[Event]:
        device = struct.pack("<BBH4B3H4B", 18, 1, 0x200, 0, 0, 0, 64, *self.ids, self.release, 0, 0, 3, 1)
        parts, ports = b"", iter(self.endpoints)
        for number, (code, subclass) in enumerate(self.classes):
            pipes = () if code == 2 else next(ports)
            parts += bytes([9, 4, number, 0, len(pipes), code, subclass, 0, 0])
            parts += b"".join(struct.pack("<4BHB", 7, 5, pipe, 2, self.packet_size, 0) for pipe in pipes)
        config = struct.pack("<BBH5B", 9, 2, 9 + len(parts), len(self.classes), 1, 0, 0x80, 50) + parts
        serial = bytes([2 + 2 * len(self.serial), 3]) + self.serial.encode("utf-16-le")
        return [event for n, (value, data) in enumerate([(0x100, device), (0x200, config), (0x303, serial)])
                for event in self.request(ms + n, 0x80, 6, value, data=data)]

    def wrap(self, data: bytes) -> bytes:
        return data

    def talk(self, exchange: list[tuple[int, str, bytes]] = EXCHANGE, port: int = 0, after: int = 0) -> list[Event]:
        pipe_in, pipe_out = self.endpoints[port]
        return [event for ms, side, data in exchange for event in (
            self.transfer(after + ms, pipe_out, data) if side == "tx"
            else self.transfer(after + ms, pipe_in, self.wrap(data)))]


# Each set_line() sets 19200 baud, 8 data bits, even parity and 2 stop bits.

class Ftdi(Device):
    name, ids, release, status = "FTDI", (0x0403, 0x6001), 0x0600, b"\x01\x60"

    def set_line(self, ms: float = -10, divisor: int = 0x809C, port: int = 0,
                 line: int = 8 | 2 << 8 | 2 << 11) -> list[Event]:
        return self.request(ms, 0x40, 3, divisor, port) + self.request(ms + 1, 0x40, 4, line, port)

    def wrap(self, data: bytes) -> bytes:
        room = self.packet_size - 2
        return b"".join(self.status + data[at:at + room] for at in range(0, len(data) or 1, room))


class DualFtdi(Ftdi):
    ids, release, status, packet_size = (0x0403, 0x6010), 0x0700, b"\x02\x60", 512
    classes, endpoints = [(0xFF, 0xFF)] * 2, [(0x81, 0x02), (0x83, 0x04)]


class Ch340(Device):
    name, ids, endpoints = "CH340", (0x1A86, 0x7523), [(0x82, 0x02)]

    def set_line(self, ms: float = -10) -> list[Event]:
        return self.request(ms, 0x40, 0x9A, 0x1312, 0xD982) + self.request(ms + 1, 0x40, 0x9A, 0x2518, 0xDF)


class Cp210x(Device):
    name, ids, endpoints = "CP210x", (0x10C4, 0xEA60), [(0x81, 0x01)]

    def set_line(self, ms: float = -10) -> list[Event]:
        return self.request(ms, 0x41, 0x1E, 0, data=struct.pack("<I", 19200)) + self.request(ms + 1, 0x41, 3, 0x822)


class Cdc(Device):
    name, classes = "CDC-ACM", [(2, 2), (0x0A, 0)]

    def set_line(self, ms: float = -10) -> list[Event]:
        return self.request(ms, 0x21, 0x20, 0, data=struct.pack("<I3B", 19200, 2, 2, 8))


class Pl2303(Cdc):
    name, ids, classes, endpoints = "PL2303", (0x067B, 0x2303), Device.classes, [(0x83, 0x02)]


CHIPS = [Ftdi, Ch340, Cp210x, Pl2303, Cdc]


def disk(address: int = 3) -> list[Event]:
    """Reads sectors that are full of a display's frames."""
    device, sector = Device(address), (EXCHANGE[1][2] * 103)[:512]
    return [event for ms in range(0, 600, 60) for event in (
        device.transfer(ms + 1, 0x02, b"USBC" + bytes(27)) + device.transfer(ms + 2, 0x81, sector)
        + device.transfer(ms + 3, 0x81, b"USBS" + bytes(9)))]


def frame(event: Event, link_type: int, order: str) -> bytes:
    kind = BULK if event.endpoint & 0x7F else CONTROL
    if link_type == USBPCAP:
        status = {0: 0, CANCELLED: 0xC0010000, FAILED: 0xC0000011}[event.status]
        stage = bytes([3 * event.completes]) * (kind == CONTROL)
        data = event.setup + event.data
        return struct.pack("<HQIHBHHBBI", 27 + len(stage), event.urb, status, 9 if kind == BULK else 8, event.completes,
                           1, event.device, event.endpoint, kind, len(data)) + stage + data
    header = struct.pack(order + "Qc3BHccqiiII8s", event.urb, b"C" if event.completes else b"S", kind, event.endpoint,
                         event.device, 1, b"\0" if event.setup else b"-", b"\0" if event.data else b"<",
                         *divmod(event.us, 10**6), event.status if event.completes else -115, event.length,
                         len(event.data), event.setup)
    return header + bytes(16) * (link_type == USBMON_PADDED) + event.data


def frames(events: Iterable[Event], link_type: int = USBMON_PADDED, order: str = "<") -> list[tuple[int, bytes]]:
    return [(event.us, frame(event, link_type, order)) for event in sorted(events)]


def records(events: Iterable[Event], link_type: int = USBMON_PADDED, order: str = "<", snap: int = 65535) -> bytes:
    return b"".join(struct.pack(order + "IIII", *divmod(us, 10**6), len(data[:snap]), len(data)) + data[:snap]
                    for us, data in frames(events, link_type, order))


def pcap(events: Iterable[Event], link_type: int = USBMON_PADDED, order: str = "<", snap: int = 65535) -> bytes:
    header = struct.pack(order + "IHHIIII", 0xA1B2C3D4, 2, 4, 0, 0, snap, link_type)
    return header + records(events, link_type, order, snap)
