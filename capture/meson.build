capture_sources = files(
  'clock.c',
  'devices.c',
  'echo.c',
  'escapes.c',
  'identity.c',
  'input-filter.c',
  'live.c',
  'marks.c',
  'port.c',
  'port-listen.c',
  'port-open.c',
  'port-pty.c',
  'port-serial.c',
  'port-tcp.c',
  'replacement.c',
  'rfc2217.c',
  'ring.c',
  'settings.c',
  'tcp.c',
  'telnet.c',
  'tty.c',
  'write-all.c',
  'writer.c',
)
subdir('readers')

capture_deps = [gio_dep, pcap_dep, jansson_dep, math_dep]
capture_dep = declare_dependency(
  link_with: static_library('capture', capture_sources, reader_sources,
    c_args: strict_args, include_directories: root_include, dependencies: capture_deps),
  include_directories: root_include,
  dependencies: capture_deps,
)
