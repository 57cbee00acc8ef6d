rsdump: 1
name: benq
title: BenQ projectors
maker: BenQ
encoding: text
ignore-case: all
line: { baud: [115200, 9600, 19200, 38400, 57600, 4800, 2400], tcp: 8000, cable: a null-modem (crossover) cable }
timing: { timeout: 2 s }

# Most models echo a request behind their prompt. Some leave the * or the # out of a reply.
frames:
  request: ["\r*{code}[={data:1..32}]#\r", "*{code}[={data:1..32}]#[\r][\n]"]
  echo:
    is: interim
    before: all
    frame:
      - ">*{code}[={data:1..32}]#\r\r\n"
      - "[\r][\n]>*{code}[={data:1..32}]#\r[\r\n]"
      - "[\r]*{code}[={data:1..32}]#\r\r\n"
      - "[\r]*{code}=?#\r[\n]"
  nack illegal-format:
    frame: ["*Illegal format#\r\n", "[*]Illegal format[#][\r][\n]"]
    means: the command is mistyped
    when: [unknown, bad-length, bad-value]
  nack unsupported:
    frame: ["*Unsupported item#\r\n", "[*]Unsupported item[#][\r][\n]", "*{code}=Unsupported item[#][\r][\n]"]
    means: this model lacks the command
    when: unknown
  nack blocked:
    frame: ["*Block item#\r\n", "[*]Block item[#][\r][\n]", "*{code}=Block item[#][\r][\n]"]
    means: not possible now, as in standby or while the projector warms or cools
    when: unavailable
  reply: ["*{code}[={data:1..64}]#\r\n", "*{code}[={data:1..64}]#[\r][\n]", "*{code}={data:1..64}\r[\n]", "*{code}={data:1..64}"]
  report: "{data:1..64}\r\n"
  prompt: { is: notice, frame: ["[\r][\n]>", "\r[\n]"] }

defaults: { get: "{code} ?" }

define:
  - &switch { values: { "off": off, "on": on } }
  - &level { range: 0..100, open: yes, initial: 50 }
  - &step { values: { "+": up, "-": down } }

commands:
  power: { title: Power state, code: pow, <<: *switch, initial: on }
  input:
    title: Input source
    code: sour
    values:
      { hdmi: [hdmi1, hdmi], hdmi2: hdmi2, hdmi3: hdmi3, RGB: [vga1, vga], RGB2: vga2, RGB3: vga3, vid: video, svid: s-video,
        ypbr: [component, component1], ypbr2: component2, dvid: [dvi, dvi-d], dviA: dvi-a, dp: [displayport1, displayport, dp],
        hdbaset: hdbaset, sdi: sdi, network: network, wireless: wireless, usbdisplay: usb-display, usbreader: usb-reader,
        smartsystem: smart-system }
    open: yes
  mute: { title: Mute, code: mute, <<: *switch }
  volume: { title: Volume; only some models take a number, code: vol, range: 0..100, initial: 5 }
  volume-step: { title: Volume up or down by one, set: vol, <<: *step }
  picture-mute: { title: Blank the picture, code: blank, <<: *switch }
  freeze: { title: Freeze the picture, code: freeze, <<: *switch }

  brightness: { title: Brightness; only some models take a number, code: bri, range: 0..100, initial: 50 }
  brightness-step: { title: Brightness up or down by one, set: bri, <<: *step }
  contrast: { title: Contrast; only some models take a number, code: con, <<: *level }
  contrast-step: { title: Contrast up or down by one, set: con, <<: *step }
  color: { title: Colour, code: color, access: get, <<: *level }
  color-step: { title: Colour up or down by one, set: color, <<: *step }
  sharpness: { title: Sharpness, code: sharp, access: get, <<: *level }
  sharpness-step: { title: Sharpness up or down by one, set: sharp, <<: *step }
  picture-mode:
    title: Picture mode
    code: appmod
    values:
      { preset: presentation, bright: bright, srgb: srgb, vivid: vivid, cine: cinema, std: standard, dynamic: dynamic,
        livingroom: living-room, game: game, football: football, dicom: dicom, silence: silence, infographic: infographic,
        user1: user1, user2: user2, user3: user3, isfday: isf-day, isfnight: isf-night, threed: 3d }
    open: yes
  color-temperature:
    title: Colour temperature
    code: ct
    values: { normal: normal, warm: warm, warmer: warmer, cool: cool, cooler: cooler, native: native }
    open: yes
  aspect:
    title: Aspect ratio
    code: asp
    values: { AUTO: auto, "4:3": "4:3", "16:9": "16:9", "16:10": "16:10", REAL: real, LBOX: letterbox, WIDE: wide }
    open: yes
  auto-adjust: { title: Fit a VGA picture to the screen, set: auto }

  menu: { title: Open or close the menu, set: menu, <<: *switch }
  key:
    title: Press a key of the remote control
    set: "{value}"
    values: { up: up, down: down, left: left, right: right, enter: enter }
  lamp-mode:
    title: Power of the lamp
    code: lampm
    values: { lnor: normal, eco: eco, seco: smart-eco, seco2: smart-eco2, seco3: smart-eco3, dimming: dimming, custom: custom }
    open: yes
  auto-power: { title: Switch on when mains returns, code: directpower, <<: *switch }
  network-standby: { title: Stay on the network in standby, code: standbynet, <<: *switch }
  lamp-hours: { title: Hours of the lamp, code: ltim, access: get, range: 0..99999, unit: h, initial: 1200 }
  model: { title: Model name, code: modelname, access: get, format: text, length: 1..64, initial: simulator, standby: yes }
  prompt: { title: "A lone CR, which brings the prompt", frame: "\r", ack-frame: ">", standby: yes }

advice:
  silent-display: The baud rate is a setting in the projector's menu, and is often 115200.
  standby: Block item is normal while the projector is off, warming or cooling.

examples:
  - "\r*pow=on#\r": set power on
  - ">*pow=on#\r\r\n": echo
  - "*POW=ON#\r\n": ack
  - "\r*pow=?#\r": get power
  - "*POW=OFF#": report power off
  - "*POW=Block item#\r\n": nack blocked
  - "Illegal format\r\n": nack illegal-format
  - "\r*sour=hdmi#\r": set input hdmi1
  - "\r*bri=?#\r": get brightness
  - "*bri= 51": report brightness 51
  - "51\r\n": report brightness 51
  - "\r*up#\r": set key up
  - "\r*pow=?#\r": get power
  - "*Illegal format#": nack illegal-format
  - "*Unsupported item#\r\n": nack unsupported
  - "\r*vol=+#\r": set volume-step up
  - "*VOL=+#\r\n": ack
  - "\r*blank=on#\r": set picture-mute on
  - "\r*asp=16:9#\r": set aspect 16:9
  - "\r*appmod=cine#\r": set picture-mode cinema
  - "\r*auto#\r": set auto-adjust
  - "\r*ltim=?#\r": get lamp-hours
  - "*LTIM= 1383": report lamp-hours 1383 h
  - "\r*modelname=?#\r": get model
  - "W700\r\n": report model "W700"
