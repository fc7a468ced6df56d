unit_tests += ['holter/episodes', 'holter/silences', 'holter/summaries']
test_helpers += {'holter': files('scene.c')}
