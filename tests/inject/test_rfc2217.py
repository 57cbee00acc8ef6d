"""rfc2217: against ser2net, and against servers that do what ser2net does not."""
import json
import os
import re
import shutil
import socket
import struct
import termios
import unittest
from pathlib import Path

from harness import PATIENCE, codes
from lines import GET_POWER, POWER_IS_ON, UNHURRIED, LiveCase, Running, read_some

SER2NET = shutil.which("ser2net", path=os.environ["PATH"] + ":/usr/sbin")


def speed_of(adapter):
    return termios.tcgetattr(adapter.fd)[5]


@unittest.skipUnless(SER2NET, "ser2net is not installed")
class Ser2net(LiveCase):
    def serve(self, device, kind="telnet(rfc2217),tcp"):
        """Returns the port's name, once ser2net listens. It tells nobody, and a trial would take its one place."""
        with socket.socket() as holder:
            holder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            holder.bind(("127.0.0.1", 0))
            number = holder.getsockname()[1]
            server = Running(self, [SER2NET, "-n", "-u", "-Y", f"connection: &a#  accepter: {kind},127.0.0.1,{number}#"
                                    f"  connector: serialdev,{device},2400n81,local"])
            while f"0100007F:{number:04X} 00000000:0000 0A" not in Path("/proc/net/tcp").read_text():
                self.assertIsNone(server.process.poll())
                os.sched_yield()
        return f"rfc2217:127.0.0.1:{number}"

    def test_send_sets_the_rate_and_any_byte_passes_both_ways(self):
        display = self.adapter("display")
        every = bytes(range(256))[::-1][:120] + b"\r\0\r\n\xff\xff"
        send = self.start("send", "-i", self.serve(display.path), "-b", 19200, "--hex", every.hex(), "-w", "line.pcap",
                          *UNHURRIED)
        self.assertEqual(display.take(len(every)), every)
        self.assertEqual(speed_of(display), termios.B19200)
        display.put(every[::-1])
        send.end()
        back = [record["bytes"] for record in self.records("line.pcap") if record["dir"] == "rx"]
        self.assertEqual("".join(back), every[::-1].hex())

    def test_the_probe_finds_the_rate(self):
        self.listen("simulate", "-i", f"pty:{self.tmp}/display", "-p", "sicp-group", "-b", 19200, "-q")
        port = self.serve(self.tmp / "display")
        self.assertEqual(self.records("probe", "-i", port, "-p", "sicp-group", "--timeout", 2000),
                         [{"protocol": "sicp-group", "baud": 19200, "address": 1}])

    def test_a_tap_finds_the_rate_and_sends_nothing(self):
        line = self.adapter("line")
        tap = self.listen("--tx", self.serve(line.path), "-b", "auto")
        self.assertIn("at 9600 8N1", tap.banner)
        while "19200" not in (line.put(b"\x80\xf8\x00") or tap.err.line_with("no frames yet")):
            continue
        while speed_of(line) != termios.B19200:
            os.sched_yield()
        line.put(GET_POWER)
        tap.err.until("found frames at 19200 baud")
        self.assertFalse(line.has_output())

    def test_a_server_without_the_option_is_named(self):
        port = self.serve(self.adapter("display").path, "telnet,tcp")
        self.assertIn("does not speak RFC 2217", self.rsdump("probe", "-i", port, status=2)[1])

    def test_a_busy_server_gives_its_reason(self):
        port = self.serve(self.adapter("display").path)
        self.listen("--tx", port)
        self.assertIn("already in use", self.rsdump("probe", "-i", port, status=2)[1])


def answer(code, value=b""):
    return b"\xff\xfa\x2c" + bytes([100 + code]) + value + b"\xff\xf0"


class OddServers(LiveCase):
    def connect(self, *args):
        """Starts rsdump, with the port's name after the first arguments, and agrees to the option."""
        with socket.create_server(("127.0.0.1", 0)) as server:
            server.settimeout(PATIENCE)
            running = self.start(*args, f"rfc2217:127.0.0.1:{server.getsockname()[1]}")
            self.peer, self.unread = server.accept()[0], b""
        self.addCleanup(self.peer.close)
        self.expect(rb"\xff\xfb\x2c")
        self.peer.sendall(b"\xff\xfd\x2c\xff\xfd\x18")
        return running

    def expect(self, pattern):
        while not (found := re.search(pattern, self.unread, re.S)):
            more = read_some(self.peer.fileno())
            self.assertTrue(more, self.unread)
            self.unread += more
        self.unread = self.unread[found.end():]
        return found

    def asked_rate(self):
        return struct.unpack(">I", self.expect(rb"\xff\xfa\x2c\x01(....)\xff\xf0")[1])[0]

    def confirm(self, baud):
        self.peer.sendall(answer(1, struct.pack(">I", baud)))

    def test_the_line_format_is_asked_for_and_line_errors_are_shown(self):
        tap = self.connect("-b", 1200, "--line", "7E2", "-T", "json", "--tx")
        self.expect(rb"\x2c\x02\x07\xff\xf0\xff\xfa\x2c\x03\x03\xff\xf0\xff\xfa\x2c\x04\x02\xff\xf0")
        self.assertEqual(self.asked_rate(), 1200)
        self.expect(rb"\xff\xfc\x18")
        self.peer.sendall(answer(2, b"\x08"))
        self.confirm(1200)
        self.assertIn("did not take the line format 7E2", tap.err.until("listening on"))
        self.peer.sendall(answer(6, b"\x08") + GET_POWER)
        self.assertIn("line-error", codes(tap.record()))

    def test_a_rate_that_is_refused_at_the_start_is_an_error(self):
        send = self.connect("send", "-p", "sicp", "-b", 57600, "get", "power", "-i")
        self.assertEqual(self.asked_rate(), 57600)
        self.confirm(9600)
        self.assertIn("cannot do 57600 baud, and stays at 9600", send.end(2)[1])

    def test_the_probe_claims_no_rate_that_the_server_refused(self):
        (self.tmp / "own.yaml").write_text("rsdump: 1\nname: own\nextends: sicp\nline: { baud: [9600, 4800, 2400] }\n")
        probe = self.connect("probe", "-p", "own.yaml", "-T", "json", "--timeout", 2000, "-i")
        self.confirm(self.asked_rate())
        self.expect(GET_POWER)
        self.assertEqual(self.asked_rate(), 4800)
        self.confirm(9600)
        self.assertEqual(self.expect(rb"\xff\xfa\x2c\x01\0\0(..)\xff\xf0|" + GET_POWER)[1], struct.pack(">H", 2400))
        self.confirm(2400)
        self.expect(GET_POWER)
        self.peer.sendall(POWER_IS_ON)
        self.assertEqual(json.loads(probe.end()[0])["baud"], 2400)

    def test_a_server_that_confirms_nothing_is_used_with_a_warning(self):
        send = self.connect("send", "-p", "sicp", *UNHURRIED, "get", "power", "-i")
        self.expect(GET_POWER)
        self.peer.sendall(POWER_IS_ON)
        self.assertIn("does not confirm", send.end()[1])


if __name__ == "__main__":
    unittest.main()
