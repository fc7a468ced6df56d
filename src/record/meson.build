record_sources = files(
  'annotation.c',
  'beat.c',
  'channel.c',
  'derived-leads.c',
  'fields.c',
  'finish.c',
  'history.c',
  'lead.c',
  'mark.c',
  'measurements.c',
  'patient.c',
  'record.c',
  'report-json.c',
  'report.c',
  'review.c',
  'time.c',
  'typed-time.c',
)
record_needs = [base_dep]

record_dep = declare_dependency(
  link_with: static_library('isoline-record', record_sources,
    dependencies: record_needs,
    implicit_include_directories: false,
  ),
  dependencies: record_needs,
)
