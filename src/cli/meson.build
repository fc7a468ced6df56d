# Each folder adds its sources, and NAME for each 'const IsoCliCommand iso_command_NAME'.
cli_sources = files('call.c', 'main.c', 'options.c')
cli_commands = []

subdir('files')
subdir('scp')
subdir('beats')
subdir('waves')
subdir('holter')
subdir('variability')
subdir('report')
subdir('live')

configure_file(
  input: registry_template,
  output: 'registry.h',
  configuration: {'NAMES': ') X('.join(cli_commands)},
)

cli = executable('isoline-cli', cli_sources,
  dependencies: [study_dep, render_dep, live_dep],
  install: true,
)
