unit_tests += ['waves/measure', 'waves/findings', 'waves/waves', 'waves/plot']
test_helpers += {'waves': files('subject.c')}
