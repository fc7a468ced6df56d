render_sources += files('sweep.c')
