cli_sources += files('measure.c', 'measure-json.c', 'waves.c')
cli_commands += ['waves', 'measure']
