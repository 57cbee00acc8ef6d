analysis_sources += files(
  'find-checksum.c', 'find-length.c', 'framing.c', 'corpus.c',
  'commands.c', 'draft.c', 'fixed-replies.c', 'lesson.c', 'outline.c', 'outline-binary.c', 'outline-text.c', 'split.c',
)
