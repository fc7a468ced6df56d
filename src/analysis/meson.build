analysis_sources = []
analysis_needs = [record_dep, kissfft_dep]

subdir('filters')
subdir('beats')
subdir('waves')
subdir('episodes')
subdir('variability')
subdir('pulse')
subdir('synth')

analysis_dep = declare_dependency(
  link_with: static_library('isoline-analysis', analysis_sources,
    dependencies: analysis_needs,
    implicit_include_directories: false,
  ),
  dependencies: analysis_needs,
)
