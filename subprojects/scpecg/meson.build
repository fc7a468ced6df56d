project('scpecg', 'c',
  version: '1.1.0',
  license: 'MIT',
  meson_version: '>= 1.0.0',
  default_options: ['c_std=c11', 'warning_level=3'],
)

add_project_arguments(
  meson.get_compiler('c').get_supported_arguments('-Wconversion', '-Wshadow', '-Wvla'),
  language: 'c',
)

include = include_directories('include')
libraries = both_libraries('scpecg',
  files(
    'src/crc.c',
    'src/decode.c',
    'src/encode.c',
    'src/record.c',
    'src/status.c',
    'src/stream.c',
    'src/tables.c',
  ),
  include_directories: include,
  version: meson.project_version(),
  install: true,
)
install_headers('include/scpecg.h')
import('pkgconfig').generate(libraries, description: 'SCP-ECG (EN 1064) codec without a heap')

scpecg_dep = declare_dependency(link_with: libraries.get_static_lib(), include_directories: include)

executable('record-stream', 'examples/record-stream.c', dependencies: scpecg_dep)
foreach name : ['blocks', 'stream']
  test(name, executable('test-' + name, 'tests/test-@0@.c'.format(name), dependencies: scpecg_dep))
endforeach
