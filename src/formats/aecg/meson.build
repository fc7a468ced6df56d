formats_sources += files(
  'aecg.c',
  'codes.c',
  'places.c',
  'read-annotations.c',
  'read-findings.c',
  'read-subject.c',
  'read-waveforms.c',
  'sequence.c',
  'values.c',
  'xml.c',
)
format_names += ['aecg']
