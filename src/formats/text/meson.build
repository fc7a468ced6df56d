formats_sources += files('cells.c', 'decimal.c', 'pieces.c', 'units.c')
