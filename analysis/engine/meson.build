analysis_sources += files(
  'conversation.c', 'engine.c', 'lane.c', 'pacing.c', 'pairing.c', 'pending.c', 'reading.c', 'sequencer.c', 'survey.c', 'unknown.c',
)
