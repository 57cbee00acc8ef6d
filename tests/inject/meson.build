foreach name : ['chain', 'queries', 'script']
  test(name, executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [unit_dep, inject_dep]),
    suite: ['inject', 'quick'], env: test_env, timeout: 300)
endforeach

quick = ['proxy', 'replay', 'send', 'wire']
foreach name : quick + ['commands', 'links', 'makers', 'modbus', 'probe', 'rfc2217', 'simulate']
  test(name, python, args: files('test_@0@.py'.format(name)), depends: rsdump,
    suite: name in quick ? ['inject', 'quick'] : 'inject', env: test_env, timeout: 900)
endforeach
