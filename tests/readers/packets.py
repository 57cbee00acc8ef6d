"""Synthetic network captures."""
import ipaddress
import struct
from collections.abc import Iterable, Iterator

from exchange import EXCHANGE, START_EPOCH

Packet = tuple[int, bytes]  # milliseconds, and the packet from its IP header on

FIN, SYN, RST, ACK = 1, 2, 4, 16
MACS = bytes(12)

# name: (link type, the header before a packet of this EtherType)
LINKS = {
    "ethernet": (1, lambda kind: MACS + kind),
    "vlan": (1, lambda kind: MACS + b"\x88\xa8\0\5\x81\0\0\7" + kind),
    "cooked": (113, lambda kind: b"\0\0\0\1\0\6" + bytes(8) + kind),
    "cooked2": (276, lambda kind: kind + bytes(6) + b"\0\1\0\6" + bytes(8)),
    "null": (0, lambda kind: struct.pack("<I", 2 if kind == b"\x08\0" else 24)),
    "loop": (108, lambda kind: struct.pack(">I", 2 if kind == b"\x08\0" else 24)),
    "raw": (101, lambda kind: b""),
}


class Connection:
    """Makes the packets of one connection, and keeps count of the sequence numbers."""

    def __init__(self, client: str = "192.0.2.1", server: str = "192.0.2.9", port: int = 5000,
                 client_port: int = 50000) -> None:
        self.ends = {"tx": (ipaddress.ip_address(client), client_port), "rx": (ipaddress.ip_address(server), port)}
        self.seq = {"tx": client_port * 1000, "rx": 2**32 - 4}

    def send(self, ms: int, direction: str, data: bytes = b"", flags: int = ACK) -> Packet:
        other = "rx" if direction == "tx" else "tx"
        (source, source_port), (target, target_port) = self.ends[direction], self.ends[other]
        tcp = struct.pack(">HHIIBBHHH", source_port, target_port, self.seq[direction] % 2**32,
                          self.seq[other] % 2**32, 6 << 4, flags, 8192, 0, 0) + b"\1\1\1\1" + data
        self.seq[direction] += len(data) + bool(flags & (SYN | FIN))
        if source.version == 4:
            header = struct.pack(">BBHIBBH", 0x45, 0, 20 + len(tcp), 0, 64, 6, 0)
            return ms, header + source.packed + target.packed + tcp
        header = struct.pack(">IHBB", 6 << 28, 8 + len(tcp), 60, 64)
        return ms, header + source.packed + target.packed + b"\6\0\1\4\0\0\0\0" + tcp

    def open(self, ms: int = 0) -> list[Packet]:
        return [self.send(ms, "tx", flags=SYN), self.send(ms, "rx", flags=SYN | ACK), self.send(ms, "tx")]

    def close(self, ms: int) -> list[Packet]:
        return [self.send(ms, "tx", flags=FIN | ACK), self.send(ms, "rx", flags=FIN | ACK), self.send(ms, "tx")]

    def talk(self, exchange: list[tuple[int, str, bytes]] = EXCHANGE) -> list[Packet]:
        return [self.send(*step) for step in exchange]

    def whole(self, exchange: list[tuple[int, str, bytes]] = EXCHANGE) -> list[Packet]:
        return self.open() + self.talk(exchange) + self.close(exchange[-1][0])


def framed(packets: list[Packet], link: str) -> Iterator[tuple[int, bytes]]:
    for ms, packet in packets:
        frame = LINKS[link][1](b"\x08\0" if packet[0] >> 4 == 4 else b"\x86\xdd") + packet
        yield START_EPOCH * 10**6 + ms * 1000, frame.ljust(64, b"\xee") if link == "ethernet" else frame


def pcap(packets: list[Packet], link: str = "ethernet", snap: int = 65535) -> bytes:
    return struct.pack(">IHHIIII", 0xA1B2C3D4, 2, 4, 0, 0, snap, LINKS[link][0]) + b"".join(
        struct.pack(">IIII", *divmod(us, 10**6), len(frame[:snap]), len(frame)) + frame[:snap]
        for us, frame in framed(packets, link))


def blocks(*interfaces: tuple[int, Iterable[tuple[int, bytes]]], order: str = "<", nanoseconds: bool = False) -> bytes:
    """A pcapng section. Each interface is its link type and its frames, with their times in microseconds."""
    def block(kind: int, body: bytes) -> bytes:
        body += bytes(-len(body) % 4)
        return struct.pack(order + "II", kind, len(body) + 12) + body + struct.pack(order + "I", len(body) + 12)

    options = struct.pack(order + "HHB3xI", 9, 1, 9, 0) if nanoseconds else b""
    frames = sorted(((us * 1000 if nanoseconds else us, index, frame)
                     for index, (_, own) in enumerate(interfaces) for us, frame in own), key=lambda row: row[0])
    return b"".join([
        block(0x0A0D0D0A, struct.pack(order + "IHHq", 0x1A2B3C4D, 1, 0, -1)),
        *(block(1, struct.pack(order + "HHI", link_type, 0, 0) + options) for link_type, _ in interfaces),
        *(block(6, struct.pack(order + "5I", index, *divmod(ticks, 2**32), len(frame), len(frame)) + frame)
          for ticks, index, frame in frames)])


def pcapng(packets: list[Packet], link: str = "ethernet") -> bytes:
    return blocks((LINKS[link][0], framed(packets, link)))
