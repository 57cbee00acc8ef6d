rsdump: 1
name: modbus-tcp
title: Any Modbus/TCP device, with no register map
maker: Modbus
extends: modbus-rtu
line: { baud: none, tcp: 502, cable: a network cable }
address: { range: 0..255, broadcast: none }
timing: { wait-for-answer: no, no-gaps: no }
probe: [get register 0, get input-register 0]

frames:
  request: "{transaction} 00 00 {length:u16} {address} {code} {data}"
  report: "{transaction} 00 00 {length:u16} {address} {code} {data}"

fields:
  transaction: { format: u16, default: 0 }

advice:
  silent-display: Some devices answer only to the unit 255 or 0.

examples:
  - 00 01 00 00 00 06 11 03 00 6B 00 01: get register 0x006B transaction=1
  - 00 01 00 00 00 05 11 03 02 02 2B: report register 0x006B 555
  - 00 00 00 00 00 08 01 16 00 04 00 F2 00 25: set register-bits 0x0004 and=0x00F2 or=0x0025
  - 00 00 00 00 00 08 01 16 00 04 00 F2 00 25: ack
  - 00 00 00 00 00 0F 01 17 00 03 00 01 00 0E 00 02 04 00 FF 00 FF: set registers 0x000E=255 0x000F=255 read=0x0003 count=1
  - 00 00 00 00 00 05 01 17 02 00 FE: report register 0x0003 254
  - 00 00 00 00 00 05 01 2B 0E 01 00: get identification
  - 00 00 00 00 00 0C 01 2B 0E 01 01 00 00 01 00 02 'AB': report identification vendor="AB"
  - 00 00 00 00 00 03 01 AB 01: exception illegal-function
