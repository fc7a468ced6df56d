study_sources = files('export.c', 'open.c')
study_needs = [formats_dep, analysis_dep]

study_dep = declare_dependency(
  link_with: static_library('isoline-study', study_sources, dependencies: study_needs),
  dependencies: study_needs,
)
