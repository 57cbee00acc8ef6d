analysis_sources += files(
  'catalog.c', 'causes.c', 'comparison.c', 'csv.c', 'json.c', 'json-tree.c', 'plots.c', 'printer.c', 'prose.c', 'report.c',
  'statistics.c', 'text.c', 'verdict.c',
)
