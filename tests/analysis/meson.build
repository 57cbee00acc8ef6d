foreach name : ['conversation', 'filter', 'stream']
  test(name, executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [unit_dep, traffic_dep]),
    suite: 'analysis', env: test_env, timeout: 600)
endforeach

foreach name : ['accuracy', 'causes', 'compare', 'diagnose', 'learn', 'results', 'unknown']
  test(name, python, args: files('test_@0@.py'.format(name)), depends: rsdump,
    suite: 'analysis', env: test_env, timeout: 900)
endforeach
