rsdump: 1
name: compat-text
title: An invented text protocol
encoding: text
ignore-case: replies
line: { tcp: 4200 }
address: { range: 1..99, broadcast: 0, broadcast-as: "**", broadcast-reply: sometimes }
hello: set connect

frames:
  request: "@{address:dec2}{code:3}[ {data}];{xor8:HEX2 skip 1}\r"
  report: "={code:3} {data}\r[\n]"
  ack: ["OK\r\n", "DONE\r\n"]
  nack: { frame: "ERR\r\n", means: it is not understood }

defaults: { get: "{code} ?", format: dec3 }

commands:
  connect: { code: HLO }
  power: { code: PWR, values: { "OFF": off, "ON": on } }
  volume: { code: VOL, range: 0..100 }
  backlight: { code: BKL, range: 0..255, format: HEX2 }
  position: { set: "POS {x},{y}", fields: { x: { format: dec, range: 0..15 }, y: { format: dec, range: 0..15 } } }
  label: { code: LBL, format: hex-text, length: 1..8 }
  model: { code: MDL, access: get, format: text }
  pin: { code: PIN, access: set, format: text, length: 4, secret: yes }
  mute: [{ get: "AMQ ?", values: [off, on], format: dec }, { set: AMS, values: [off, on], format: dec }]

examples:
  - "@12VOL 030;7E\r": set volume 30
