analysis_sources += files(
  'dfa.c',
  'intervals.c',
  'natural-time.c',
  'spectrum.c',
  'statistics.c',
  'stress.c',
  'time-domain.c',
  'variability.c',
)
