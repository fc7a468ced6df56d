executable('bench-live', 'latency.c', '../../train/reference.c', '../../train/tally.c',
  include_directories: include_directories('../..'),
  dependencies: study_dep,
)
