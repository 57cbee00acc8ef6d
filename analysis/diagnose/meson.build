analysis_sources += files(
  'cause.c', 'diagnosis.c', 'turns.c', 'unmapped.c', 'weigh.c',
  'display/bad-value.c', 'display/failures.c', 'display/failures-words.c', 'display/mismatch.c', 'display/not-applied.c',
  'display/registers.c', 'display/silence.c',
  'line/baud.c', 'line/format.c', 'line/gaps.c', 'line/loopback.c', 'line/noise.c', 'line/replies.c', 'line/uart.c',
  'line/unknown.c', 'line/wiring.c',
  'sender/bugs.c', 'sender/checksums.c', 'sender/explain.c', 'sender/repair.c', 'sender/restore.c', 'sender/tally.c',
  'sender/unspell.c', 'sender/unwrap.c', 'sender/valid.c', 'sender/words.c',
)
