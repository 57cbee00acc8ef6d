install_subdir('.',
  install_dir: get_option('datadir') / 'rsdump' / 'samples',
  exclude_files: ['meson.build', 'faults.py', 'generate.py', 'invented.py', 'line.py', 'makers.py',
    'mistakes.py', 'protocols.py', 'trials.py'],
  exclude_directories: ['__pycache__'],
)
