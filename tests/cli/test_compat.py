"""Files that a released version wrote or read must keep their meaning. Keys may be added to the JSON."""
import json
import unittest

from harness import SOURCE, Case, codes

COMPAT = SOURCE / "tests" / "compat"
DESCRIPTIONS = [COMPAT / f"{kind}-1.yaml" for kind in ("binary", "text", "modbus")]


def frames_of(description):
    """The rows of the table beside a description, as (direction, hex, address, words, findings)."""
    for line in description.with_suffix(".tsv").read_text().splitlines()[1:]:
        direction, frame, address, words, findings = line.split("\t")
        data = json.loads(frame).encode() if frame.startswith('"') else bytes.fromhex(frame)
        yield direction, data.hex(), json.loads(address), words, [] if findings == "-" else findings.split(",")


class Compat(Case):
    def test_a_capture_of_format_1_reads_alike(self):
        released = [json.loads(line) for line in (COMPAT / "capture-1.json").read_text().splitlines()]
        records = self.records(COMPAT / "capture-1.pcap")
        self.assertEqual([{key: record[key] for key in released[0]} for record in records], released)

    def test_a_script_of_format_1_sends_alike(self):
        def said(records):
            return [(record["bytes"], codes(record)) for record in records if record["dir"] == "tx"]

        sent = self.records("send", "-i", "sim:sicp,id=2", "--timeout", "60000", "--script", COMPAT / "script-1.txt")
        self.assertEqual(said(sent), said(self.records(COMPAT / "capture-1.pcap")))

    def test_a_description_of_version_1_decodes_alike(self):
        for description in DESCRIPTIONS:
            with self.subTest(description.name):
                self.rsdump("protocols", "--check", description)
                frames = list(frames_of(description))
                log = "".join(f"{direction}: {data}\n" for direction, data, *_ in frames)
                records = self.records("-p", description, "-", stdin=log.encode())
                self.assertEqual([(record["dir"], record["bytes"], record["address"], record["command"], codes(record))
                                  for record in records], frames)

    def test_a_description_of_version_1_encodes_alike(self):
        for description in DESCRIPTIONS:
            for direction, data, address, words, findings in frames_of(description):
                if direction == "tx" and not findings:
                    with self.subTest(description.name, words=words):
                        printed = self.rsdump("encode", "-p", description, "-a", address, words)[0]
                        self.assertEqual(bytes.fromhex(printed).hex(), data)


if __name__ == "__main__":
    unittest.main()
