# Likeliest first: this is the order of the probe, and it settles a tie in detection.
shipped = [
  'sicp', 'sicp-group', 'sicp-a6', 'samsung-mdc', 'lg', 'nec', 'sony-bravia', 'sharp-pn', 'sharp-aquos',
  'panasonic-display', 'samsung-exlink', 'modbus', 'aabbcc', 'uart47',
  'pjlink', 'epson', 'benq', 'optoma', 'panasonic-projector', 'nec-projector', 'modbus-rtu', 'modbus-tcp',
]

descriptions = []
foreach name : shipped
  descriptions += files('protocols' / name + '.yaml')
endforeach

dissectors_sources = files(
  'causes.c', 'check.c', 'checksum.c', 'coding.c', 'decode.c', 'encode.c', 'envelope-match.c', 'envelope-write.c', 'field.c',
  'finding.c', 'frame.c', 'framer.c', 'identify.c', 'index.c', 'measure.c', 'memo.c', 'message.c', 'protocol.c',
  'protocols.c', 'recall.c', 'respond.c', 'salvage.c', 'suggest.c', 'text.c', 'usage.c', 'values.c', 'words.c',
  'description/arena.c', 'description/commands.c', 'description/description.c', 'description/envelope.c',
  'description/fields.c', 'description/frames.c', 'description/message.c', 'description/modbus.c',
  'description/scalars.c', 'description/template.c', 'description/tree.c',
  'parts/login.c', 'parts/styles.c', 'parts/wall.c',
  'parts/modbus/cells.c', 'parts/modbus/decode.c', 'parts/modbus/encode.c', 'parts/modbus/framing.c',
  'parts/modbus/functions.c', 'parts/modbus/replies.c', 'parts/modbus/respond.c',
)
dissectors_deps = [glib_dep, yaml_dep, math_dep]
loader = static_library('loader', dissectors_sources,
  c_args: strict_args, include_directories: root_include, dependencies: dissectors_deps)

# It runs during the build, so a cross build compiles the loader for the build machine too.
if meson.is_cross_build()
  precompile = executable('precompile', 'shipped/precompile.c', dissectors_sources, native: true,
    c_args: '-D_GNU_SOURCE', include_directories: root_include,
    dependencies: [
      dependency('glib-2.0', native: true),
      dependency('yaml-0.1', native: true),
      meson.get_compiler('c', native: true).find_library('m', required: false),
    ])
else
  precompile = executable('precompile', 'shipped/precompile.c', link_with: loader,
    c_args: strict_args, include_directories: root_include, dependencies: dissectors_deps)
endif
tables = custom_target(input: descriptions, output: 'shipped.c', command: [precompile, '@OUTPUT@', '@INPUT@'])

dissectors_dep = declare_dependency(
  link_with: static_library('dissectors', tables, link_whole: loader,
    include_directories: root_include, dependencies: dissectors_deps),
  include_directories: root_include,
  dependencies: dissectors_deps,
)
