install_env = test_env
install_env.set('MESON', find_program('meson').full_path())
install_env.set('RS_BUILD_DIR', meson.project_build_root())
programs = [rsdump]
if is_variable('rsview')
  install_env.set('RSVIEW', rsview.full_path())
  programs += rsview
endif

foreach name : ['architectures', 'completion', 'install', 'manual']
  test(name, python, args: files('test_@0@.py'.format(name)), env: install_env, depends: programs, suite: 'install',
    timeout: 900)
endforeach
