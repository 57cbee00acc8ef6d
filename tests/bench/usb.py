"""Writes a synthetic usbmon capture of an FTDI adapter, of any length, for the benchmark."""
import sys
from collections.abc import Iterable
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "readers"))
import urbs  # noqa: E402

DIVISOR_9600, FORMAT_8N1 = 0x4138, 8


def write(path: Path, messages: Iterable[tuple[float, bool, bytes]]) -> None:
    """Each message is its time in milliseconds, whether it is from the controller, and its bytes.

    They must be in order of time. The line is 9600 8N1, and each message is one transfer, which is two packets.
    """
    adapter = urbs.Ftdi()
    pipe_in, pipe_out = adapter.endpoints[0]
    with path.open("wb") as file:
        file.write(urbs.pcap(adapter.plug() + adapter.set_line(divisor=DIVISOR_9600, line=FORMAT_8N1)))
        for ms, is_request, data in messages:
            file.write(urbs.records(adapter.transfer(ms, pipe_out, data) if is_request
                                    else adapter.transfer(ms, pipe_in, adapter.wrap(data))))
