# Each folder adds its sources, and NAME for each 'const IsoFormat iso_format_NAME'.
formats_sources = files('format.c', 'input.c', 'listing.c')
formats_needs = [record_dep, xml_dep, sndfile_dep]
format_names = []

subdir('common')
subdir('scp')
subdir('stream')
subdir('edf')
subdir('ishne')
subdir('audio')
subdir('wfdb')
subdir('aecg')
subdir('unsupported')
subdir('text')

configure_file(
  input: registry_template,
  output: 'registry.h',
  configuration: {'NAMES': ') X('.join(format_names)},
)

formats_dep = declare_dependency(
  link_with: static_library('isoline-formats', formats_sources,
    dependencies: formats_needs,
    implicit_include_directories: false,
  ),
  dependencies: formats_needs,
)
