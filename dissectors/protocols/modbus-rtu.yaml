rsdump: 1
name: modbus-rtu
title: Any Modbus RTU device, with no register map
maker: Modbus
line:
  baud: [9600, 19200, 38400, 115200, 57600, 4800, 2400, 1200]
  cable: an RS-485 adapter as a rule, with A to A and B to B
address: { range: 1..247, broadcast: 0 }
timing: { wait-for-answer: yes, no-gaps: yes }
probe: [get register 0, get input-register 0]

frames:
  request: "{address} {code} {data} {crc16-modbus}"
  report: "{address} {code} {data} {crc16-modbus}"

modbus:
  exceptions:
    0x01: illegal-function (the device lacks this function)
    0x02: illegal-address (the device has no such register, or not so many from there on)
    0x03: illegal-value (the value or the count is outside what the device takes)
    0x04: device-failure (the device could not carry the request out)
    0x05: acknowledge (the device needs more time, and has not done it yet)
    0x06: device-busy (the device is busy; send it again later)
    0x08: memory-parity-error (the device found its memory damaged)
    0x0A: gateway-path-unavailable (a gateway has no path to the device)
    0x0B: gateway-target-silent (a gateway got no answer from the device)

define:
  - &number { format: u16, style: hex }
  - &bit-count { count: { format: u16, range: 1..2000, default: 1 } }
  - &count { count: { format: u16, range: 1..125, default: 1 } }
  - &data { data: { format: bytes, length: 1..250 } }

commands:
  register:
    title: A holding register by its number, from 0
    <<: *number
    get: { message: "03", fields: *count }
    set: { message: "06", fields: { value: u16 } }
    report: { message: "03", fields: *data }
  registers:
    title: "Holding registers in a row; or write: set registers 0x0010=17 0x0011=34"
    <<: *number
    set: { message: "10", fields: { data: { format: bytes, length: 2..246, initial: "0000" } } }
  register-bits:
    title: Change some bits of a holding register
    <<: *number
    set: 16
    ack: "16 {register-bits} {and} {or}"
    fields: { and: *number, or: *number }
  input-register:
    { title: An input register by its number, <<: *number, get: { message: "04", fields: *count }, report: { fields: *data } }
  coil:
    title: A coil by its number
    <<: *number
    get: { message: "01", fields: *bit-count }
    set: { message: "05", fields: { value: { format: u16, values: { 0: off, 0xFF00: on } } } }
    report: { message: "01", fields: *data }
  coils:
    title: Coils in a row, with a 0 or a 1 for each
    <<: *number
    set: { message: 0F, fields: { bits: { format: text, length: 1..250, initial: "0" } } }
  discrete-input:
    { title: A discrete input by its number, <<: *number, get: { message: "02", fields: *bit-count }, report: { fields: *data } }
  identification:
    title: The device's maker, product and version
    get:
      message: 2B 0E
      fields:
        level: { values: { 1: basic, 2: regular, 3: extended, 4: one }, default: basic }
        object: { default: 0 }
    report: { fields: *data }
  exception-status: { title: Eight status bits, get: "07", format: u8 }
  diagnostics: { title: A test of the line, set: "08", ack: "08 {test} {value}", fields: { test: *number, value: u16 } }
  event-counter: { title: A count of good messages, get: 0B, fields: { status: *number, events: u16 } }
  event-log: { title: A log of the last messages, get: 0C, fields: *data }
  server-id: { title: The device's type and state, get: "11", fields: *data }
  file-record: { title: Records of a file, get: { message: "14", fields: *data }, set: "15", ack: "15 {data}", fields: *data }
  fifo-queue: { title: A queue of registers, get: { message: "18", fields: { register: *number } }, fields: *data }

advice:
  silent-display: Modbus devices often come at 8E1, and exchanged A and B wires give silence too.

examples:
  - 11 03 00 6B 00 03 76 87: get register 0x006B count=3
  - 11 03 06 AE 41 56 52 43 40 49 AD: report registers 0x006B=44609 0x006C=22098 0x006D=17216
  - 11 04 00 08 00 01 B2 98: get input-register 0x0008
  - 11 04 02 00 0A F8 F4: report input-register 0x0008 10
  - 11 01 00 13 00 25 0E 84: get coil 0x0013 count=37
  - 11 01 05 CD 6B B2 0E 1B 45 E6: report coils 0x0013 bits=1011001111010110010011010111000011011
  - 11 05 00 AC FF 00 4E 8B: set coil 0x00AC on
  - 11 05 00 AC FF 00 4E 8B: ack
  - 11 06 00 01 00 03 9A 9B: set register 0x0001 3
  - 11 0F 00 13 00 0A 02 CD 01 BF 0B: set coils 0x0013 bits=1011001110
  - 11 0F 00 13 00 0A 26 99: ack
  - 11 10 00 01 00 02 04 00 0A 01 02 C6 F0: set registers 0x0001=10 0x0002=258
  - 11 10 00 01 00 02 12 98: ack
  - 0A 01 04 A1 00 01 AC 63: get coil 0x04A1
  - 0A 81 02 B0 53: exception illegal-address
