rig_dep = declare_dependency(
  link_with: static_library('rig', 'rig.c', dependencies: [unit_dep, capture_dep]),
  dependencies: [unit_dep, capture_dep],
)

foreach name : ['devices', 'echo', 'live', 'marks', 'network', 'telnet', 'tty', 'writer']
  test(name, executable('test-' + name, 'test-@0@.c'.format(name), dependencies: rig_dep),
    suite: ['capture', 'quick'], env: test_env, timeout: 300)
endforeach

foreach name : ['endurance', 'extcap', 'tap']
  test(name, python, args: files('test_@0@.py'.format(name)), depends: rsdump,
    suite: 'capture', env: test_env, timeout: 900)
endforeach
