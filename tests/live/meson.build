unit_tests += ['live/alerts']
fuzz_targets += ['live/stream']
