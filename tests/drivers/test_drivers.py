"""rsdump on Linux's own USB-serial drivers. `./run test drivers` fetches the kernel and runs this."""
import json
import unittest

from chips import CdcAcm, Ch341, Ftdi, Pl2303
from harness import codes
from lines import GET_POWER, POWER_IS_ON
from machine import Machine

WRITE = bytes.fromhex("01 06 00 02 00 1E A8 02")


def setUpModule():
    global machine
    machine = Machine()
    unittest.addModuleCleanup(machine.close)


class DriverCase(unittest.TestCase):
    def tearDown(self):
        machine.run("killall -q -9 rsdump dumpcap; wait; echo '[clean]' >&5")
        machine.output.until("[clean]\n")
        for port in [port for port in machine.plugged if "." not in port]:
            machine.unplug(port)

    def plug(self, name, kind, *args):
        chip = kind(machine, *args)
        self.addCleanup(chip.close)
        machine.wait_for(f"[ -e /dev/{name} ]")
        return chip

    def tap(self, options):
        machine.start(f"rsdump {options} -T json --timeout 60000")
        machine.output.line_with("listening on")

    def record(self):
        while not (line := machine.output.until("\n")).startswith("{"):
            continue
        return json.loads(line)

    def assert_exchange(self, tx, rx):
        for chip, frame, expected in [(tx, GET_POWER, ("tx", "get power", [])),
                                      (rx, POWER_IS_ON, ("rx", "report power on", []))]:
            chip.put(frame)
            record = self.record()
            self.assertEqual((record["dir"], record["command"], codes(record)), expected)


class TheMachine(DriverCase):
    def test_a_command_arrives_whole_though_a_job_ends_in_the_middle_of_it(self):
        machine.start("{ read -r word </dev/ttyS1; killall -CHLD init; echo ending; }")
        machine.shell.sendall(b"echo first")
        machine.second_line.sendall(b"go\n")
        machine.output.until("ending\n")
        self.assertEqual(machine.run(" second"), "first second\n")


class OnFtdi(DriverCase):
    def test_the_tap_hears_both_lines_and_every_byte_value(self):
        tx, rx = self.plug("ttyUSB0", Ftdi, "1", "A"), self.plug("ttyUSB1", Ftdi, "2", "B")
        self.tap("--tx /dev/ttyUSB0 --rx /dev/ttyUSB1")
        self.assert_exchange(tx, rx)
        tx.put(bytes(range(256)))
        heard = ""
        while len(heard) < 512:
            heard += self.record()["bytes"] or ""
        self.assertEqual(heard, bytes(range(256)).hex())

    def test_send_is_answered_and_leaves_the_port_as_it_was(self):
        display = self.plug("ttyUSB0", Ftdi, "1", "A")
        before = machine.run("stty -F /dev/ttyUSB0 57600 -echo; stty -F /dev/ttyUSB0 -g")
        machine.start("rsdump send -i /dev/ttyUSB0 -p sicp --timeout 60000 get power")
        self.assertEqual(display.take(4), GET_POWER)
        display.put(POWER_IS_ON)
        self.assertIn("report power on", machine.end())
        self.assertEqual(machine.run("stty -F /dev/ttyUSB0 -g"), before)

    def test_the_latency_is_low_while_the_port_is_open(self):
        self.plug("ttyUSB0", Ftdi, "1", "A")
        latency = "cat /sys/bus/usb-serial/devices/ttyUSB0/latency_timer"
        machine.run("echo 16 >/sys/bus/usb-serial/devices/ttyUSB0/latency_timer")
        self.tap("--tx /dev/ttyUSB0")
        self.assertEqual(machine.run(latency), "1\n")
        self.assertIn("busy", machine.run("rsdump --tx /dev/ttyUSB0", status=2))
        machine.end(signal="TERM")
        self.assertEqual(machine.run(latency), "16\n")

    def test_a_usb_capture_of_the_driver_reads_like_the_run_itself(self):
        machine.start("dumpcap -q -i usbmon0 -w usb.pcapng")
        machine.output.line_with("File:")
        display = self.plug("ttyUSB0", Ftdi, "1", "A")
        machine.run("rsdump send -i /dev/ttyUSB0 -p sicp -b 19200 --timeout 60000 get power >/dev/null & send=$!")
        display.take(4)
        display.put(POWER_IS_ON)
        machine.run("wait $send")
        machine.wait_for("rsdump usb.pcapng 2>&1 | grep -q report")
        machine.end(signal="TERM")
        records = [json.loads(line) for line in machine.run("rsdump usb.pcapng -T json 2>/dev/null").splitlines()]
        self.assertEqual([record["bytes"] for record in records], [GET_POWER.hex(), POWER_IS_ON.hex()])
        self.assertIn("at 19200 baud", machine.run("rsdump diagnose usb.pcapng"))

    def test_a_pulled_plug_ends_send(self):
        display = self.plug("ttyUSB0", Ftdi, "1", "A")
        machine.start("rsdump send -i /dev/ttyUSB0 -p sicp --timeout 60000 get power")
        display.take(4)
        machine.unplug("1")
        self.assertIn("unplugged", machine.end(2))


class Unplugging(DriverCase):
    def plug_hub(self, first, second):
        machine.plug("1", "usb-hub")
        return self.plug("ttyUSB0", *first), self.plug("ttyUSB1", *second)

    def assert_followed(self, tx_before, rx_before, tx_after, rx_after):
        tx, rx = self.plug_hub(tx_before, rx_before)
        self.tap("--tx /dev/ttyUSB0 --rx /dev/ttyUSB1")
        self.assert_exchange(tx, rx)
        machine.unplug("1")
        self.assertEqual([codes(self.record()), codes(self.record())], [["data-lost"]] * 2)
        rx, tx = self.plug_hub(rx_after, tx_after)
        self.assertEqual(sorted(machine.output.line_with("is back") for _ in range(2)),
                         ["rsdump: /dev/ttyUSB0: the port is back, as /dev/ttyUSB1",
                          "rsdump: /dev/ttyUSB1: the port is back, as /dev/ttyUSB0"])
        self.assert_exchange(tx, rx)

    def test_adapters_are_followed_by_their_serial_numbers(self):
        self.assert_followed((Ftdi, "1.1", "A"), (Ftdi, "1.2", "B"), (Ftdi, "1.2", "A"), (Ftdi, "1.1", "B"))

    def test_adapters_without_one_are_followed_by_their_sockets(self):
        self.assert_followed((Ch341, "1.1"), (Ch341, "1.2"), (Ch341, "1.1"), (Ch341, "1.2"))

    def test_another_adapter_under_the_old_name_is_not_opened(self):
        self.plug("ttyUSB0", Ftdi, "1", "A")
        self.tap("--tx /dev/ttyUSB0")
        machine.unplug("1")
        machine.output.line_with("unplugged")
        self.plug("ttyUSB0", Ftdi, "1", "stranger")
        machine.output.line_with("another device, which is left alone")
        self.assertNotIn("ttyUSB", machine.run("ls -l /proc/$job/fd"))

    def test_ports_names_each_adapter_and_tells_of_twins(self):
        self.plug_hub((Ch341, "1.1"), (Ch341, "1.2"))
        self.plug("ttyUSB2", Ftdi, "2", "A")
        listing = machine.run("rsdump ports")
        self.assertRegex(listing, r"ttyUSB0 +ch341.*\n +no serial number tells it from /dev/ttyUSB1")
        self.assertRegex(listing, r"ttyUSB2 +ftdi_sio +QEMU QEMU USB SERIAL A\n\Z")


class OtherChips(DriverCase):
    def report(self, chip, bits):
        """Returns once the driver has the report."""
        machine.run("exec 6</sys/kernel/debug/usb/usbmon/0u")
        chip.report(bits)
        machine.run("grep -m 1 'C Ii' <&6; exec 6<&-")

    def test_the_line_errors_of_cdc_acm_are_shown(self):
        line = self.plug("ttyACM0", CdcAcm, "1")
        self.tap("--tx /dev/ttyACM0")
        for bits, words in [(line.FRAMING_ERROR, "framing error"), (line.PARITY_ERROR, "parity error")]:
            self.report(line, bits)
            line.put(GET_POWER)
            self.assertIn(words, str(self.record()["findings"]))
            line.put(GET_POWER)
            self.assertNotIn("line-error", codes(self.record()))

    def test_a_late_break_on_a_pl2303_leaves_the_next_frame_whole(self):
        line = self.plug("ttyUSB0", Pl2303, "1")
        self.tap("--tx /dev/ttyUSB0")
        self.report(line, line.BREAK)
        line.put(frame := bytes.fromhex("AA BB CC 01 00 00 01 DD EE FF"))
        record = self.record()
        self.assertEqual((record["bytes"], codes(record)), (frame.hex(), []))

    def test_a_ch341_keeps_its_rate_until_the_last_byte_has_left(self):
        display = self.plug("ttyUSB0", Ch341, "1")
        machine.start(f"rsdump send -i /dev/ttyUSB0 -b 300 --timeout 60000 --hex {'55' * 60}")
        display.take(60)
        machine.end(1, signal="TERM")
        written = next(i for i, (_, request, _) in enumerate(display.log) if request is None)
        restored = next(at for at, *what in display.log[written:] if tuple(what) == display.SET_BAUD)
        self.assertGreater(restored - display.log[written - 1][0], 60 * 10 / 300)

    def test_a_copy_that_is_too_quick_for_an_answer_gets_a_warning(self):
        display = self.plug("ttyUSB0", Ch341, "1")
        machine.start("rsdump send -i /dev/ttyUSB0 -p modbus -b 50 set volume 30")
        display.put(display.take(len(WRITE)))
        self.assertIn("may be only the adapter's echo", machine.end())


if __name__ == "__main__":
    unittest.main()
