"""What a real wire does to a conversation: it takes time, and on two-wire RS-485 it echoes."""
import fcntl
import json
import os
import struct
import termios
import unittest
from concurrent.futures import ThreadPoolExecutor

from harness import codes
from lines import UNHURRIED, LiveCase, commands, pcap_records

WRITE = bytes.fromhex("01 06 00 02 00 1E A8 02")
REFUSAL = bytes.fromhex("01 86 03 02 61")
READ = bytes.fromhex("01 03 00 02 00 01 25 CA")
THIRTY = bytes.fromhex("01 03 02 00 1E 38 4C")
TIOCGEXCL = 0x80045440


class Echo(LiveCase):
    def test_the_echo_of_a_write_is_not_its_acknowledgement(self):
        for reply, status, last in [(REFUSAL, 1, "exception illegal-value"), (WRITE, 0, "ack")]:
            display = self.adapter(f"display{status}")
            send = self.start("send", "-i", display.path, "-p", "modbus", "-w", "line.pcap", *UNHURRIED,
                              "set", "volume", 30)
            display.put(display.take(8) + reply)
            send.end(status)
            records = self.records("line.pcap")
            self.assertEqual(commands(records), ["set volume 30", "set volume 30", last])
            self.assertEqual(codes(records[1]), ["echo"])

    def test_the_simulator_does_not_answer_itself(self):
        line = self.adapter("line")
        simulator = self.listen("simulate", "-i", line.path, "-p", "modbus", "--tolerance", 60000, "-w", "line.pcap")
        for request, reply in [(WRITE, WRITE), (READ, THIRTY), (WRITE, WRITE), (WRITE, WRITE), (READ, THIRTY)]:
            line.put(request)
            self.assertEqual(line.take(len(reply)), reply)
            line.put(reply)
        self.assertIn("echo, which is ignored", simulator.stop()[1])
        self.assertEqual([event for event, data in pcap_records(self.tmp / "line.pcap") if event in (1, 2)], [1, 2] * 5)

    def test_on_a_plain_line_it_answers_the_same_write_again_and_again(self):
        line = self.adapter("line")
        self.listen("simulate", "-i", line.path, "-p", "modbus")
        line.put(READ)
        line.take(7)
        for _ in range(3):
            line.put(WRITE)
            self.assertEqual(line.take(8), WRITE)

    def test_in_any_protocol_a_script_runs_the_same_on_a_line_that_echoes(self):
        def talk(name, echoes):
            ends = [self.adapter(f"{name}-{echoes}-{end}") for end in ("controller", "display")]
            self.beside([end.fd for end in ends],
                        lambda fd, data: [end.put(data) for end in ends if echoes or end.fd != fd])
            simulator = self.listen("simulate", "-i", ends[1].path, "-p", name, "-T", "json", "--tolerance", 60000)
            send = self.start("send", "-i", ends[0].path, "-p", name, "--script", "script", *UNHURRIED)
            send.end()
            return [json.loads(line)["command"] for line in simulator.stop()[0].splitlines()]

        (self.tmp / "script").write_text("get volume\nset volume 10\nget volume\n")
        with ThreadPoolExecutor(4) as pool:
            for name in ("sicp", "sicp-a6", "modbus", "aabbcc", "uart47", "samsung-mdc", "lg", "sharp-pn", "benq"):
                plain, echoed = pool.map(talk, [name] * 2, (False, True))
                self.assertEqual(echoed, plain, name)


class Time(LiveCase):
    def test_the_timeout_starts_when_the_request_has_left(self):
        display = self.adapter("display")
        call = ("send", "-i", display.path, "-p", "modbus", "-b", 1200, "-w", "line.pcap", "get", "volume")
        for records in (self.records(*call, status=1), self.records("line.pcap")):
            self.assertAlmostEqual(records[1]["time"] - records[0]["time"], 8 * 10 / 1200 + 0.525, 4)

    def test_a_master_leaves_three_and_a_half_characters_after_a_reply(self):
        display = self.adapter("display")
        (self.tmp / "script").write_text("get register 2\n" * 3)
        send = self.start("send", "-i", display.path, "-p", "modbus-rtu", "-b", 1200, "--script", "script",
                          "-T", "json", *UNHURRIED)
        for _ in range(3):
            self.assertEqual(display.take(8), READ)
            display.put(THIRTY)
        gaps = [record["gap_ms"] for record in [send.record() for _ in range(6)][2::2]]
        self.assertGreaterEqual(min(gaps), 3.5 * 11 / 1.2)


class NewPty(LiveCase):
    def test_it_is_free_again_once_an_exclusive_client_has_gone(self):
        simulator = self.listen("simulate", "-i", f"pty:{self.tmp}/display", "-p", "modbus")
        onlooker = os.open(self.tmp / "display", os.O_RDWR | os.O_NOCTTY)
        self.addCleanup(os.close, onlooker)

        def is_exclusive():
            return struct.unpack("i", fcntl.ioctl(onlooker, TIOCGEXCL, bytes(4)))[0]

        client = os.open(self.tmp / "display", os.O_RDWR | os.O_NOCTTY)
        fcntl.ioctl(client, termios.TIOCEXCL)
        self.assertTrue(is_exclusive())
        os.close(client)
        os.write(onlooker, READ)
        simulator.out.until("report volume")
        self.assertFalse(is_exclusive())


if __name__ == "__main__":
    unittest.main()
