unit_tests += ['core/base', 'core/record', 'core/review']
fuzz_targets += ['core/review']
