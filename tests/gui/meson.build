if not gtk_dep.found()
  subdir_done()
endif

configure_file(input: samples_pointer_template, output: 'samples-folder', configuration: samples_pointer)
headless = find_program('headless')
gui_env = test_env
gui_env.set('RSVIEW', rsview.full_path())

driver_dep = declare_dependency(
  link_with: static_library('driver', 'driver.c', dependencies: [rig_dep, gui_deps]),
  dependencies: [rig_dep, gui_dep],
)

foreach name : ['files', 'live', 'panes', 'protocols', 'sending', 'tools']
  test('viewer-' + name, headless,
    args: executable('test-' + name, 'test-@0@.c'.format(name), dependencies: driver_dep),
    suite: 'gui', env: gui_env, depends: [rsdump, rsview], timeout: 900)
endforeach

test('viewer-desktop', headless,
  args: ['--small-desktop', executable('test-desktop', 'test-desktop.c', dependencies: driver_dep)],
  suite: 'gui', env: gui_env, timeout: 900)

test('viewer-compat', headless,
  args: executable('test-settings', '../compat/test-settings.c', dependencies: driver_dep),
  suite: 'gui', env: gui_env, timeout: 900)

test('viewer-model', executable('test-model', 'test-model.c', dependencies: [rig_dep, gui_model_dep]),
  suite: 'gui', env: test_env, timeout: 300)

validator = find_program('desktop-file-validate', required: false)
if validator.found()
  test('desktop-file', validator, args: files('../../gui/data/rsview.desktop'), suite: 'gui')
endif

executable('bench-viewer', 'bench-viewer.c', dependencies: gui_dep)
