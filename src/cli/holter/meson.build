cli_sources += files('episodes.c')
cli_commands += ['episodes']
