analysis_sources += files(
  'amplitudes.c',
  'average.c',
  'excerpt.c',
  'intervals.c',
  'measure.c',
  'series.c',
  'typical-beat.c',
)
