foreach name : ['examples', 'recall', 'tables']
  test(name, executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [unit_dep, traffic_dep]),
    suite: ['dissectors', 'quick'], env: test_env, timeout: 300)
endforeach

test('checksums', executable('test-checksums', 'test-checksums.c', dependencies: [unit_dep, dissectors_dep]),
  suite: ['dissectors', 'quick'], env: test_env)

test('descriptions', python, args: files('test_descriptions.py'), depends: rsdump,
  suite: ['dissectors', 'quick'], env: test_env, timeout: 900)
