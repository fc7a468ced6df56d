formats_sources += files('audio.c', 'legend.c', 'write.c')
format_names += ['audio']
