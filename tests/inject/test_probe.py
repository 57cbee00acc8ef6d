"""rsdump probe."""
import shlex
import termios
import unittest

from lines import GET_POWER, POWER_IS_ON, UNHURRIED, LiveCase, pcap_records

# Each wrong guess costs this long, and a right one must be answered within it on a loaded machine.
PATIENT = ("--timeout", 1500)


class Probe(LiveCase):
    def test_it_finds_a_display_that_answers_at_one_rate_only(self):
        display = self.adapter("display")

        def answer(fd, data):
            if data == GET_POWER and termios.tcgetattr(fd)[5] == termios.B38400:
                display.put(POWER_IS_ON)

        self.beside([display.fd], answer)
        found, advice = self.rsdump("probe", "-i", display.path, "-p", "sicp", *PATIENT)[0].splitlines()
        self.assertEqual(found, "found sicp at 38400 baud, address 1")
        self.assertIn("report power on", self.rsdump(*shlex.split(advice)[1:])[0])

    def test_it_tells_the_protocols_apart(self):
        expected = [("sicp", 9600, 1), ("sicp-group", 9600, 1), ("sicp-a6", 9600, 1), ("modbus", 4800, 1),
                    ("aabbcc", 9600, None), ("uart47", 38400, None)]
        probes = [self.start("probe", "-i", f"sim:{protocol}", "-T", "json", *PATIENT) for protocol, _, _ in expected]
        for probe, (protocol, baud, address) in zip(probes, expected):
            self.assertEqual(probe.record(), {"protocol": protocol, "baud": baud, "address": address})
            self.assertEqual(probe.end()[0], "")

    def test_a_sweep_finds_each_display_of_a_chain(self):
        found = self.records("probe", "-i", "sim:modbus,id=2,id=4", "-p", "modbus", "-a", "1-4", *PATIENT)
        self.assertEqual([display["address"] for display in found], [2, 4])

    def test_a_network_port_has_no_rate(self):
        number = self.listen("simulate", "-i", "listen:0", "-p", "sicp").banner.rpartition(":")[2]
        self.assertEqual(self.records("probe", "-i", f"tcp:127.0.0.1:{number}", *UNHURRIED),
                         [{"protocol": "sicp", "baud": None, "address": 1}])

    def test_an_echo_is_not_an_answer(self):
        plug = self.adapter("loopback")
        self.beside([plug.fd], lambda fd, data: plug.put(data))
        found, errors = self.rsdump("probe", "-i", plug.path, "-b", 9600, status=1)
        self.assertEqual(found, "")
        self.assertIn("echo", errors)

    def test_a_device_of_another_protocol_is_not_taken_for_silence(self):
        device = self.adapter("device")
        self.beside([device.fd], lambda fd, data: device.put(b"ERR\r"))
        self.assertIn("other bytes", self.rsdump("probe", "-i", device.path, "-p", "modbus", *PATIENT, status=1)[1])

    def test_one_try_is_not_plural(self):
        errors = self.rsdump("probe", "-i", "sim:sicp,fault=silent", "-p", "sicp", "-b", 9600, "-a", 1, "--timeout", 1,
                             status=1)[1]
        self.assertIn("no display answered in 1 try;", errors)

    def test_silence_is_tried_at_every_allowed_rate_with_queries_alone(self):
        display = self.adapter("display")
        errors = self.rsdump("probe", "-i", display.path, "--timeout", 1, "-w", "probe.pcap", status=1)[1]
        self.assertIn("no display answered in 59 tries", errors)
        self.assertEqual({record["command"] for record in self.records("probe.pcap") if record["kind"] != "event"},
                         {"get power", "get register 0x0000"})
        self.assertEqual({data.split()[2] for event, data in pcap_records(self.tmp / "probe.pcap") if event == 0},
                         {b"baud=%d" % baud for baud in (1200, 2400, 4800, 9600, 19200, 38400, 57600, 115200)})


if __name__ == "__main__":
    unittest.main()
