app_sources += files('cards.c', 'chart.c', 'cuff-editor.c', 'feature.c', 'view.c')
app_features += ['variability']
app_resources += [
  'variability/cards.ui',
  'variability/cuff-editor.ui',
  'variability/style.css',
  'variability/view.ui',
]
app_schemas += ['variability']
