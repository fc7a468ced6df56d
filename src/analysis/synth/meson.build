analysis_sources += files('artery.c', 'example.c', 'heart.c', 'inags.c', 'model.c', 'synth.c')
