gtk_dep = dependency('gtk4', version: '>= 4.8', required: get_option('gui'), include_type: 'system')
if not gtk_dep.found()
  subdir_done()
endif

subdir('model')

gui_sources = files(
  'dialogs/capture-dialog.c', 'dialogs/compare-window.c', 'dialogs/find-dialog.c', 'dialogs/manual-window.c',
  'dialogs/question.c', 'dialogs/reading-dialog.c',
  'frames/byte-view.c', 'frames/field-tree.c', 'frames/frame-cell.c', 'frames/frame-list.c',
  'frames/frame-model.c',
  'panels/cause-card.c', 'panels/conformance-panel.c', 'panels/diagnosis-panel.c', 'panels/latency-plot.c',
  'panels/stats-panel.c',
  'send/command-form.c', 'send/composer.c', 'send/field-control.c', 'send/job-bar.c', 'send/saved-commands.c',
  'send/send-history.c', 'send/send-panel-jobs.c', 'send/send-panel.c',
  'timeline/timeline-scene.c', 'timeline/timeline.c',
  'widgets/choices.c', 'widgets/compat.c', 'widgets/focus-keeper.c', 'widgets/palette.c',
  'widgets/port-chooser.c', 'widgets/protocol-chooser.c', 'widgets/remedy-button.c', 'widgets/widgets.c',
  'window/application.c', 'window/banner.c', 'window/start-page.c', 'window/window-actions.c',
  'window/window-opening.c', 'window/window-tools.c', 'window/window.c',
  'workspace/filter-bar.c', 'workspace/status-bar.c', 'workspace/workspace-actions.c',
  'workspace/workspace.c',
)
manual = custom_target(output: 'manual.ini', depfile: 'manual.d',
  command: [find_program('data/manual.py'), meson.project_source_root() / 'docs', '@OUTPUT@', '@DEPFILE@'])
gui_resources = import('gnome').compile_resources('resources', 'resources.xml', c_name: 'rsview', dependencies: manual)

# Linked whole, since nothing calls the code that registers the resources.
gui_deps = [gui_model_dep, gtk_dep, math_dep]
gui_dep = declare_dependency(
  link_whole: [
    static_library('gui', gui_sources, c_args: strict_args, dependencies: gui_deps),
    static_library('gui-resources', gui_resources, dependencies: gio_dep),
  ],
  dependencies: gui_deps,
)

rsview = executable('rsview', 'main.c', c_args: strict_args, dependencies: gui_dep, install: true)

# Tells a program in the build tree where the samples are.
samples_pointer = {'FOLDER': meson.project_source_root() / 'samples'}
samples_pointer_template = files('data/samples-folder.in')
configure_file(input: samples_pointer_template, output: 'samples-folder', configuration: samples_pointer)

install_data('data/rsview.desktop', install_dir: get_option('datadir') / 'applications')
install_data('data/rsview.svg', install_dir: get_option('datadir') / 'icons' / 'hicolor' / 'scalable' / 'apps')
