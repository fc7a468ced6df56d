unit_tests += ['holter/episodes', 'holter/summaries']
test_helpers += {'holter': files('scene.c')}
