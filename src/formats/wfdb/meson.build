formats_sources += files(
  'annotations-write.c',
  'annotations.c',
  'comments.c',
  'header.c',
  'packing.c',
  'signal-file.c',
  'signals.c',
  'target.c',
  'track.c',
  'wfdb.c',
  'write.c',
)
format_names += ['wfdb']
