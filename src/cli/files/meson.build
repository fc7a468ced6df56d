cli_sources += files(
  'batch-plan.c',
  'batch.c',
  'convert.c',
  'edit.c',
  'info-json.c',
  'info.c',
  'samples.c',
)
cli_commands += ['info', 'samples', 'convert', 'edit', 'anonymize']
