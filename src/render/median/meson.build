render_sources += files('frame.c', 'plot.c')
