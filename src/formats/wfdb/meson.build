formats_sources += files(
  'annotations.c',
  'comments.c',
  'header.c',
  'packing.c',
  'signal-file.c',
  'signals.c',
  'track.c',
  'wfdb.c',
)
format_names += ['wfdb']
