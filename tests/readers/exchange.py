"""The short SICP exchange that the synthetic logs and captures hold."""
START_EPOCH = 1797848100  # 2026-12-21 10:15:00 UTC

# get power, its report, set volume 10 (which holds a line feed) and its acknowledgement
EXCHANGE = [
    (10, "tx", bytes.fromhex("04 01 19 1C")),
    (50, "rx", bytes.fromhex("05 01 19 02 1F")),
    (400, "tx", bytes.fromhex("05 01 44 0A 4A")),
    (440, "rx", bytes.fromhex("05 01 00 06 02")),
]
