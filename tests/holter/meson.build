unit_tests += ['holter/drawing', 'holter/episodes', 'holter/silences', 'holter/summaries']
test_helpers += {'holter': files('scene.c')}
