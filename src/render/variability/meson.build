render_sources += files(
  'charts.c',
  'pulse-charts.c',
  'report.c',
  'stress-charts.c',
  'tables.c',
  'wording.c',
)
