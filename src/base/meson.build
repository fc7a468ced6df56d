base_sources = files('error.c', 'install.c', 'job.c', 'order.c', 'output.c', 'text-json.c', 'text.c')
base_needs = [gio_dep, json_dep, math_dep, declare_dependency(include_directories: source_include)]

base_dep = declare_dependency(
  link_with: static_library('isoline-base', base_sources,
    dependencies: base_needs,
    implicit_include_directories: false,
  ),
  dependencies: base_needs,
)
