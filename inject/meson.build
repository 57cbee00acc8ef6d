inject_sources = files(
  'addresses.c',
  'amend.c',
  'autobaud.c',
  'candidates.c',
  'chain.c',
  'effect.c',
  'exchange.c',
  'jobs.c',
  'pipeline.c',
  'ports.c',
  'probe.c',
  'replay.c',
  'script.c',
  'script-file.c',
  'sender.c',
  'session.c',
  'simulator-options.c',
  'simulator.c',
  'tape.c',
)

inject_dep = declare_dependency(
  link_with: static_library('inject', inject_sources, c_args: strict_args, dependencies: analysis_dep),
  dependencies: analysis_dep,
)
