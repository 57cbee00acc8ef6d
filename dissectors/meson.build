# Likeliest first: this is the order of the probe, and it settles a tie in detection.
shipped = [
  'sicp', 'sicp-group', 'sicp-a6', 'samsung-mdc', 'lg', 'nec', 'sony-bravia', 'sharp-pn', 'sharp-aquos',
  'panasonic-display', 'samsung-exlink', 'modbus', 'aabbcc', 'uart47',
  'pjlink', 'epson', 'benq', 'optoma', 'panasonic-projector', 'nec-projector', 'modbus-rtu', 'modbus-tcp',
]

descriptions = []
foreach name : shipped
  text = import('fs').read('protocols' / name + '.yaml')
  # As a C string, in which ?? would start a trigraph.
  text = text.replace('\\', '\\134').replace('"', '\\"').replace('?', '\\?').replace('\n', '\\n"\n"')
  descriptions += '  { "@0@.yaml",\n"'.format(name) + text + '" },'
endforeach

dissectors_sources = files(
  'causes.c', 'check.c', 'checksum.c', 'coding.c', 'decode.c', 'encode.c', 'envelope-match.c', 'envelope-write.c', 'field.c',
  'finding.c', 'frame.c', 'framer.c', 'identify.c', 'index.c', 'measure.c', 'message.c', 'protocol.c', 'protocols.c',
  'respond.c', 'salvage.c', 'suggest.c', 'text.c', 'usage.c', 'values.c', 'words.c',
  'description/arena.c', 'description/commands.c', 'description/description.c', 'description/envelope.c',
  'description/fields.c', 'description/frames.c', 'description/message.c', 'description/modbus.c',
  'description/scalars.c', 'description/template.c', 'description/tree.c',
  'parts/login.c', 'parts/styles.c', 'parts/wall.c',
  'parts/modbus/cells.c', 'parts/modbus/decode.c', 'parts/modbus/encode.c', 'parts/modbus/framing.c',
  'parts/modbus/replies.c', 'parts/modbus/respond.c',
) + configure_file(input: 'shipped.c.in', output: 'shipped.c', configuration: {'DESCRIPTIONS': '\n'.join(descriptions)})

dissectors_deps = [glib_dep, yaml_dep, math_dep]
dissectors_dep = declare_dependency(
  link_with: static_library('dissectors', dissectors_sources,
    c_args: strict_args, include_directories: root_include, dependencies: dissectors_deps),
  include_directories: root_include,
  dependencies: dissectors_deps,
)
