analysis_sources = files(
  'conversation.c', 'engine.c', 'lane.c', 'pacing.c', 'pairing.c', 'reading.c', 'recogniser.c', 'record.c', 'sequencer.c', 'survey.c',
  'unknown.c', 'waiting.c', 'evidence.c', 'ledger.c', 'stats.c', 'verify.c',
  'diagnose/bad-value.c', 'diagnose/cause.c', 'diagnose/checksums.c', 'diagnose/diagnosis.c', 'diagnose/failures.c',
  'diagnose/failures-words.c', 'diagnose/garbling.c', 'diagnose/mangling.c', 'diagnose/mangling-words.c',
  'diagnose/mismatch.c', 'diagnose/noise.c', 'diagnose/not-applied.c', 'diagnose/restore.c', 'diagnose/silence.c', 'diagnose/syntax.c',
  'diagnose/uart.c', 'diagnose/unmangle.c', 'diagnose/wiring.c',
  'filter/filter.c', 'filter/names.c', 'filter/parse.c',
  'write/causes.c', 'write/plots.c', 'write/prose.c', 'write/report.c', 'write/statistics.c', 'write/verdict.c',
  'write/catalog.c', 'write/csv.c', 'write/json.c', 'write/printer.c', 'write/text.c',
)

subdir('compare')
subdir('learn')

analysis_deps = [capture_dep, dissectors_dep]
analysis_dep = declare_dependency(
  link_with: static_library('analysis', analysis_sources, c_args: strict_args, dependencies: analysis_deps),
  dependencies: analysis_deps,
)
