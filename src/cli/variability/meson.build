cli_sources += files('arguments.c', 'hrv-json.c', 'hrv.c', 'pressure.c', 'synth.c')
cli_commands += ['hrv', 'pressure', 'synth']
