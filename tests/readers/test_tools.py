"""What the real tools print, on pseudo-terminals and the loopback interface."""
import os
import pty
import select
import shutil
import socket
import subprocess
import time
import tty
import unittest

from harness import PATIENCE, RSDUMP
from logs import EXCHANGE, FRAMES, STREAM, LogCase, frames, sigrok_session, spaced

# Text that could be taken for hex beside the bytes, and enough repeats for a "*".
AWKWARD = STREAM + b"12 34 ab cd |ef| 56" + bytes(70) + b" 1f  00 ab" + STREAM + b"12"


def needs(tool):
    return unittest.skipUnless(shutil.which(tool), f"{tool} is not installed")


class ToolCase(LogCase):
    def start(self, *command, **options):
        process = self.enterContext(subprocess.Popen(command, **options))
        self.addCleanup(process.kill)
        return process

    def read_until(self, descriptor, is_done):
        text = b""
        while not is_done(text):
            self.assertTrue(select.select([descriptor], [], [], PATIENCE)[0], f"nothing came after {text}")
            more = os.read(descriptor, 4096)
            self.assertTrue(more, f"it ended after {text}")
            text += more
        return text

    def terminal(self):
        master, slave = pty.openpty()
        tty.setraw(slave)
        self.addCleanup(os.close, master)
        self.addCleanup(os.close, slave)
        return master, os.ttyname(slave)


class Dumps(ToolCase):
    def dump(self, command):
        return subprocess.run(command.split(), input=AWKWARD, capture_output=True, check=True, timeout=PATIENCE).stdout

    def assert_reads_back(self, *commands):
        for command in commands:
            with self.subTest(command):
                records = self.records("-", stdin=self.dump(command))
                self.assertEqual("".join(record["bytes"] or "" for record in records), AWKWARD.hex())
                self.assertEqual(frames(records)[:4], FRAMES)

    @needs("xxd")
    def test_xxd(self):
        self.assert_reads_back("xxd", "xxd -a", "xxd -g1 -u", "xxd -g4 -c8", "xxd -g0 -c32", "xxd -g1 -c1", "xxd -b",
                               "xxd -d", "xxd -o 4096", "xxd -p", "xxd -i")
        self.assertIn("byte order", self.messages(self.dump("xxd -e"), status=2))

    @needs("hexdump")
    def test_hexdump(self):
        self.assert_reads_back("hexdump -C", "hexdump -Cv")
        self.assertIn("use hexdump -C", self.messages(self.dump("hexdump"), status=2))

    @needs("od")
    def test_od(self):
        self.assert_reads_back("od -tx1", "od -Ax -tx1z", "od -Ad -tx1", "od -An -v -tx1")


@needs("socat")
class Socat(ToolCase):
    def relay(self, *options):
        (controller, left), (display, right) = self.terminal(), self.terminal()
        process = self.start("socat", *options, left, right, stderr=subprocess.PIPE)
        return process, {"tx": (controller, display), "rx": (display, controller)}

    def pass_on(self, ends, direction, data):
        os.write(ends[direction][0], data)
        self.read_until(ends[direction][1], lambda text: text == data)

    def log(self, *options):
        process, ends = self.relay(*options)
        for _, direction, data in EXCHANGE:
            self.pass_on(ends, direction, data)
        # It logs before it forwards. It can miss a SIGTERM that comes just before it waits again.
        process.kill()
        return process.communicate(timeout=PATIENCE)[1]

    def test_its_logs(self):
        for options in (["-x"], ["-x", "-v"], ["-x", "-v", "-d", "-d", "-d"]):
            with self.subTest(options):
                before = time.time()
                records = self.read(self.log(*options))
                self.assertEqual(frames(records), FRAMES)
                self.assertTrue(all(before <= r["time"] <= time.time() for r in records if r["bytes"]), records)

    def test_text_alone_is_refused(self):
        self.assertIn("add -x", self.messages(self.log("-v"), status=2))

    def test_a_pipe_is_listed_while_it_runs(self):
        process, ends = self.relay("-x")
        listing = self.start(RSDUMP, "-", "--timeout", "1000000", stdin=process.stderr, stdout=subprocess.PIPE)
        for _, direction, data in EXCHANGE:
            self.pass_on(ends, direction, data)
        self.read_until(listing.stdout.fileno(), lambda text: b"report power on" in text)


@needs("jpnevulator")
class Jpnevulator(ToolCase):
    def log(self, aliases, *options):
        ports = {"tx": self.terminal(), "rx": self.terminal()}
        names = [f"--tty={path}{alias}" for (_, path), alias in zip(ports.values(), aliases)]
        process = self.start("jpnevulator", "--read", *names, *options, stdout=subprocess.PIPE)
        text = b""
        for _, direction, data in EXCHANGE:
            os.write(ports[direction][0], data)
            text += self.read_until(process.stdout.fileno(), lambda more: spaced(data).encode() in more)
        return text

    def test_its_logs(self):
        for aliases in (("", ""), (":TX", ":RX"), (":matrix", ":wall")):
            for options in ([], ["--ascii"], ["--timing-print"], ["--timing-print", "--ascii", "--byte-count"]):
                with self.subTest(options, aliases=aliases):
                    self.assertEqual(frames(self.read(self.log(aliases, *options))), FRAMES)


@needs("dumpcap")
class Loopback(ToolCase):
    def test_a_real_capture_of_the_simulator(self):
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
        capture = self.start("dumpcap", "-q", "-i", "lo", "-f", f"tcp port {port} and host 127.0.0.1", "-w", "-",
                             stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.assertTrue(select.select([capture.stdout], [], [], PATIENCE)[0])

        # It writes the file's header once it is listening, and nothing if it may not.
        packets = os.read(capture.stdout.fileno(), 4096)
        if not packets:
            self.skipTest("may not capture on lo: " + " ".join(capture.stderr.read().decode().split())[:200])

        simulator = self.start(RSDUMP, "simulate", "-p", "sicp", "-i", f"listen:{port}", stdout=subprocess.DEVNULL,
                               stderr=subprocess.PIPE)
        self.read_until(simulator.stderr.fileno(), lambda text: str(port).encode() in text)
        spoken = []
        for command in ("set volume 33", "get volume"):
            spoken += self.records("send", "-p", "sicp", "-i", f"tcp:127.0.0.1:{port}", "--timeout", "100000",
                                   *command.split())
        self.assertEqual(spoken[-1]["command"], "report volume 33")
        packets += self.read_until(capture.stdout.fileno(), lambda more: bytes.fromhex(spoken[-1]["bytes"]) in more)
        capture.terminate()
        self.assertEqual(frames(self.read(packets + capture.stdout.read())), frames(spoken))


@needs("sigrok-cli")
class Sigrok(LogCase):
    def decode(self, *options):
        return subprocess.run(["sigrok-cli", "-i", self.tmp / self.save(sigrok_session(), "line.sr"), *options],
                              capture_output=True, check=True).stdout

    def test_a_session_gets_a_command_that_works(self):
        for name, session in [("a.sr", sigrok_session()),
                              ("it's b.sr", sigrok_session(19200, ("TV $(x)", "PC", "spare"))),
                              ("c.sr", sigrok_session(115200, inverted=True))]:
            with self.subTest(name):
                command = self.rsdump(self.save(session, name), status=2)[1].split("decode it with: ")[1]
                trace = subprocess.run(command.removesuffix("| rsdump -\n"), shell=True, cwd=self.tmp,
                                       capture_output=True)
                self.assert_exchange(self.records("-", stdin=trace.stdout))

    def test_a_session_of_an_idle_line_says_so(self):
        self.assertIn("no serial traffic", self.messages(sigrok_session(exchange=[(1, "tx", b"")]), status=2))

    def test_plain_output(self):
        for options in ([], ["--protocol-decoder-samplenum"], ["-A", "uart=rx-data:tx-data"]):
            with self.subTest(options):
                text = self.decode("-P", "uart:baudrate=9600:rx=D0:tx=D1", *options)
                self.assert_exchange(self.read(text))
                self.assertIn("--protocol-decoder-jsontrace", self.messages(text))

    def test_what_is_not_bytes_in_hex_is_refused(self):
        for form in ("dec", "ascii", "bin", "oct"):
            text = self.decode("-P", f"uart:baudrate=9600:rx=D0:format={form}")
            self.assertIn("format=hex", self.messages(text, status=2))
        for form in ("csv", "csv:header=false", "bits", "vcd"):
            self.assertIn("raw samples", self.messages(self.decode("-O", form), status=2))


if __name__ == "__main__":
    unittest.main()
