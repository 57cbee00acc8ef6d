"""One short SICP exchange, as each tool would log it. All of these are synthetic."""
import io
import zipfile
from collections.abc import Iterable
from datetime import datetime, timedelta

from exchange import EXCHANGE, START_EPOCH
from harness import Case

START = datetime(1970, 1, 1) + timedelta(seconds=START_EPOCH)
FRAMES = [f"{direction}:{data.hex()}" for _, direction, data in EXCHANGE]
STREAM = b"".join(data for _, _, data in EXCHANGE)


def spaced(data: bytes, separator: str = " ") -> str:
    return separator.join(f"{byte:02X}" for byte in data)


def clock(ms: int, layout: str, start: datetime = START) -> str:
    """strftime, with %L for milliseconds."""
    time = start + timedelta(milliseconds=ms)
    return time.strftime(layout.replace("%L", f"{time.microsecond // 1000:03}"))


def labelled(separator: str = " ") -> str:
    return "".join(f"{direction.upper()}: {spaced(data, separator)}\n" for _, direction, data in EXCHANGE)


def docklight(layout: str = "%d.%m.%Y %H:%M:%S.%L", start: datetime = START, separator: str = " ") -> str:
    return "".join(f"{clock(ms, layout, start)} [{direction.upper()}] - {spaced(data, separator)} \n"
                   for ms, direction, data in EXCHANGE)


def portmon(port: str = "Serial0") -> str:
    requests = {"tx": "IRP_MJ_WRITE", "rx": "IRP_MJ_READ"}
    return "".join(f"{ms}\t10:15:00\tav.exe\t{requests[direction]}\t{port}\tSUCCESS\t"
                   f"Length {len(data)}: {spaced(data)} \t\n" for ms, direction, data in EXCHANGE)


def socat(fraction: str = "000%f") -> str:
    return "".join(f"{'>' if direction == 'tx' else '<'} {clock(ms, '%Y/%m/%d %H:%M:%S.' + fraction)}  "
                   f"length={len(data)} from=0 to={len(data) - 1}\n {spaced(data).lower()}\n"
                   for ms, direction, data in EXCHANGE)


def jpnevulator() -> str:
    return "".join(f"{clock(ms, '%Y-%m-%d %H:%M:%S.%f')}: /dev/ttyUSB{int(direction == 'rx')}\n{spaced(data)}\n"
                   for ms, direction, data in EXCHANGE)


def xxd() -> str:
    return ("00000000: 0401 191c 0501 1902 1f05 0144 0a4a 0501  ...........D.J..\n"
            "00000010: 0006 02                                  ...\n")


def saleae(line: str, shift_ms: int = 0) -> str:
    return "Time [s],Value,Parity Error,Framing Error\n" + "".join(
        f"{(ms + shift_ms + i) / 1000:.9f},0x{byte:02X},,\n"
        for ms, direction, data in EXCHANGE if direction == line for i, byte in enumerate(data))


def saleae_table() -> str:
    return "name,type,start_time,duration,data,error\n" + "".join(
        f'"Async Serial{" [1]" if direction == "rx" else ""}","data",{(ms + i) / 1000},0.00099,0x{byte:02X},\n'
        for ms, direction, data in EXCHANGE for i, byte in enumerate(data))


def sigrok_session(baud: int = 9600, names: tuple[str, ...] = ("D0", "D1"), inverted: bool = False,
                   exchange: list[tuple[int, str, bytes]] = EXCHANGE) -> bytes:
    """A .sr file at eight samples a bit. RX is the first channel, TX the second, and the others stay low."""
    samples = bytearray([3]) * (8 * baud * (exchange[-1][0] + 50) // 1000)
    for ms, direction, data in exchange:
        bits = [bit for byte in data for bit in (0, *(byte >> n & 1 for n in range(8)), 1)]
        for at in range(8 * len(bits)):
            samples[8 * baud * ms // 1000 + at] ^= (1 - bits[at // 8]) << (direction == "tx")
    probes = "".join(f"probe{n}={name}\n" for n, name in enumerate(names, 1))
    metadata = (f"[device 1]\ncapturefile=logic-1\ntotal probes={len(names)}\nsamplerate={8 * baud} Hz\n"
                f"{probes}unitsize=1\n")
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w") as members:
        for name, content in [("version", "2"), ("metadata", metadata),
                              ("logic-1-1", bytes(sample ^ 3 * inverted for sample in samples))]:
            members.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return archive.getvalue()


def sigrok(*rows: tuple[str, int, Iterable[str]]) -> str:
    """Each row is the decoder's name for it, its start in microseconds, and its annotations, a character apart."""
    events = [f'{{"ph": "{phase}", "ts": {start_us + 1042 * i}.000000, "pid": "uart-1", "tid": "{row}", '
              f'"name": "{name}"}}' for row, start_us, names in rows for i, name in enumerate(names) for phase in "BE"]
    return '{"traceEvents": [\n' + ",\n".join(events) + "\n]}\n"


def frames(records: list[dict]) -> list[str]:
    return [f"{record['dir']}:{record['bytes']}" for record in records if record["kind"] != "event"]


def findings(records: list[dict]) -> list[str]:
    return [finding["code"] for record in records for finding in record["findings"]]


class LogCase(Case):
    def save(self, content: str | bytes, name: str = "log.txt") -> str:
        (self.tmp / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def read(self, content: str | bytes, *options: str) -> list[dict]:
        return self.records(*options, self.save(content))

    def messages(self, content: str | bytes, *options: str, status: int = 0) -> str:
        return self.rsdump(*options, self.save(content), status=status)[1]

    def assert_exchange(self, records: list[dict], latency_ms: float | None = None) -> None:
        self.assertEqual(frames(records), FRAMES)
        self.assertEqual(findings(records), [])
        if latency_ms is not None:
            self.assertAlmostEqual(records[1]["latency_ms"], latency_ms, places=2)
