analysis_sources += files(
  'lock-in.c',
  'pressure.c',
  'screening.c',
  'sensors.c',
  'train.c',
  'transit.c',
  'upstrokes.c',
  'wave.c',
)
