quick = ['compat', 'generated', 'listing', 'protocols']
foreach name : quick + ['docs']
  test(name, python, args: files('test_@0@.py'.format(name)), depends: rsdump,
    suite: name in quick ? ['cli', 'quick'] : 'cli', env: test_env, timeout: 900)
endforeach
