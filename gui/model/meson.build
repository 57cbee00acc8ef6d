# What the viewer needs besides widgets. It does not link GTK.
gui_model_sources = files(
  'analysis-job.c', 'conclusions.c', 'document-live.c', 'document.c', 'export.c', 'library.c', 'mailbox.c',
  'preferences.c', 'samples.c', 'source.c', 'studies.c', 'wording.c',
  'live/connection.c', 'live/job-news.c', 'live/outgoing.c', 'live/send-port.c', 'live/tape-maker.c',
  'live/unsaved-file.c', 'live/worker.c',
  'records/cells.c', 'records/completion.c', 'records/details.c', 'records/plain-filter.c', 'records/rows.c',
  'records/store.c',
)

gui_model_dep = declare_dependency(
  link_with: static_library('gui-model', gui_model_sources, dependencies: inject_dep,
    c_args: strict_args + ['-DRS_DATADIR="@0@"'.format(get_option('prefix') / get_option('datadir'))]),
  dependencies: inject_dep,
)
