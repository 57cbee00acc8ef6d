analysis_sources = files(
  'analysers.c', 'evidence.c', 'feed.c', 'ledger.c', 'recogniser.c', 'record.c', 'saver.c', 'stats.c', 'verify.c',
  'filter/filter.c', 'filter/names.c', 'filter/parse.c',
)

subdir('compare')
subdir('diagnose')
subdir('engine')
subdir('learn')
subdir('write')

analysis_deps = [capture_dep, dissectors_dep]
analysis_dep = declare_dependency(
  link_with: static_library('analysis', analysis_sources, c_args: strict_args, dependencies: analysis_deps),
  dependencies: analysis_deps,
)
