analysis_sources += files('find-checksum.c', 'find-length.c', 'framing.c', 'sample.c')
