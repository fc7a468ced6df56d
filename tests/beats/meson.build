unit_tests += ['beats/detect', 'beats/classes', 'beats/stream']
test_helpers += {'beats': files('drawing.c')}
