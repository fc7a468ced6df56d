cli_sources += files('beats.c')
cli_commands += ['beats']
