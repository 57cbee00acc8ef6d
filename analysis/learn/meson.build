analysis_sources += files(
  'find-checksum.c', 'find-length.c', 'framing.c', 'sample.c',
  'commands.c', 'draft.c', 'fixed-replies.c', 'lesson.c', 'outline.c', 'outline-binary.c', 'outline-text.c', 'split.c',
)
