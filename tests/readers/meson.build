foreach name : ['line', 'notation', 'reader']
  test(name, executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [unit_dep, capture_dep]),
    env: test_env, suite: ['readers', 'quick'])
endforeach

quick = ['freeform', 'logs', 'network', 'own']
foreach name : quick + ['saved', 'tools', 'usb']
  test(name, python, args: files('test_@0@.py'.format(name)), depends: rsdump,
    suite: name in quick ? ['readers', 'quick'] : 'readers', env: test_env, timeout: 900)
endforeach
