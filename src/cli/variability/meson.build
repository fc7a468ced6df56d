cli_sources += files('synth.c')
cli_commands += ['synth']
