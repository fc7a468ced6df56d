# Each folder adds its sources; NAME for each 'const IsoFeature iso_feature_NAME'; its files under
# ui/; and NAME for data/schemas/org.isoline.Isoline.NAME.gschema.xml.
app_sources = files(
  'access.c',
  'commands.c',
  'dialogs.c',
  'document.c',
  'feature.c',
  'identity-bar.c',
  'main.c',
  'menus.c',
  'page-stack.c',
  'refused-text.c',
  'shell.c',
  'task.c',
  'units.c',
  'view-state.c',
  'window.c',
)
app_features = ['shell']
app_resources = ['identity-bar.ui', 'style.css', 'window.ui']
app_schemas = []

subdir('files')
subdir('panels')
subdir('tracing')
subdir('median')
subdir('holter')
subdir('variability')
subdir('live')

configure_file(
  input: registry_template,
  output: 'registry.h',
  configuration: {'NAMES': ') X('.join(app_features)},
)

resource_list = configure_file(
  input: meson.project_source_root() / 'ui/resources.xml.in',
  output: 'resources.xml',
  configuration: {'FILES': '</file><file>'.join(app_resources), 'APP_ID': app_id},
)
resources = gnome.compile_resources('resources', resource_list,
  source_dir: ['../../ui', '../../data/icons'],
)

app = executable('isoline', app_sources, resources,
  dependencies: [study_dep, render_dep, live_dep, gtk_dep, adwaita_dep],
  implicit_include_directories: false,
  install: true,
)
