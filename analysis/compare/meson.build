analysis_sources += files('compare.c', 'likeness.c', 'lineup.c', 'transcript.c')
