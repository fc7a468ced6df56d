unit_tests += ['tracing/filters', 'tracing/paper']
