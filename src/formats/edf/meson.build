formats_sources += files('data.c', 'edf.c', 'events.c', 'header.c', 'identity.c', 'timeline.c')
format_names += ['edf']
