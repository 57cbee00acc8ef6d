unit_dep = declare_dependency(
  link_with: static_library('unit', 'support/unit.c', 'support/protocols.c',
    include_directories: root_include, dependencies: [cunit_dep, glib_dep]),
  include_directories: root_include,
  dependencies: [cunit_dep, glib_dep],
)

traffic_dep = declare_dependency(
  link_with: static_library('traffic', 'support/traffic.c', dependencies: analysis_dep),
  dependencies: analysis_dep,
)

# The system's Python, since that is where the distribution puts pymodbus.
python = find_program('/usr/bin/python3', 'python3')

test_env = environment({
  'RS_SOURCE_DIR': meson.project_source_root(),
  'RSDUMP': meson.project_build_root() / 'cli' / 'rsdump',
  'PYTHONPATH': meson.current_source_dir() / 'support',
  'PYTHONDONTWRITEBYTECODE': '1',
  'XDG_CONFIG_HOME': meson.current_build_dir() / 'no-config',
  'TZ': 'UTC',
  'LC_ALL': 'C.UTF-8',
  'UBSAN_OPTIONS': 'halt_on_error=1:print_stacktrace=1',
})

# Each test is in its folder's suite, and some are in "quick" too. That suite should take about a minute on two cores,
# and need no package beyond the QUICK_PACKAGES in `run`.
subdir('bench')
subdir('layers')
subdir('capture')
subdir('dissectors')
subdir('analysis')
subdir('inject')
subdir('cli')
subdir('readers')
subdir('fuzz')
subdir('install')
subdir('gui')
