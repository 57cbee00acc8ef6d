analysis_sources = files(
  'conversation.c', 'engine.c', 'lane.c', 'pacing.c', 'pairing.c', 'reading.c', 'recogniser.c', 'record.c', 'sequencer.c', 'survey.c',
  'unknown.c', 'waiting.c', 'evidence.c', 'ledger.c', 'stats.c', 'verify.c',
  'filter/filter.c', 'filter/names.c', 'filter/parse.c',
  'write/causes.c', 'write/comparison.c', 'write/plots.c', 'write/prose.c', 'write/report.c', 'write/statistics.c', 'write/verdict.c',
  'write/catalog.c', 'write/csv.c', 'write/json.c', 'write/printer.c', 'write/text.c',
)

subdir('compare')
subdir('diagnose')
subdir('learn')

analysis_deps = [capture_dep, dissectors_dep]
analysis_dep = declare_dependency(
  link_with: static_library('analysis', analysis_sources, c_args: strict_args, dependencies: analysis_deps),
  dependencies: analysis_deps,
)
