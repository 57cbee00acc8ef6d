"""The passive tap, as a technician uses it."""
import json
import os
import signal
import socket
import termios
import unittest

from harness import codes
from lines import GET_POWER, POWER_IS_ON, UNHURRIED, LiveCase, Text, commands, pcap_records, stream


def parse(text):
    return [json.loads(line) for line in text.splitlines()]


class Tap(LiveCase):
    def test_a_y_cable_between_mbpoll_and_libmodbus(self):
        controller, display, tx, rx = map(self.adapter, ("controller", "display", "tx", "rx"))
        self.y_cable(controller, display, tx, rx)
        self.modbus_server(display)
        tap = self.listen("--tx", tx.path, "--rx", rx.path, "-p", "modbus", "-T", "json", "-w", "line.pcap", *UNHURRIED)
        live = []
        for options, values, succeeds in [(("-r", 2), (30,), True), (("-r", 2), (), True),
                                          (("-r", 5), (60, 70), True), (("-r", 0x50), (), False)]:
            self.mbpoll(controller.path, *options, values=values, succeeds=succeeds)
            live += [tap.record(), tap.record()]
        rest, summary = tap.stop()

        self.assertEqual(commands(live), [
            "set volume 30", "ack", "get volume", "report volume 30", "set registers contrast=60 brightness=70", "ack",
            "get register 0x0050", "exception illegal-address"])
        self.assertEqual(rest, "")
        self.assertIn("4 requests, 4 replies", summary)
        self.assertFalse(tx.has_output() or rx.has_output())
        self.assertEqual(self.records("line.pcap"), live)
        self.rsdump("line.pcap", "-q", "--by-frame", "-w", "frames.pcap")
        rows = [row.split("\t") for row in self.tshark("-r", "frames.pcap").end()[0].splitlines()]
        self.assertEqual([row[1:] for row in rows], [[code, "1"] for code in "6 6 3 3 16 16 3 3".split()])

    def test_a_timeout_shows_while_the_line_is_silent(self):
        tx, rx = self.adapter("tx"), self.adapter("rx")
        tap = self.listen("--tx", tx.path, "--rx", rx.path, "-T", "json", "-w", "line.pcap", "--timeout", 50)
        tx.put(GET_POWER)
        live = [tap.record(), tap.record()]
        tap.stop(by=signal.SIGTERM)
        self.assertEqual([codes(record) for record in live], [[], ["no-reply"]])
        self.assertEqual(self.records("line.pcap"), live)

    def test_one_line_with_both_directions(self):
        line = self.adapter("line")
        tap = self.listen("-i", line.path, "-T", "json", "-c", 2, *UNHURRIED)
        line.put(GET_POWER + POWER_IS_ON + GET_POWER)
        self.assertEqual([(record["dir"], record["command"]) for record in parse(tap.end()[0])],
                         [("tx", "get power"), ("rx", "report power on")])

    def test_the_rate_is_the_protocols_unless_stated(self):
        line = self.adapter("line")
        for options, speed in [((), termios.B9600), (("-p", "uart47"), termios.B38400),
                               (("-p", "modbus", "-b", 19200), termios.B19200)]:
            tap = self.listen("--rx", line.path, *options)
            self.assertEqual(termios.tcgetattr(line.fd)[5], speed)
            tap.stop()

    def test_a_duration_ends_the_capture_cleanly(self):
        self.rsdump("--tx", self.adapter("tx").path, "--duration", 0.05, "-w", "line.pcap")
        self.assertEqual(list(pcap_records(self.tmp / "line.pcap")),
                         [(0, b"rsdump 1 baud=9600 line=8N1 sides=tx medium=virtual"), (6, b"")])

    def test_swap_is_saved_and_a_filter_is_not(self):
        line = self.adapter("line")
        tap = self.listen("--rx", line.path, "--swap", "-Y", "len == 5", "-c", 1, "-T", "json", "-w", "line.pcap")
        line.put(GET_POWER + bytes.fromhex("05 01 18 02 1E"))
        self.assertEqual(commands(parse(tap.end()[0])), ["set power on"])
        self.assertEqual(stream(self.tmp / "line.pcap", 1).hex(), "0401191c050118021e")

    def test_a_serial_server(self):
        with socket.create_server(("127.0.0.1", 0)) as server:
            tap = self.listen("-i", f"tcp:127.0.0.1:{server.getsockname()[1]}", "-T", "json")
            with server.accept()[0] as peer:
                peer.sendall(GET_POWER)
                self.assertEqual(tap.record()["command"], "get power")
                tap.stop()
                self.assertEqual(peer.recv(1), b"")

    def test_auto_baud_steps_until_frames_validate(self):
        line = self.adapter("line")
        tap = self.listen("--tx", line.path, "-b", "auto", "-w", "line.pcap")
        while termios.tcgetattr(line.fd)[5] != termios.B19200:
            line.put(b"\x80\xf8\x00")
            tap.err.until("trying")
        line.put(GET_POWER)
        tap.err.until("found frames at 19200 baud")
        self.assertIn("get power", tap.stop()[0])
        self.assertIn(b"baud=19200", [data for event, data in pcap_records(self.tmp / "line.pcap") if event == 0][-1])
        self.assertFalse(line.has_output())

    def test_auto_baud_leaves_a_slow_rate_that_hears_nothing(self):
        line = self.adapter("line")
        (self.tmp / "own.yaml").write_text("rsdump: 1\nname: own\nextends: sicp\nline: { baud: [1200, 2400] }\n")
        tap = self.listen("--tx", line.path, "-p", "own.yaml", "-b", "auto")
        for then in ("1200", "2400"):
            tap.err.until("nothing heard; trying 115200 baud")
            self.assertEqual(termios.tcgetattr(line.fd)[5], termios.B115200)
            line.put(b"\0\0")
            self.assertIn(f"trying {then} baud", tap.err.line_with("no frames yet"))
        tap.err.until("nothing heard; trying 115200 baud")
        line.put(GET_POWER)
        tap.err.until("found frames at 115200 baud")

    def test_a_terminal_gets_colour_and_the_summary_last(self):
        line, terminal = self.adapter("line"), self.adapter("terminal")
        screen = Text(terminal.fd)
        tap = self.start("--tx", line.path, "-c", 1, stdout=terminal.device, stderr=terminal.device,
                         env={**os.environ, "TERM": "xterm", "NO_COLOR": ""})
        screen.until("listening on")
        line.put(GET_POWER)
        self.assertRegex(screen.until("1 request"), r"(?s)\033\[.*get power")
        tap.end()

    def test_a_port_that_cannot_be_had_leaves_the_file_alone(self):
        line = self.adapter("line")
        (self.tmp / "old.pcap").write_text("precious")
        self.listen("--tx", line.path)
        for port, message in [(line.path, "busy"), (self.tmp / "missing", "no such port"), ("tcp:5000", "HOST:PORT")]:
            errors = self.rsdump("-i", port, "-w", "old.pcap", status=2)[1]
            self.assertIn(message, errors)
            self.assertEqual(errors.count("\n"), 1)
        self.assertEqual((self.tmp / "old.pcap").read_text(), "precious")

    def test_ports_are_listed(self):
        self.assertIn("no serial port", self.rsdump("ports", "--root", self.tmp)[1])
        (self.tmp / "sys/class/tty/ttyUSB0/device").mkdir(parents=True)
        (self.tmp / "dev/serial/by-id").mkdir(parents=True)
        (self.tmp / "dev/ttyUSB0").touch()
        (self.tmp / "dev/serial/by-id/usb-maker").symlink_to("../../ttyUSB0")
        self.assertEqual(self.rsdump("ports", "--root", self.tmp)[0],
                         "/dev/ttyUSB0\n    this adapter: /dev/serial/by-id/usb-maker\n")
        self.assertEqual(self.records("ports", "--root", self.tmp), [
            {"path": "/dev/ttyUSB0", "driver": "", "description": "", "by_id": "/dev/serial/by-id/usb-maker",
             "by_path": None, "allowed": True}])


if __name__ == "__main__":
    unittest.main()
