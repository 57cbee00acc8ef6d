cli_sources = files(
  'cli.c', 'main.c', 'options.c', 'output.c', 'run.c', 'source.c', 'live.c', 'spool.c', 'password.c', 'extcap.c',
  'commands.c', 'compare.c', 'decode.c', 'diagnose.c', 'encode.c', 'learn.c', 'list.c', 'ports.c', 'probe.c', 'protocols.c', 'replay.c', 'send.c',
  'simulate.c', 'report.c', 'stats.c', 'verify.c',
)

rsdump = executable('rsdump', cli_sources, c_args: strict_args, dependencies: inject_dep, install: true)
