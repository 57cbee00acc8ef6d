rsdump: 1
name: compat-binary
title: An invented binary protocol
maker: Nobody
max-length: 64
line: { baud: [19200, 9600], format: 8E1, tcp: 4100, cable: a null-modem cable }
address: { range: 1..31, broadcast: 0x3F, broadcast-reply: never, offset: 0x40, usual: [1, 2] }
timing: { timeout: 2 s, pause: 10 ms, wait-for-answer: yes }
unlisted-items: wrong
tolerate: ack-before-report
probe: [get power]
advice: { standby: Turn the invented eco mode off. }

define:
  level: &level { range: 0..100, initial: 50 }

fields:
  zone: { format: u8, range: 0..3, default: 0 }

frames:
  request: "B7 'Q' {address} {zone} {code} {length of data} {data} {crc16-xmodem:u16le from address}"
  report: "B7 'R' {address} {code +0x80} {length:u16 of rest} {data} {xor8 skip 1}"
  ack: "B7 {status=06} {address} {code} {negated-sum8}"
  nack: { frame: "B7 15h {address} 01 {sum8}", means: it is not understood, when: [unknown, bad-value] }
  nack busy: { frame: "B7, 0x15, {address}, 02, {sum8}", when: unavailable }
  wait: { frame: "B7 57 {address} {sum8}", is: interim, before: set }
  alarm: { frame: "B7 4E {address} {sum8}", is: notice }

commands:
  power: { code: 0x10, title: Power, values: [off, on], initial: on, standby: yes, report: { values: [off, on, cooling] } }
  input: { code: 11, values: { 0x01: av (CVBS), 0x0A: [hdmi1, hdmi] }, open: yes }
  volume: { <<: *level, get: 12, set: 13 }
  balance: { code: 14, range: -50..50, offset: 50 }
  temperature: { code: 15, access: get, format: s16le, scale: 0.1, unit: °C }
  limits: { code: 16, fields: { min: *level, max: *level }, ordered: [min, max] }
  tile:
    code: 17
    fields:
      column: { mask: 0xF0, range: 1..15 }
      row: { mask: 0x0F, range: 1..15 }
      spare: { format: u8, reserved: yes }
      delay: { format: u8, optional: yes }
  gain: { get: "18 {channel}", report: "18 {channel} {value}", fields: { channel: 1..4 }, format: f32 }
  hours: { code: 19, access: get, format: u32, words: low-first, unit: h }
  firmware: { code: 1A, access: get, format: u16, style: version }
  host: { code: 1B, format: u32, style: ip-address }
  label: { code: 1C, format: text, length: 1..8 }
  key: { code: 1D, access: set, format: bytes, length: 2 }
  mute: { set: "{value}", values: { 0x21: on, 0x22: off } }
  factory-reset: { code: 7F, resets: yes }

misprints:
  - B7 51 41 00 13 01 1E C4 60

examples:
  - B7 51 41 00 12 00 39 7D: get volume
  - B7 52 41 92 00 02 1E 9D: report volume 30
