foreach name : ['chain', 'queries', 'script']
  test(name, executable('test-' + name, 'test-@0@.c'.format(name), dependencies: [unit_dep, inject_dep]),
    suite: 'inject', env: test_env, timeout: 300)
endforeach

foreach name : ['commands', 'links', 'makers', 'modbus', 'probe', 'proxy', 'replay', 'rfc2217', 'send', 'simulate', 'wire']
  test(name, python, args: files('test_@0@.py'.format(name)), depends: rsdump,
    suite: 'inject', env: test_env, timeout: 900)
endforeach
