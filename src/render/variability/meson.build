render_sources += files('wording.c')
