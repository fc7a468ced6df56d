render_sources += files('grid.c', 'label.c', 'palette.c', 'raster.c', 'trace.c')
