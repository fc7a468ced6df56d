app_sources += files(
  'chart.c',
  'charts.c',
  'disclosure-view.c',
  'episode-list.c',
  'feature.c',
  'holter-view.c',
  'hour-table.c',
  'model.c',
  'rows.c',
  'template-card.c',
  'template-grid.c',
  'thresholds.c',
)
app_features += ['holter']
app_schemas += ['holter']
app_resources += [
  'holter/disclosure-view.ui',
  'holter/episode-list.ui',
  'holter/holter-view.ui',
  'holter/hour-table.ui',
  'holter/style.css',
  'holter/template-grid.ui',
]
