"""USB-serial chips, as far as their Linux drivers need them.

QEMU has an FTDI chip of its own. The others are mocks behind its usb-redir device, which speaks the usbredir protocol.
No chip has a line: bytes take no time, and an error happens only when a test reports one.
"""
import contextlib
import queue
import socket
import struct
import threading
import time

from harness import PATIENCE
from lines import read_exactly

HELLO, CONNECT, INTERFACES, ENDPOINTS = 0, 1, 4, 5
SET_CONFIGURATION, GET_CONFIGURATION, CONFIGURATION, START_INTERRUPTS, STOP_INTERRUPTS, INTERRUPTS = 6, 7, 8, 15, 16, 17
CANCEL, CONTROL, BULK, INTERRUPT = 21, 100, 101, 103
# The device's version, the endpoints' packet sizes, long ids and long bulk transfers; QEMU's xHCI insists on these.
CAPABILITIES = 1 << 1 | 1 << 4 | 1 << 5 | 1 << 6
CANCELLED, STALLED = 1, 4
GET_DESCRIPTOR = 6
STATUS_IN, DATA_OUT, DATA_IN = 0x81, 0x02, 0x83
KINDS = {STATUS_IN: 3, DATA_OUT: 2, DATA_IN: 2}


def descriptor(kind, layout, *values):
    body = struct.pack("<" + layout, *values)
    return bytes([2 + len(body), kind]) + body


def interface(number, classes, endpoints, extra=b""):
    return descriptor(4, "7B", number, 0, len(endpoints), *classes, 0) + extra + b"".join(
        descriptor(5, "BBHB", address, KINDS[address], 32, address == STATUS_IN) for address in endpoints)


class Ftdi:
    def __init__(self, machine, port, serial):
        name, self.socket = machine.connect()
        machine.plug(port, "usb-serial", chardev=name, serial=serial)

    def put(self, data):
        self.socket.sendall(data)

    def take(self, count):
        return read_exactly(self.socket.fileno(), count)

    def close(self):
        self.socket.close()


class Mock:
    """A chip with no serial number. `log` has the (time, request or None, value or data) of all that the host sent."""
    device_class, version = 0, 0x0300
    interfaces = [interface(0, (0xFF, 0, 0), KINDS)]

    def __init__(self, machine, port):
        name, self.socket = machine.connect()
        self.lock = threading.RLock()
        self.reads, self.unread, self.written, self.log = [], [], queue.Queue(), []
        self.thread = threading.Thread(target=self.serve)
        self.thread.start()
        machine.plug(port, "usb-redir", chardev=name)

    def put(self, data):
        with self.lock:
            self.unread += [data] * bool(data)
            while self.reads and self.unread:
                self.answer_read(self.reads.pop(0), 0, self.unread.pop(0))

    def take(self, count):
        return bytes(self.written.get(timeout=PATIENCE) for _ in range(count))

    def report(self, bits):
        """A serial state notification, as CDC defines it and as the PL2303 sends it too."""
        notification = struct.pack("<BBHHHH", 0xA1, 0x20, 0, 0, 2, bits)
        self.send(INTERRUPT, 0, struct.pack("<BBH", STATUS_IN, 0, len(notification)) + notification)

    def close(self):
        self.socket.shutdown(socket.SHUT_RDWR)
        self.thread.join()
        self.socket.close()

    def send(self, kind, number, body):
        with self.lock:
            self.socket.sendall(struct.pack("<IIQ", kind, len(body), number) + body)

    def answer_read(self, number, status, data):
        self.send(BULK, number, struct.pack("<BBHIH", DATA_IN, status, len(data), 0, 0) + data)

    def describe(self, kind):
        body = b"".join(self.interfaces)
        return {1: descriptor(1, "H4B3H4B", 0x0110, self.device_class, 0, 0, 64, *self.ids, self.version, 0, 0, 0, 1),
                2: descriptor(2, "H5B", 9 + len(body), len(self.interfaces), 1, 0, 0x80, 50) + body}.get(kind)

    def control(self, number, body):
        endpoint, request, kind, _, value, index, length = struct.unpack_from("<4B3H", body)
        data = self.describe(value >> 8) if (kind, request) == (0x80, GET_DESCRIPTOR) else bytes(length * (kind >> 7))
        self.log.append((time.monotonic(), request, value))
        status, data = (STALLED, b"") if data is None else (0, data[:length])
        self.send(CONTROL, number, struct.pack("<4B3H", endpoint, request, kind, status, value, index,
                                               len(data) if kind >> 7 else length) + data)

    def bulk(self, number, body):
        if body[0] == DATA_IN:
            self.reads.append(number)
            self.put(b"")
            return
        self.log.append((time.monotonic(), None, body[10:]))
        for byte in body[10:]:
            self.written.put(byte)
        self.send(BULK, number, body[:10])

    def announce(self):
        slots = [(slot & 0x10) << 3 | slot & 0x0F for slot in range(32)]
        columns = [bytes(one[at] for one in self.interfaces).ljust(32, b"\0") for at in (2, 5, 6, 7)]
        self.send(INTERFACES, 0, struct.pack("<I", len(self.interfaces)) + b"".join(columns))
        self.send(ENDPOINTS, 0, bytes(KINDS.get(address, 255 * bool(address & 0x0F)) for address in slots) +
                  bytes([1] * 32) + bytes(32) + struct.pack("<32H", *[32] * 32))
        self.send(CONNECT, 0, struct.pack("<4B3H", 1, self.device_class, 0, 0, *self.ids, self.version))

    def serve(self):
        with contextlib.suppress(ConnectionError), self.socket.makefile("rb") as stream:
            stream.read(struct.unpack("<III", stream.read(12))[1])
            self.socket.sendall(struct.pack("<III64sI", HELLO, 68, 0, b"mock", CAPABILITIES))
            self.announce()
            while len(header := stream.read(16)) == 16:
                kind, length, number = struct.unpack("<IIQ", header)
                body = stream.read(length)
                with self.lock:
                    self.handle(kind, number, body)

    def handle(self, kind, number, body):
        if kind == CONTROL:
            self.control(number, body)
        elif kind == BULK:
            self.bulk(number, body)
        elif kind == CANCEL and number in self.reads:
            self.reads.remove(number)
            self.answer_read(number, CANCELLED, b"")
        elif kind in (SET_CONFIGURATION, GET_CONFIGURATION):
            self.send(CONFIGURATION, number, b"\0\1")
        elif kind in (START_INTERRUPTS, STOP_INTERRUPTS):
            self.send(INTERRUPTS, number, b"\0" + body)


class Ch341(Mock):
    ids = (0x1A86, 0x7523)
    SET_BAUD = (0x9A, 0x1312)


class Pl2303(Mock):
    ids = (0x067B, 0x2303)
    BREAK = 0x04


class CdcAcm(Mock):
    ids, device_class = (0x1209, 0x0001), 2
    # CDC's header, its capabilities, and which two interfaces belong together.
    functions = descriptor(0x24, "BH", 0, 0x0110) + descriptor(0x24, "2B", 2, 2) + descriptor(0x24, "3B", 6, 0, 1)
    interfaces = [interface(0, (2, 2, 1), [STATUS_IN], functions), interface(1, (10, 0, 0), [DATA_OUT, DATA_IN])]
    FRAMING_ERROR, PARITY_ERROR = 0x10, 0x20
