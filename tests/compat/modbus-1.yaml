rsdump: 1
name: compat-modbus
title: An invented register map
extends: modbus-rtu
line: { baud: 19200 }
defaults: { words: low-first }
modbus:
  functions: [0x01, 0x02, 0x03, 0x04, 0x05, 0x06, 0x10]
  last-register: 1
  exceptions: { 0x02: no-such-register (it is not in the map) }

commands:
  level: { register: 0, range: 0..50, scale: 0.1, unit: m }
  mode: { register: 1, values: [manual, auto] }
  flow: { input-register: 0, format: f32 }
  total: { input-register: 2, format: u32, words: high-first }
  pump: { coil: 3 }
  door: { discrete-input: 0, values: [shut, open] }
