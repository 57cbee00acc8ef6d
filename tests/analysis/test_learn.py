"""learn: a draft made from one capture of an invented protocol must read another."""
import binascii
import functools
import operator
import random
import sys
import unittest
from collections import Counter

from harness import SAMPLES, Case, codes

sys.path.insert(0, str(SAMPLES))
from line import END, RX, TX, Uart, pcap_header, pcap_record  # noqa: E402


def crc(data, polynomial, width, start=0, reflected=False):
    """By long division, as the catalogues define it."""
    def mirror(number, bits):
        return int(f"{number:0{bits}b}"[::-1], 2) if reflected else number

    rest = int.from_bytes(bytes(mirror(b, 8) for b in data), "big") << width ^ start << 8 * len(data)
    while rest >> width:
        rest ^= (1 << width | polynomial) << rest.bit_length() - width - 1
    return mirror(rest, width)


def xor(data):
    return functools.reduce(operator.xor, data, 0)


CHECKSUMS = {
    "sum8": (1, lambda d: sum(d) % 256),
    "negated-sum8": (1, lambda d: -sum(d) % 256),
    "inverted-sum8": (1, lambda d: 255 - sum(d) % 256),
    "carried-sum8": (1, lambda d: sum(d) and (sum(d) - 1) % 255 + 1),
    "xor8": (1, xor),
    "inverted-xor8": (1, lambda d: 255 - xor(d)),
    "crc8": (1, lambda d: crc(d, 0x07, 8)),
    "crc8-maxim": (1, lambda d: crc(d, 0x31, 8, reflected=True)),
    "sum16": (2, sum),
    "crc16-modbus": (2, lambda d: crc(d, 0x8005, 16, 0xFFFF, True)),
    "crc16-arc": (2, lambda d: crc(d, 0x8005, 16, reflected=True)),
    "crc16-ccitt": (2, lambda d: binascii.crc_hqx(d, 0xFFFF)),
    "crc16-xmodem": (2, lambda d: binascii.crc_hqx(d, 0)),
    "crc16-kermit": (2, lambda d: crc(d, 0x1021, 16, reflected=True)),
}


class Binary:
    """A random binary protocol. Keywords replace what was drawn."""

    def __init__(self, rng, **given):
        self.rng = rng
        self.checksum = rng.choice([*CHECKSUMS, None, None])
        start = bytes(rng.sample(range(0x40, 0xFF), rng.randint(0 if self.checksum else 1, 3)))
        self.starts = {TX: start, RX: rng.choice([start, bytes(b ^ 0x21 for b in start)])}
        self.end = rng.choice([b"", rng.randbytes(1), b"\r\n"])
        self.addresses = rng.choice([[], [rng.randint(1, 30)], [1, 2, 3]])
        self.length_size, self.counts = rng.choice([0, 1, 1, 1, 2]), rng.choice(["data", "rest", "all"])
        self.addend, self.order = rng.choice([0, 0, 0, 1, 2]), rng.choice(["big", "little"])
        self.head = rng.choice([["address", "length", "code"], ["address", "code", "length"],
                                ["length", "address", "code"]])
        self.skip = rng.randint(0, len(start))
        self.reply_bit, self.short_acks = rng.choice([0, 0, 0x80]), rng.random() < 0.2
        self.__dict__.update(given)
        fixed = rng.randint(1, 4)
        self.sizes = {code: {side: rng.randint(0, 5) if self.length_size else fixed for side in (TX, RX)}
                      for code in rng.sample(range(0x10, 0x70), 6)}
        self.codes = list(self.sizes)
        self.sizes[self.codes[0]] = {TX: fixed, RX: fixed}

    def frame(self, side, address, code, damaged):
        data = self.rng.randbytes(self.sizes[code][side])
        width, compute = CHECKSUMS.get(self.checksum, (0, lambda d: 0))
        parts = {"address": address, "code": bytes([code + self.reply_bit * (side == RX)]),
                 "length": bytes(self.length_size)}
        counted = {"data": [], "rest": self.head[self.head.index("length") + 1:], "all": self.head}[self.counts]
        length = len(data) + self.addend + sum(len(parts[name]) for name in counted)
        length += (self.counts != "data") * (width + len(self.end)) + (self.counts == "all") * len(self.starts[side])
        if self.length_size:
            parts["length"] = length.to_bytes(self.length_size, self.order)
        body = self.starts[side] + b"".join(parts[name] for name in self.head) + data
        return body + (compute(body[self.skip:]) ^ damaged * 0x14).to_bytes(width, self.order) + self.end

    def exchange(self, damaged=False):
        address = bytes([self.rng.choice(self.addresses)] if self.addresses else [])
        code = self.rng.choice(self.codes)
        is_short = self.short_acks and code in self.codes[-2:]
        return self.frame(TX, address, code, damaged), b"\x06" if is_short else self.frame(RX, address, code, False)


class Text:
    """A random text protocol."""

    def __init__(self, rng, **given):
        self.rng = rng
        self.start, self.end = rng.choice([("", "\r"), ("", "\n"), ("", "\r\n"), ("\x02", "\x03"), ("", ";"),
                                           ("", "!"), ("#", "\r"), ("[", "]")])
        self.address, self.separator = rng.choice(["", "", "01", "7 "]), rng.choice([" ", " ", "=", ""])
        self.codes = rng.choice([["VOL", "PWR", "INP", "BRT", "MUT"], ["GAIN", "PRESET", "ZONE", "ROUTE", "EQ"]])
        self.checksum = rng.choice([None, None, None, "sum8", "xor8", "crc16-xmodem"])
        self.reply = rng.choice(["{word}={value}", "{word} IS {value}", "OK", "{value}", "OK {word} {value}"])
        self.query, self.digits = rng.choice(["", "", "?", self.separator + "?"]), rng.choice([1, 3])
        self.__dict__.update(given)

    def frame(self, text, damaged=False):
        width, compute = CHECKSUMS.get(self.checksum, (0, None))
        body = (self.start + text).encode()
        check = f"{compute(body) ^ damaged * 0x14:0{2 * width}X}" if width else ""
        return body + (check + self.end).encode()

    def exchange(self, damaged=False):
        word, value = self.rng.choice(self.codes), f"{self.rng.randint(0, 100):0{self.digits}}"
        asks = self.query and self.rng.random() < 0.3
        reply = "{word}={value}" if asks and self.reply == "OK" else self.reply
        return (self.frame(self.address + word + (self.query if asks else self.separator + value), damaged),
                self.frame(reply.format(word=word, value=value)))


def capture(exchanges, glued=1, sides=(TX, RX)):
    """Each `glued` exchanges arrive as one chunk in each direction."""
    records = [pcap_header(), pcap_record(0, 0, b"rsdump 1 baud=19200 line=8E1")]
    for i in range(0, len(exchanges), glued):
        for event, frames, delay in zip(sides, zip(*exchanges[i:i + glued]), (0, 40)):
            if event:
                records.append(pcap_record(1000 * (i + 1) + delay, event, b"".join(frames)))
    return b"".join(records)


class Learn(Case):
    def learn(self, exchanges, status=0, **layout):
        (self.tmp / "lesson.pcap").write_bytes(capture(exchanges, **layout))
        draft, errors = self.rsdump("learn", "lesson.pcap", status=status)
        if status == 0:
            self.assertRegex(draft, r"\A[ -~\n]*\Z")
            (self.tmp / "draft.yaml").write_text(draft)
            self.rsdump("protocols", "--check", "draft.yaml")
        return draft if status == 0 else errors

    def examine(self, protocol, sides=(TX, RX)):
        """New values, all glued together, with two wrong checksums."""
        bad = {3, 8} if protocol.checksum and sides[0] else set()
        exchanges = [protocol.exchange(i in bad) for i in range(12)]
        (self.tmp / "exam.pcap").write_bytes(capture(exchanges, 12, sides))
        records = self.records("-p", "./draft.yaml", "exam.pcap")
        for side, name, frames in zip(sides, ("tx", "rx"), zip(*exchanges)):
            read = [r["bytes"] for r in records if r["dir"] == name and r["protocol"] and r["bytes"]]
            self.assertEqual(read, [frame.hex() for frame in frames if side])
        self.assertEqual(Counter(code for r in records for code in codes(r))["bad-checksum"], len(bad))

    def study(self, protocol, count=60, damaged=(), **layout):
        draft = self.learn([protocol.exchange(i in damaged) for i in range(count)], **layout)
        self.examine(protocol, layout.get("sides", (TX, RX)))
        return draft

    def test_random_protocols_are_learnt(self):
        for kind in (Binary, Text):
            for seed in range(20):
                with self.subTest(kind=kind.__name__, seed=seed):
                    self.study(kind(random.Random(seed)))

    def test_every_checksum_is_named_in_spite_of_damaged_frames(self):
        for name in CHECKSUMS:
            with self.subTest(name):
                protocol = Binary(random.Random(name), checksum=name, starts={TX: b"\xA5", RX: b"\x5A"}, skip=1,
                                  addresses=[1, 2, 3], length_size=1, short_acks=False)
                self.assertIn("{" + name, self.study(protocol, damaged=range(0, 60, 5)))

    def test_the_template_names_each_part(self):
        draft = self.study(Binary(random.Random(1), checksum="crc16-xmodem", starts={TX: b"\xA5", RX: b"\x5A"},
                                  end=b"\x0D", addresses=[1, 2, 3], length_size=2, order="little", counts="data",
                                  addend=0, head=["address", "code", "length"], skip=1, reply_bit=0x80))
        rest = '{length:u16le of data} {data} {crc16-xmodem:u16le from address} 0D"'
        self.assertIn('request: "A5 {address} {code} ' + rest, draft)
        self.assertIn('reply: "5A {address} {code +0x80} ' + rest, draft)
        self.assertIn("baud: 19200\n  format: 8E1", draft)
        self.assertIn("examples:", draft)

    def test_glued_lessons_are_cut_into_frames(self):
        for kind in (Binary, Text):
            for seed, glued in enumerate((3, 10, 60)):
                with self.subTest(kind=kind.__name__, glued=glued):
                    self.study(kind(random.Random(seed)), glued=glued)

    def test_one_side_is_enough(self):
        self.assertIn("No reply was seen", self.study(Binary(random.Random(2)), sides=(TX, None)))
        self.assertIn("No framed request", self.study(Binary(random.Random(2)), sides=(None, RX)))

    def test_a_line_with_no_directions_is_one_stream(self):
        protocol = Binary(random.Random(3), starts={TX: b"\xA5", RX: b"\xA5"}, skip=0, checksum="sum8")
        self.assertIn("no directions", self.learn([protocol.exchange() for _ in range(60)], sides=(END, END)))
        self.examine(protocol)

    def test_a_command_that_comes_late_in_a_long_capture_is_listed(self):
        protocol = Binary(random.Random(4), checksum="sum8", length_size=0, short_acks=False)
        late = protocol.codes.pop()
        exchanges = [protocol.exchange() for _ in range(6000)]
        protocol.codes = [late]
        self.assertIn(f"code: 0x{late:02X}", self.learn(exchanges + [protocol.exchange()]))

    def test_signs_that_mean_something_in_yaml_are_quoted(self):
        for start, end in ('"\\', "{}", "\x1b\x00", "#'"):
            with self.subTest(start=start):
                self.assertIn("examples:", self.study(Text(random.Random(5), start=start, end=end, checksum=None)))

    def test_a_byte_that_is_only_repeated_is_no_checksum(self):
        frames = [bytes([0xAA, 0, value, value, 0x55]) for value in range(60)]
        self.assertIn("No checksum is proved", self.learn([(frame, b"\x06") for frame in frames]))

    def test_a_thin_capture_is_declined(self):
        self.assertIn("too few", self.learn([(bytes.fromhex("aa011011"), b"\x06")] * 100, status=1))
        self.assertIn("no bytes", self.learn([], status=1))

    def test_noise_is_declined(self):
        rng = random.Random(6)
        for first, alphabet in (([], range(256)), ([0x80], range(256)), ([0], [0, 0x80, 0x78, 0xF8, 0xFE, 0xFF])):
            noise = [bytes(first + rng.choices(alphabet, k=rng.randint(3, 20))) for _ in range(400)]
            self.assertIn("no common markers", self.learn(list(zip(noise[::2], noise[1::2])), status=1))

    def test_garbage_from_a_wrong_baud_is_declined(self):
        protocol = Binary(random.Random(7), checksum="sum8", length_size=1)
        for baud in (19200, 38400, 115200):
            with self.subTest(baud=baud):
                self.learn([[bytes(byte for byte, _ in Uart().receive(frame, 9600, baud))
                             for frame in protocol.exchange()] for _ in range(60)], status=1)

    def test_a_misspelt_word_is_no_command(self):
        protocol = Text(random.Random(8), start="", end="\r", address="", checksum=None, codes=["VOL", "PWR"])
        draft = self.learn([protocol.exchange() for _ in range(100)] + [(b"VOM 5\r", b""), (b"V\xCFL 5\r", b"")])
        self.assertIn("cmd-vol", draft)
        self.assertNotIn("cmd-vom", draft)

    def test_a_known_protocol_is_named_and_still_drafted(self):
        bodies = [bytes([0x11 + i % 2, 1, 1, i % 2 * i]) for i in range(60)]
        frames = [(b"\xAA" + body + bytes([sum(body) % 256]),) for body in bodies]
        (self.tmp / "known.pcap").write_bytes(capture(frames))
        draft, errors = self.rsdump("learn", "known.pcap")
        self.assertIn("samsung-mdc", errors)
        self.assertIn("{sum8", draft)


if __name__ == "__main__":
    unittest.main()
