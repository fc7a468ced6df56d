app_sources += files(
  'feature.c',
  'field-row.c',
  'file-panel.c',
  'patient-panel.c',
  'report-edits.c',
  'report-panel.c',
  'text-field.c',
)
app_features += ['panels']
app_resources += [
  'panels/field-row.ui',
  'panels/file-panel.ui',
  'panels/patient-panel.ui',
  'panels/report-panel.ui',
  'panels/statement-row.ui',
  'panels/style.css',
]
