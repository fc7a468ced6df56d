app_sources += files(
  'closing.c',
  'dialogs.c',
  'ended.c',
  'feature.c',
  'live-view.c',
  'playback.c',
  'sweep-area.c',
)
app_features += ['live']
app_schemas += ['live']
app_resources += [
  'live/alerts-dialog.ui',
  'live/connect-dialog.ui',
  'live/live-view.ui',
  'live/style.css',
]
