render_sources = []
render_needs = [analysis_dep, pango_dep]

subdir('paper')
subdir('median')
subdir('holter')
subdir('variability')
subdir('live')
subdir('report')

render_dep = declare_dependency(
  link_with: static_library('isoline-render', render_sources,
    dependencies: render_needs,
    implicit_include_directories: false,
  ),
  dependencies: render_needs,
)
