cli_sources += files('capture.c', 'replay.c')
cli_commands += ['replay', 'capture']
