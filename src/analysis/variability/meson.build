analysis_sources += files(
  'dfa.c',
  'natural-time.c',
  'spectrum.c',
  'statistics.c',
  'stress.c',
  'survey.c',
  'tachogram.c',
  'time-domain.c',
  'variability.c',
)
