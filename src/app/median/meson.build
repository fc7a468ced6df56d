app_sources += files(
  'cells.c',
  'class-watch.c',
  'feature.c',
  'lead-table.c',
  'mark-editor.c',
  'measurements-panel.c',
  'median-canvas.c',
  'median-view.c',
)
app_features += ['median']
app_resources += [
  'median/lead-table.ui',
  'median/measurements-panel.ui',
  'median/median-view.ui',
]
app_schemas += ['median']
