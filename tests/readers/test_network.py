"""TCP in pcap and pcapng. The packets are synthetic, and tshark vouches for their layout."""
import shutil
import struct
import subprocess
import unittest

from harness import PATIENCE
from logs import EXCHANGE, FRAMES, STREAM, LogCase, findings, frames
from packets import LINKS, RST, SYN, Connection, pcap, pcapng

GET, REPORT, SET, DONE = (data for _, _, data in EXCHANGE)


def every_kind_of_file():
    for link in LINKS:
        for hosts in (("192.0.2.1", "192.0.2.9"), ("2001:db8::1", "2001:db8::9")):
            yield link, hosts, Connection(*hosts).whole()


def web():
    return Connection(port=80).whole([(1, "tx", b"GET / HTTP/1.1\r\n\r\n"), (2, "rx", b"HTTP/1.1 200 OK\r\n\r\n")])


class Layers(LogCase):
    def test_every_link_and_both_versions_of_ip(self):
        for link, hosts, packets in every_kind_of_file():
            for write in (pcap, pcapng):
                with self.subTest(link, hosts=hosts, file=write.__name__):
                    self.assert_exchange(self.read(write(packets, link)), 40)

    @unittest.skipUnless(shutil.which("tshark") and shutil.which("mergecap"), "tshark is not installed")
    def test_tshark_finds_the_same_bytes_in_these_files(self):
        names = [self.save(pcapng(packets, link), f"{i}.pcapng")
                 for i, (link, _, packets) in enumerate(every_kind_of_file())]
        subprocess.run(["mergecap", "-a", "-w", "all.pcapng", *names], cwd=self.tmp, check=True, timeout=PATIENCE)
        done = subprocess.run(["tshark", "-r", "all.pcapng", "-T", "fields", "-e", "tcp.payload"], cwd=self.tmp,
                              capture_output=True, text=True, check=True, timeout=PATIENCE)
        self.assertEqual(bytes.fromhex(done.stdout), STREAM * len(names))

    def test_from_a_pipe(self):
        self.assert_exchange(self.records("-", stdin=pcapng(web() + Connection(port=4001).whole())), 40)

    def test_other_captures_are_named_for_what_they_are(self):
        for link_type, words in ((220, "USB capture"), (249, "USB capture"), (127, "802.11"), (1, "no TCP data")):
            with self.subTest(words):
                self.assertIn(words, self.messages(pcap([])[:-4] + struct.pack(">I", link_type), status=2))

    def test_modbus_tcp_is_found_among_other_traffic(self):
        modbus = Connection(port=502).whole([(1, "tx", bytes.fromhex("0001 0000 0006 01 03 0002 0001"))])
        request = self.records("-", stdin=pcap(web() + modbus))[0]
        self.assertEqual((request["protocol"], request["command"]), ("modbus-tcp", "get register 0x0002 transaction=1"))

    def test_a_cut_off_file_is_listed_as_far_as_it_goes(self):
        output, errors = self.rsdump(self.save(pcap(Connection().whole())[:-5]), status=2)
        self.assertIn("set volume 10", output)
        self.assertIn("cut off", errors)


class Telnet(LogCase):
    def test_the_negotiation_is_removed_and_the_server_is_still_the_display(self):
        opening = [(1, "rx", b"\xff\xfb\x01\xff\xfb\x03"), (2, "tx", b"\xff\xfd\x01\xff\xfd\x00")]
        self.assert_exchange(self.read(pcap(Connection(port=23).whole(opening + EXCHANGE))), 40)

    def test_rfc_2217_gives_the_rate_and_doubles_ff(self):
        power_on = bytes.fromhex("AA BB CC 01 00 00 01 DD EE FF")
        telnet = Connection(port=2217).whole([(1, "tx", b"\xff\xfb\x2c"),
                                              (2, "tx", b"\xff\xfa\x2c\x01\0\0\x4b\0\xff\xf0"),
                                              (3, "tx", power_on + b"\xff")])
        plain = Connection(port=2217, client_port=50001).whole([(900, "tx", power_on)])
        name = self.save(pcap(telnet + plain))
        self.assertEqual(frames(self.records(name)), [f"tx:{power_on.hex()}"] * 2)
        self.assertIn("at 19200 baud", self.rsdump("diagnose", name, status=1)[0])


class Streams(LogCase):
    def test_retransmissions_count_once(self):
        link = Connection()
        packets = link.open() + link.talk(EXCHANGE[:1]) + [link.send(50, "rx", REPORT[:3])]
        link.seq["rx"] -= 3
        packets += link.talk(EXCHANGE[1:])
        self.assert_exchange(self.read(pcap([twice for packet in packets for twice in (packet, packet)])), 40)

    def test_reordered_segments_are_put_right(self):
        for connects in (True, False):
            with self.subTest(connects=connects):
                link = Connection()
                packets = link.open() * connects + link.talk(EXCHANGE[:1])
                packets += reversed([link.send(50, "rx", bytes([byte])) for byte in REPORT])
                self.assert_exchange(self.read(pcap(packets + link.talk(EXCHANGE[2:]))), 40)

    def test_a_hole_is_lost_data(self):
        for missing in (1, 3):
            with self.subTest(missing=missing):
                packets = Connection().whole()
                del packets[3 + missing]
                records = self.read(pcap(packets))
                self.assertEqual(frames(records), FRAMES[:missing] + FRAMES[missing + 1:])
                self.assertEqual(findings(records).count("data-lost"), 1)

    def test_the_snap_length_makes_holes(self):
        records = self.read(pcap(Connection().whole(), "raw", snap=48))
        self.assertEqual(findings(records).count("data-lost"), 3)

    def test_a_connection_for_each_command_is_one_conversation(self):
        for ports in ((50000, 50001), (50000, 50000), (1025, 1026)):
            with self.subTest(ports):
                first, second = (Connection(port=4001, client_port=port) for port in ports)
                packets = first.open() + first.talk(EXCHANGE[:2]) + [first.send(60, "tx", flags=RST)]
                packets += second.open(390) + second.talk(EXCHANGE[2:]) + second.close(450)
                self.assert_exchange(self.read(pcap(packets)), 40)

    def test_the_display_may_be_the_one_that_connects(self):
        link = Connection(port=4001)
        turned = [(ms, "rx" if direction == "tx" else "tx", data) for ms, direction, data in EXCHANGE]
        self.assert_exchange(self.read(pcap(link.whole(turned))), 40)

    def test_a_last_request_is_unanswered_if_the_capture_went_on(self):
        link = Connection()
        packets = link.open() + [link.send(10, "tx", GET), Connection(port=22).send(2000, "tx")]
        self.assertEqual(findings(self.read(pcap(packets))), ["no-reply"])


class Records(LogCase):
    """The layouts of a classic pcap, with bare bytes in its records."""

    @staticmethod
    def file(messages, order="<", magic=0xA1B2C3D4):
        ticks, padding = 10**6 if magic == 0xA1B23C4D else 1000, bytes(8) * (magic == 0xA1B2CD34)
        return struct.pack(order + "IHHIIII", magic, 2, 4, 0, 0, 1 << 18, 147) + b"".join(
            struct.pack(order + "4I", 1, ms * ticks, len(data), len(data)) + padding + data for ms, _, data in messages)

    def test_each_magic_number_in_each_byte_order(self):
        for magic in (0xA1B2C3D4, 0xA1B23C4D, 0xA1B2CD34):
            for order in "<>":
                with self.subTest(hex(magic), order=order):
                    self.assertEqual([(r["time"], r["bytes"]) for r in self.read(self.file(EXCHANGE, order, magic))],
                                     [((1000 + ms) / 1000, data.hex()) for ms, _, data in EXCHANGE])

    def test_no_byte_is_lost_between_two_reads_of_the_file(self):
        messages = [(0, "tx", GET)] * 4000 + [(1, "tx", SET * 20000), (2, "tx", GET)]
        self.assertEqual("".join(record["bytes"] or "" for record in self.read(self.file(messages))),
                         b"".join(data for _, _, data in messages).hex())

    def test_a_cut_anywhere_is_named(self):
        file = self.file(EXCHANGE[:2])
        for size, count in ((10, 0), (30, 0), (42, 0), (45, 1), (len(file) - 1, 1)):
            with self.subTest(size):
                self.assertIn(f"cut off after {count} record", self.messages(file[:size], status=2))

    def test_damage_is_named(self):
        file = self.file(EXCHANGE[:1])
        self.assertIn("damaged after 1 records", self.messages(file + b"\xff" * 16, status=2))
        self.assertIn("damaged after 0 records", self.messages(file[:4] + b"\x09" + file[5:], status=2))


class Choice(LogCase):
    def test_the_conversation_with_a_known_protocol_is_picked(self):
        other = Connection(port=9100).whole([(1, "tx", b"a page for the printer")])
        self.assert_exchange(self.read(pcap(web() + other + Connection(port=23).whole())), 40)

    def test_a_controller_that_sends_nonsense_to_the_display_s_port_is_picked(self):
        records = self.read(pcap(web() + Connection().whole([(1, "tx", b"04 01 19 1C")])))
        self.assertEqual("".join(record["bytes"] or "" for record in records), b"04 01 19 1C".hex())

    def test_several_are_listed_and_an_option_chooses(self):
        first = Connection(server="192.0.2.8").whole([(1, "tx", SET), (2, "rx", DONE)])
        file = pcap(web() + first + Connection("2001:db8::1", "2001:db8::9", 4001).whole())
        self.assertIn("1 (192.0.2.1 to 192.0.2.8:5000), 2 (2001:db8::1 to [2001:db8::9]:4001)\n",
                      self.messages(file, status=2))
        for name in ("2", "4001", ":4001", "2001:db8::9", "[2001:db8::9]:4001"):
            with self.subTest(name):
                self.assert_exchange(self.read(file, "--conversation", name), 40)
        self.assertIn('"7" names no conversation', self.messages(file, "--conversation", "7", status=2))

    def test_the_number_of_conversations_is_limited(self):
        scan = [Connection(port=port).send(0, "tx", flags=SYN) for port in range(6000, 16001)]
        file = pcap(scan + Connection().whole())
        self.assertIn("limit of 10000 TCP conversations", self.messages(file, status=2))
        self.assert_exchange(self.read(file, "--conversation", "192.0.2.9:5000"), 40)


if __name__ == "__main__":
    unittest.main()
