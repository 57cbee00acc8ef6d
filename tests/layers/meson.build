# Each library goes whole into an empty program, beside only what it depends on. A call to a folder above it then fails to link.
libraries = {'capture': capture_dep, 'dissectors': dissectors_dep, 'analysis': analysis_dep, 'inject': inject_dep}
foreach name, library : libraries
  test('link-' + name, executable('link-' + name, 'empty.c', dependencies: library.as_link_whole()),
    suite: ['layers', 'quick'])
endforeach

test('includes', python, args: files('test_includes.py'), suite: ['layers', 'quick'], env: test_env)
