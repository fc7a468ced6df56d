formats_sources += files('unsupported.c')
format_names += ['unsupported']
