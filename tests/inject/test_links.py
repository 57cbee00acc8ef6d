"""TCP links as they are in the field: displays that close after each reply, dead links, Telnet."""
import ctypes
import hashlib
import os
import socket
import struct
import threading
import time
import unittest
from pathlib import Path

from harness import PATIENCE, codes
from lines import ACK, GET_POWER, POWER_IS_ON, UNHURRIED, LiveCase, commands, read_exactly

SET_VOLUME = bytes.fromhex("05 01 44 1E 5E")
POWER_ON = bytes.fromhex("05 01 18 02 1E")
ANSWERS = {GET_POWER: POWER_IS_ON, SET_VOLUME: ACK, POWER_ON: ACK}
SCRIPT = "get power\nset volume 30\nset power on\n"
SO_ATTACH_FILTER, SO_DETACH_FILTER = 26, 27


def reply_and_close(peer, reply):
    """In one segment, so that the close cannot be late on a loaded machine."""
    peer.send(reply, socket.MSG_MORE)
    peer.close()


def cut_cable(*sockets):
    """The kernel drops all that comes for these sockets, and acknowledges nothing."""
    drop_all = ctypes.create_string_buffer(struct.pack("HBBI", 6, 0, 0, 0))
    for one in sockets:
        one.setsockopt(socket.SOL_SOCKET, SO_ATTACH_FILTER, struct.pack("HP", 1, ctypes.addressof(drop_all)))


def mend_cable(*sockets):
    for one in sockets:
        one.setsockopt(socket.SOL_SOCKET, SO_DETACH_FILTER, 0)


class LinkCase(LiveCase):
    def setUp(self):
        super().setUp()
        self.server = socket.create_server(("127.0.0.1", 0))
        self.server.settimeout(PATIENCE)
        self.addCleanup(self.server.close)
        self.number = self.server.getsockname()[1]
        self.port = f"tcp:127.0.0.1:{self.number}"
        (self.tmp / "script").write_text(SCRIPT)

    def accept(self):
        peer = self.server.accept()[0]
        self.addCleanup(peer.close)
        return peer

    def hear(self, request):
        """Takes the next connection, on which just this must come."""
        peer = self.accept()
        self.assertEqual(read_exactly(peer.fileno(), len(request)), request)
        return peer

    def serve_all(self, handle):
        """Gives each connection's first bytes to handle(peer, data), and then closes it."""
        def serve():
            while True:
                try:
                    peer = self.server.accept()[0]
                except OSError:
                    return
                with peer:
                    handle(peer, peer.recv(4096))

        thread = threading.Thread(target=serve)
        thread.start()
        self.addCleanup(thread.join)
        self.addCleanup(self.server.shutdown, socket.SHUT_RDWR)

    def send_script(self, *options, **more):
        return self.start("send", "-i", self.port, "--script", "script", "-T", "json", *UNHURRIED, *options, **more)

    def describe(self, parent):
        """A protocol whose usual port is the server's."""
        (self.tmp / "own.yaml").write_text(f"rsdump: 1\nname: own\nextends: {parent}\nline: {{ tcp: {self.number} }}\n")
        return "own.yaml"


class Closing(LinkCase):
    def test_a_script_gets_a_connection_for_each_command_and_loses_nothing(self):
        send = self.send_script("-p", "sicp", "-w", "line.pcap")
        for request, reply in ANSWERS.items():
            reply_and_close(self.hear(request), reply)
        self.assertEqual(send.end()[1], "")
        self.assertEqual([codes(record) for record in self.records("line.pcap")], [[]] * 6)

    def test_a_close_that_comes_a_moment_after_the_reply_is_waited_for(self):
        for ends_with_reset in (False, True):
            # A trial counts only if this machine was quick enough to close within the wait.
            while True:
                send, was_quick = self.send_script("-p", "sicp"), True
                for request, reply in ANSWERS.items():
                    peer, since = self.hear(request), time.monotonic()
                    peer.sendall(reply)
                    send.out.until('"kind":"reply"')
                    peer.setsockopt(socket.SOL_SOCKET, socket.SO_LINGER, struct.pack("ii", ends_with_reset, 0))
                    peer.close()
                    if not (was_quick := time.monotonic() - since < 0.25):
                        break
                if was_quick:
                    break
                send.process.kill()
            self.assertNotIn("data-lost", send.end()[0])

    def test_a_display_that_takes_no_connection_for_a_while_is_tried_again(self):
        send = self.send_script("-p", "sicp")
        peer = self.hear(GET_POWER)
        cut_cable(self.server)
        reply_and_close(peer, POWER_IS_ON)
        send.out.until("report power on")
        mend_cable(self.server)
        reply_and_close(self.hear(SET_VOLUME), ACK)
        reply_and_close(self.hear(POWER_ON), ACK)
        send.end()

    def test_a_display_that_is_gone_ends_the_script(self):
        send = self.send_script("-p", "sicp")
        peer = self.hear(GET_POWER)
        self.server.close()
        reply_and_close(peer, POWER_IS_ON)
        output, errors = send.end(2)
        self.assertIn("not connected", errors)
        self.assertIn("connection refused", output)
        self.assertNotIn("set volume", output)

    def test_an_unanswered_command_is_sent_again_only_with_retries(self):
        send = self.send_script("-p", "sicp")
        reply_and_close(self.hear(GET_POWER), POWER_IS_ON)
        self.hear(SET_VOLUME).close()
        output, errors = send.end(2)
        self.assertIn("hung up", errors)
        self.assertEqual(output.count('"kind":"request"'), 2)

        send = self.send_script("-p", "sicp", "--retries", 1)
        self.hear(GET_POWER).close()
        for request, reply in ANSWERS.items():
            reply_and_close(self.hear(request), reply)
        self.assertNotIn("too-soon", send.end()[0])

    def test_each_connection_gets_its_own_login(self):
        (self.tmp / "script").write_text("set power on\nget power\n")
        send = self.send_script("-p", "pjlink", env={**os.environ, "RSDUMP_PASSWORD": "word"})
        for challenge, request, reply in [(b"0123abcd", b"%1POWR 1\r", b"%1POWR=OK\r"),
                                          (b"4567cdef", b"%1POWR ?\r", b"%1POWR=1\r")]:
            peer = self.accept()
            peer.sendall(b"PJLINK 1 " + challenge + b"\r")
            self.assertEqual(read_exactly(peer.fileno(), 41),
                             hashlib.md5(challenge + b"word").hexdigest().encode() + request)
            reply_and_close(peer, reply)
        send.end()

    def test_the_probe_goes_on_after_a_hang_up(self):
        asked = bytes.fromhex("AA 11 01 00 12")

        self.serve_all(lambda peer, data: data == asked and peer.sendall(bytes.fromhex("AA FF 01 03 41 11 01 56")))
        self.assertIn("found samsung-mdc, address 1", self.rsdump("probe", "-i", self.port, *UNHURRIED)[0])

    def test_the_probe_says_so_if_every_try_ends_in_a_hang_up(self):
        self.serve_all(lambda peer, data: None)
        self.assertIn("hung up", self.rsdump("probe", "-i", self.port, "-p", "sicp", *UNHURRIED, status=2)[1])

    def test_a_proxy_carries_on(self):
        controller = self.adapter("controller")
        proxy = self.listen("--controller", controller.path, "--display", self.port, "-T", "json", *UNHURRIED)
        for request, reply in ANSWERS.items():
            controller.put(request)
            reply_and_close(self.hear(request), reply)
            self.assertEqual(controller.take(5), reply)
            self.assertEqual([codes(proxy.record()), codes(proxy.record())], [[], []])
        self.assertEqual(proxy.stop()[0], "")

    def test_a_tap_may_miss_bytes_between_two_connections(self):
        tap = self.listen("-i", self.port, "-T", "json")
        self.accept().close()
        self.assertEqual(codes(tap.record()), ["data-lost"])


class DeadLink(LinkCase):
    def test_it_is_noticed_and_stale_commands_are_never_delivered(self):
        controller = self.adapter("controller")
        proxy = self.listen("--controller", controller.path, "--display", self.port, "-p", "sicp")
        old = self.accept()
        cut_cable(self.server, old)
        controller.put(POWER_ON)
        proxy.out.until("the link is down")
        controller.put(POWER_ON)
        proxy.err.until("recorded but not forwarded")
        mend_cable(self.server, old)
        proxy.err.until(": connected")
        controller.put(GET_POWER)
        self.hear(GET_POWER)
        old.sendall(b"?")
        self.assertEqual(read_exactly(old.fileno(), 1), b"")

    def test_the_kernel_does_not_keep_trying_after_send_has_ended(self):
        terminal = self.adapter("terminal", raw=False)
        send = self.start("send", "-i", self.port, "-p", "sicp", "--timeout", 1500, stdin=terminal.device)
        peer = self.accept()
        ends = f":{peer.getpeername()[1]:04X} 0100007F:{self.number:04X}"
        self.assertIn(ends, Path("/proc/net/tcp").read_text())
        cut_cable(peer)
        terminal.put(b"set power on\n")
        send.out.until("not answered")
        terminal.put(b"quit\n")
        send.process.wait(PATIENCE)
        self.assertNotIn(ends, Path("/proc/net/tcp").read_text())


class Addresses(LinkCase):
    def test_a_host_alone_takes_the_protocols_port(self):
        send = self.start("send", "-i", "tcp:127.0.0.1", "-p", self.describe("sicp"), *UNHURRIED, "get", "power")
        self.hear(GET_POWER).sendall(POWER_IS_ON)
        send.end()

    def test_it_is_then_the_lan_port_that_wants_an_opening_command(self):
        self.start("send", "-i", "tcp:127.0.0.1", "-p", self.describe("epson"), *UNHURRIED, "get", "power")
        self.hear(b"ESC/VP.net\x10\x03\0\0\0\0")

    def test_without_a_usual_port_one_must_be_named(self):
        for call in (("probe", "-i", "tcp:127.0.0.1"), ("send", "-i", "tcp:[::1]", "-p", "uart47", "get", "power")):
            self.assertIn("only with a protocol that has a usual one", self.rsdump(*call, status=2)[1])
        self.assertIn("write rfc2217:HOST:PORT",
                      self.rsdump("probe", "-i", "rfc2217:127.0.0.1", "-p", self.describe("sicp"), status=2)[1])


class Telnet(LinkCase):
    def test_a_proxy_passes_the_negotiation_on_and_leaves_it_out_of_the_listing(self):
        controller = self.adapter("controller")
        proxy = self.listen("--controller", controller.path, "--display", self.port, "-T", "json", *UNHURRIED)
        controller.put(GET_POWER)
        self.hear(GET_POWER).sendall(b"\xff\xfb\x01\xff\xfb\x03" + POWER_IS_ON)
        self.assertEqual(controller.take(11), b"\xff\xfb\x01\xff\xfb\x03" + POWER_IS_ON)
        self.assertEqual(commands([proxy.record(), proxy.record()]), ["get power", "report power on"])
        self.assertIn("speaks Telnet", proxy.stop()[1])


if __name__ == "__main__":
    unittest.main()
