cli_sources += files('compare.c', 'difference.c', 'validate.c')
cli_commands += ['validate', 'compare']
