"""Writes the fuzz targets' first inputs, a folder for each, into the folder that it is given. All are synthetic."""
import gzip
import json
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

import logs
import packets
import urbs
from harness import RSDUMP, SAMPLES, SOURCE


def rsdump(*args: str | Path) -> bytes:
    return subprocess.run([RSDUMP, *args], capture_output=True, check=True).stdout


def listings() -> Iterator[list[dict]]:
    for sample in sorted(SAMPLES.glob("*.pcap")):
        yield [record for record in map(json.loads, rsdump(sample, "-T", "json").splitlines()) if record["bytes"]]


def engine() -> Iterator[bytes]:
    """In the layout that fuzz-engine.c describes."""
    for records in listings():
        chunks = [(record["dir"] == "rx", bytes.fromhex(record["bytes"])[:255]) for record in records[:24]]
        yield bytes([2, 7, 32]) + b"".join(bytes([rx, 12 if rx else 60, len(data)]) + data for rx, data in chunks)


def commands() -> Iterator[str]:
    for protocol in rsdump("commands", "--complete").decode().split():
        def after(*words: str, protocol: str = protocol) -> list[str]:
            return rsdump("commands", "--complete", "-p", protocol, *words).decode().split()

        yield from (f"get {name}" for name in after("get"))
        for name in after("set"):
            values = {word.split("=")[0]: word + "1" * word.endswith("=") for word in after("set", name)} or {"": "1"}
            fields = [value for value in values.values() if "=" in value]
            yield " ".join(["set", name, *(fields or list(values.values())[:1])])


def descriptions() -> Iterator[str | bytes]:
    """The manual's, and the shipped ones with a few commands at a time, since a short input runs and mutates faster."""
    for text in re.findall(r"(?ms)^```yaml\n(.*?)^```", (SOURCE / "docs" / "descriptions.md").read_text()):
        yield from (text, text.encode("utf-16"), text + "\0\x01\x03\x02#01 VOL 7\r")
    for path in sorted((SOURCE / "dissectors" / "protocols").glob("*.yaml")):
        # The target has only modbus-rtu to extend.
        text = re.sub(r"(?m)^ *#.*\n|^extends: (?!modbus-rtu).*\n|^  \w+: none\n", "", path.read_text())
        sections = {part.split(":")[0]: part for part in re.split(r"(?m)^(?=\w)", text)[1:]}
        rows = re.split(r"(?m)^(?=  \w)", sections.get("commands", ""))[1:]
        yield "".join({**sections, "commands": "".join(["commands:\n", *rows[:4]]) if rows else ""}.values())
        for first in range(4, len(rows), 4):
            yield "".join({**sections, "commands": "".join(["commands:\n", *rows[first:first + 4]]),
                           "advice": "", "examples": "", "misprints": "", "probe": "", "hello": ""}.values())


def readers() -> dict[str, list[str | bytes]]:
    sample = min(SAMPLES.glob("*.pcap"))
    telnet = bytes.fromhex("fffb01 fffa2c0100002580fff0 0d00 ffff")
    network = packets.Connection().whole()
    return {
        "pcap": [sample.read_bytes()[:1500], packets.pcap(network), packets.pcapng(network, "vlan"),
                 packets.pcap(packets.Connection("2001:db8::1", "2001:db8::9").whole()[::-1], "raw"),
                 packets.pcap(packets.Connection().whole([(1, "tx", telnet), *logs.EXCHANGE]))],
        "pcap-usb": [urbs.pcap(chip().plug() * described + chip().set_line() + chip().talk(logs.EXCHANGE[:2]), link)
                     for chip in urbs.CHIPS for link in (urbs.USBMON, urbs.USBPCAP) for described in (0, 1)],
        "pcap-ng": [packets.blocks((1, packets.framed(network[3:5], "ethernet")),
                                   (urbs.USBMON_PADDED, urbs.frames(urbs.Ftdi().talk(), order=order)),
                                   order=order, nanoseconds=order == ">") for order in "<>"],
        "raw": [logs.STREAM, gzip.compress(logs.STREAM, mtime=0)],
        "hex": [logs.labelled(), "10:15:00.010 > \\x05\\x01D\\r # note\n1) \"$05,1,'D'\"\n",
                "SEND: 0x4 0x1 0x19 0x1c\nrecv: [5, 1, 25, 2, -31]\nProcessing: 0x5 0x1 0x19\ntimeout after 5 ms\n",
                "Tx:000010-04 01 19 FFFFFF9C\nResponse (5 bytes):\n05\n01\n19\n02\n1F\nRX: b''\n",
                "TX: ka 01 01<CR>\n[D][uart:158]: <<< \"a 01 OK01x\"\nString To [1:1:1]-[(PON)$0D]\n> #133[STX]\n"],
        "docklight": [logs.docklight(), logs.docklight("%m/%d/%y %I:%M:%S.%L %p").encode("utf-16"),
                      "21.12.2026 10:15:00.010 [TX] - ka 01 01<CR><LF>\nx<CR>\n"],
        "portmon": [logs.portmon() + "7 0.1 a IOCTL_SERIAL_SET_BAUD_RATE Serial1 SUCCESS Rate: 9600\n"],
        "socat": [logs.socat()],
        "jpnevulator": [logs.jpnevulator()],
        "saleae": [logs.saleae("tx"), logs.saleae_table()],
        "sigrok": [logs.sigrok(*((line.upper(), 1000 * ms, logs.spaced(data).split())
                                 for ms, line, data in logs.EXCHANGE[:2])),
                   "1-9 uart-1: 04\nuart-1: Frame error\nuart-2: \"01\"\n2-3 UART: RX: 19\n"],
        "hexdump": [logs.xxd(), "00000000  04 01  |..|\n*\n00000008\n"],
        "rsdump": [rsdump(sample, "-c", "4", "-V", "--color", "always"), rsdump(sample, "-c", "4", "-t", "delta"),
                   rsdump(SAMPLES / "lg-healthy.pcap", "-c", "4")],
        "json": [rsdump(sample, "-c", "3", "-T", "json")],
        "csv": [rsdump(sample, "-c", "4", "-T", "csv"), 'dir,data,note\nTX,"04 01\n19 1C","a ""b"""\n'],
    }


def main(folder: Path) -> None:
    seeds = {f"reader-{name}": files for name, files in readers().items()}
    seeds["reader"] = [file for files in seeds.values() for file in files]
    seeds["reader"].append(logs.sigrok_session(exchange=logs.EXCHANGE[:2]))
    seeds["line"] = seeds["reader-hex"]
    seeds["engine"] = seeds["engine-serial"] = list(engine())
    seeds["command"] = sorted(set(commands()))
    seeds["description"] = list(descriptions())
    seeds["filter"] = ["dir == tx && volume > 50", "not (finding in {garbage no-reply} or severity >= warning)",
                       'bytes contains 19:02 || command matches "^set"', "power == on and latency_ms <= 40.5"]
    seeds["notation"] = ["05 01:1F-0Ah", "{ 0x05, 1, 'D' };", "b'\\x05\\1D\\r'", "\"$05,1,'D'''\"", "%05%01D",
                         "$05$01D"]
    for target, inputs in seeds.items():
        (folder / target).mkdir(parents=True, exist_ok=True)
        for n, seed in enumerate(inputs):
            (folder / target / str(n)).write_bytes(seed.encode() if isinstance(seed, str) else seed)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
