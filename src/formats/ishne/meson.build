formats_sources += files('ishne.c')
format_names += ['ishne']
