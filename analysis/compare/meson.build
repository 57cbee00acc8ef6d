analysis_sources += files('compare.c', 'likeness.c', 'lineup.c', 'notes.c', 'pace.c', 'transcript.c')
