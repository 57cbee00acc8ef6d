quick = ['conversation', 'filter']
foreach name : quick + ['stream']
  test(name, executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [unit_dep, traffic_dep]),
    suite: name in quick ? ['analysis', 'quick'] : 'analysis', env: test_env, timeout: 600)
endforeach

quick = ['causes', 'compare', 'diagnose', 'learn', 'results', 'unknown']
foreach name : quick + ['accuracy']
  test(name, python, args: files('test_@0@.py'.format(name)), depends: rsdump,
    suite: name in quick ? ['analysis', 'quick'] : 'analysis', env: test_env, timeout: 900)
endforeach
