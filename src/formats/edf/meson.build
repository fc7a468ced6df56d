formats_sources += files(
  'data.c',
  'describe.c',
  'edf.c',
  'events.c',
  'header.c',
  'identity.c',
  'lists.c',
  'timeline.c',
  'write.c',
)
format_names += ['edf']
