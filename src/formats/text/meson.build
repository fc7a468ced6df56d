formats_sources += files(
  'cell.c',
  'decimal.c',
  'heading.c',
  'intervals.c',
  'layout.c',
  'lines.c',
  'pieces.c',
  'printer.c',
  'runs.c',
  'signals.c',
  'statement.c',
  'table.c',
  'text.c',
  'timing.c',
  'units.c',
  'write.c',
)
format_names += ['text']
