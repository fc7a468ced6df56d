subdir('tracing')
subdir('holter')
subdir('live')
