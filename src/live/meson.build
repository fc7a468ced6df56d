live_sources = files(
  'alerts.c',
  'capture.c',
  'contact.c',
  'intake.c',
  'journal.c',
  'lines.c',
  'monitor.c',
  'replay.c',
)
live_needs = [study_dep]

live_dep = declare_dependency(
  link_with: static_library('isoline-live', live_sources,
    dependencies: live_needs,
    implicit_include_directories: false,
  ),
  dependencies: live_needs,
)
