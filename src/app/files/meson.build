app_sources += files(
  'export-dialog.c',
  'export.c',
  'feature.c',
  'notices.c',
  'open.c',
  'recent.c',
  'scale-dialog.c',
  'session.c',
  'start-page.c',
  'worklist-item.c',
  'worklist-model.c',
  'worklist.c',
)
app_features += ['files']
app_resources += [
  'files/export-dialog.ui',
  'files/scale-dialog.ui',
  'files/start-page.ui',
  'files/worklist.ui',
]
