project('isoline', 'c',
  version: '0.1.1',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=gnu11', 'warning_level=2', 'buildtype=debugoptimized'],
)

app_id = 'org.isoline.Isoline'
cc = meson.get_compiler('c')
gnome = import('gnome')
i18n = import('i18n')
python = find_program('/usr/bin/python3', 'python3')

add_project_arguments(
  '-D_GNU_SOURCE',
  '-D_FILE_OFFSET_BITS=64',
  '-DG_LOG_DOMAIN="Isoline"',
  '-DGETTEXT_PACKAGE="isoline"',
  '-DISO_APP_ID="@0@"'.format(app_id),
  '-DISO_VERSION="@0@"'.format(meson.project_version()),
  '-Wno-unused-parameter',
  '-Wno-missing-field-initializers',
  '-Wformat=2',
  '-Wno-format-nonliteral',
  '-Wmissing-prototypes',
  '-Wshadow',
  '-Wstrict-prototypes',
  '-Wvla',
  # Fused arithmetic would make results depend on the processor.
  '-ffp-contract=off',
  language: 'c',
)

gio_dep = dependency('gio-2.0', version: '>= 2.74', include_type: 'system')
json_dep = dependency('json-glib-1.0', include_type: 'system')
xml_dep = dependency('libxml-2.0', include_type: 'system')
sndfile_dep = dependency('sndfile', include_type: 'system')
kissfft_dep = dependency('kissfft-float', include_type: 'system')
pango_dep = dependency('pangocairo', include_type: 'system')
gtk_dep = dependency('gtk4', version: '>= 4.8', include_type: 'system')
adwaita_dep = dependency('libadwaita-1', version: '>= 1.2', include_type: 'system')
math_dep = cc.find_library('m')

subdir('src')
subdir('po')
subdir('data')
if get_option('development')
  subdir('tools')
  subdir('tests')
endif

layers = custom_target('layers',
  output: 'layers-checked',
  command: [python, files('tools/check_layers.py'), meson.project_source_root() / 'src'],
  capture: true,
  build_always_stale: true,
  build_by_default: true,
)
alias_target('product', app, cli, layers, compiled_schemas, translations[0])
