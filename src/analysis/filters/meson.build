analysis_sources += files('display.c', 'filter.c')
