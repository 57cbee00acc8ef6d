project('rsdump', 'c',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: ['c_std=c11', 'warning_level=2', 'buildtype=debugoptimized'],
)

cc = meson.get_compiler('c')
add_project_arguments(
  '-D_GNU_SOURCE',
  '-DRS_VERSION="@0@"'.format(meson.project_version()),
  '-DGLIB_VERSION_MIN_REQUIRED=GLIB_VERSION_2_74',
  '-DGLIB_VERSION_MAX_ALLOWED=GLIB_VERSION_2_74',
  # Callbacks have fixed signatures, and table rows name only what they use.
  cc.get_supported_arguments('-Wno-unused-parameter', '-Wno-missing-field-initializers'),
  language: 'c',
)

# A record passes through many small functions in several libraries, so a release is optimised as a whole.
# Other builds link dozens of test programs, which that would slow down.
if get_option('buildtype') == 'release' and cc.get_id() == 'gcc' and cc.has_link_argument('-flto=auto')
  add_project_arguments('-flto=auto', language: 'c')
  add_project_link_arguments('-flto=auto', language: 'c')
endif

# For the source, not the tests. `./run lint` turns them into errors.
strict_args = cc.get_supported_arguments(
  '-Wshadow', '-Wstrict-prototypes', '-Wmissing-prototypes', '-Wold-style-definition', '-Wformat=2',
  '-Wpointer-arith', '-Wwrite-strings', '-Wundef', '-Wvla', '-Wfloat-conversion',
)

root_include = include_directories('.')
glib_dep = dependency('glib-2.0', version: '>= 2.74', include_type: 'system')
gio_dep = dependency('gio-unix-2.0', version: '>= 2.74', include_type: 'system')
pcap_dep = dependency('libpcap', version: '>= 1.10', include_type: 'system')
yaml_dep = dependency('yaml-0.1', include_type: 'system')
jansson_dep = dependency('jansson', version: '>= 2.14', include_type: 'system')
math_dep = cc.find_library('m', required: false)

subdir('capture')
subdir('dissectors')
subdir('analysis')
subdir('inject')
subdir('cli')
subdir('gui')
subdir('cli/completion')
subdir('docs')
subdir('samples')

cunit_dep = dependency('cunit', required: get_option('tests'), include_type: 'system')
if cunit_dep.found()
  subdir('tests')
endif
