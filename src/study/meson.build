study_sources = files(
  'catalogue.c',
  'draft.c',
  'export.c',
  'filing.c',
  'fingerprint.c',
  'kept.c',
  'review-read.c',
  'review-write.c',
  'rhythm.c',
  'statements.c',
)
study_needs = [formats_dep, analysis_dep]

study_dep = declare_dependency(
  link_with: static_library('isoline-study', study_sources,
    dependencies: study_needs,
    implicit_include_directories: false,
  ),
  dependencies: study_needs,
)
