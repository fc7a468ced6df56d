analysis_sources += files('artery.c', 'heart.c', 'inags.c', 'model.c', 'synth.c')
