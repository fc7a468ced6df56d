formats_sources += files('cells.c')
