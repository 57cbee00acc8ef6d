"""The proxy between a controller and a display."""
import os
import random
import re
import select
import socket
import threading
import unittest

from lines import GET_POWER, POWER_IS_ON, UNHURRIED, LiveCase, commands, read_exactly, stream


class Proxy(LiveCase):
    def test_any_bytes_pass_unchanged_both_ways(self):
        controller, display = self.adapter("controller"), self.adapter("display")
        proxy = self.listen("--controller", controller.path, "--display", display.path, "-q", "-w", "line.pcap")
        for source, target, event in [(controller, display, 1), (display, controller, 2)]:
            noise = random.Random(event).randbytes(300000)
            sender = threading.Thread(target=source.put, args=(noise,))
            sender.start()
            self.assertTrue(target.take(len(noise)) == noise)
            sender.join()
        proxy.stop()
        self.assertTrue(stream(self.tmp / "line.pcap", 2) == noise)

    def test_a_stalled_display_holds_the_controller_back(self):
        controller, display = self.adapter("controller"), self.adapter("display")
        proxy = self.listen("--controller", controller.path, "--display", display.path, "-q", "-w", "line.pcap")
        os.set_blocking(controller.fd, False)
        sent = 0
        while sent < 10000000 and select.select([], [controller.fd], [], 1)[1]:
            sent += os.write(controller.fd, GET_POWER * 256)
        self.assertLess(sent, 1000000)
        self.assertEqual(len(display.take(sent)), sent)
        proxy.stop()

    def test_either_side_may_come_and_go(self):
        with socket.create_server(("127.0.0.1", 0)) as display:
            proxy = self.listen("--controller", "listen:0", "--display", f"tcp:127.0.0.1:{display.getsockname()[1]}",
                                "-T", "json", *UNHURRIED)
            number = int(re.search(r"listen:(\d+)", proxy.banner)[1])
            for _ in range(2):
                with socket.create_connection(("127.0.0.1", number)) as controller:
                    controller.sendall(GET_POWER)
                    with display.accept()[0] as peer:
                        self.assertEqual(read_exactly(peer.fileno(), 4), GET_POWER)
                        peer.send(POWER_IS_ON, socket.MSG_MORE)
                    self.assertEqual(read_exactly(controller.fileno(), 5), POWER_IS_ON)
                self.assertEqual(commands([proxy.record(), proxy.record()]), ["get power", "report power on"])
            self.assertEqual(proxy.stop()[0], "")

    def test_bytes_for_a_side_that_is_away_are_recorded(self):
        display = self.adapter("display")
        proxy = self.listen("--controller", "listen:0", "--display", display.path, "-T", "json")
        display.put(POWER_IS_ON)
        proxy.err.until("recorded but not forwarded")
        self.assertEqual(proxy.record()["command"], "report power on")

    def test_a_proxied_conversation_replayed_gives_the_same_replies(self):
        port = self.tmp / "display"
        proxy = self.listen("--controller", f"pty:{port}", "--display", "sim:modbus", "-w", "line.pcap", *UNHURRIED)
        self.mbpoll(port, "-r", 2, values=[30])
        self.mbpoll(port, "-r", 1, "-c", 6)
        self.mbpoll(port, "-r", 0x0F, values=[1], succeeds=False)
        proxy.stop()
        recorded = self.records("line.pcap")
        replayed = self.records("replay", "-i", "sim:modbus", "line.pcap")
        self.assertEqual(len(recorded), 6)
        for side in ("tx", "rx"):
            self.assertEqual(*([record["bytes"] for record in records if record["dir"] == side]
                               for records in (recorded, replayed)))


if __name__ == "__main__":
    unittest.main()
