app_sources += files(
  'annotate.c',
  'calibration.c',
  'calipers.c',
  'canvas.c',
  'commands.c',
  'comparison-views.c',
  'comparison.c',
  'deliver.c',
  'describe.c',
  'feature.c',
  'leads.c',
  'marks-model.c',
  'marks-panel.c',
  'navigate.c',
  'paper-choice.c',
  'paper-draw.c',
  'paper-input.c',
  'paper.c',
  'preferences.c',
  'same-patient.c',
  'tracing-view.c',
)
app_features += ['tracing']
app_schemas += ['tracing']
app_resources += [
  'tracing/calibration.ui',
  'tracing/comparison.ui',
  'tracing/marks-panel.ui',
  'tracing/paper.ui',
  'tracing/style.css',
  'tracing/tracing-view.ui',
]
