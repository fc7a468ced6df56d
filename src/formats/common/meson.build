formats_sources += files(
  'annotate.c',
  'batch.c',
  'calendar.c',
  'excerpt.c',
  'fit.c',
  'mark-copy.c',
  'names.c',
  'scrub.c',
  'sound.c',
)
