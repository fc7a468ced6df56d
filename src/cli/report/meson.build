cli_sources += files('report.c')
cli_commands += ['report']
