unit_tests += ['scp/signals', 'scp/results']
fuzz_targets += ['scp/scp']
test_helpers += {'scp': files('exchange.c')}
